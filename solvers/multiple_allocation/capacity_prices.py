"""Prices for the capacity of partly open hubs. Any are valid; the best make each hub just full."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.multiple_allocation.cuts import CutGenerator, Point

# A price's step grows while its hub stays over or under capacity, and halves when that flips.
_GROWTH, _DECAY = 1.4, 0.5
# Steps start each round between these shares of a usual route's cost.
_LEAST_STEP, _LARGEST_STEP = 0.002, 0.03
# A cut can raise a closed hub's price but not lower it, so it starts from this share of the last.
_CLOSED_DECAY = 0.7
# A first network that overflows into dear direct shipments, or is late, has prices that the steps
# would take for ever to bring down. So they start at no more than this share of a usual route.
_HIGHEST_START = 0.3


class CapacityPrices(NamedTuple):
    """For each live hub. `error` is by how much the sample of pairs last missed the true load."""

    price: Floats
    step: Floats
    sampled_load: Floats
    error: Floats

    @classmethod
    def starting_at(cls, price: Floats, cuts: CutGenerator) -> "CapacityPrices":
        if cuts.data.pairs is not None:
            price = price.clip(max=_HIGHEST_START * cuts.usual_route)
        step = np.full(len(price), _LARGEST_STEP * cuts.usual_route)
        return cls(price, step, np.zeros(len(price)), np.zeros(len(price)))

    def among(self, keep: Flags) -> "CapacityPrices":
        return CapacityPrices._make(part[keep] for part in self)

    def balanced(self, point: Point, cuts: CutGenerator, steps: int) -> "CapacityPrices":
        is_open, room = point.openness > 0, point.openness * point.capacity
        price = np.where(is_open, self.price, _CLOSED_DECAY * self.price)
        step = self.step.clip(_LEAST_STEP * cuts.usual_route, _LARGEST_STEP * cuts.usual_route)
        direction = np.zeros(len(price))
        load = cuts.sampled_load(point, price)
        for _ in range(steps):
            excess = load + self.error * point.openness - room
            turn = np.sign(excess) * (is_open & ((excess > 0) | (price > 0)))
            if not turn.any():
                break
            step = step * np.choose((turn * direction).astype(int) + 1, [_DECAY, 1, _GROWTH])
            price, direction = (price + turn * step).clip(min=0), turn
            load = cuts.sampled_load(point, price)
        return CapacityPrices(price, step, load, self.error)

    def after_cut(self, point: Point, load: Floats, price: Floats) -> "CapacityPrices":
        is_open = point.openness > 0
        error = np.divide(
            load - self.sampled_load, point.openness, out=self.error.copy(), where=is_open
        )
        return self._replace(price=price, error=error)
