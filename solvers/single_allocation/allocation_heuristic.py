"""A good allocation of the nodes to given hubs."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel, kernel
from solvers.single_allocation.costs import Costs

# A move must save this share of the node's cost, or rounding could make moves cycle.
LEAST_SAVING = 1e-12
# Passes over the nodes; a handful is usual. The cap keeps one call short on any data.
_MOST_PASSES = 20


class HubTotals(NamedTuple):
    """Node i is at `hubs[slot[i]]`. Hubs × nodes: what each node sends to the nodes of each hub,
    and receives from them. The sums carry the rounding of every move, so they only steer."""

    hubs: Indices
    slot: Indices
    to_hub: Floats
    from_hub: Floats

    @classmethod
    def at_one_hub(cls, costs: Costs) -> "HubTotals":
        slot, sums = np.zeros(len(costs.sent), np.int64), (costs.sent, costs.received)
        return cls(slot[:1], slot, *(matrix.sum(axis=1)[None] for matrix in sums))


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
def allocate(
    costs: Costs, last: HubTotals, hubs: Indices, slot: Indices, is_hint: bool
) -> tuple[float, Floats, Floats]:
    """Start with node i at `hubs[slot[i]]`, and move single nodes while that saves cost.

    Leaves the allocation in `slot`, and returns about its cost and the sums in `HubTotals`. These
    follow from the `last`, in far less time than afresh. If `slot` is only a hint, the nodes of
    each last hub start together. Capacities play no part.
    """
    count, size = len(hubs), len(slot)
    link = seat_hubs(costs, hubs, slot)
    to_hub, from_hub = np.zeros((count, size)), np.zeros((count, size))
    heir = np.empty(len(last.hubs), np.int64)
    for g in range(len(heir)):
        h = heir[g] = slot[last.hubs[g]]
        for i in range(size):
            to_hub[h, i] += last.to_hub[g, i]
            from_hub[h, i] += last.from_hub[g, i]
    for i in range(size):
        if is_hint and hubs[slot[i]] != i:
            slot[i] = heir[last.slot[i]]
        elif slot[i] != heir[last.slot[i]]:
            move_traffic(costs, i, heir[last.slot[i]], slot[i], to_hub, from_hub)
    moves = 0
    for _ in range(_MOST_PASSES):
        moves_before = moves
        for i in range(size):
            if hubs[slot[i]] == i:
                continue
            best = _best_slot(costs.access, hubs, link, to_hub, from_hub, i, slot[i])
            if best != slot[i]:
                move_traffic(costs, i, slot[i], best, to_hub, from_hub)
                slot[i] = best
                moves += 1
        if moves == moves_before:
            break
    total = 0.0
    for h in range(count):
        total += costs.fixed[hubs[h]]
        for i in range(size):
            total += to_hub[h, i] * link[slot[i], h]
    for i in range(size):
        total += costs.access[hubs[slot[i]], i]
    return total, to_hub, from_hub


@inner_kernel
def seat_hubs(costs: Costs, hubs: Indices, slot: Indices) -> Floats:
    """Allocate each hub to itself, and return what a unit costs between the hubs."""
    link = np.empty((len(hubs), len(hubs)))
    for h in range(len(hubs)):
        slot[hubs[h]] = h
        for g in range(len(hubs)):
            link[h, g] = costs.transfer[hubs[h], hubs[g]]
    return link


@inner_kernel
def traffic_by_hub(costs: Costs, count: int, slot: Indices) -> tuple[Floats, Floats]:
    """Hubs × nodes: what each node sends to the nodes of each hub, and receives from them."""
    to_hub, from_hub = np.zeros((count, len(slot))), np.zeros((count, len(slot)))
    received, sent = costs.received, costs.sent
    for j, h in enumerate(slot):
        for i in range(len(slot)):
            to_hub[h, i] += received[j, i]
            from_hub[h, i] += sent[j, i]
    return to_hub, from_hub


@hot_kernel
def move_traffic(
    costs: Costs, j: int, old: int, new: int, to_hub: Floats, from_hub: Floats
) -> None:
    for table, traffic in ((to_hub, costs.received), (from_hub, costs.sent)):
        for i in range(table.shape[1]):
            table[old, i] -= traffic[j, i]
        for i in range(table.shape[1]):
            table[new, i] += traffic[j, i]


@hot_kernel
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
        for g in range(count):
            # This also keeps the loop from being vectorised, which so short a loop does not repay.
            if cost >= least:
                break
            cost += to_hub[g, i] * link[h, g] + from_hub[g, i] * link[g, h]
        if cost < least:
            best, least = h, cost * (1 - LEAST_SAVING)
    return best


@kernel
def total_cost(costs: Costs, hubs: Indices, slot: Indices) -> float:
    """The exact cost."""
    count, size = len(hubs), len(slot)
    sent = costs.sent
    onward = np.empty((count, size))
    total = 0.0
    for h in range(count):
        total += costs.fixed[hubs[h]]
        for j in range(size):
            onward[h, j] = costs.transfer[hubs[h], hubs[slot[j]]]
    for i in range(size):
        h = slot[i]
        cost = costs.access[hubs[h], i]
        for j in range(size):
            cost += sent[i, j] * onward[h, j]
        total += cost
    return total
