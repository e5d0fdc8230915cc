"""The state of a running solve: its best network, its bound and its clock."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from solvers.allowed_hub_sets import rules_of
from solvers.arrays import Indices
from solvers.infeasibility import searched_obstacle
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.solution import Solution, StopReason, relative_gap
from solvers.thread_pool import ThreadPool, usable_threads
from solvers.uncertainty import Budget, Hose

# Bounds allow for rounding, so they stay a hair below the optimum and cannot close a gap of 0.
SMALLEST_GAP = 1e-9
_SECONDS_BETWEEN_BOUND_REPORTS = 0.1
# Reporting the routes of a large network takes a while; it gets a tenth of the time at most.
_PAUSE_PER_SECOND_OF_REPORTING = 9
_DETAILS = ("routes", "worst_case", "scenarios")


class Stopped(Exception):  # noqa: N818 (a stop is no error)
    """Unwinds the search on a time limit or a cancel."""

    def __init__(self, reason: StopReason) -> None:
        self.reason = reason


class Monitor:
    """Keeps the best network and bound, reports them, and says when to stop.

    Profit is minimised as a negative cost. Until there is a network, `cost` is more than any
    network can cost, so a bound that reaches it proves that there is none.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        gap: float,
        time_limit: float | None = None,
        canceled: Callable[[], bool] | None = None,
        on_progress: Callable[[Solution], None] | None = None,
        threads: int = 1,
    ) -> None:
        self.threads = usable_threads(threads)
        self._started = self._reported = self._next_report = time.perf_counter()
        self.best: Design | None = None
        self.cost = more_than_any_cost(problem)
        self.gap = max(gap, SMALLEST_GAP)
        self._problem = problem
        self.wanted_details: tuple[str, ...] = _DETAILS
        self._details: dict[str, Any] | None = None
        self.bound = _less_than_any_cost(problem)
        self._is_news = False
        self._canceled = canceled
        self._on_progress = on_progress
        self._deadline = math.inf if time_limit is None else self._started + time_limit

    def for_part(
        self,
        problem: Problem,
        cutoff: float = math.inf,
        seconds: float = math.inf,
        on_progress: Callable[[Solution], None] | None = None,
    ) -> "Monitor":
        """For a solve within this one: it stops when this does, and seeks costs below `cutoff`."""
        part = Monitor(
            problem,
            gap=self.gap,
            canceled=self._canceled,
            on_progress=on_progress,
            threads=self.threads,
        )
        # The gaps of several parts add up, and must leave room for rounding.
        part.gap, part.cost = self.gap / 2, min(part.cost, cutoff)
        part._deadline = min(self._deadline, part._started + seconds)
        return part

    @property
    def thread_pool(self) -> ThreadPool:
        return ThreadPool(self.check_stop, self.threads)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.perf_counter()

    def stop_reason(self) -> StopReason | None:
        if self._canceled is not None and self._canceled():
            return "canceled"
        return "time_limit" if self.seconds_left <= 0 else None

    def should_stop(self) -> bool:
        return self.stop_reason() is not None

    def check_stop(self) -> None:
        """Raise Stopped once the time is up or the solve is canceled."""
        if (reason := self.stop_reason()) is not None:
            raise Stopped(reason)
        self._report_news()

    def settles(self, bound: float) -> bool:
        """Whether a branch with this bound needs no more search."""
        if bound >= self.cost:
            return True
        return self.best is not None and relative_gap(self.cost, bound) <= self.gap

    def offer(self, design: Design) -> bool:
        """Keep the design if it is the best so far, and say whether it was."""
        if design.cost >= self.cost:
            return False
        self.best, self.cost, self._details, self._is_news = design, design.cost, None, True
        self._report_news()
        return True

    def raise_bound(self, bound: float) -> None:
        """Note a bound on all networks that are cheaper than the best; infinite if none is."""
        if bound > self.bound:
            self.bound = bound
            due = time.perf_counter() - self._reported >= _SECONDS_BETWEEN_BOUND_REPORTS
            self._is_news |= due and self.best is not None
            self._report_news()

    def solution(self, stopped_by: StopReason | None = None) -> Solution:
        """The state of the solve, now."""
        seconds, proved = self.seconds, self.settles(self.bound)
        bound = self._problem.objective_of(min(self.bound, self.cost))
        if self.best is None and proved:
            reason = searched_obstacle(self._problem, rules_of(self._problem))
            return Solution(status="infeasible", reason=reason, seconds=seconds)
        if self.best is None:
            reason = "The solve ended before it had found a network, or shown that there is none."
            return Solution(
                status="unknown", stopped_by=stopped_by, reason=reason, bound=bound, seconds=seconds
            )
        if self._details is None:
            makers = {name: getattr(self.best, name) for name in self.wanted_details}
            self._details = {name: make() for name, make in makers.items() if make is not None}
        return Solution(
            status="optimal" if proved else "feasible",
            stopped_by=None if proved else stopped_by,
            objective=self._problem.objective_of(self.cost),
            bound=bound,
            hubs=self.best.hubs,
            allocation=self.best.allocation,
            sizes=self._sizes_of(self.best),
            seconds=seconds,
            **self._details,
        )

    def _sizes_of(self, design: Design) -> Indices | None:
        if (sizes := self._problem.sizes) is None:
            return None
        return np.asarray(sizes.position[design.hubs, 0 if design.steps is None else design.steps])

    def _report_news(self) -> None:
        if self._is_news and self._on_progress is not None:
            started = time.perf_counter()
            if started >= self._next_report:
                self._on_progress(self.solution())
                self._is_news, self._reported = False, time.perf_counter()
                pause = _PAUSE_PER_SECOND_OF_REPORTING * (self._reported - started)
                self._next_report = self._reported + pause


def _less_than_any_cost(problem: Problem) -> float:
    if (revenue := problem.revenue) is None:
        return 0.0
    return -1.01 * max(float(np.vdot(one.class_demand, revenue)) for _, one in problem.futures)


def more_than_any_cost(problem: Problem) -> float:
    demand = max(one.class_demand.sum() for _, one in problem.futures)
    longest = max(one.distance.max() for _, one in problem.futures)
    match problem.uncertainty:
        case Hose() as hose:
            demand = hose.most_demand
        case Budget() as budget:
            demand += budget.demand.amount.sum() if budget.demand else 0
            longest += budget.distance.amount.max() if budget.distance else 0
    dearest_route = problem.tariff.dearest_route(longest)
    if problem.direct is not None:
        dearest_route = max(dearest_route, problem.direct.factor * longest)
    cost = problem.fixed_cost.sum() + demand * dearest_route
    if (sizes := problem.sizes) is not None:
        cost += sizes.surcharge.max(axis=1, where=sizes.surcharge < np.inf, initial=0).sum()
    for vehicle, legs in ((problem.vehicles.trunk, 1), (problem.vehicles.spoke, 2)):
        if vehicle is not None:
            # Each link adds less than one trip to those of full vehicles.
            trips = legs * (demand / vehicle.capacity + np.count_nonzero(problem.demand))
            cost += trips * (vehicle.cost_per_trip + vehicle.cost_per_distance * longest)
    return 1.01 * float(cost) or 1.0
