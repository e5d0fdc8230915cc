"""The best routing over given hubs with capacities, by column generation.

A column sends every pair on its cheapest route at some prices for capacity. A small linear
programme mixes columns so that the loads fit, and its duals are the next prices. Any prices give
a bound: the column's cost, plus the price of its overload.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import kernel
from solvers.multiple_allocation.legs import Legs, Market
from solvers.multiple_allocation.linear_programme import add_rows, new_programme, optimise
from solvers.multiple_allocation.mixes import Mix
from solvers.multiple_allocation.routing import cost_and_load

# New prices keep this much of the best so far, as the duals alone swing wildly.
_SMOOTHING = 0.7
_GAP = 1e-10
_OVERLOAD = 1e-9
_ROUNDING = 1e-13
_COLUMNS_PER_HUB = 200
# HiGHS's tolerances are absolute, so costs are scaled to about this size.
_COST_SIZE = 1e3


class Routing(NamedTuple):
    """A mix that fits, its cost, a bound on any other, and the prices behind that bound."""

    mix: Mix
    cost: float
    bound: float
    room_price: Floats


class CapacitatedRouting:
    """Costs include `fixed`. Where all demand must be served, the capacities must add up to it."""

    def __init__(
        self, market: Market, legs: Legs, on_throughput: bool, capacity: Floats, fixed: float
    ) -> None:
        self._market, self._legs, self._on_throughput = market, legs, on_throughput
        self._capacity, self._fixed = capacity, fixed
        self._scale = np.where(capacity > 0, capacity, 1.0)
        self._prices: list[Floats] = []
        self._costs: list[float] = []
        self._loads: list[Floats] = []
        self._bound, self._best_price = -math.inf, np.zeros(len(capacity))

    def solve(
        self, guess: Floats, target: float, should_stop: Callable[[], bool]
    ) -> Routing | float:
        """The best routing, or only a bound that reaches `target`. `guess` is for the prices."""
        size, count = self._legs.collect.shape
        for price in [guess, np.zeros(count)] if guess.any() else [guess]:
            self._add_column(price)
            if self._bound >= target:
                return self._bound
        if (self._loads[-1] <= self._capacity).all():
            mix = Mix(np.ones(1), np.zeros((1, count)), np.zeros((size, count)))
            return Routing(mix, self._costs[-1], self._bound, self._best_price)

        direct, direct_cost, direct_load = _direct_routing(self._market, self._legs, self._capacity)
        self._costs.insert(0, self._fixed + direct_cost)
        self._loads.insert(0, direct_load)
        weight = self._mix_columns(target, should_stop)
        if self._bound >= target:
            return self._bound
        used = np.flatnonzero(weight[1:])
        mix = Mix(weight[1:][used], np.array(self._prices)[used], weight[0] * direct)
        return Routing(
            mix, float(weight @ self._costs[: len(weight)]), self._bound, self._best_price
        )

    def _mix_columns(self, target: float, should_stop: Callable[[], bool]) -> Floats:
        """The weights of the best mix, the direct routing first."""
        count, origin = len(self._capacity), self._bound
        unit = (abs(origin) or abs(self._costs[0]) or 1.0) / _COST_SIZE
        programme = new_programme(tolerance=1e-10)
        lower = np.append(np.full(count, -np.inf), 1.0)
        add_rows(programme, lower, np.zeros((count + 1, 0)), np.ones(count + 1))
        rows = np.arange(count + 1, dtype=np.int32)
        best, best_cost = np.ones(1), self._costs[0]
        while len(self._costs) < _COLUMNS_PER_HUB * count and self._bound < target:
            for j in range(programme.getNumCol(), len(self._costs)):
                entries = np.append(self._loads[j] / self._scale, 1.0)
                programme.addCol(
                    (self._costs[j] - origin) / unit, 0, np.inf, len(rows), rows, entries
                )
            if (solved := optimise(programme)) is None:
                break
            weight = solved[0].clip(min=0) / solved[0].clip(min=0).sum()
            cost = float(weight @ self._costs)
            if (
                cost < best_cost
                and (weight @ self._loads <= self._capacity * (1 + _OVERLOAD)).all()
            ):
                best, best_cost = weight, cost
            price = (-solved[1][:count]).clip(min=0) * unit / self._scale
            if best_cost - self._bound <= _GAP * abs(best_cost) or should_stop():
                break
            smoothed = price + _SMOOTHING * (self._best_price - price)
            if not (self._improves(smoothed, price, cost) or self._improves(price, price, cost)):
                break
        return best

    def _improves(self, trial: Floats, price: Floats, cost: float) -> bool:
        """Add the column of the trial prices. Could it lower `cost`, whose duals are `price`?"""
        known = len(self._costs)
        self._add_column(trial)
        priced_cost = self._costs[-1] + price @ (self._loads[-1] - self._capacity)
        is_new = self._costs.index(self._costs[-1]) == known or not any(
            np.array_equal(load, self._loads[-1]) for load in self._loads[:known]
        )
        return bool(is_new and priced_cost < cost - 0.1 * _GAP * abs(cost))

    def _add_column(self, price: Floats) -> None:
        priced = self._legs.priced(price, self._on_throughput)
        cost, load = cost_and_load(self._market, self._legs, priced, self._on_throughput)
        cost += self._fixed
        rounding = _ROUNDING * (abs(cost) + price @ (load + self._capacity))
        bound = float(cost + price @ (load - self._capacity) - rounding)
        if bound > self._bound:
            self._bound, self._best_price = bound, price
        self._prices.append(price)
        self._costs.append(cost)
        self._loads.append(load)


def _direct_routing(market: Market, legs: Legs, capacity: Floats) -> tuple[Floats, float, Floats]:
    """A routing that always fits: origins × hubs shares, with its cost and loads.

    It serves nothing if it may. Otherwise each origin fills the nearest hubs that have room.
    """
    share, room = np.zeros(legs.collect.shape), capacity.copy()
    if len(market.revenue):
        return share, 0.0, np.zeros(len(capacity))
    demand = market.demand[0]
    outflow = demand.sum(axis=1)
    _fill_nearest(np.argsort(legs.collect, axis=1), outflow, room, share)
    origin, hub = np.nonzero(share)
    cost = outflow[origin] * legs.collect[origin, hub] + (demand @ legs.distribute)[origin, hub]
    return share, float(share[origin, hub] @ cost), outflow @ share


@kernel
def _fill_nearest(nearest: Indices, outflow: Floats, room: Floats, share: Floats) -> None:
    for o in range(len(outflow)):
        left = outflow[o]
        for k in nearest[o]:
            amount = min(left, room[k])
            if amount > 0:
                share[o, k] = amount / outflow[o]
                room[k] -= amount
                left -= amount
