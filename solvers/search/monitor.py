"""The state of a running solve: its best network, its bound and its clock."""

import math
import time
from collections.abc import Callable

from solvers.search.model import Design
from solvers.solution import Solution, StopReason, relative_gap

# Bounds allow for rounding, so they stay a hair below the optimum and cannot close a gap of 0.
SMALLEST_GAP = 1e-9
_SECONDS_BETWEEN_BOUND_REPORTS = 0.1


class Stopped(Exception):  # noqa: N818 (a stop is no error)
    """Unwinds the search on a time limit or a cancel."""

    def __init__(self, reason: StopReason) -> None:
        self.reason = reason


class Monitor:
    """Keeps the best network and bound, reports them, and says when to stop."""

    best: Design

    def __init__(
        self,
        *,
        gap: float,
        time_limit: float | None = None,
        canceled: Callable[[], bool] | None = None,
        on_progress: Callable[[Solution], None] | None = None,
    ) -> None:
        self.cost = math.inf
        self._bound = -math.inf
        self._gap = max(gap, SMALLEST_GAP)
        self._canceled = canceled
        self._on_progress = on_progress
        self._started = self._reported = time.perf_counter()
        self._deadline = math.inf if time_limit is None else self._started + time_limit

    def check_stop(self) -> None:
        """Raise Stopped once the time is up or the solve is canceled."""
        if self._canceled is not None and self._canceled():
            raise Stopped("canceled")
        if time.perf_counter() >= self._deadline:
            raise Stopped("time_limit")

    def settles(self, bound: float) -> bool:
        """Whether a branch with this bound needs no more search."""
        return bound >= self.cost or relative_gap(self.cost, bound) <= self._gap

    def offer(self, design: Design) -> bool:
        """Keep the design if it is the best so far, and say whether it was."""
        if design.cost >= self.cost:
            return False
        self.best, self.cost = design, design.cost
        self._report()
        return True

    def raise_bound(self, bound: float) -> None:
        """Note a bound on all networks that are cheaper than the best."""
        if bound > self._bound:
            self._bound = bound
            due = time.perf_counter() - self._reported >= _SECONDS_BETWEEN_BOUND_REPORTS
            if due and self.cost < math.inf:
                self._report()

    def solution(self, stopped_by: StopReason | None = None) -> Solution:
        """The state of the solve, now."""
        proved = self.settles(self._bound)
        return Solution(
            status="optimal" if proved else "feasible",
            stopped_by=None if proved else stopped_by,
            objective=float(self.cost),
            bound=float(min(self._bound, self.cost)),
            hubs=self.best.hubs,
            allocation=self.best.allocation,
            seconds=time.perf_counter() - self._started,
        )

    def _report(self) -> None:
        self._reported = time.perf_counter()
        if self._on_progress is not None:
            self._on_progress(self.solution())
