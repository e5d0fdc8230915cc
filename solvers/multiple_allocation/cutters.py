"""The cuts of a branch: for one demand, and for a mean over several."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import WORK_PER_CALL
from solvers.multiple_allocation.cuts import CutGenerator, Cuts, Point
from solvers.multiple_allocation.legs import Conditions
from solvers.multiple_allocation.reach import Reach
from solvers.multiple_allocation.room_prices import RoomPrices
from solvers.multiple_allocation.routing import cost_by_origin
from solvers.search.model import HubLimits

# The reach is found anew when this share of its hubs is left.
_REACH_REFRESH = 0.8
_ROUNDING = 1e-13


class PlainCutter(NamedTuple):
    generator: CutGenerator
    reach: Reach
    room: RoomPrices

    @classmethod
    def starting_at(cls, cuts: CutGenerator, hubs: Indices, room_price: Floats) -> "PlainCutter":
        return cls(cuts, cuts.reach_over(hubs), RoomPrices.starting_at(room_price, cuts))

    def cut(self, point: Point) -> tuple[Cuts, "PlainCutter"]:
        generator, reach, room = self
        if len(point.hubs) <= _REACH_REFRESH * len(reach.hubs):
            reach = generator.reach_over(point.hubs)
        if generator.data.has_capacities:
            room = room.balanced(point, generator)
        cuts, load, room_price = generator.cuts_at(point, reach, room.price)
        if generator.data.has_capacities:
            room = room.after_cut(point, load, room_price)
        return cuts, PlainCutter(generator, reach, room)


class MeanCutter(NamedTuple):
    """Each part has blocks of its own, whose costs count by its weight."""

    weights: list[float]
    parts: list[PlainCutter]

    @property
    def nbytes(self) -> int:
        return sum(part.reach.inward.nbytes for part in self.parts)

    def cut(self, point: Point, limits: HubLimits) -> tuple[Cuts, "MeanCutter"]:
        made, parts = zip(*(part.cut(point) for part in self.parts), strict=True)
        weighted = list(zip(self.weights, made, strict=True))
        constant = np.concatenate([weight * cuts.constant for weight, cuts in weighted])
        saving = np.concatenate([weight * cuts.saving for weight, cuts in weighted])
        return Cuts(np.arange(len(constant)), constant, saving), self._replace(parts=list(parts))

    def among(self, keep: Flags) -> "MeanCutter":
        return self._replace(parts=[p._replace(room=p.room.among(keep)) for p in self.parts])


def floor_of(
    conditions: Conditions, hubs: Indices, block: Indices, check_stop: Callable[[], None]
) -> Floats:
    """What each block of origins costs with all these hubs open, and room unlimited."""
    size, legs, least = len(block), conditions.legs.among(hubs), []
    stride = max(1, WORK_PER_CALL // (size * len(hubs)))
    for first in range(0, size, stride):
        check_stop()
        origins = np.arange(first, min(first + stride, size))
        least.append(cost_by_origin(conditions.market, legs, origins))
    floor = np.bincount(block, np.concatenate(least))
    return floor - _ROUNDING * np.abs(floor)
