"""The one way from a request to the solvers' input."""

import math
from typing import Any

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.solver_uncertainty import outline_of, uncertainty_of
from solvers import Assignments, CostFactors, HubRules, Problem


def problem_of(request: Request, *, in_outline: bool = False) -> Problem:
    """An outline takes little memory, and serves only to measure the size of a formulation."""
    network, model = request.network, request.model
    capacity = [math.inf if node.capacity is None else node.capacity for node in network.nodes]
    revenue = [request.revenue_of(position) for position in range(len(model.demand_classes or []))]
    return Problem(
        request.class_demand,
        network.distance,
        fixed_cost=request.fixed_cost,
        factors=CostFactors(**request.factors.model_dump()),
        hubs=_hub_rules(request),
        allocation=model.allocation,
        capacity=None if model.capacity == "none" else capacity,
        capacity_on="throughput" if model.capacity == "throughput" else "collected",
        revenue=np.array(revenue) if revenue else None,
        handling_cost=network.handling_cost,
        assignments=_assignments(request),
        names=network.labels if model.assignments else network.ids,
        distance_unit=network.distance_unit,
        uncertainty=outline_of(request) if in_outline else uncertainty_of(request),
    )


def options_of(request: Request) -> dict[str, Any]:
    """Keyword arguments for `solvers.solve`."""
    return request.solver.model_dump()


def _hub_rules(request: Request) -> HubRules:
    rules, index = request.model.hubs, request.network.index
    if rules.exactly is not None:
        return HubRules.exactly([index[hub] for hub in rules.exactly])
    return HubRules(
        minimum=rules.count or rules.min or 0,
        maximum=rules.max if rules.count is None else rules.count,
        open=[index[hub] for hub in rules.open],
        closed=sorted(index[node] for node in index.keys() - request.candidates),
    )


def _assignments(request: Request) -> Assignments | None:
    if (rules := request.model.assignments) is None:
        return None
    index = request.network.index
    allowed, forbidden = (
        {index[node]: [index[hub] for hub in hubs] for node, hubs in hubs_by_node.items()}
        for hubs_by_node in (rules.allowed, rules.forbidden)
    )
    return Assignments(allowed=allowed, forbidden=forbidden, max_distance=rules.max_distance)
