"""The routes of a network. Under single allocation they follow from the allocation."""

from collections.abc import Iterator

import numpy as np

from app.requests.request import Request
from app.results.schemas import Leg, Route
from solvers.arrays import Floats, SmallIndices
from solvers.solution import Routes, Solution, no_routes


def routes_of(request: Request, solution: Solution) -> Routes:
    """The routes of the demand that is served, by origin and then by destination."""
    if solution.allocation is None:
        return solution.routes or no_routes()
    origin, destination = (ends.astype(np.int32) for ends in np.nonzero(request.network.demand))
    hub_of, only_class = solution.allocation.astype(np.int32), np.zeros_like(origin)
    first_hub, second_hub = hub_of[origin], hub_of[destination]
    return Routes(origin, destination, only_class, first_hub, second_hub, np.ones(len(origin)))


def legs_of(routes: Routes) -> Iterator[tuple[Leg, SmallIndices, SmallIndices]]:
    yield "collection", routes.origin, routes.first_hub
    yield "transfer", routes.first_hub, routes.second_hub
    yield "distribution", routes.second_hub, routes.destination


def flows_of(request: Request, routes: Routes) -> Floats:
    return (
        routes.share * request.class_demand[routes.demand_class, routes.origin, routes.destination]
    )


def describe(request: Request, routes: Routes) -> list[Route]:
    network, ids, classes = request.network, request.network.ids, request.model.demand_classes
    flow = flows_of(request, routes)
    cost = flow * sum(
        getattr(request.factors, leg) * network.distance[start, end]
        for leg, start, end in legs_of(routes)
    )
    return [
        Route(
            origin=ids[routes.origin[r]],
            destination=ids[routes.destination[r]],
            first_hub=ids[routes.first_hub[r]],
            second_hub=ids[routes.second_hub[r]],
            share=routes.share[r],
            flow=flow[r],
            cost=cost[r],
            demand_class=classes[routes.demand_class[r]].name if classes else None,
        )
        for r in range(len(flow))
    ]
