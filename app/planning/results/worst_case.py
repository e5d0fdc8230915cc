"""A worst case as arrays, and as the lists of what departs from nominal."""

from collections.abc import Iterator

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.routing import traffic_in
from app.planning.results.schemas import DemandChange, DistanceChange, Result, WorstCase
from solvers import solution as solved
from solvers.arrays import Floats, Indices
from solvers.uncertainty import Scenario


def explain_worst_case(
    request: Request, hubs: Indices, routes: solved.Routes, worst: solved.WorstCase
) -> WorstCase:
    """Distances are in the request's unit, so that they can be sent again."""
    usual = traffic_in(request, [Scenario()], [solved.Outcome(0, None, routes)])
    scale = request.network.distance_scale
    return WorstCase(
        nominal_objective=request.fixed_cost[hubs].sum() + usual.route_costs(request).sum(),
        demand=[
            DemandChange(origin=origin, destination=end, amount=amount)
            for origin, end, amount in _changes(request, request.class_demand[0], worst.demand)
        ],
        distance=[
            DistanceChange(origin=origin, destination=end, distance=length / scale)
            for origin, end, length in _changes(request, request.network.distance, worst.distance)
        ],
    )


def worst_case_from(request: Request, result: Result) -> solved.WorstCase | None:
    """The arrays that a stored result was made from."""
    if result.worst_case is None:
        return None
    network, at = request.network, request.network.index
    demand, distance = request.class_demand[0].copy(), network.distance.copy()
    for pair in result.worst_case.demand:
        demand[at[pair.origin], at[pair.destination]] = pair.amount
    for link in result.worst_case.distance:
        distance[at[link.origin], at[link.destination]] = link.distance * network.distance_scale
    return solved.WorstCase(
        demand, distance, np.array([hub.load for hub in result.hub_loads or []])
    )


def _changes(request: Request, nominal: Floats, worst: Floats) -> Iterator[tuple[str, str, float]]:
    ids, differs = request.network.ids, worst != nominal
    for (i, j), value in zip(np.argwhere(differs).tolist(), worst[differs].tolist(), strict=True):
        yield ids[i], ids[j], value
