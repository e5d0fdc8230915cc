"""What one hub set's linear programme shows of all other sets.

Take any demand ω in the hose, and for each hub k some u[·, k] in t[k] times the hose. Routes that
fit load k with at most t[k]·capacity[k] under u[·, k]. So every set costs at least

    Σ_k (fixed[k] − t[k]·capacity[k])  +  Σ_pairs min_k (ω·cost over first hub k + u[pair, k]).

A hub that was not in the programme takes the prices of the nearest one that was.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import kernel
from solvers.multiple_allocation.legs import Legs

# The bound gives up this share of all that was summed into it.
_ROUNDING = 1e-13
_REMEMBERED = 200


class HosePrices(NamedTuple):
    """`demand` is ω and `pair_price` is u, for the listed pairs. Node k uses column `slot[k]`."""

    origin: Indices
    destination: Indices
    demand: Floats
    pair_price: Floats
    room_price: Floats
    slot: Indices


class PricePool:
    """Prices from earlier programmes. Those that last ruled out a set are tried first."""

    def __init__(self, legs: Legs, fixed: Floats, capacity: Floats) -> None:
        self._tables = (legs.collect, legs.transfer, legs.distribute, fixed, capacity)
        self._known: list[HosePrices] = []

    def add(self, prices: HosePrices) -> None:
        self._known = [prices, *self._known[:_REMEMBERED]]

    def bound(self, hubs: Indices, target: float) -> float:
        best = 0.0
        for position, prices in enumerate(self._known):
            if (best := max(best, self.bound_from(prices, hubs))) >= target:
                self._known.insert(0, self._known.pop(position))
                break
        return best

    def bound_from(self, prices: HosePrices, hubs: Indices) -> float:
        arrays: tuple[Any, ...] = (*self._tables, *prices)
        return _bound(hubs, *arrays)


@kernel
def _bound(
    hubs: Indices,
    collect: Floats,
    transfer: Floats,
    distribute: Floats,
    fixed: Floats,
    capacity: Floats,
    origin: Indices,
    destination: Indices,
    demand: Floats,
    pair_price: Floats,
    room_price: Floats,
    slot: Indices,
) -> float:
    """Plain arrays, as they are quicker to pass than tuples of them."""
    total = held = 0.0
    for k in hubs:
        total += fixed[k]
        held += room_price[slot[k]] * capacity[k]
    for e in range(len(origin)):
        least = np.inf
        for k in hubs:
            cost = pair_price[e, slot[k]]
            if demand[e] > 0:
                onward = np.inf
                for m in hubs:
                    onward = min(onward, transfer[k, m] + distribute[destination[e], m])
                cost += demand[e] * (collect[origin[e], k] + onward)
            least = min(least, cost if capacity[k] > 0 else np.inf)
        total += least
    return total - held - _ROUNDING * (total + held)
