"""Simulated annealing on the allocation and on where the hubs are, at the cost of whole trips."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel, kernel
from solvers.single_allocation.allocation_heuristic import move_traffic, traffic_by_hub
from solvers.single_allocation.pair_costs import PairCosts, overdue
from solvers.trunk_trips.trip_costs import TripCosts, hub_cost, link_cost

# The temperature falls between these shares of what a trip costs, in so many stages.
_HOT, _COLD, _STAGES = 0.6, 0.05, 30
# These shares of the moves take a hub to another of its nodes, and swap two nodes.
_RELOCATIONS, _SWAPS = 0.02, 0.3
# A node is swapped with one of so many nearest.
_NEIGHBOURS = 20
# Moves between two checks for a stop.
_MOVES_PER_CALL = 200_000


class Network(NamedTuple):
    """Node i is at `hubs[slot[i]]`."""

    hubs: Indices
    slot: Indices


class _Sums(NamedTuple):
    """`to_hub` and `from_hub` are as in `HubTotals`, and `flow` is between the hubs."""

    to_hub: Floats
    from_hub: Floats
    flow: Floats
    outflow: Floats


class Annealing:
    """Every move keeps to all rules. A hub moves only between nodes that are free to be one."""

    def __init__(
        self,
        costs: TripCosts,
        pairs: PairCosts | None,
        distance: Floats,
        is_free: Flags,
        random: np.random.Generator,
        check_stop: Callable[[], None],
    ) -> None:
        self._costs, self._pairs, self._is_free = costs, pairs, is_free
        self._random, self._check_stop = random, check_stop
        self._nearest = np.argsort(distance + distance.T, axis=1, kind="stable")[
            :, : _NEIGHBOURS + 1
        ].copy()

    def improve(self, allocation: Indices, moves: int) -> None:
        """Leave the best that is found in `allocation`, also on a stop. It must be feasible."""
        network = Network(*np.unique(allocation, return_inverse=True))
        count, least = len(network.hubs), np.inf
        between = self._costs.trip[np.ix_(network.hubs, network.hubs)]
        trip = float(np.median(between[~np.eye(count, dtype=bool)])) if count > 1 else 0.0
        stages = max(_STAGES, moves // _MOVES_PER_CALL)
        for share in np.geomspace(_HOT, _COLD, stages):
            self._check_stop()
            chance = self._random.random((1 + moves // stages, 3))
            tables = (self._costs, self._pairs, self._nearest, self._is_free)
            least = _wander(*tables, network, share * trip, chance, least, allocation)


@kernel
def _wander(
    costs: TripCosts,
    pairs: PairCosts | None,
    nearest: Indices,
    is_free: Flags,
    network: Network,
    temperature: float,
    chance: Floats,
    least: float,
    best: Indices,
) -> float:
    """A move for each row of `chance`. An allocation cheaper than `least` goes to `best`."""
    hubs, slot = network
    size, count = len(slot), len(hubs)
    sums, cost = _sums_and_cost(costs, network)
    for pick, kind, luck in chance:
        if cost < least:
            least = cost
            for i in range(size):
                best[i] = hubs[slot[i]]
        # What is left of a random number, once it has picked a node, is as random.
        i = int(pick * size)
        rest, allowed = pick * size - i, -temperature * np.log(1 - luck)
        a, j = slot[i], -1
        if hubs[a] == i:
            continue
        if kind < _RELOCATIONS:
            if is_free[i] and is_free[hubs[a]]:
                change = _relocation_cost(costs, network, sums, a, i)
                old, hubs[a] = hubs[a], i
                if change < allowed and _is_hub_in_time(pairs, network, a):
                    cost += change
                else:
                    hubs[a] = old
            continue
        if kind < _RELOCATIONS + _SWAPS:
            j = nearest[i, int(rest * nearest.shape[1])]
            b = slot[j]
        else:
            b, other = divmod(int(rest * count * count), count)
            is_nearer = costs.by_unit.access[hubs[other], i] < costs.by_unit.access[hubs[b], i]
            b = other if b == a or (is_nearer and other != a) else b
        if b == a or hubs[b] == j:
            continue
        change = _exchange_cost(costs, network, sums, i, b, j)
        if change < allowed and _is_exchange_in_time(pairs, network, i, b, j):
            cost += change
            _move(costs, network, sums, i, b)
            if j >= 0:
                _move(costs, network, sums, j, a)
    return least


@inner_kernel
def _sums_and_cost(costs: TripCosts, network: Network) -> tuple[_Sums, float]:
    hubs, slot = network
    count, cost = len(hubs), 0.0
    to_hub, from_hub = traffic_by_hub(costs.by_unit, count, slot)
    sums = _Sums(to_hub, from_hub, np.zeros((count, count)), np.zeros(count))
    for i, a in enumerate(slot):
        cost += costs.by_unit.access[hubs[a], i]
        sums.outflow[a] += costs.by_unit.outflow[0, i]
        for g in range(count):
            sums.flow[a, g] += to_hub[g, i]
    for a in range(count):
        cost += hub_cost(costs, hubs[a], sums.outflow[a])
        for g in range(count):
            cost += link_cost(costs, hubs[a], hubs[g], sums.flow[a, g])
    return sums, cost


@hot_kernel
def _exchange_cost(
    costs: TripCosts, network: Network, sums: _Sums, i: int, b: int, j: int
) -> float:
    """The change if node i goes to slot b, and node j comes from there unless it is -1."""
    (hubs, slot), (to_hub, from_hub, flow, outflow), plain = network, sums, costs.by_unit
    a, swaps = slot[i], j >= 0
    k, m = hubs[a], hubs[b]
    change, moved = plain.access[m, i] - plain.access[k, i], plain.outflow[0, i]
    if swaps:
        change, moved = (
            change + plain.access[k, j] - plain.access[m, j],
            moved - plain.outflow[0, j],
        )
    change += hub_cost(costs, k, outflow[a] - moved) - hub_cost(costs, k, outflow[a])
    change += hub_cost(costs, m, outflow[b] + moved) - hub_cost(costs, m, outflow[b])
    there = back = swaps * (plain.sent[i, j] + plain.sent[j, i])
    for g, hub in enumerate(hubs):
        sent, received = (
            to_hub[g, i] - swaps * to_hub[g, j],
            from_hub[g, i] - swaps * from_hub[g, j],
        )
        if g == a:
            there, back = there + received, back + sent
        elif g == b:
            there, back = there - sent, back - received
        else:
            change += _rise(costs, k, hub, flow[a, g], -sent) + _rise(
                costs, m, hub, flow[b, g], sent
            )
            change += _rise(costs, hub, k, flow[g, a], -received)
            change += _rise(costs, hub, m, flow[g, b], received)
    return float(
        change + _rise(costs, k, m, flow[a, b], there) + _rise(costs, m, k, flow[b, a], back)
    )


@hot_kernel
def _rise(costs: TripCosts, k: int, m: int, flow: float, more: float) -> float:
    return link_cost(costs, k, m, flow + more) - link_cost(costs, k, m, flow)


@hot_kernel
def _relocation_cost(costs: TripCosts, network: Network, sums: _Sums, a: int, new: int) -> float:
    (hubs, slot), access = network, costs.by_unit.access
    old = hubs[a]
    change = hub_cost(costs, new, sums.outflow[a]) - hub_cost(costs, old, sums.outflow[a])
    for i in range(len(slot)):
        change += access[new, i] - access[old, i] if slot[i] == a else 0.0
    for g, hub in enumerate(hubs):
        if g != a:
            sent, received = sums.flow[a, g], sums.flow[g, a]
            change += link_cost(costs, new, hub, sent) - link_cost(costs, old, hub, sent)
            change += link_cost(costs, hub, new, received) - link_cost(costs, hub, old, received)
    return change


@hot_kernel
def _is_in_time(pairs: PairCosts, network: Network, i: int) -> bool:
    hubs, slot = network
    j = 0
    while j < len(slot) and overdue(pairs, i, hubs[slot[i]], j, hubs[slot[j]]) <= 0:
        j += 1
    return j == len(slot)


@hot_kernel
def _is_hub_in_time(pairs: PairCosts | None, network: Network, a: int) -> bool:
    if pairs is not None:
        for i in range(len(network.slot)):
            if network.slot[i] == a and not _is_in_time(pairs, network, i):
                return False
    return True


@hot_kernel
def _is_exchange_in_time(pairs: PairCosts | None, network: Network, i: int, b: int, j: int) -> bool:
    if pairs is None:
        return True
    slot, a = network.slot, network.slot[i]
    other = j if j >= 0 else i
    slot[other], slot[i] = a, b
    is_in_time = _is_in_time(pairs, network, i) and (j < 0 or _is_in_time(pairs, network, j))
    slot[other], slot[i] = b, a
    return is_in_time


@hot_kernel
def _move(costs: TripCosts, network: Network, sums: _Sums, i: int, new: int) -> None:
    (to_hub, from_hub, flow, outflow), plain, old = sums, costs.by_unit, network.slot[i]
    for sign, a in ((-1, old), (1, new)):
        outflow[a] += sign * plain.outflow[0, i]
        for g in range(len(flow)):
            flow[a, g] += sign * to_hub[g, i]
            flow[g, a] += sign * from_hub[g, i]
    move_traffic(plain, i, old, new, to_hub, from_hub)
    network.slot[i] = new
