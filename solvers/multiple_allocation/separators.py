"""The cuts of a branch: for one demand, and for a mean over several."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.legs import times
from solvers.multiple_allocation.capacity_prices import CapacityPrices
from solvers.multiple_allocation.conditions import Conditions
from solvers.multiple_allocation.cuts import CutGenerator, Cuts, Point
from solvers.multiple_allocation.reach_costs import ReachCosts, least_over_hubs
from solvers.search.model import HubLimits
from solvers.thread_pool import ThreadPool

# The reach is found anew when this share of its hubs is left.
_REACH_REFRESH = 0.8
_ROUNDING = 1e-13
# Steps toward the best prices for room, in a round. More take longer than the rounds they save.
_PRICE_STEPS, _PRICE_STEPS_WITH_SIZES = 3, 4


class PlainSeparator(NamedTuple):
    generator: CutGenerator
    reach: ReachCosts
    room: CapacityPrices
    price_steps: int

    @classmethod
    def starting_at(cls, cuts: CutGenerator, hubs: Indices, room_price: Floats) -> "PlainSeparator":
        """A hub is listed once for each of its sizes."""
        steps = _PRICE_STEPS if np.diff(hubs).all() else _PRICE_STEPS_WITH_SIZES
        return cls(cuts, cuts.reach_over(hubs), CapacityPrices.starting_at(room_price, cuts), steps)

    def cut(self, point: Point) -> tuple[Cuts, "PlainSeparator"]:
        generator, reach, room, steps = self
        if len(point.hubs) <= _REACH_REFRESH * len(reach.hubs):
            reach = generator.reach_over(point.hubs)
        if generator.data.has_capacities:
            room = room.balanced(point, generator, steps)
        cuts, load, room_price = generator.cuts_at(point, reach, room.price)
        if generator.data.has_capacities:
            room = room.after_cut(point, load, room_price)
        return cuts, self._replace(reach=reach, room=room)


class MeanSeparator(NamedTuple):
    """Each part has blocks of its own, whose costs count by its weight."""

    weights: list[float]
    parts: list[PlainSeparator]

    @property
    def nbytes(self) -> int:
        return sum(part.reach.inward.nbytes for part in self.parts)

    def cut(self, point: Point, limits: HubLimits) -> tuple[Cuts, "MeanSeparator"]:
        made, parts = zip(*(part.cut(point) for part in self.parts), strict=True)
        weighted = list(zip(self.weights, made, strict=True))
        constant = np.concatenate([weight * cuts.constant for weight, cuts in weighted])
        saving = np.concatenate([weight * cuts.saving for weight, cuts in weighted])
        return Cuts(np.arange(len(constant)), constant, saving), self._replace(parts=list(parts))

    def among(self, keep: Flags) -> "MeanSeparator":
        return self._replace(parts=[p._replace(room=p.room.among(keep)) for p in self.parts])


def floor_of(
    conditions: Conditions, hubs: Indices, block: Indices, thread_pool: ThreadPool
) -> Floats:
    """What each block of origins costs with all these hubs open, and room and time unlimited."""
    (demand, revenue), legs = conditions.market, conditions.legs.among(hubs)
    cost = least_over_hubs(legs, thread_pool)
    if conditions.pairs is not None:
        cost = np.minimum(cost, conditions.pairs.direct)
    net = np.minimum(cost - revenue, 0) if len(revenue) else cost
    floor = np.bincount(block, times(demand, net).sum(axis=(0, 2)))
    return floor - _ROUNDING * np.abs(floor)
