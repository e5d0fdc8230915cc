"""The lower bound of multiple allocation where hubs have a choice of sizes.

In a cut, each size stands as a hub of its own at the same node, with its own price for room. A
network is one that opens only one of them, so the cut holds for it. One price for all sizes would
let a sliver of a large hub carry the overflow of a small one, and triple the gap.
"""

from collections.abc import Callable
from typing import Self

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.multiple_allocation.cuts import Cuts, Point
from solvers.multiple_allocation.relaxation import LEAST_OPENNESS, Context, HubRelaxation, Separator
from solvers.search.model import Design, HubLimits, Leaf


class SizedRelaxation(HubRelaxation):
    """The separator starts with each size of each candidate. `solve_in_sizes` takes steps last."""

    # A longer step after a stall makes the prices for room swing.
    _point_weights = (0.35,)

    def __init__(
        self,
        context: Context,
        separator: Separator,
        candidates: Indices,
        start: Design,
        solve_in_sizes: Callable[[Indices, float, Indices], Leaf],
    ) -> None:
        super().__init__(context, separator, candidates, start)
        self._solve_in_sizes, self._need = solve_in_sizes, 0.0
        self._size_point = np.zeros(self._master.sizes.fixed.shape)
        self._is_cut = np.ones(self._size_point.shape, bool)
        self._last_steps = np.empty(0, np.int64)

    def _cut(self, limits: HubLimits) -> Cuts:
        point, sizes, self._need = self._next_point(limits), self._master.sizes, limits.need
        step, left = self._point_weights[0], sizes.is_left
        self._size_point = self._size_point + step * (self._size_solution - self._size_point)
        self._separator, self._is_cut = self._separator.among(left[self._is_cut]), left
        openness, hub, capacity = (
            self._spread(point.openness)[left],
            left.nonzero()[0],
            sizes.capacity[left],
        )
        if 0 < (held := openness @ capacity) < limits.need:
            openness = np.minimum(openness * limits.need / held, 1)
        order = np.lexsort((-openness, np.argsort(point.order)[hub], openness == 0))
        by_size = Point(self.live_hubs[hub], order, openness, capacity)
        cuts, self._separator = self._separator.cut(by_size, limits)
        saving = np.zeros((len(cuts.saving), left.size))
        saving[:, left.ravel()] = cuts.saving
        return cuts._replace(saving=saving)

    def _spread(self, openness: Floats) -> Floats:
        """Over the sizes of each hub, as the point has them, but without slivers."""
        share = self._master.sizes.proportions(self._size_point)
        is_largest = share == share.max(axis=1, keepdims=True)
        share *= is_largest | (share * openness[:, None] >= LEAST_OPENNESS)
        return np.asarray(share * (openness / share.sum(axis=1))[:, None])

    @property
    def _size_share(self) -> Floats:
        return (self._size_point + self._size_solution) / 2

    def most_capacity(self) -> Floats:
        return self._master.sizes.most_capacity

    def mean_capacity(self) -> Floats:
        return self._master.sizes.mean_capacity(self._size_share)

    def size_doubts(self) -> Floats:
        return self._master.sizes.doubts(self._size_share)

    def split_size(self, hub: int, step: int) -> list[Self]:
        parts = [self.copy(), self]
        parts[0]._master.sizes, parts[1]._master.sizes = self._master.sizes.halves(hub, step)
        return parts

    def suggest(self, chosen: Flags, target: float) -> Design:
        hubs, sizes = self.live_hubs[chosen], self._master.sizes.among(chosen)
        steps = sizes.rounded(self._size_share[chosen], self._need)
        last = (self._last_suggestion.hubs, self._last_steps)
        if not all(map(np.array_equal, (hubs, steps), last)):
            self._last_suggestion = self._solve_in_sizes(hubs, target, steps).design
            self._last_steps = steps
        return self._last_suggestion

    def discard(self, slack: Floats) -> None:
        self._master.sizes = self._master.sizes.without_dear(self._master.size_price, slack)

    def restrict(self, keep: Flags, forced: Flags) -> bool:
        super().restrict(keep, forced)
        self._size_point, self._is_cut = self._size_point[keep], self._is_cut[keep]
        return True

    def _cut_columns(self, keep: Flags) -> Flags:
        return keep[self._is_cut.nonzero()[0]]

    def as_leaf(self, target: float) -> Leaf | None:
        sizes = self._master.sizes
        return (
            None
            if sizes.has_choice
            else self._solve_in_sizes(self.live_hubs, target, sizes.largest)
        )
