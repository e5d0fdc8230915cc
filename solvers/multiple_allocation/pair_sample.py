"""A few pairs of nodes that stand for all. They steer the search, and never enter a bound."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices, SmallIndices
from solvers.lanes import LANES

_SCALINGS = 4


class PairSample(NamedTuple):
    """Places in a flat nodes × nodes matrix. Each counts by its `factor`, if there are any."""

    place: SmallIndices
    factor: Floats

    @classmethod
    def with_demand(cls, class_demand: Floats) -> "PairSample":
        return cls(np.flatnonzero(class_demand.any(axis=0)).astype(np.int32), np.empty(0))

    def in_tiles(self, seat: Indices) -> "PairSample":
        """By the destination's tile, then to and fro through it for one origin after another.

        So each pair is near the one before. For all pairs, which have no factors.
        """
        origin, destination = (seat[end] for end in np.divmod(self.place, len(seat)))
        tile, lane = np.divmod(destination, LANES)
        key = (tile * len(seat) + origin) * LANES + np.where(origin % 2, LANES - 1 - lane, lane)
        return self._replace(place=self.place[np.argsort(key)])

    def sampled(self, class_demand: Floats, count: int) -> "PairSample":
        """About so many, at even steps through the summed demand. All large pairs are taken."""
        if len(self.place) <= count:
            return self
        chance = class_demand.sum(axis=0).take(self.place)
        for _ in range(_SCALINGS):
            chance = np.minimum(chance / chance.sum() * count, 1)
        taken = np.flatnonzero(np.diff(np.floor(chance.cumsum() + 0.5), prepend=0))
        return PairSample(self.place[taken], 1 / chance[taken])

    def among(self, part: slice) -> "PairSample":
        return PairSample(self.place[part], self.factor[part])
