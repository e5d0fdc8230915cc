"""The one way from a solution to a result."""

from collections.abc import Iterator
from typing import Any, get_args

import numpy as np

from app import VERSION
from app.input.faults import quote
from app.requests.request import Request
from app.results.check import check_claims, check_network
from app.results.routing import Routes, routes_of
from app.results.schemas import Breakdown, HubLoad, Leg, Link, Result
from solvers import Solution
from solvers.solution import StopReason

_NODES_NAMED_IN_A_WARNING = 5


def result_of(request: Request, solution: Solution) -> Result:
    """Raises CheckError unless the independent check confirms the solution."""
    ids = request.network.ids
    routes = routes_of(request.network.demand, solution.allocation)
    links = list(_links(request, routes))
    load = np.bincount(routes.first_hub, routes.flow, len(ids))
    by_leg = {leg: sum(link.cost for link in links if link.leg == leg) for leg in get_args(Leg)}
    result = Result(
        **_claims(solution),
        objective=solution.objective,
        hubs=[ids[hub] for hub in solution.hubs],
        allocation={ids[node]: ids[hub] for node, hub in enumerate(solution.allocation)},
        breakdown=Breakdown(fixed=request.fixed_cost[solution.hubs].sum(), **by_leg),
        hub_loads=[HubLoad(hub=ids[hub], load=load[hub], capacity=None) for hub in solution.hubs],
        links=links,
        method=request.solver.method,
        version=VERSION,
        warnings=list(_warnings(request)),
    )
    check_network(request, result, routes)
    check_claims(request, result)
    return result


def with_new_bound(request: Request, result: Result, solution: Solution) -> Result:
    """The result of a later solution that has the same network."""
    revised = result.model_copy(update=_claims(solution))
    check_claims(request, revised)
    return revised


def solution_of(request: Request, result: Result) -> Solution | None:
    """The network of a stored result, if it has one."""
    if result.allocation is None or result.objective is None or result.bound is None:
        return None
    network = request.network
    return Solution(
        status=result.status,
        objective=result.objective,
        bound=result.bound,
        hubs=np.array([network.index[hub] for hub in result.hubs or []]),
        allocation=np.array([network.index[result.allocation[node]] for node in network.ids]),
        seconds=result.seconds,
    )


def result_without_network(request: Request, stopped_by: StopReason, seconds: float) -> Result:
    return Result(
        status="unknown",
        stopped_by=stopped_by,
        reason=f"The solver was stopped ({stopped_by.replace('_', ' ')}) before it had a network.",
        method=request.solver.method,
        seconds=seconds,
        version=VERSION,
        warnings=list(_warnings(request)),
    )


def _claims(solution: Solution) -> dict[str, Any]:
    names = ("status", "stopped_by", "bound", "gap", "seconds")
    return {name: getattr(solution, name) for name in names}


def _links(request: Request, routes: Routes) -> Iterator[Link]:
    ids, distance = request.network.ids, request.network.distance
    for leg, start, end in routes.legs():
        flows = np.bincount(start * len(ids) + end, routes.flow)
        for pair in np.flatnonzero(flows).tolist():
            i, j = divmod(pair, len(ids))
            if i != j:
                cost = flows[pair] * getattr(request.factors, leg) * distance[i, j]
                yield Link(origin=ids[i], destination=ids[j], leg=leg, flow=flows[pair], cost=cost)


def _warnings(request: Request) -> Iterator[str]:
    network = request.network
    if not network.demand.any():
        yield "All demand is 0, so only fixed costs count."
    free = [
        hub for hub in request.candidates if network.nodes[network.index[hub]].fixed_cost is None
    ]
    if free and request.fixed_cost.any():
        named = ", ".join(map(quote, free[:_NODES_NAMED_IN_A_WARNING]))
        more = len(free) - _NODES_NAMED_IN_A_WARNING
        named += f" and {more} more" if more > 0 else ""
        yield f"These candidates have no fixed_cost, so a hub there is free: {named}."
