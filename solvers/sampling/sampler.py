"""Replications, then their hub sets on common draws, then the winner on fresh ones."""

import math
import time
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.arrays import Indices
from solvers.given_allocation import design_of
from solvers.problem import Problem
from solvers.sampling.hub_set_trial import Choice, Replication, Trial
from solvers.scenarios import outcomes_of
from solvers.search.model import Design
from solvers.search.monitor import Monitor, Stopped
from solvers.solution import Outcome, Solution, StopReason
from solvers.uncertainty import Sampled, Scenario, Scenarios

# The replications use the draws from 0 on. These are too far on to be reached.
_FIRST_COMMON_DRAW, _FIRST_FRESH_DRAW = 2**40, 2**41
# Hub sets are compared draw by draw, which takes far fewer draws than an estimate of one does.
_LEAST_COMMON_DRAWS, _COMMON_SHARE = 200, 0.1
# After each replication the leading hub set runs on this many more, for an early answer.
_DRAWS_PER_REPLICATION = 4
# Replications, and then the comparison, end at these shares of the time limit.
_REPLICATION_TIME, _COMPARISON_TIME = 0.7, 0.85
# Slow replications are cut short so that there are this many; their bounds serve as well.
_LEAST_REPLICATIONS = 3
_SECONDS_BETWEEN_REPORTS = 0.5
# After a stop, a hub set that has not run yet gets this long.
_LAST_SECONDS = 0.4
GIVEN_HUBS_FIT_NO_DRAW = "The given hubs fit none of the draws that they were tried on."
_BEST_HUBS_FIT_NO_DRAW = (
    "The best hubs of the replications fit none of the draws that they were tried on."
)


class Solvers(NamedTuple):
    """`search` fills the monitor, from a start. `on_hubs` gives the best network on given hubs."""

    search: Callable[[Problem, Monitor, Collection[int]], Solution]
    on_hubs: Callable[[Problem, Indices, Monitor], Design]


class Sampler:
    """One run. An answer always rests on draws that played no part in choosing its hubs."""

    def __init__(
        self,
        problem: Problem,
        sampled: Sampled,
        solvers: Solvers,
        monitor: Monitor,
        on_progress: Callable[[Solution], None] | None,
    ) -> None:
        self._problem, self._sampled, self._solvers = problem.under(None), sampled, solvers
        self._monitor, self._on_progress = monitor, on_progress
        self._started, self._seconds = time.perf_counter(), monitor.seconds_left
        self._reported = self._started
        common = max(_LEAST_COMMON_DRAWS, int(_COMMON_SHARE * sampled.evaluation_size))
        self._common_size = min(common, sampled.evaluation_size)
        self._replications: list[Replication] = []
        self._has_given_hubs = problem.hubs.maximum == len(set(problem.hubs.open))
        self._votes: Counter[Choice] = Counter()
        self._trials: dict[Choice, Trial] = {}
        self._answer: tuple[Trial, Outcome | None] | None = None
        self._stopped_by: StopReason | None = None
        self._obstacle: str | None = None

    def run(self, start: Collection[int]) -> Solution:
        try:
            self._replicate(start)
            if self._votes:
                self._evaluate(self._winner())
        except Stopped as stop:
            self._stopped_by = stop.reason
            if self._answer is None and self._votes:
                self._monitor = Monitor(
                    self._problem, gap=self._monitor.gap, time_limit=_LAST_SECONDS
                )
                with suppress(Stopped):
                    self._follow_leader(draws=2)
        return replace(self._solution(), stopped_by=self._stopped_by)

    def _replicate(self, start: Collection[int]) -> None:
        sampled, size = self._sampled, self._sampled.sample_size
        longest = _REPLICATION_TIME * self._seconds / min(sampled.replications, _LEAST_REPLICATIONS)
        if self._has_given_hubs and not sampled.fixed_allocation:
            # Given hubs are run on the draws even if no replication fits them.
            self._votes[Choice(tuple(sorted(set(self._problem.hubs.open))))] += 1
        for replication in range(sampled.replications):
            numbers = range(replication * size, (replication + 1) * size)
            draws = [replace(self._draw(number), probability=1 / size) for number in numbers]
            listed = Scenarios(draws, sampled.fixed_allocation, stand_for_nominal=True)
            sample = self._problem.under(listed)
            is_needed = replication < _LEAST_REPLICATIONS
            seconds = longest if is_needed else min(longest, self._time_until(_REPLICATION_TIME))
            monitor = self._monitor.for_part(sample, seconds=seconds)
            solution = self._solvers.search(sample, monitor, start)
            self._stopped_by = solution.stopped_by or self._stopped_by
            if solution.hubs is not None:
                start = solution.hubs.tolist()
                fixed = solution.allocation if sampled.fixed_allocation else None
                self._votes[Choice(tuple(start), None if fixed is None else tuple(fixed))] += 1
            self._monitor.check_stop()
            if solution.stopped_by and not is_needed and seconds < longest:
                return
            if solution.status == "infeasible":
                self._obstacle = solution.reason
                self._replications.append(Replication(math.inf, None))
            else:
                optimum = monitor.cost if solution.status == "optimal" else None
                self._replications.append(Replication(min(monitor.bound, monitor.cost), optimum))
            if self._votes:
                self._follow_leader(_DRAWS_PER_REPLICATION)
            self._report()

    def _follow_leader(self, draws: int) -> None:
        trial = self._trial_of(self._votes.most_common(1)[0][0])
        for _ in range(min(draws, self._common_size - len(trial.costs))):
            self._extend(trial)
        if trial.has_fitted:
            self._adopt(trial)

    def _winner(self) -> Choice:
        trials = [self._trial_of(choice) for choice, _ in self._votes.most_common()]
        draws = 0
        while len(trials) > 1 and draws < self._common_size:
            if self._time_until(_COMPARISON_TIME) <= 0:
                self._stopped_by = "time_limit"
                break
            for trial in trials:
                if len(trial.costs) == draws:
                    self._extend(trial)
            draws += 1
        return min(trials, key=lambda trial: trial.rank(draws)).choice

    def _evaluate(self, choice: Choice) -> None:
        trial, size = Trial(self._problem, choice, _FIRST_FRESH_DRAW), self._sampled.evaluation_size
        enough = 0 if self._answer is None else len(self._answer[0].costs)
        for _ in range(size):
            self._extend(trial)
            if trial.has_fitted and len(trial.costs) >= enough:
                self._adopt(trial)
            if time.perf_counter() - self._reported >= _SECONDS_BETWEEN_REPORTS:
                self._report()

    def _trial_of(self, choice: Choice) -> Trial:
        if choice not in self._trials:
            self._trials[choice] = Trial(self._problem, choice, _FIRST_COMMON_DRAW)
        return self._trials[choice]

    def _extend(self, trial: Trial) -> None:
        future = self._problem.in_scenario(self._draw(trial.next_draw))
        trial.add(future, self._best_on(future, trial.choice))

    def _adopt(self, trial: Trial) -> None:
        """Make this trial the answer, with how its hubs run at nominal values."""
        if self._answer is not None and self._answer[0].choice == trial.choice:
            self._answer = trial, self._answer[1]
            return
        nominal = self._best_on(self._problem, trial.choice)
        fits = nominal.cost < math.inf
        self._answer = trial, outcomes_of(self._problem, [nominal])[0] if fits else None

    def _best_on(self, future: Problem, choice: Choice) -> Design:
        if choice.allocation is None:
            design = self._solvers.on_hubs(future, np.array(choice.hubs, np.int64), self._monitor)
        else:
            design = design_of(future, np.array(choice.allocation, np.int64))
        # A solve that was cut short would pass for a dear draw.
        self._monitor.check_stop()
        return design

    def _draw(self, number: int) -> Scenario:
        self._monitor.check_stop()
        return self._sampled.draw(number)

    def _time_until(self, share: float) -> float:
        return share * self._seconds - (time.perf_counter() - self._started)

    def _report(self) -> None:
        if self._on_progress is not None and self._answer is not None:
            self._on_progress(self._solution())
        self._reported = time.perf_counter()

    def _solution(self) -> Solution:
        seconds = time.perf_counter() - self._started
        if self._answer is None:
            return Solution(status="unknown", reason=self._reason(), seconds=seconds)
        trial, nominal = self._answer
        objective, estimate = trial.estimate(self._replications, self._sampled.confidence)
        hubs, fixed = trial.choice
        allocation = None if nominal is None else nominal.allocation
        return Solution(
            status="feasible",
            objective=objective,
            bound=estimate.lower if self._problem.revenue is None else estimate.upper,
            hubs=np.array(hubs, np.int64),
            allocation=allocation if fixed is None else np.array(fixed, np.int64),
            routes=None if nominal is None else nominal.routes,
            seconds=seconds,
            estimate=replace(estimate, fits_nominal=nominal is not None),
        )

    def _reason(self) -> str:
        if self._votes and self._stopped_by is None:
            return GIVEN_HUBS_FIT_NO_DRAW if self._has_given_hubs else _BEST_HUBS_FIT_NO_DRAW
        if self._obstacle is not None and not self._votes:
            return f"No replication was feasible. In the last one: {self._obstacle}"
        return "The solve ended before it had a network that had been tried on some draws."
