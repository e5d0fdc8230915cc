"""The worst demand within the hose, for the cost and for each hub, by linear programming."""

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.uncertainty import Hose
from app.planning.results.check.cases import Case, handling_of, legs_of, require_routes_for
from app.planning.results.check.comparing import TOLERANCE, CheckError, require
from app.planning.results.check.network import check_capacities, require_none_worse
from app.planning.results.check.programme import maximise
from app.planning.results.check.sizes import stated_sites
from app.planning.results.schemas import Result
from solvers.arrays import Floats
from solvers.solution import Routes


def check_hose(
    request: Request, hose: Hose, result: Result, routes: Routes, nominal: Case, stated: Case
) -> None:
    network, hubs, size = request.network, result.hubs or [], len(request.network.ids)
    usual = _traffic(nominal.demand[0])
    bounds = np.array(
        [hose.bounds.get(node, hose.scale * usual[i]) for i, node in enumerate(network.ids)]
    )
    # Rules on assignments may leave no route for a pair that can send nothing.
    needs_routes = (bounds > 0) | (request.model.assignments is None)
    require_routes_for(np.outer(needs_routes, needs_routes) & ~np.eye(size, dtype=bool), routes)
    require(
        (_traffic(stated.demand[0]) <= bounds * (1 + TOLERANCE)).all()
        and not stated.demand[0].diagonal().any()
        and np.array_equal(stated.distance, nominal.distance),
        "its worst case is outside the hose",
    )

    def per_unit_of_demand(per_route: Floats) -> Floats:
        weight = np.zeros((size, size))
        np.add.at(weight, (routes.origin, routes.destination), routes.share * per_route)
        return weight

    legs = [
        factor * nominal.distance[start, end] for _, factor, start, end in legs_of(request, routes)
    ]
    unit_cost = per_unit_of_demand(np.sum(legs, axis=0) + handling_of(request, routes))
    reached, _ = _most_within(bounds, unit_cost)
    require_none_worse(result, reached - float(np.vdot(unit_cost, stated.demand)))

    load_of, loads = {entry.hub: entry.load for entry in result.hub_loads or []}, []
    for hub in hubs:
        collected = per_unit_of_demand(1.0 * (routes.first_hub == network.index[hub]))
        reached, limit = _most_within(bounds, collected)
        require(
            reached * (1 - TOLERANCE) <= load_of.get(hub, -1) <= limit * (1 + TOLERANCE),
            f"the load of {hub} is given as {load_of.get(hub)}, but works out at {reached}",
        )
        loads.append(reached)
    check_capacities(request, stated_sites(request, hubs, result.hub_loads), loads)


def _traffic(demand: Floats) -> Floats:
    traffic: Floats = (demand + demand.T).sum(axis=1)
    return traffic


def _most_within(bounds: Floats, weight: Floats) -> tuple[float, float]:
    """Two values, between which lies the most that Σ weight·demand can be.

    Both directions of a pair use the same two bounds, so only the heavier is used. Column
    (i, j) is its demand as a share of min(bounds[i], bounds[j]), and each row is divided by its
    bound, so that all numbers are within 1. The first value is that of a demand in the hose,
    and the second follows from the duals: neither rests on the tolerances of the solver.
    """
    room = np.minimum.outer(bounds, bounds)
    gains = np.triu(np.maximum(weight, weight.T) * room, 1)
    ends = np.array(np.nonzero(gains))
    if not ends.size:
        return 0.0, 0.0
    unit = gains.max()
    gain, use = gains[*ends] / unit, room[*ends] / bounds[ends]
    columns = np.broadcast_to(np.arange(len(gain)), ends.shape)
    found = maximise(gain, ends.ravel(), columns.ravel(), use.ravel(), np.ones(len(bounds)))
    if not found.is_optimal:
        raise CheckError("its worst case could not be worked out again")
    shares, prices = found.values.clip(0, 1), np.abs(found.row_duals)
    fullest = np.bincount(ends.ravel(), (use * shares).ravel()).max()
    unpriced = (gain - (use * prices[ends]).sum(axis=0)).clip(min=0)
    return unit * (gain @ shares) / max(1, fullest), unit * (prices.sum() + unpriced.sum())
