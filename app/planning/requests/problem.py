"""The one way from a request to the solvers' input."""

import math
from typing import Any

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.solver_uncertainty import outline_of, uncertainty_of
from solvers import (
    Assignments,
    CostFactors,
    Direct,
    HubRules,
    Problem,
    Promise,
    Size,
    Vehicle,
    Vehicles,
)

# The shares of a pair's classes can add up to a hair less than its demand.
_DEMAND_ROUNDING = 1e-12


def problem_of(request: Request, *, in_outline: bool = False) -> Problem:
    """An outline takes little memory, and serves only to measure the size of a formulation."""
    uncertainty = outline_of(request) if in_outline else uncertainty_of(request)
    return nominal_problem_of(request).under(uncertainty)


def nominal_problem_of(request: Request) -> Problem:
    """Without the uncertainty."""
    network, model = request.network, request.model
    promise, sizes = _promise(request), _sizes(request)
    has_rules = model.assignments or promise or model.direct or sizes or request.vehicles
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
        names=network.labels if has_rules else network.ids,
        distance_unit=network.distance_unit,
        promise=promise,
        direct=_direct(request),
        sizes=sizes,
        vehicles=_vehicles(request),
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


def _promise(request: Request) -> Promise | None:
    if request.max_transit_time is None:
        return None
    network, speeds = request.network, request.network.speeds
    return Promise(
        max_transit_time=request.max_transit_time,
        speed=None if speeds is None else [speeds.collection, speeds.transfer, speeds.distribution],
        duration=network.duration,
        handling_time=network.handling_time,
        unit=network.time_unit,
    )


def _direct(request: Request) -> Direct | None:
    if (direct := request.model.direct) is None:
        return None
    return Direct(factor=direct.factor, min_demand=direct.min_demand * (1 - _DEMAND_ROUNDING))


def _sizes(request: Request) -> dict[int, list[Size]]:
    is_limited, is_paid = request.model.capacity != "none", request.model.fixed_costs
    return {
        position: [
            Size(
                capacity=size.capacity if is_limited and size.capacity is not None else math.inf,
                fixed_cost=size.fixed_cost if is_paid else 0.0,
            )
            for size in node.sizes
        ]
        for position, node in enumerate(request.network.nodes)
        if node.sizes
    }


def _vehicles(request: Request) -> Vehicles:
    given = request.model.vehicles or ()
    return Vehicles(**{role: Vehicle(**one.model_dump()) for role, one in given if one is not None})
