"""The master problem: a linear programme over the openness of the live hubs."""

import copy
from typing import Self

import highspy
import numpy as np

from solvers.arrays import Flags, Floats
from solvers.linear_programme import add_rows, new_programme, optimise
from solvers.multiple_allocation.cuts import Cuts
from solvers.search.model import HubLimits, PricedBound

# A cut is dropped after this many solves without weight.
_IDLE_SOLVES = 8
# HiGHS's tolerances are absolute, so the span from the floors to the target is scaled to this.
_SPAN = 1e3
# A cut that claims more than this many spans is scaled down, as it would upset HiGHS.
_TALLEST_CUT = 100.0
_RULE_ROWS = 2
# The bound gives up this share of the multipliers of the needs.
_ROUNDING = 1e-14


class Master:
    """Minimise the fixed costs plus a cost for each block that meets its floor and its cuts.

    The bound is worked out from HiGHS's weights for the cuts, and holds for any weights.

    With `has_needs`, a last block costs nothing, and its cuts say what every hub set must have.
    So the weight of such a cut is a Lagrangian multiplier, and the programme is never infeasible.
    """

    def __init__(self, fixed: Floats, floor: Floats, *, has_needs: bool) -> None:
        self._fixed, self._floor = fixed, np.append(floor, np.zeros(int(has_needs)))
        self._block_of_needs = len(floor)
        self._cuts = Cuts(np.empty(0, np.int64), np.empty(0), np.empty((0, len(fixed))))
        self._idle = np.empty(0, np.int64)
        self._programme: highspy.Highs | None = None
        self._unit = 1.0

    @property
    def nbytes(self) -> int:
        return self._cuts.saving.nbytes

    def add(self, cuts: Cuts, target: float) -> None:
        new = self._tamed(cuts, target)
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
        """The bound, and the openness of the hubs unless HiGHS fails."""
        live, blocks = len(self._fixed), len(self._floor)
        if target - self._floor.sum() < self._unit:
            # A far better network has turned up, so the scale is too coarse.
            self._programme = None
        programme = self._programme = self._programme or self._build(limits, target)
        columns = np.arange(live, dtype=np.int32)
        programme.changeColsBounds(live, columns, limits.forced.astype(float), np.ones(live))
        if (solved := optimise(programme)) is None:
            return PricedBound(self._floor.sum(), self._fixed), None
        cuts, weight = self._cuts, solved[1][_RULE_ROWS:].clip(min=0)
        # In each block, the weights of the cuts and of the floor must add up to 1.
        total = np.bincount(cuts.block, weight, blocks)
        total_or_one = np.where(total > 1 - 1e-9, total, 1.0)
        weight /= total_or_one[cuts.block]
        constant = weight @ cuts.constant + (1 - total / total_or_one) @ self._floor
        constant -= _ROUNDING * weight @ (cuts.constant * (cuts.block == self._block_of_needs))
        bound = PricedBound(float(constant), self._fixed - weight @ cuts.saving)
        self._drop_idle_cuts(programme, weight)
        return bound, solved[0][:live].clip(0, 1)

    def restrict(self, keep: Flags) -> None:
        self._fixed, self._cuts = (
            self._fixed[keep],
            self._cuts._replace(saving=self._cuts.saving[:, keep]),
        )
        if self._programme is not None:
            dropped = np.flatnonzero(~keep).astype(np.int32)
            self._programme.deleteCols(len(dropped), dropped)

    def copy(self) -> Self:
        """Both halves of a split wait, and a programme is too large to wait with them."""
        self._programme = None
        return copy.copy(self)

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
        live, blocks = len(self._fixed), len(self._floor)
        self._unit = (target - self._floor.sum()) / _SPAN or 1.0
        self._cuts = self._tamed(self._cuts, target)
        programme = new_programme(tolerance=1e-8)
        programme.addVars(
            live + blocks, np.zeros(live + blocks), np.repeat([1, np.inf], [live, blocks])
        )
        cost = np.append(
            np.minimum(self._fixed / self._unit, _SPAN * _TALLEST_CUT), np.ones(blocks)
        )
        programme.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        rules = np.zeros((_RULE_ROWS, live + blocks))
        rules[0, :live] = 1
        rules[1, :live] = limits.capacity / limits.need if limits.need else 1
        add_rows(
            programme, np.array([limits.minimum, 1.0]), rules, np.array([limits.maximum, np.inf])
        )
        self._add_rows(programme, self._cuts)
        return programme

    def _add_rows(self, programme: highspy.Highs, cuts: Cuts) -> None:
        matrix = np.hstack([cuts.saving / self._unit, np.eye(len(self._floor))[cuts.block]])
        height = (cuts.constant - self._floor[cuts.block]) / self._unit
        add_rows(programme, height, matrix, np.full(len(height), np.inf))

    def _drop_idle_cuts(self, programme: highspy.Highs, weight: Floats) -> None:
        self._idle = np.where(weight > 0, 0, self._idle + 1)
        keep = self._idle < _IDLE_SOLVES
        if not keep.all():
            dropped = (np.flatnonzero(~keep) + _RULE_ROWS).astype(np.int32)
            programme.deleteRows(len(dropped), dropped)
            self._cuts, self._idle = Cuts._make(part[keep] for part in self._cuts), self._idle[keep]
