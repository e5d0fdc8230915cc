"""What one hub set's linear programme shows of all other sets.

Take any demand ω in the hose, and for each hub k some u[·, k] in t[k] times the hose. Routes that
fit load k with at most t[k]·capacity[k] under u[·, k]. So every set costs at least

    Σ_k (fixed[k] − t[k]·capacity[k])  +  Σ_pairs min_k (ω·cost over first hub k + u[pair, k]).

A hub that was not in the programme takes the prices of the nearest one that was.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import WORK_PER_CALL, hot_kernel, kernel, lesser
from solvers.legs import Legs
from solvers.search.model import HubSets

# The bound gives up this share of all that was summed into it.
_ROUNDING = 1e-13
_REMEMBERED = 200
_ONLY_ROW = np.zeros(1, np.int64)
# On a long list, so many sets show which prices to try first.
_SAMPLE = 100


class Tables(NamedTuple):
    """Over all nodes. `bounds` are those of the hose."""

    legs: Legs
    fixed: Floats
    capacity: Floats
    bounds: Floats


class HosePrices(NamedTuple):
    """`demand` is ω and `pair_price` is u, for the listed pairs. Node k uses column `slot[k]`."""

    origin: Indices
    destination: Indices
    demand: Floats
    pair_price: Floats
    room_price: Floats
    slot: Indices


class PricePool:
    """Prices from earlier programmes, the latest first."""

    def __init__(self, tables: Tables, check_stop: Callable[[], None]) -> None:
        self._tables, self._check_stop = tables, check_stop
        self._known: list[HosePrices] = []
        self._unused: list[HosePrices] = []

    def add(self, prices: HosePrices) -> None:
        self._known = [prices, *self._known[:_REMEMBERED]]
        self._unused = [prices, *self._unused[:_REMEMBERED]]

    def screen(self, sets: HubSets, target: float, *, with_all: bool) -> None:
        """Raise the bounds, with all prices or with those that came since the last time."""
        rows, listed = (
            np.flatnonzero(sets.bound < target),
            self._known if with_all else self._unused,
        )
        if len(rows) > 10 * _SAMPLE and len(listed) > 1:
            sample = sets.among(rows[:: len(rows) // _SAMPLE])
            listed = sorted(listed, key=lambda prices: self._shortfall(prices, sample, target))
        for may_shift, prices in product((False, True), listed):
            stride = max(1, WORK_PER_CALL // (len(prices.demand) * sets.members.shape[1] * 10 + 1))
            for first in range(0, len(rows), stride):
                self._check_stop()
                part = rows[first : first + stride]
                _raise_bounds(self._tables, prices, sets, part, may_shift)
            rows = rows[sets.bound[rows] < target]
        self._unused = []

    def bound(self, hubs: Indices, target: float) -> tuple[float, HosePrices | None]:
        """For one set, with the prices that give it. Those that rule it out go first from now."""
        alone, bound, best = HubSets.only(hubs), 0.0, None
        for position, prices in enumerate(self._known):
            _raise_bounds(self._tables, prices, alone, _ONLY_ROW, True)
            if alone.bound[0] > bound:
                bound, best = float(alone.bound[0]), prices
            if bound >= target:
                self._known.insert(0, self._known.pop(position))
                break
        return bound, best

    def bound_from(self, prices: HosePrices, hubs: Indices) -> float:
        alone = HubSets.only(hubs)
        _raise_bounds(self._tables, prices, alone, _ONLY_ROW, True)
        return float(alone.bound[0])

    def _shortfall(self, prices: HosePrices, sets: HubSets, target: float) -> float:
        sets.bound[:] = 0
        _raise_bounds(self._tables, prices, sets, np.arange(len(sets.bound)), False)
        return float((target - sets.bound).clip(min=0).sum())


@kernel
def _raise_bounds(
    tables: Tables, prices: HosePrices, sets: HubSets, rows: Indices, may_shift: bool
) -> None:
    """Listed sets mostly start as the one before does, so only the rest is worked out anew.

    Each set must leave every pair a route.
    """
    (collect, transfer, distribute), fixed, capacity, bounds = tables
    origin, destination, demand, pair_price, room_price, slot = prices
    hubs, pairs, width = sets.hubs, len(demand), sets.members.shape[1]
    shape = (len(hubs), pairs)
    first, last, priced = np.empty(shape), np.empty(shape), np.empty(shape)
    for k, hub in enumerate(hubs):
        for e in range(pairs):
            to_hub, from_hub = collect[origin[e], hub], distribute[destination[e], hub]
            first[k, e] = demand[e] * to_hub if capacity[hub] > 0 and to_hub < np.inf else np.inf
            last[k, e] = demand[e] * from_hub if from_hub < np.inf else np.inf
            priced[k, e] = first[k, e] + pair_price[e, slot[hub]]
    # What a pair pays from the ath hub on, if only the first b + 1 hubs are open.
    onward, level = np.empty((width, width, pairs)), np.empty(pairs)
    cost, spare, price = np.empty((width, pairs)), np.empty((len(bounds), width)), np.empty(width)
    members, known = sets.members, np.full(width, -1)
    for row in rows:
        count, total, held, is_known = 0, 0.0, 0.0, True
        while count < width and members[row, count] >= 0:
            k = members[row, count]
            is_known = is_known and known[count] == k
            if not is_known:
                known[count], known[count + 1 :] = k, -1
                _add_hub(transfer, hubs, known, count, demand, last, onward)
            price[count] = room_price[slot[hubs[k]]]
            total += fixed[hubs[k]]
            held += price[count] * capacity[hubs[k]]
            count += 1
        level[:] = np.inf
        for a in range(count):
            k = known[a]
            for e in range(pairs):
                level[e] = lesser(level[e], priced[k, e] + onward[count - 1, a, e])
        if may_shift and held > 0:
            for a in range(count):
                for e in range(pairs):
                    cost[a, e] = first[known[a], e] + onward[count - 1, a, e]
            _shift_prices(prices, bounds, price, count, cost, level, spare)
        for e in range(pairs):
            total += level[e]
        sets.bound[row] = max(sets.bound[row], total - held - _ROUNDING * (total + held))


@hot_kernel
def _add_hub(
    transfer: Floats,
    hubs: Indices,
    members: Indices,
    b: int,
    demand: Floats,
    last: Floats,
    onward: Floats,
) -> None:
    new = members[b]
    for e in range(len(demand)):
        onward[b, b, e] = demand[e] * transfer[hubs[new], hubs[new]] + last[new, e]
    for a in range(b):
        old = members[a]
        link, back = transfer[hubs[old], hubs[new]], transfer[hubs[new], hubs[old]]
        for e in range(len(demand)):
            onward[b, a, e] = lesser(onward[b - 1, a, e], demand[e] * link + last[new, e])
        for e in range(len(demand)):
            onward[b, b, e] = lesser(onward[b, b, e], demand[e] * back + last[old, e])


@hot_kernel
def _shift_prices(
    prices: HosePrices,
    bounds: Floats,
    price: Floats,
    count: int,
    cost: Floats,
    level: Floats,
    spare: Floats,
) -> None:
    """Inherited prices fit badly, and much of them is wasted above a pair's cheapest priced route.

    Charge each pair only what keeps it at that `level`, and raise the levels with what is spared.
    """
    origin, destination = prices.origin, prices.destination
    for i in range(len(bounds)):
        for a in range(count):
            spare[i, a] = price[a] * bounds[i]
    for e in range(len(level)):
        for a in range(count):
            needed = max(0.0, level[e] - cost[a, e])
            spare[origin[e], a] -= needed
            spare[destination[e], a] -= needed
    for e in range(len(level)):
        o, t, raised = origin[e], destination[e], np.inf
        for a in range(count):
            raised = min(
                raised, max(level[e], cost[a, e]) + max(0.0, min(spare[o, a], spare[t, a]))
            )
        for a in range(count):
            needed = max(0.0, raised - max(level[e], cost[a, e]))
            spare[o, a] -= needed
            spare[t, a] -= needed
        level[e] = raised
