"""The independent check: a result's cost and constraints, worked out anew from its routes.

It reads the request as the user wrote it, and uses no code of the solvers or of the translation
into their terms. So a mistake there cannot confirm itself.
"""

import math
from itertools import pairwise

import numpy as np

from app.requests.request import Request, class_matrix_name
from app.results.schemas import Result
from solvers.arrays import Floats
from solvers.solution import Routes

TOLERANCE = 1e-7
# No gap below this can be proved in floating point, so a smaller request counts as this.
_SMALLEST_GAP = 1e-9
# A profit near 0 is a difference of large sums, and is known only to this share of them.
_ROUNDING = 1e-12


class CheckError(Exception):
    """The result is wrong, and must not reach the user."""


def check_network(request: Request, result: Result, routes: Routes) -> None:
    hubs = result.hubs or []
    _check_hubs(request, hubs)
    is_hub = np.array([node in hubs for node in request.network.ids])
    uses_hubs = is_hub[routes.first_hub].all() and is_hub[routes.second_hub].all()
    if request.model.allocation == "single":
        _check_allocation(request, hubs, result.allocation or {}, routes)
    _require(bool(uses_hubs), "a route passes through a node that is no hub")
    flow, revenue = _served_demand(request, routes)
    _check_loads(request, result, routes, flow)
    _check_objective(request, result, routes, flow, revenue)


def check_claims(request: Request, result: Result) -> None:
    """The bound, the gap and the status must agree with each other."""
    objective, bound = result.objective, result.bound
    if result.status in ("infeasible", "unknown"):
        return _require(objective is None and bool(result.reason), "it has no reason, or a network")
    if objective is None or bound is None:
        raise CheckError("it lacks an objective or a bound")
    lesser, greater = (
        (objective, bound) if request.model.objective == "profit" else (bound, objective)
    )
    _require(
        lesser <= greater, f"the bound {bound} is on the wrong side of the objective {objective}"
    )
    gap = (greater - lesser) / (max(abs(objective), abs(bound)) or 1)
    _require_close("the gap", result.gap, gap)
    proved = gap <= max(request.solver.gap, _SMALLEST_GAP)
    return _require(
        proved or result.status != "optimal", f"it is called optimal at a gap of {gap:g}"
    )


def _check_hubs(request: Request, listed: list[str]) -> None:
    rules, hubs = request.model.hubs, set(listed)
    in_order = [node for node in request.network.nodes if node.id in hubs]
    _require(bool(hubs) or request.model.objective == "profit", "it has no hub")
    _require([node.id for node in in_order] == listed, "its hubs are not distinct nodes in order")
    if rules.exactly is not None:
        _require(hubs == set(rules.exactly), "its hubs are not those to evaluate")
        return
    _require(all(node.candidate for node in in_order), "a hub is not a candidate")
    _require(hubs >= set(rules.open), "a node that must be open is no hub")
    _require(hubs.isdisjoint(rules.closed), "a node that must be closed is a hub")
    _require(rules.count in (None, len(hubs)), f"it has {len(hubs)} hubs, not {rules.count}")
    _require(rules.min is None or len(hubs) >= rules.min, f"it has fewer than {rules.min} hubs")
    _require(rules.max is None or len(hubs) <= rules.max, f"it has more than {rules.max} hubs")


def _check_allocation(
    request: Request, hubs: list[str], allocation: dict[str, str], routes: Routes
) -> None:
    network = request.network
    _require(allocation.keys() == set(network.ids), "not every node has a hub")
    _require(set(allocation.values()) <= set(hubs), "a node is allocated to a node that is no hub")
    _require(all(allocation[hub] == hub for hub in hubs), "a hub is not allocated to itself")
    hub_of = np.array([network.index[allocation[node]] for node in network.ids])
    _require(
        np.array_equal(routes.first_hub, hub_of[routes.origin])
        and np.array_equal(routes.second_hub, hub_of[routes.destination]),
        "a route does not follow the allocation",
    )


def _served_demand(request: Request, routes: Routes) -> tuple[Floats, float]:
    """The flow on each route, and the revenue of all."""
    network, classes = request.network, request.model.demand_classes
    pair = routes.origin * np.int64(len(network.nodes)) + routes.destination
    _require(bool((routes.share > 0).all()), "a route has no share")
    if classes is None:
        served = np.bincount(pair, routes.share, network.demand.size)[network.demand.ravel() > 0]
        _require(
            bool((np.abs(served - 1) <= TOLERANCE).all()), "its routes do not carry the demand"
        )
        return routes.share * network.demand.ravel()[pair], 0.0

    flow, revenue = np.zeros(len(pair)), 0.0
    for position, entry in enumerate(classes):
        own = np.flatnonzero(routes.demand_class == position)
        served = np.bincount(pair[own], routes.share[own])
        _require(bool((served <= 1 + TOLERANCE).all()), "its routes carry more than the demand")
        table = request.matrices.get(class_matrix_name(position, "demand"), network.demand)
        flow[own] = (
            routes.share[own]
            * table.ravel()[pair[own]]
            * (1 if entry.share is None else entry.share)
        )
        if entry.revenue is None:
            per_unit = request.matrices[class_matrix_name(position, "revenue")].ravel()[pair[own]]
        else:
            per_unit = (
                entry.revenue.per_unit
                + entry.revenue.per_distance * network.distance.ravel()[pair[own]]
            )
        revenue += float((flow[own] * per_unit).sum())
    return flow, revenue


def _check_loads(request: Request, result: Result, routes: Routes, flow: Floats) -> None:
    network, kind = request.network, request.model.capacity
    loads = np.bincount(routes.first_hub, flow, len(network.nodes))
    if kind == "throughput":
        onward = routes.first_hub != routes.second_hub
        loads += np.bincount(routes.second_hub[onward], flow[onward], len(loads))
    stated = {entry.hub: entry.load for entry in result.hub_loads or []}
    for hub in result.hubs or []:
        load, capacity = loads[network.index[hub]], network.nodes[network.index[hub]].capacity
        _require_close(f"the load of {hub}", stated.get(hub), load)
        fits = kind == "none" or capacity is None or load <= capacity * (1 + TOLERANCE)
        _require(fits, f"hub {hub} carries {load}, but holds {capacity}")


def _check_objective(
    request: Request, result: Result, routes: Routes, flow: Floats, revenue: float
) -> None:
    network, model = request.network, request.model
    hubs = [network.nodes[network.index[hub]] for hub in result.hubs or []]
    costs = {"fixed": sum(hub.fixed_cost or 0.0 for hub in hubs) if model.fixed_costs else 0.0}
    stops = [routes.origin, routes.first_hub, routes.second_hub, routes.destination]
    for leg, (start, end) in zip(
        ["collection", "transfer", "distribution"], pairwise(stops), strict=True
    ):
        override = getattr(model.cost_factors, leg, None)
        factor = getattr(network.cost_factors, leg) if override is None else override
        costs[leg] = factor * float((flow * network.distance[start, end]).sum())
    for part, amount in (costs | {"revenue": revenue}).items():
        _require_close(f"the {part} part", getattr(result.breakdown, part, None), amount)
    objective = (
        revenue - sum(costs.values()) if model.objective == "profit" else sum(costs.values())
    )
    _require_close("the objective", result.objective, objective, _ROUNDING * revenue)


def _require_close(what: str, stated: float | None, found: float, rounding: float = 0.0) -> None:
    close = stated is not None and math.isclose(stated, found, rel_tol=TOLERANCE, abs_tol=rounding)
    _require(close, f"{what} is given as {stated}, but works out at {found}")


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)
