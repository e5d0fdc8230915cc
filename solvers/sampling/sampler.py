"""Replications, then their hub sets on common draws, then the winner on fresh ones."""

import math
import time
from collections import Counter
from collections.abc import Callable, Collection, Generator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.given_allocation import design_of
from solvers.problem import Problem
from solvers.sampling.batches import Batch, batches_of
from solvers.sampling.hub_set_trial import Choice, Replication, Trial
from solvers.sampling.runs import Runs, run_of
from solvers.sampling.side_by_side import PARTS_PER_THREAD, side_by_side
from solvers.scenarios import batch_size, outcomes_of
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
# Draws that are solved side by side hold at most so many numbers. Larger ones take turns.
_MOST_NUMBERS_AT_ONCE = 30_000_000
_SECONDS_BETWEEN_REPORTS = 0.5
# After a stop, a hub set that has not run yet gets this long.
_LAST_SECONDS = 0.4
GIVEN_HUBS_FIT_NO_DRAW = "The given hubs fit none of the draws that they were tried on."
_BEST_HUBS_FIT_NO_DRAW = (
    "The best hubs of the replications fit none of the draws that they were tried on."
)


class Solvers(NamedTuple):
    """`search` fills the monitor, from a start. `on_hubs` gives the best network on given hubs,
    and `on_demands` does so for a stack of demands under multiple allocation."""

    search: Callable[[Problem, Monitor, Collection[int]], Solution]
    on_hubs: Callable[[Problem, Indices, Monitor], Design]
    on_demands: Callable[[Problem, Indices, Floats, Monitor], Runs]


class _SolvedSample(NamedTuple):
    """`is_too_late`: the time for replications ran out on it."""

    solution: Solution
    replication: Replication
    is_too_late: bool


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
        sampled = self._sampled
        if self._has_given_hubs and not sampled.fixed_allocation:
            # Given hubs are run on the draws even if no replication fits them.
            self._votes[Choice(tuple(sorted(set(self._problem.hubs.open))))] += 1
        with closing(self._solved_samples(start)) as solved:
            for solution, replication, is_too_late in solved:
                self._stopped_by = solution.stopped_by or self._stopped_by
                if solution.hubs is not None:
                    hubs = tuple(solution.hubs.tolist())
                    fixed = solution.allocation if sampled.fixed_allocation else None
                    self._votes[Choice(hubs, None if fixed is None else tuple(fixed))] += 1
                self._monitor.check_stop()
                if is_too_late:
                    return
                if solution.status == "infeasible":
                    self._obstacle = solution.reason
                self._replications.append(replication)
                if self._votes:
                    self._follow_leader(_DRAWS_PER_REPLICATION)
                self._report()

    def _solved_samples(self, start: Collection[int]) -> Generator[_SolvedSample, None, None]:
        """All others start from the hubs of the first, so that none has to wait for another."""
        problem, monitor, sampled = self._problem, self._monitor, self._sampled
        samples = ((number, self._sample(number)) for number in range(sampled.replications))
        yield (first := self._solve_sample(start, next(samples), monitor))
        start = start if first.solution.hubs is None else first.solution.hubs.tolist()
        work, threads = partial(self._solve_sample, start), self._threads_for(sampled.sample_size)
        yield from side_by_side(work, samples, problem, monitor, threads)

    def _sample(self, replication: int) -> Problem:
        size = self._sampled.sample_size
        numbers = range(replication * size, (replication + 1) * size)
        draws = [replace(self._draw(number), probability=1 / size) for number in numbers]
        listed = Scenarios(draws, self._sampled.fixed_allocation, stand_for_nominal=True)
        return self._problem.under(listed)

    def _solve_sample(
        self, start: Collection[int], numbered: tuple[int, Problem], monitor: Monitor
    ) -> _SolvedSample:
        (number, sample), needed = numbered, min(self._sampled.replications, _LEAST_REPLICATIONS)
        longest = _REPLICATION_TIME * self._seconds / needed
        seconds = longest if number < needed else min(longest, self._time_until(_REPLICATION_TIME))
        part = monitor.for_part(sample, seconds=seconds)
        part.wanted_details = ()
        solution = self._solvers.search(sample, part, start)
        bound = math.inf if solution.status == "infeasible" else min(part.bound, part.cost)
        replication = Replication(bound, part.cost if solution.status == "optimal" else None)
        return _SolvedSample(solution, replication, bool(solution.stopped_by) and seconds < longest)

    def _follow_leader(self, draws: int) -> None:
        trial = self._trial_of(self._votes.most_common(1)[0][0])
        for _ in self._extend([trial], min(len(trial.costs) + draws, self._common_size)):
            pass
        if trial.has_fitted:
            self._adopt(trial)

    def _winner(self) -> Choice:
        trials = [self._trial_of(choice) for choice, _ in self._votes.most_common()]
        if len(trials) == 1:
            return trials[0].choice
        with closing(self._extend(trials, self._common_size)) as batches:
            while (draws := min(len(trial.costs) for trial in trials)) < self._common_size:
                if self._time_until(_COMPARISON_TIME) <= 0:
                    self._stopped_by = "time_limit"
                    break
                next(batches)
        return min(trials, key=lambda trial: trial.rank(draws)).choice

    def _evaluate(self, choice: Choice) -> None:
        trial, size = Trial(self._problem, choice, _FIRST_FRESH_DRAW), self._sampled.evaluation_size
        enough = 0 if self._answer is None else len(self._answer[0].costs)
        with closing(self._extend([trial], size)) as batches:
            for _ in batches:
                if trial.has_fitted and len(trial.costs) >= enough:
                    self._adopt(trial)
                if time.perf_counter() - self._reported >= _SECONDS_BETWEEN_REPORTS:
                    self._report()

    def _trial_of(self, choice: Choice) -> Trial:
        if choice not in self._trials:
            self._trials[choice] = Trial(self._problem, choice, _FIRST_COMMON_DRAW)
        return self._trials[choice]

    def _extend(self, trials: list[Trial], size: int) -> Generator[None, None, None]:
        """Run trials of the same draws until each has had `size`. Yields after each batch."""
        problem, begins = self._problem, [(trial.choice, trial.next_draw) for trial in trials]

        def run(batch: Batch, monitor: Monitor) -> list[list[Runs]]:
            stack = batch.stacked_demands(problem)
            return [self._run(one, batch, stack, begin, monitor) for one, begin in begins]

        numbers = range(min(begin for _, begin in begins), trials[0].first_draw + size)
        batches = batches_of(problem, self._draw, numbers)
        # The few draws that follow a replication leave the other threads to the next ones.
        is_short = len(numbers) <= _DRAWS_PER_REPLICATION
        threads = 1 if is_short else self._threads_for(batch_size(problem))
        with closing(side_by_side(run, batches, problem, self._monitor, threads)) as done:
            for by_trial in done:
                for trial, own in zip(trials, by_trial, strict=True):
                    for runs in own:
                        trial.add(runs)
                yield

    def _run(
        self, choice: Choice, batch: Batch, stack: Floats | None, begin: int, monitor: Monitor
    ) -> list[Runs]:
        """On the batch's draws from number `begin` on."""
        problem, done = self._problem, max(0, begin - batch.first)
        if stack is not None and choice.hubs and done < len(stack):
            monitor.check_stop()
            hubs = np.array(choice.hubs, np.int64)
            return [self._solvers.on_demands(problem, hubs, stack[done:], monitor)]
        futures = map(problem.in_scenario, batch.draws[done:])
        return [run_of(future, self._best_on(future, choice, monitor)) for future in futures]

    def _threads_for(self, draws: int) -> int:
        """For parts of so many draws each."""
        numbers = draws * (self._problem.class_demand.size + self._problem.distance.size)
        room = _MOST_NUMBERS_AT_ONCE // (PARTS_PER_THREAD * numbers)
        return max(1, min(self._monitor.threads, room))

    def _adopt(self, trial: Trial) -> None:
        """Make this trial the answer, with how its hubs run at nominal values."""
        if self._answer is not None and self._answer[0].choice == trial.choice:
            self._answer = trial, self._answer[1]
            return
        nominal = self._best_on(self._problem, trial.choice, self._monitor)
        fits = nominal.cost < math.inf
        self._answer = trial, outcomes_of(self._problem, [nominal])[0] if fits else None

    def _best_on(self, future: Problem, choice: Choice, monitor: Monitor) -> Design:
        if choice.allocation is None:
            design = self._solvers.on_hubs(future, np.array(choice.hubs, np.int64), monitor)
        else:
            design = design_of(future, np.array(choice.allocation, np.int64))
        # A solve that was cut short would pass for a dear draw.
        monitor.check_stop()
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
