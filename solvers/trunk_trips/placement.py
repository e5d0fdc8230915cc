"""An allocation to given hubs in which only some nodes are placed."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel
from solvers.single_allocation.pair_costs import PairCosts, overdue
from solvers.trunk_trips.first_prices import Prices, is_firmer
from solvers.trunk_trips.trip_costs import TripCosts

# The layers of `Placements.by_node`.
PRICE, TO_HUB, FROM_HUB = range(3)
# All rows of that together have at most so many entries.
_MOST_ENTRIES = 30_000_000


class Placements(NamedTuple):
    """Each array has a row for each depth of a search. The first `left` of `nodes` are not placed.

    `by_node` is 3 × positions in `nodes` × hubs. Its `PRICE` is infinite where a node may not go,
    and `TO_HUB` and `FROM_HUB` hold its traffic with the nodes placed. `flow` and `outflow` are
    those of these nodes alone, and `slot` has their hubs. However the others are placed, the cost
    by the unit is at least `paid` plus their prices.
    """

    left: Indices
    nodes: Indices
    slot: Indices
    by_node: Floats
    flow: Floats
    outflow: Floats
    paid: Floats

    @classmethod
    def empty(cls, count: int, size: int) -> "Placements":
        depths = min(size + 1, 2 + _MOST_ENTRIES // (3 * size * count))
        return cls(
            left=np.empty(depths, np.int64),
            nodes=np.empty((depths, size), np.int64),
            slot=np.empty((depths, size), np.int64),
            by_node=np.empty((depths, 3, size, count)),
            flow=np.empty((depths, count, count)),
            outflow=np.empty((depths, count)),
            paid=np.empty(depths),
        )


@inner_kernel
def place_hubs(
    costs: TripCosts, pairs: PairCosts | None, hubs: Indices, prices: Prices, state: Placements
) -> None:
    """Fill in depth 0."""
    size, by_node = len(prices.likely), state.by_node
    state.left[0], state.paid[0] = size, 0.0
    for h, k in enumerate(hubs):
        state.outflow[0, h] = 0.0
        for g in range(len(hubs)):
            state.flow[0, h, g] = 0.0
        for i in range(size):
            state.nodes[0, i] = i
            is_late = pairs is not None and overdue(pairs, i, k, i, k) > 0
            is_idle = costs.by_unit.outflow[0, i] + costs.traffic[1, i] == 0
            is_out = is_late or (is_idle and h != prices.likely[i])
            by_node[0, PRICE, i, h] = np.inf if is_out else prices.at_hub[h, i]
            by_node[0, TO_HUB, i, h] = by_node[0, FROM_HUB, i, h] = 0.0
    for h, k in enumerate(hubs):
        position = 0
        while state.nodes[0, position] != k:
            position += 1
        place(costs, pairs, hubs, prices, state, 0, position, h)


@hot_kernel
def copy_down(state: Placements, depth: int) -> None:
    left, nodes, slot, by_node, flow, outflow, paid = state
    count, below = flow.shape[1], depth + 1
    left[below], paid[below] = left[depth], paid[depth]
    for i in range(slot.shape[1]):
        nodes[below, i], slot[below, i] = nodes[depth, i], slot[depth, i]
    for layer in range(3):
        for position in range(left[depth]):
            for h in range(count):
                by_node[below, layer, position, h] = by_node[depth, layer, position, h]
    for h in range(count):
        outflow[below, h] = outflow[depth, h]
        for g in range(count):
            flow[below, h, g] = flow[depth, h, g]


@inner_kernel
def place(
    costs: TripCosts,
    pairs: PairCosts | None,
    hubs: Indices,
    prices: Prices,
    state: Placements,
    depth: int,
    position: int,
    h: int,
) -> None:
    """Put the node at this position at hub h. The last node that is left takes its position.

    Its pairs with the nodes left now have their exact cost, in place of what the cut gave them.
    """
    unit, drop, likely, firmness = prices.unit, prices.drop, prices.likely, prices.firmness
    plain, nodes, by_node, count = costs.by_unit, state.nodes, state.by_node, len(hubs)
    i, last = nodes[depth, position], state.left[depth] - 1
    state.paid[depth] += by_node[depth, PRICE, position, h]
    state.outflow[depth, h] += plain.outflow[0, i]
    state.left[depth], state.slot[depth, i], nodes[depth, position] = last, h, nodes[depth, last]
    for m in range(count):
        state.flow[depth, h, m] += by_node[depth, TO_HUB, position, m]
        state.flow[depth, m, h] += by_node[depth, FROM_HUB, position, m]
        for layer in range(3):
            by_node[depth, layer, position, m] = by_node[depth, layer, last, m]
    for other in range(last):
        j = nodes[depth, other]
        sent, received = plain.sent[i, j], plain.received[i, j]
        by_node[depth, FROM_HUB, other, h] += sent
        by_node[depth, TO_HUB, other, h] += received
        if is_firmer(firmness, j, i):
            g = likely[j]
            for m in range(count):
                there = unit[0, h, m] - unit[0, h, g] - drop[1, g, m]
                back = unit[1, h, m] - unit[1, h, g] - drop[0, g, m]
                by_node[depth, PRICE, other, m] += sent * there + received * back
        elif likely[i] != h:
            g = likely[i]
            for m in range(count):
                there = unit[0, h, m] - unit[0, g, m] - drop[0, g, h]
                back = unit[1, h, m] - unit[1, g, m] - drop[1, g, h]
                by_node[depth, PRICE, other, m] += sent * there + received * back
        if pairs is not None:
            for m in range(count):
                is_left = by_node[depth, PRICE, other, m] < np.inf
                if is_left and overdue(pairs, i, hubs[h], j, hubs[m]) > 0:
                    by_node[depth, PRICE, other, m] = np.inf
