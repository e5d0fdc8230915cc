"""A good allocation of the nodes to given hubs."""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import inner_kernel, kernel
from solvers.single_allocation.costs import Costs

# A move must save this share of the node's cost, or rounding could make moves cycle.
LEAST_SAVING = 1e-12
# Passes over the nodes; a handful is usual. The cap keeps one call short on any data.
_MOST_PASSES = 20


@kernel
def cheapest_slots(cost: Floats, rows: Indices) -> Indices:
    """For each node (a column of `cost`), the position in `rows` of its cheapest row."""
    size = cost.shape[1]
    slot = np.zeros(size, np.int64)
    least = cost[rows[0]].copy()
    for h in range(1, len(rows)):
        row = cost[rows[h]]
        for i in range(size):
            if row[i] < least[i]:
                least[i], slot[i] = row[i], h
    return slot


@kernel
def allocate(costs: Costs, hubs: Indices, slot: Indices) -> float:
    """Start with node i at `hubs[slot[i]]`, and move single nodes while that saves cost.

    Leaves the allocation in `slot`, and returns its cost. Capacities play no part.
    """
    count, size = len(hubs), len(slot)
    link = seat_hubs(costs, hubs, slot)
    to_hub, from_hub = traffic_by_hub(costs, count, slot)
    moves = 0
    for _ in range(_MOST_PASSES):
        moves_before = moves
        for i in range(size):
            if hubs[slot[i]] == i:
                continue
            best = _best_slot(costs.access, hubs, link, to_hub, from_hub, i, slot[i])
            if best != slot[i]:
                _book(costs, i, slot[i], -1.0, to_hub, from_hub)
                _book(costs, i, best, 1.0, to_hub, from_hub)
                slot[i] = best
                moves += 1
        if moves == moves_before:
            break
    return total_cost(costs, hubs, slot)


@inner_kernel
def seat_hubs(costs: Costs, hubs: Indices, slot: Indices) -> Floats:
    """Allocate each hub to itself, and return the distances between the hubs."""
    link = np.empty((len(hubs), len(hubs)))
    for h in range(len(hubs)):
        slot[hubs[h]] = h
        for g in range(len(hubs)):
            link[h, g] = costs.distance[hubs[h], hubs[g]]
    return link


@inner_kernel
def traffic_by_hub(costs: Costs, count: int, slot: Indices) -> tuple[Floats, Floats]:
    """Hubs × nodes: what each node sends to the nodes of each hub, and receives from them."""
    to_hub, from_hub = np.zeros((count, len(slot))), np.zeros((count, len(slot)))
    for j in range(len(slot)):
        _book(costs, j, slot[j], 1.0, to_hub, from_hub)
    return to_hub, from_hub


@inner_kernel
def _book(costs: Costs, j: int, h: int, sign: float, to_hub: Floats, from_hub: Floats) -> None:
    """Add node j's traffic to the totals of hub h, or take it away."""
    received, sent = costs.received, costs.sent
    for i in range(to_hub.shape[1]):
        to_hub[h, i] += sign * received[j, i]
        from_hub[h, i] += sign * sent[j, i]


@inner_kernel
def _best_slot(
    access: Floats,
    hubs: Indices,
    link: Floats,
    to_hub: Floats,
    from_hub: Floats,
    i: int,
    current: int,
) -> int:
    """The cheapest hub for node i while all other nodes stay where they are."""
    count = len(hubs)
    best, least = current, np.inf
    for offset in range(count):
        h = current + offset - (count if current + offset >= count else 0)
        cost = access[hubs[h], i]
        if cost < least:
            for g in range(count):
                cost += to_hub[g, i] * link[h, g] + from_hub[g, i] * link[g, h]
            if cost < least:
                best, least = h, cost * (1 - LEAST_SAVING)
    return best


@kernel
def total_cost(costs: Costs, hubs: Indices, slot: Indices) -> float:
    """The cost, summed afresh: the running totals carry the rounding of every move."""
    count, size = len(hubs), len(slot)
    sent = costs.sent
    onward = np.empty((count, size))
    total = 0.0
    for h in range(count):
        total += costs.fixed[hubs[h]]
        for j in range(size):
            onward[h, j] = costs.distance[hubs[h], hubs[slot[j]]]
    for i in range(size):
        h = slot[i]
        cost = costs.access[hubs[h], i]
        for j in range(size):
            cost += sent[i, j] * onward[h, j]
        total += cost
    return total
