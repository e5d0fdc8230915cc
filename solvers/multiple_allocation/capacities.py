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
from solvers.multiple_allocation.mixes import Mix, cheapest_mix
from solvers.multiple_allocation.mixing import MixingProblem
from solvers.multiple_allocation.routing import cost_and_load

# New prices keep this much of the best so far, as the duals alone swing wildly.
_SMOOTHING = 0.7
# The search ends at this gap. A mix may overload a hub, and a bound gives up, these shares.
_GAP, _OVERLOAD, _ROUNDING = 1e-10, 1e-9, 1e-13
# Far more than it takes; the limit only guards against rounding that keeps a gap open.
_ROUNDS_PER_HUB = 200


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
        self._prices: list[Floats] = []
        self._costs: list[float] = []
        self._loads: list[Floats] = []
        self._bound, self._best_price = -math.inf, np.zeros(len(capacity))

    def solve(
        self, guess: Floats, target: float, should_stop: Callable[[], bool]
    ) -> Routing | float:
        """The best routing, or only a bound that reaches `target`. `guess` is for the prices."""
        for price in [guess, np.zeros_like(guess)] if guess.any() else [guess]:
            self._add_column(price)
            if self._bound >= target:
                return self._bound
        if (self._loads[-1] <= self._capacity).all():
            mix = cheapest_mix(self._legs)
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
        master = MixingProblem(self._capacity, self._bound, self._costs[0])
        best, best_cost = np.ones(1), self._costs[0]
        for _ in range(_ROUNDS_PER_HUB * len(self._capacity)):
            if (solved := master.solve(self._costs, self._loads, self._bound)) is None:
                break
            weight, price = solved
            cost, load = float(weight @ self._costs), weight @ self._loads
            if cost < best_cost and (load <= self._capacity * (1 + _OVERLOAD)).all():
                best, best_cost = weight, cost
            if best_cost - self._bound <= _GAP * abs(best_cost) or should_stop():
                break
            found = self._add_columns(price, cost)
            if self._bound >= target or not (found or master.lift_cap(self._costs, weight)):
                break
        return best

    def _add_columns(self, price: Floats, mix_cost: float) -> bool:
        """Price at the smoothed duals, then at the duals if the mix cannot use it. True if new."""
        self._add_column(price + _SMOOTHING * (self._best_price - price))
        is_new = not self._repeats()
        if is_new and self._costs[-1] + price @ (self._loads[-1] - self._capacity) < mix_cost:
            return True
        self._add_column(price)
        return is_new or not self._repeats()

    def _repeats(self) -> bool:
        """Whether the last column was there before."""
        earlier = zip(self._costs[:-1], self._loads[:-1], strict=True)
        return any(
            cost == self._costs[-1] and (load == self._loads[-1]).all() for cost, load in earlier
        )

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
