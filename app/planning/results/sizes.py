"""The sizes in which a network's hubs are built, by the id of each hub that has one."""

import math
from collections.abc import Mapping

import numpy as np

from app.planning.networks.schemas import Size
from app.planning.requests.request import Request
from app.planning.results.schemas import Result
from solvers import Solution
from solvers.allowed_hub_sets import CAPACITY_SLACK
from solvers.arrays import Floats, Indices

Sizes = Mapping[str, Size]


def sizes_of(request: Request, solution: Solution) -> Sizes:
    if solution.hubs is None or solution.sizes is None:
        return {}
    nodes = (request.network.nodes[hub] for hub in solution.hubs)
    return {
        node.id: node.sizes[position]
        for node, position in zip(nodes, solution.sizes.tolist(), strict=True)
        if node.sizes and 0 <= position < len(node.sizes)
    }


def positions_of_sizes(request: Request, result: Result) -> Indices | None:
    """As a solution has them."""
    network = request.network
    if not network.has_sizes or result.hub_loads is None:
        return None
    positions = []
    for hub in result.hub_loads:
        names = [size.name for size in network.nodes[network.index[hub.hub]].sizes or []]
        positions.append(-1 if hub.size is None else names.index(hub.size))
    return np.array(positions, np.int64)


def sizes_holding(request: Request, hubs: Indices, loads: Floats) -> Sizes:
    """The cheapest that holds each load, or else the largest."""
    nodes, is_limited = request.network.nodes, request.model.capacity != "none"
    return {
        nodes[hub].id: _cheapest_for(load if is_limited else 0.0, listed)
        for hub, load in zip(hubs.tolist(), loads.tolist(), strict=True)
        if (listed := nodes[hub].sizes)
    }


def _cheapest_for(load: float, listed: list[Size]) -> Size:
    def shortfall_and_cost(size: Size) -> tuple[float, float, float]:
        capacity = math.inf if size.capacity is None else size.capacity
        is_too_small = load > capacity * (1 + CAPACITY_SLACK)
        return -capacity if is_too_small else -math.inf, size.fixed_cost, capacity

    return min(listed, key=shortfall_and_cost)


def fixed_costs_of(request: Request, hubs: Indices, sizes: Sizes) -> Floats:
    """What each of these hubs costs under the model."""
    costs = request.fixed_cost[hubs]
    if request.model.fixed_costs:
        for place, hub in enumerate(hubs.tolist()):
            if (size := sizes.get(request.network.ids[hub])) is not None:
                costs[place] = size.fixed_cost
    return costs
