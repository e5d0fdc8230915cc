"""The one way from a solution to a result, and back."""

from collections.abc import Iterator
from typing import Any, get_args

import numpy as np

from app import VERSION
from app.requests.request import Request
from app.requests.warnings import warnings_about
from app.results.check import check_claims, check_network
from app.results.routing import flows_of, legs_of, routes_of
from app.results.schemas import Breakdown, ClassResult, HubLoad, Leg, Link, Result
from solvers import Routes, Solution
from solvers.arrays import Floats, Indices


def result_of(request: Request, solution: Solution) -> Result:
    """Raises CheckError unless the independent check confirms the solution."""
    result = Result(
        **_claims(solution),
        objective=solution.objective,
        method=request.solver.method,
        version=VERSION,
        warnings=list(warnings_about(request)),
    )
    if solution.hubs is not None:
        routes = routes_of(request, solution)
        result = result.model_copy(update=_network(request, solution.hubs, routes))
        if solution.allocation is not None:
            ids = request.network.ids
            result.allocation = {
                ids[node]: ids[hub] for node, hub in enumerate(solution.allocation)
            }
        check_network(request, result, routes)
    check_claims(request, result)
    return result


def with_new_bound(request: Request, result: Result, solution: Solution) -> Result:
    """The result of a later solution that has the same network."""
    revised = result.model_copy(update=_claims(solution))
    check_claims(request, revised)
    return revised


def solution_of(request: Request, result: Result, routes: Routes | None) -> Solution:
    """The solution that a stored result was made from."""
    index, hub_of = request.network.index, result.allocation
    return Solution(
        status=result.status,
        objective=result.objective,
        bound=result.bound,
        hubs=None
        if result.hubs is None
        else np.array([index[hub] for hub in result.hubs], np.int64),
        allocation=None if hub_of is None else np.array([index[hub_of[node]] for node in index]),
        routes=routes,
        reason=result.reason,
        seconds=result.seconds,
    )


def _claims(solution: Solution) -> dict[str, Any]:
    names = ("status", "stopped_by", "reason", "bound", "gap", "seconds")
    return {name: getattr(solution, name) for name in names}


def _network(request: Request, hubs: Indices, routes: Routes) -> dict[str, Any]:
    flow = flows_of(request, routes)
    links, classes = list(_links(request, routes, flow)), list(_classes(request, routes, flow))
    by_leg = {leg: sum(link.cost for link in links if link.leg == leg) for leg in get_args(Leg)}
    revenue = sum(served.revenue for served in classes)
    return {
        "hubs": [request.network.ids[hub] for hub in hubs],
        "breakdown": Breakdown(fixed=request.fixed_cost[hubs].sum(), revenue=revenue, **by_leg),
        "hub_loads": _hub_loads(request, hubs, routes, flow),
        "links": links,
        "classes": classes or None,
    }


def _hub_loads(request: Request, hubs: Indices, routes: Routes, flow: Floats) -> list[HubLoad]:
    nodes, kind = request.network.nodes, request.model.capacity
    load = np.bincount(routes.first_hub, flow, len(nodes))
    if kind == "throughput":
        load += np.bincount(
            routes.second_hub, flow * (routes.second_hub != routes.first_hub), len(nodes)
        )
    return [
        HubLoad(
            hub=nodes[k].id, load=load[k], capacity=None if kind == "none" else nodes[k].capacity
        )
        for k in hubs
    ]


def _links(request: Request, routes: Routes, flow: Floats) -> Iterator[Link]:
    ids, distance = request.network.ids, request.network.distance
    for leg, start, end in legs_of(routes):
        flows = np.bincount(start * np.int64(len(ids)) + end, flow)
        for pair in np.flatnonzero(flows).tolist():
            i, j = divmod(pair, len(ids))
            if i != j:
                cost = flows[pair] * getattr(request.factors, leg) * distance[i, j]
                yield Link(origin=ids[i], destination=ids[j], leg=leg, flow=flows[pair], cost=cost)


def _classes(request: Request, routes: Routes, flow: Floats) -> Iterator[ClassResult]:
    for position, entry in enumerate(request.model.demand_classes or []):
        own, demand = routes.demand_class == position, request.class_demand[position].sum()
        per_unit = request.revenue_of(position)[routes.origin[own], routes.destination[own]]
        served_share = min(1.0, flow[own].sum() / demand) if demand else 0.0
        yield ClassResult(name=entry.name, served_share=served_share, revenue=flow[own] @ per_unit)
