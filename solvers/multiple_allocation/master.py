"""The master problem: a linear programme over the openness of the live hubs."""

import copy
from typing import Self

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.multiple_allocation.cuts import Cuts
from solvers.multiple_allocation.dual_simplex import DenseProgramme
from solvers.search.model import HubLimits, PricedBound
from solvers.search.region_counts import Counts
from solvers.search.size_choice import SizeChoice

# A cut is dropped after this many solves without weight, or sooner if more cuts are idle than this.
_IDLE_SOLVES, _MOST_IDLE_CUTS = 30, 128
# The programme's tolerances are absolute, so the span from the floors to the target is scaled to
# this. It stops at so many spans.
_SPAN, _CUTOFF = 1e3, 2.0
# A cut that claims more than this many spans is scaled down, as it would drown the others.
_TALLEST_CUT = 100.0
# The least number of hubs, the greatest, and the need for capacity.
_NEED_ROW, _RULE_ROWS = 2, 3
# The bound gives up this share of the multipliers of the needs.
_ROUNDING = 1e-14


class Master:
    """Minimise the fixed costs plus a cost for each block that meets its floor and its cuts.

    The bound is worked out from the programme's weights for the cuts, and holds for any weights.

    With `has_needs`, a last block costs nothing, and its cuts say what every hub set must have.
    So the weight of such a cut is a Lagrangian multiplier, as is that of each of the `counts`.

    Each hub has a column for each of its `sizes`, of which more may be ruled out at any time. After
    a solve, `size_price` has the price of each. Arrays are replaced and never changed.
    """

    def __init__(self, sizes: SizeChoice, floor: Floats, *, has_needs: bool) -> None:
        self.sizes, self.size_price = sizes, sizes.fixed
        self._floor = np.append(floor, np.zeros(int(has_needs)))
        self._block_of_needs, self._steps = len(floor), sizes.fixed.shape[1]
        self._cuts = Cuts(np.empty(0, np.int64), np.empty(0), np.empty((0, sizes.fixed.size)))
        self._idle = np.empty(0, np.int64)
        self.counts = Counts.none(sizes.fixed.size)
        # The last solve, its unit of cost, and those of its columns that are still live.
        self._programme: DenseProgramme | None = None
        self._unit, self._is_solved_for = 1.0, np.empty(0, bool)
        # The last basis, for the columns, the rules, the counts and the cuts.
        self._is_basic = [np.zeros(sizes.fixed.size + len(self._floor), bool)]
        self._is_basic += [np.empty(0, bool)] * 3
        # With sizes, the hubs that have a row to let them have only one, in the rows' order.
        self._limited = np.empty(0, np.int64)

    @property
    def nbytes(self) -> int:
        return self._cuts.saving.nbytes + self.counts.member.nbytes

    def add(self, cuts: Cuts, target: float) -> None:
        """A cut with one saving for each hub has that in all its sizes."""
        saving = cuts.saving.repeat(self.sizes.fixed.size // cuts.saving.shape[1], axis=1)
        new = self._tamed(cuts._replace(saving=saving), target)
        self._cuts = Cuts._make(map(np.concatenate, zip(self._cuts, new, strict=True)))
        self._idle = np.append(self._idle, np.zeros(len(new.block), np.int64))

    def require(self, needs: Floats, target: float) -> None:
        """In each row of `needs`, the open hubs add up to at least 1."""
        height = _TALLEST_CUT * max(target - self._floor.sum(), 0)
        block = np.full(len(needs), self._block_of_needs)
        self.add(Cuts(block, np.full(len(needs), height), height * needs), target)

    def solve(self, limits: HubLimits, target: float) -> tuple[PricedBound, Floats | None]:
        """The bound and, if the programme is solved, how far each hub is open in each size."""
        fixed, blocks = self.sizes.fixed, len(self._floor)
        unit = self._unit = max(target - self._floor.sum(), 0) / _SPAN or 1.0
        if (self._cuts.constant - self._floor[self._cuts.block]).max(initial=0) > (
            2 * _TALLEST_CUT * _SPAN * unit
        ):
            # A far better network has turned up.
            self._cuts = self._tamed(self._cuts, target)
        self._limit_sizes(limits.forced)
        while True:
            cuts, rules = self._cuts, self._rule_rows(limits)
            programme = self._programme = self._solved(rules, limits.forced, unit)
            if (solution := programme.solution) is None:
                break
            solution = solution[: fixed.size].clip(0, 1).reshape(fixed.shape)
            if (solution[self._limit_sizes(solution.sum(axis=1) > 0)].sum(axis=1) <= 1).all():
                break
        of_rules, of_counts, weight = np.split(
            programme.multiplier, np.cumsum([len(rules.least), len(self.counts.least)])
        )
        # In each block, the weights of the cuts and of the floor must add up to 1.
        total = np.bincount(cuts.block, weight, blocks)
        total_or_one = np.where(total > 1 - 1e-9, total, 1.0)
        weight = weight / total_or_one[cuts.block]
        constant = weight @ cuts.constant + (1 - total / total_or_one) @ self._floor
        constant -= _ROUNDING * weight @ (cuts.constant * (cuts.block == self._block_of_needs))
        saving = weight @ cuts.saving

        # The search holds the rules exactly, but the need only at each hub's largest size.
        rows, multiplier = self.counts, unit * of_counts
        if self._steps > 1:
            rows = rows.with_row(rules.member[_NEED_ROW], rules.least[_NEED_ROW])
            multiplier = np.append(multiplier, unit * of_rules[_NEED_ROW])
        constant += multiplier @ rows.least - _ROUNDING * fixed.size * multiplier.sum()
        self.size_price = fixed - (saving + multiplier @ rows.member).reshape(fixed.shape)
        self._drop_idle_cuts(weight)
        return PricedBound(float(constant), self.size_price.min(axis=1)), solution

    def probe(self, members: Floats, counts: Floats) -> Floats:
        """Counts × 2: what the last solve gains with at most so many members, and with more."""
        if self._programme is None:
            return np.zeros((len(counts), 2))
        wide = np.zeros((len(members), len(self._is_solved_for)))
        wide[:, self._is_solved_for] = members
        return self._programme.gains(wide, counts) * self._unit

    def restrict(self, keep: Flags) -> None:
        columns = keep.repeat(self._steps)
        self.sizes, self.counts = self.sizes.among(keep), self.counts.among(columns)
        self._cuts = self._cuts._replace(saving=self._cuts.saving[:, columns])
        of_columns, of_rules, *others = self._is_basic
        of_columns = np.delete(of_columns, np.flatnonzero(~columns))
        stays = keep[self._limited]
        of_rules = of_rules[np.append(np.ones(_RULE_ROWS, bool), stays.repeat(2))[: len(of_rules)]]
        self._limited = (keep.cumsum() - 1)[self._limited[stays]]
        self._is_basic = [of_columns, of_rules, *others]
        if self._programme is not None:
            self._is_solved_for[self._is_solved_for] = columns

    def copy(self) -> Self:
        """Both halves of a split wait, and a programme is too large to wait with them."""
        self._programme = None
        return copy.copy(self)

    def _limit_sizes(self, is_used: Flags) -> Indices:
        """Give these hubs their rows, and return those that had none. Rows for all are too many."""
        if self._steps == 1:
            return self._limited
        new = np.setdiff1d(np.flatnonzero(is_used), self._limited)
        self._limited = np.append(self._limited, new)
        return new

    def _rule_rows(self, limits: HubLimits) -> Counts:
        """With sizes, each hub has at most one, and at least one if it is forced open."""
        each = np.ones(self.sizes.fixed.size)
        held = self.sizes.capacity.ravel() / limits.need if limits.need else 0 * each
        member = np.array([each, -each, held])
        least = np.array([limits.minimum, -limits.maximum, limits.need > 0], float)
        if self._steps == 1:
            return Counts(member, least)
        is_own = (self._limited[:, None] == np.arange(len(limits.forced))).repeat(
            self._steps, axis=1
        )
        own = np.kron(is_own, [[1.0], [-1.0]])
        limit = np.column_stack([limits.forced[self._limited], -np.ones(len(is_own))]).ravel()
        return Counts(np.vstack([member, own]), np.append(least, limit))

    def _solved(self, rules: Counts, forced: Flags, unit: float) -> DenseProgramme:
        cuts, counts, fixed, blocks = self._cuts, self.counts, self.sizes.fixed, len(self._floor)
        height = (cuts.constant - self._floor[cuts.block]) / unit
        least = np.concatenate([rules.least, counts.least, height])
        matrix, first_cut = np.zeros((len(least), fixed.size + blocks)), len(least) - len(height)
        matrix[:, : fixed.size] = np.vstack([rules.member, counts.member, cuts.saving / unit])
        matrix[np.arange(first_cut, len(least)), fixed.size + cuts.block] = 1
        cost = np.append(np.minimum(fixed.ravel() / unit, _SPAN * _TALLEST_CUT), np.ones(blocks))
        lower, upper = np.zeros(len(cost)), np.full(len(cost), height.max(initial=0) + 1)
        upper[: fixed.size] = self.sizes.is_left.ravel()
        if self._steps == 1:
            lower[: fixed.size] = forced
        lengths = (len(cost), len(rules.least), len(counts.least), len(height))
        parts = zip(self._is_basic, lengths, strict=True)
        basis = np.concatenate(
            [np.append(old, np.ones(new - len(old), bool)) for old, new in parts]
        )
        programme = DenseProgramme(cost, (lower, upper), matrix, least, basis, _CUTOFF * _SPAN)
        self._is_basic = np.split(programme.is_basic, np.cumsum(lengths[:-1]))
        self._is_solved_for = np.ones(fixed.size, bool)
        return programme

    def _tamed(self, cuts: Cuts, target: float) -> Cuts:
        """No block goes below its floor, so no hub need save more, and a cut may be shrunk."""
        height = (cuts.constant - self._floor[cuts.block]).clip(min=0)
        tallest = _TALLEST_CUT * max(target - self._floor.sum(), 0)
        shrink = np.divide(tallest, height, out=np.ones_like(height), where=height > tallest)
        constant = np.where(height > tallest, self._floor[cuts.block] + tallest, cuts.constant)
        return Cuts(
            cuts.block, constant, np.minimum(cuts.saving, height[:, None]) * shrink[:, None]
        )

    def _drop_idle_cuts(self, weight: Floats) -> None:
        self._idle = np.where(weight > 0, 0, self._idle + 1)
        keep = self._idle < min(_IDLE_SOLVES, _MOST_IDLE_CUTS / self._block_of_needs)
        if not keep.all():
            self._cuts, self._idle = Cuts._make(part[keep] for part in self._cuts), self._idle[keep]
            self._is_basic = [*self._is_basic[:-1], self._is_basic[-1][keep]]
