"""The routes of a network. Under single allocation they follow from the allocation."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.requests.request import Request
from app.results.schemas import Leg, Route
from solvers.arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class Routes:
    """One entry for each route. Nodes are given by position."""

    origin: Indices
    first_hub: Indices
    second_hub: Indices
    destination: Indices
    flow: Floats

    def legs(self) -> Iterator[tuple[Leg, Indices, Indices]]:
        yield "collection", self.origin, self.first_hub
        yield "transfer", self.first_hub, self.second_hub
        yield "distribution", self.second_hub, self.destination


def routes_of(demand: Floats, allocation: Indices, part: slice = slice(None)) -> Routes:
    """The routes of the pairs that have demand, by origin and then by destination."""
    origin, destination = (nodes[part] for nodes in np.nonzero(demand))
    flow = demand[origin, destination]
    return Routes(origin, allocation[origin], allocation[destination], destination, flow)


def describe(request: Request, routes: Routes) -> list[Route]:
    network, ids = request.network, request.network.ids
    unit_cost = sum(
        getattr(request.factors, leg) * network.distance[start, end]
        for leg, start, end in routes.legs()
    )
    share = routes.flow / network.demand[routes.origin, routes.destination]
    cost = routes.flow * unit_cost
    return [
        Route(
            origin=ids[routes.origin[r]],
            destination=ids[routes.destination[r]],
            first_hub=ids[routes.first_hub[r]],
            second_hub=ids[routes.second_hub[r]],
            share=share[r],
            flow=routes.flow[r],
            cost=cost[r],
        )
        for r in range(len(routes.flow))
    ]
