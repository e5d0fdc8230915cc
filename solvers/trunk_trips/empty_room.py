"""What the links must cost beyond the part that is charged by the unit.

A link with x loads takes ceil(x) trips, of which share·x are charged by the unit. Let x lie between
`least`, the flow among the nodes placed, and `most`, that among all that may still use its hubs.
Then the rest is at least

    ceil(least) - share·most,    and, as ceil(x) ≥ x,    (1 - share)·ceil(least).

Trips are rounded up with some slack, so what is charged is in fact share·(1 - `TRIP_SLACK`)·x. The
second bound then holds except on the links that carry only a trace; see `TripCosts`.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel
from solvers.trunk_trips.placement import FROM_HUB, PRICE, TO_HUB, Placements
from solvers.trunk_trips.trip_costs import ROUNDING, TripCosts
from solvers.vehicles import TRIP_SLACK

# Weights are divided by.
_LEAST_WEIGHT = 1e-300


class Options(NamedTuple):
    """The first `listed[h]` of `nodes[h]` are not placed, and may still go to hub h.

    `weight[h]` is all their traffic. `traffic[0, h, g]` is what they send to the nodes placed at g,
    and `traffic[1, h, g]` what they receive from those.
    """

    listed: Indices
    nodes: Indices
    weight: Floats
    traffic: Floats

    @classmethod
    def empty(cls, count: int, size: int) -> "Options":
        whole = np.empty(count, np.int64), np.empty((count, size), np.int64)
        return cls(*whole, np.empty(count), np.empty((2, count, count)))


@inner_kernel
def first_trips(costs: TripCosts, hubs: Indices, share: Floats) -> float:
    """The second bound, for the traffic of the hubs themselves."""
    total = 0.0
    for h, k in enumerate(hubs):
        for g, m in enumerate(hubs):
            trips = _least_trips(costs, costs.by_unit.sent[k, m])
            total += costs.trip[k, m] * (1 - share[h, g]) * trips
    return total


@inner_kernel
def empty_room(
    costs: TripCosts, hubs: Indices, share: Floats, state: Placements, depth: int, options: Options
) -> float:
    """The greater bound on each link. It also brings the `options` up to date."""
    _list_options(costs, state, depth, options)
    total, sent = 0.0, costs.by_unit.sent
    for h, k in enumerate(hubs):
        for g, m in enumerate(hubs):
            least = state.flow[depth, h, g]
            trips, charged = _least_trips(costs, least), share[h, g] * costs.part
            at_least = (1 - share[h, g]) * trips
            most = least + options.traffic[0, h, g] + options.traffic[1, g, h]
            for a in range(options.listed[h] if h != g else 0):
                if trips - charged * most <= at_least:
                    break
                for b in range(options.listed[g]):
                    most += sent[options.nodes[h, a], options.nodes[g, b]]
            total += costs.trip[k, m] * max(at_least, trips - charged * most)
    return total


@hot_kernel
def _least_trips(costs: TripCosts, flow: float) -> float:
    """However the flow was added up."""
    return float(np.ceil(flow / costs.load * (1 - ROUNDING) - TRIP_SLACK))


@inner_kernel
def _list_options(costs: TripCosts, state: Placements, depth: int, options: Options) -> None:
    by_node, (listed, nodes, weight, traffic), count = state.by_node, options, len(options.listed)
    for h in range(count):
        listed[h], weight[h] = 0, _LEAST_WEIGHT
        for g in range(count):
            traffic[0, h, g] = traffic[1, h, g] = 0.0
    for position in range(state.left[depth]):
        i = state.nodes[depth, position]
        for h in range(count):
            if by_node[depth, PRICE, position, h] < np.inf:
                nodes[h, listed[h]] = i
                listed[h] += 1
                weight[h] += costs.traffic[0, i] + costs.traffic[1, i]
                for g in range(count):
                    traffic[0, h, g] += by_node[depth, TO_HUB, position, g]
                    traffic[1, h, g] += by_node[depth, FROM_HUB, position, g]
