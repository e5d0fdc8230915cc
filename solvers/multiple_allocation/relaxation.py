"""The lower bound of multiple allocation: Benders cuts at fractional points."""

import copy
from collections.abc import Callable
from typing import NamedTuple, Protocol, Self

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.coverage import Coverage
from solvers.multiple_allocation.cuts import Cuts, Point
from solvers.multiple_allocation.master import Master
from solvers.multiple_allocation.promise_needs import PromiseNeeds
from solvers.multiple_allocation.unmet_needs import spread_to_cover, unmet_needs
from solvers.search.model import Design, HubLimits, Leaf, PricedBound
from solvers.search.region_counts import Counts
from solvers.search.size_choice import SizeChoice

# Cuts are made at a point that moves this far toward each solution of the master, which jumps
# about; and further after a stall.
_POINT_WEIGHTS = (0.3, 0.7)
# A hub that is open less than this is cut as closed, which keeps the flows small.
LEAST_OPENNESS = 0.03
# In a round, the master is solved again so many times for needs that its solution does not meet.
_SOLVES_FOR_NEEDS = 2
# So many counts are tried on the master before one is chosen to branch on.
_PROBED_COUNTS = 24


class Separator(Protocol):
    """Makes the cuts of one branch. It never changes, so branches can share it."""

    @property
    def nbytes(self) -> int: ...

    def cut(self, point: Point, limits: HubLimits) -> tuple[Cuts, Self]:
        """Cuts that hold within the limits, and the separator for the next round."""

    def among(self, keep: Flags) -> Self: ...


class Context(NamedTuple):
    """What all branches share. `floor` bounds the cost of each block from below.

    `solve` gives the best network on given hubs, or only a bound that reaches the target.
    """

    solve: Callable[[Indices, float], Leaf]
    evaluate: Callable[[Indices, float], Design]
    sizes: SizeChoice
    floor: Floats
    distance: Floats
    coverage: Coverage | None
    promise: PromiseNeeds | None = None


class HubRelaxation:
    """One branch. Its arrays are replaced and never changed, so copies can share them."""

    _point_weights: tuple[float, ...] = _POINT_WEIGHTS

    def __init__(
        self, context: Context, separator: Separator, candidates: Indices, start: Design
    ) -> None:
        self._context, self._separator = context, separator
        self.live_hubs = candidates
        has_needs = context.coverage is not None or context.promise is not None
        self._master = Master(context.sizes.among(candidates), context.floor, has_needs=has_needs)
        self._point = self._solution = np.isin(candidates, start.hubs).astype(np.float64)
        self._appeal, self._size_solution = self._point, np.zeros(self._master.sizes.fixed.shape)
        self._stalls = 0
        self._is_new, self._is_just_split = True, False
        self._last_suggestion = start

    @property
    def nbytes(self) -> int:
        return self._master.nbytes + self._separator.nbytes

    def tighten(self, limits: HubLimits, target: float) -> PricedBound:
        context = self._context
        if self._is_new:
            # The first cut of a large network takes seconds, and a bound is wanted before that.
            self._is_new = False
            self._appeal = -self._master.sizes.fixed[:, 0]
            return PricedBound(context.floor.sum(), -self._appeal)
        if self._is_just_split:
            # The cuts so far may already settle this half.
            self._is_just_split = False
        else:
            self._master.add(self._cut(limits), target)
        bound, solution = self._solve_master(limits, target)
        self._follow(solution)
        self._appeal = -bound.hub_price
        return bound

    def _cut(self, limits: HubLimits) -> Cuts:
        cuts, self._separator = self._separator.cut(self._next_point(limits), limits)
        return cuts

    def _follow(self, solution: Floats | None) -> None:
        self._solution = self._point if solution is None else solution.sum(axis=1).clip(max=1)
        self._size_solution = self._size_solution if solution is None else solution

    def _solve_master(self, limits: HubLimits, target: float) -> tuple[PricedBound, Floats | None]:
        bound, solution = self._master.solve(limits, target)
        for _ in range(_SOLVES_FOR_NEEDS):
            if solution is None or len(needs := self._unmet(limits, solution.sum(axis=1))) == 0:
                break
            self._master.require(needs, target)
            bound, solution = self._master.solve(limits, target)
        return bound, solution

    def _unmet(self, limits: HubLimits, openness: Floats) -> Floats:
        coverage, promise, hubs = self._context.coverage, self._context.promise, self.live_hubs
        needs = [np.empty((0, len(hubs)))]
        if coverage is not None:
            needs.append(unmet_needs(coverage, hubs, limits.capacity, openness))
        if promise is not None:
            needs.append(promise.unmet(hubs, openness))
        return np.vstack(needs)

    def _next_point(self, limits: HubLimits) -> Point:
        moved = self._point + self._point_weights[self._stalls] * (self._solution - self._point)
        self._point = np.maximum(moved, limits.forced)
        openness = np.where(self._point >= min(LEAST_OPENNESS, self._point.max()), self._point, 0)
        if not openness.any():
            # All hubs of the point have been dropped.
            openness[self._appeal.argmax()] = 1
        # What was cut off is spread over the rest, so that they can still carry the demand.
        lacking = max(1, self._point.sum(), limits.minimum) / openness.sum()
        if limits.need and (held := openness @ limits.capacity):
            lacking = max(lacking, limits.need / held)
        openness = np.minimum(openness * lacking, 1)
        if (coverage := self._context.coverage) is not None:
            openness = spread_to_cover(coverage, self.live_hubs, openness)
        order = np.lexsort((-self._appeal, -self._point, openness == 0))
        return Point(self.live_hubs, order, openness, limits.capacity)

    @property
    def counts(self) -> Counts:
        return self._master.counts

    def built(self) -> Floats:
        return self._size_solution

    def probe_counts(self, members: Floats, counts: Floats) -> Floats:
        return self._master.probe(members[:_PROBED_COUNTS], counts[:_PROBED_COUNTS])

    def require_count(self, member: Floats, least: float) -> None:
        self._master.counts = self._master.counts.with_row(member, least)

    def refine(self) -> bool:
        if self._stalls + 1 == len(self._point_weights):
            return False
        self._stalls += 1
        return True

    def openness(self) -> Floats:
        return (self._point + self._solution) / 2

    def suggest(self, chosen: Flags, target: float) -> Design:
        hubs = self.live_hubs[chosen]
        if not np.array_equal(hubs, self._last_suggestion.hubs):
            self._last_suggestion = self._context.evaluate(hubs, target)
        return self._last_suggestion

    def discard(self, slack: Floats) -> None:
        """There is nothing to choose but hubs."""

    def restrict(self, keep: Flags, forced: Flags) -> bool:
        if not keep.all():
            self.live_hubs, self._appeal = self.live_hubs[keep], self._appeal[keep]
            self._point, self._solution = self._point[keep], self._solution[keep]
            self._size_solution = self._size_solution[keep]
            self._separator = self._separator.among(self._cut_columns(keep))
            self._master.restrict(keep)
        return True

    def _cut_columns(self, keep: Flags) -> Flags:
        """Those of the separator that belong to these hubs."""
        return keep

    def copy(self) -> Self:
        self._is_just_split = True
        twin = copy.copy(self)
        twin._master = self._master.copy()
        return twin

    def as_leaf(self, target: float) -> Leaf | None:
        return self._context.solve(self.live_hubs, target)

    def split(self) -> list[Self]:
        raise AssertionError("with all hubs decided, a branch is a leaf")
