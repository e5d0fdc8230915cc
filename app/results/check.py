"""The independent check: a result's cost and constraints, worked out anew from its routes.

It reads the request as the user wrote it, and uses no code of the solvers or of the translation
into their terms. So a mistake there cannot confirm itself.
"""

import math

import numpy as np

from app.requests.request import Request
from app.results.routing import Routes
from app.results.schemas import Result

TOLERANCE = 1e-7
# No gap below this can be proved in floating point, so a smaller request counts as this.
_SMALLEST_GAP = 1e-9


class CheckError(Exception):
    """The result is wrong, and must not reach the user."""


def check_network(request: Request, result: Result, routes: Routes) -> None:
    hubs = result.hubs or []
    _check_hubs(request, hubs)
    _check_allocation(request, hubs, result.allocation or {}, routes)
    _check_demand_is_served(request, routes)
    _check_cost(request, result, routes)


def check_claims(request: Request, result: Result) -> None:
    """The bound, the gap and the status must agree with each other."""
    objective, bound = result.objective, result.bound
    if objective is None or bound is None or not 0 <= bound <= objective:
        raise CheckError(f"the bound {bound} is not between 0 and the objective {objective}")
    gap = (objective - bound) / objective if objective else 0.0
    _require_close("the gap", result.gap, gap)
    proved = gap <= max(request.solver.gap, _SMALLEST_GAP)
    _require(proved or result.status != "optimal", f"it is called optimal at a gap of {gap:g}")


def _check_hubs(request: Request, listed: list[str]) -> None:
    rules, hubs = request.model.hubs, set(listed)
    in_order = [node for node in request.network.nodes if node.id in hubs]
    _require(bool(hubs), "it has no hub")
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


def _check_demand_is_served(request: Request, routes: Routes) -> None:
    demand = request.network.demand
    carried = np.bincount(
        routes.origin * len(demand) + routes.destination, routes.flow, demand.size
    )
    served = np.abs(carried - demand.ravel()) <= TOLERANCE * demand.ravel()
    _require(bool(served.all() and (routes.flow >= 0).all()), "its routes do not carry the demand")


def _check_cost(request: Request, result: Result, routes: Routes) -> None:
    network, model = request.network, request.model
    hubs = [network.nodes[network.index[hub]] for hub in result.hubs or []]
    parts = {"fixed": sum(hub.fixed_cost or 0.0 for hub in hubs) if model.fixed_costs else 0.0}
    for leg, start, end in routes.legs():
        override = getattr(model.cost_factors, leg, None)
        factor = getattr(network.cost_factors, leg) if override is None else override
        parts[leg] = factor * float((routes.flow * network.distance[start, end]).sum())
    for part, cost in parts.items():
        _require_close(f"the {part} cost", getattr(result.breakdown, part, None), cost)
    _require_close("the objective", result.objective, sum(parts.values()))


def _require_close(what: str, stated: float | None, found: float) -> None:
    close = stated is not None and math.isclose(stated, found, rel_tol=TOLERANCE)
    _require(close, f"{what} is given as {stated}, but works out at {found}")


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)
