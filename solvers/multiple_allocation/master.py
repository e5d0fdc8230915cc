"""The master problem: a linear programme over the openness of the live hubs."""

import copy
from typing import Self

import highspy
import numpy as np

from solvers.arrays import Flags, Floats
from solvers.linear_programme import add_rows, new_programme, optimise
from solvers.multiple_allocation.cuts import Cuts
from solvers.multiple_allocation.region_counts import Counts
from solvers.search.model import HubLimits, PricedBound
from solvers.search.size_choice import SizeChoice

# A cut is dropped after this many solves without weight. Probing counts needs more of them.
_IDLE_SOLVES, _IDLE_SOLVES_WITH_SIZES = 8, 30
# HiGHS's tolerances are absolute, so the span from the floors to the target is scaled to this.
_SPAN = 1e3
# A cut that claims more than this many spans is scaled down, as it would upset HiGHS.
_TALLEST_CUT = 100.0
_NEED_ROW, _RULE_ROWS = 1, 2
# The bound gives up this share of the multipliers of the needs.
_ROUNDING = 1e-14


class Master:
    """Minimise the fixed costs plus a cost for each block that meets its floor and its cuts.

    The bound is worked out from HiGHS's weights for the cuts, and holds for any weights.

    With `has_needs`, a last block costs nothing, and its cuts say what every hub set must have.
    So the weight of such a cut is a Lagrangian multiplier, and the programme is never infeasible.

    Each hub has a column for each of its `sizes`, of which more may be ruled out at any time. After
    a solve, `size_price` has the price of each. The branch's `counts` have multipliers too, and may
    only be set just after a `copy`.
    """

    def __init__(self, sizes: SizeChoice, floor: Floats, *, has_needs: bool) -> None:
        self.sizes, self.size_price = sizes, sizes.fixed
        self._floor = np.append(floor, np.zeros(int(has_needs)))
        self._block_of_needs, self._steps = len(floor), sizes.fixed.shape[1]
        self._cuts = Cuts(np.empty(0, np.int64), np.empty(0), np.empty((0, sizes.fixed.size)))
        self._idle = np.empty(0, np.int64)
        self._programme: highspy.Highs | None = None
        self._unit = 1.0
        self.counts = Counts(np.empty((0, sizes.fixed.size)), np.empty(0))
        # With sizes, each hub has a row that lets it have one. Those of dropped hubs stay, empty.
        self._hub_rows, self._first_cut_row = np.empty(0, np.int32), _RULE_ROWS

    @property
    def nbytes(self) -> int:
        return self._cuts.saving.nbytes

    def add(self, cuts: Cuts, target: float) -> None:
        """A cut with one saving for each hub has that in all its sizes."""
        saving = cuts.saving.repeat(self.sizes.fixed.size // cuts.saving.shape[1], axis=1)
        new = self._tamed(cuts._replace(saving=saving), target)
        self._cuts = Cuts._make(map(np.concatenate, zip(self._cuts, new, strict=True)))
        self._idle = np.append(self._idle, np.zeros(len(new.block), np.int64))
        if self._programme is not None:
            self._add_rows(self._programme, new)

    def require(self, needs: Floats, target: float) -> None:
        """In each row of `needs`, the open hubs add up to at least 1."""
        height = _TALLEST_CUT * max(target - self._floor.sum(), 0)
        block = np.full(len(needs), self._block_of_needs)
        self.add(Cuts(block, np.full(len(needs), height), height * needs), target)

    def solve(self, limits: HubLimits, target: float) -> tuple[PricedBound, Floats | None]:
        """The bound, and unless HiGHS fails how far each hub is open in each size."""
        fixed, blocks = self.sizes.fixed, len(self._floor)
        if target - self._floor.sum() < self._unit:
            # A far better network has turned up, so the scale is too coarse.
            self._programme = None
        programme = self._programme = self._programme or self._build(limits, target)
        self._set_limits(programme, limits.forced.astype(float))
        if (solved := optimise(programme)) is None:
            self.size_price = fixed
            return PricedBound(self._floor.sum(), fixed.min(axis=1)), None
        cuts, weight = self._cuts, solved[1][self._first_cut_row :].clip(min=0)
        # In each block, the weights of the cuts and of the floor must add up to 1.
        total = np.bincount(cuts.block, weight, blocks)
        total_or_one = np.where(total > 1 - 1e-9, total, 1.0)
        weight /= total_or_one[cuts.block]
        constant = weight @ cuts.constant + (1 - total / total_or_one) @ self._floor
        constant -= _ROUNDING * weight @ (cuts.constant * (cuts.block == self._block_of_needs))
        self.size_price = fixed - (weight @ cuts.saving).reshape(fixed.shape)
        if self._steps > 1:
            constant += self._price_sizes(solved[1].clip(min=0) * self._unit, limits.need)
        self._drop_idle_cuts(programme, weight)
        bound = PricedBound(float(constant), self.size_price.min(axis=1))
        return bound, solved[0][: fixed.size].clip(0, 1).reshape(fixed.shape)

    def probe(self, member: Floats, count: int) -> tuple[float, float]:
        """After a solve: what the programme gains with at most so many members, and with more."""
        if (programme := self._programme) is None or optimise(programme) is None:
            return 0.0, 0.0
        before, row, gains = programme.getObjectiveValue(), programme.getNumRow(), []
        add_rows(programme, np.zeros(1), member[None], np.full(1, np.inf))
        for lower, upper in ((0, count), (count + 1, np.inf)):
            programme.changeRowBounds(row, lower, upper)
            is_solved = optimise(programme) is not None
            gains.append(
                (programme.getObjectiveValue() - before) * self._unit if is_solved else np.inf
            )
        programme.deleteRows(1, np.array([row], np.int32))
        return gains[0], gains[1]

    def restrict(self, keep: Flags) -> None:
        columns = keep.repeat(self._steps)
        self.sizes = self.sizes.among(keep)
        self.counts = self.counts._replace(member=self.counts.member[:, columns])
        self._cuts = self._cuts._replace(saving=self._cuts.saving[:, columns])
        if self._programme is not None:
            dropped = np.flatnonzero(~columns).astype(np.int32)
            self._programme.deleteCols(len(dropped), dropped)
            self._hub_rows = self._hub_rows[keep] if self._steps > 1 else self._hub_rows

    def copy(self) -> Self:
        """Both halves of a split wait, and a programme is too large to wait with them."""
        self._programme = None
        return copy.copy(self)

    def _price_sizes(self, worth: Floats, need: float) -> float:
        """Move the rows on sizes into their prices, at these multipliers. Returns the constant.

        The search holds the need exactly, but only at each hub's largest size.
        """
        rows, multiplier = (
            self.counts,
            worth[self._first_cut_row - len(self.counts.least) : self._first_cut_row],
        )
        if need:
            rows = rows.with_row(self.sizes.capacity.ravel() / need, 1.0)
            multiplier = np.append(multiplier, worth[_NEED_ROW])
        self.size_price = self.size_price - (multiplier @ rows.member).reshape(
            self.size_price.shape
        )
        return float(multiplier @ rows.least - _ROUNDING * self.size_price.size * multiplier.sum())

    def _set_limits(self, programme: highspy.Highs, forced: Floats) -> None:
        upper = self.sizes.is_left.ravel().astype(float)
        lower = forced if self._steps == 1 else np.zeros(len(upper))
        programme.changeColsBounds(len(upper), np.arange(len(upper), dtype=np.int32), lower, upper)
        if self._steps > 1:
            for row in self._hub_rows[forced > 0].tolist():
                programme.changeRowBounds(row, 1, 1)

    def _tamed(self, cuts: Cuts, target: float) -> Cuts:
        """No block goes below its floor, so no hub need save more, and a cut may be shrunk."""
        height = (cuts.constant - self._floor[cuts.block]).clip(min=0)
        tallest = _TALLEST_CUT * max(target - self._floor.sum(), 0)
        shrink = np.divide(tallest, height, out=np.ones_like(height), where=height > tallest)
        constant = np.where(height > tallest, self._floor[cuts.block] + tallest, cuts.constant)
        return Cuts(
            cuts.block, constant, np.minimum(cuts.saving, height[:, None]) * shrink[:, None]
        )

    def _build(self, limits: HubLimits, target: float) -> highspy.Highs:
        live, blocks = self.sizes.fixed.size, len(self._floor)
        self._unit = (target - self._floor.sum()) / _SPAN or 1.0
        self._cuts = self._tamed(self._cuts, target)
        programme = new_programme(tolerance=1e-8)
        programme.addVars(
            live + blocks, np.zeros(live + blocks), np.repeat([1, np.inf], [live, blocks])
        )
        cost = np.append(
            np.minimum(self.sizes.fixed.ravel() / self._unit, _SPAN * _TALLEST_CUT), np.ones(blocks)
        )
        programme.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        rules = np.zeros((_RULE_ROWS, live + blocks))
        rules[0, :live] = 1
        rules[_NEED_ROW, :live] = self.sizes.capacity.ravel() / limits.need if limits.need else 1
        add_rows(
            programme, np.array([limits.minimum, 1.0]), rules, np.array([limits.maximum, np.inf])
        )
        if self._steps > 1:
            self._add_size_rows(programme)
        self._add_rows(programme, self._cuts)
        return programme

    def _add_size_rows(self, programme: highspy.Highs) -> None:
        hubs, (member, least) = len(self.sizes.fixed), self.counts
        add_rows(programme, np.zeros(hubs), np.eye(hubs).repeat(self._steps, axis=1), np.ones(hubs))
        add_rows(programme, least, member, np.full(len(least), np.inf))
        self._hub_rows = np.arange(_RULE_ROWS, _RULE_ROWS + hubs, dtype=np.int32)
        self._first_cut_row = programme.getNumRow()
        # A count may be missed at a price, which keeps the programme feasible.
        for row in range(_RULE_ROWS + hubs, self._first_cut_row):
            programme.addCol(
                _SPAN * _TALLEST_CUT, 0, np.inf, 1, np.array([row], np.int32), np.ones(1)
            )

    def _add_rows(self, programme: highspy.Highs, cuts: Cuts) -> None:
        matrix = np.hstack([cuts.saving / self._unit, np.eye(len(self._floor))[cuts.block]])
        height = (cuts.constant - self._floor[cuts.block]) / self._unit
        add_rows(programme, height, matrix, np.full(len(height), np.inf))

    def _drop_idle_cuts(self, programme: highspy.Highs, weight: Floats) -> None:
        self._idle = np.where(weight > 0, 0, self._idle + 1)
        keep = self._idle < (_IDLE_SOLVES if self._steps == 1 else _IDLE_SOLVES_WITH_SIZES)
        if not keep.all():
            dropped = (np.flatnonzero(~keep) + self._first_cut_row).astype(np.int32)
            programme.deleteRows(len(dropped), dropped)
            self._cuts, self._idle = Cuts._make(part[keep] for part in self._cuts), self._idle[keep]
