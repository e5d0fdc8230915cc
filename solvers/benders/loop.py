"""The loop of every variant: solve the master, price its solution, and add violated cuts."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Floats
from solvers.benders.decomposition import Decomposition
from solvers.formulations.added_rows import Cuts, with_cuts
from solvers.formulations.interfaces import Finding, Settings
from solvers.formulations.lazy_scip import LazyScip
from solvers.formulations.program import Program
from solvers.formulations.running import SHRINKAGE_TO_RESTART
from solvers.formulations.scip import FEASIBILITY_TOLERANCE
from solvers.search.model import Design
from solvers.search.monitor import Monitor, Stopped
from solvers.solution import relative_gap

# A cut must be violated by more than SCIP forgives, or the same solution would come back.
_VIOLATION = 2 * FEASIBILITY_TOLERANCE
# If one comes back this often all the same, SCIP cannot enforce its cuts.
_MOST_RETURNS = 5
# Solutions that tie with the best can be too many to exclude one by one. The gap then stays open.
_MOST_EXCLUSIONS = 500


@dataclass
class LoopCounts:
    """Written on the solver's thread, and read on any."""

    iterations: int = 0
    cuts: int = 0
    eliminated_hubs: int = 0


class Loop:
    """An engine for one master. It works on a thread of its own, so it only reads the monitor."""

    def __init__(
        self,
        paper: Decomposition,
        counts: LoopCounts,
        monitor: Monitor,
        program: Program,
        base: Settings,
    ) -> None:
        self._paper, self._counts, self._monitor, self._program = paper, counts, monitor, program
        # Revenue stands in the estimates whole, however near to it the best network has come.
        self._settings = base._replace(span=max(base.span, -program.floor))
        self.cuts_fractions = paper.cuts_fractions
        self.wants_general_cuts = paper.wants_general_cuts
        self._cost, self._has_network = monitor.cost, monitor.best is not None
        self._bound = monitor.bound
        self._restart_below = program.floor + SHRINKAGE_TO_RESTART * base.span
        self._excluded: list[float] = []
        self._returns: Counter[int] = Counter()
        self._is_over = False
        self._scip: LazyScip | None = None
        self._report: Callable[[Finding], None]

    def interrupt(self) -> None:
        self._is_over = True
        if self._scip is not None:
            self._scip.interrupt()

    def run(self, report: Callable[[Finding], None]) -> None:
        self._report = report
        # The thread that watches sees the same stop.
        with suppress(Stopped):
            if self._paper.in_one_tree:
                self._engine(self._program).run(lambda found: self._raise_bound(found.bound))
            else:
                self._iterate()

    def at_solution(self, values: Floats) -> list[Cuts]:
        self._returns[key := hash(values.tobytes())] += 1
        verdict = self._paper.examine(values, self._cost)
        self._offer(verdict.design)
        cuts = self._violated(verdict.cuts if self._returns[key] <= _MOST_RETURNS else (), values)
        return cuts or self._exclusion(values)

    def at_node(self, values: Floats, node: int) -> list[Cuts]:
        cuts = self._paper.cuts_at_node(values, node)
        return [] if cuts is None else self._violated(cuts, values)

    def _iterate(self) -> None:
        while not self._is_over:
            bound, values, _ = self._solve(self._program)
            self._raise_bound(bound)
            if self._is_over or values is None or not (cuts := self.at_solution(values)):
                return
            self._program = with_cuts(self._program, cuts)
            upper = self._program.upper.copy()
            for column in self._paper.needless_hubs(self._program, self._cost, self._solve):
                upper[column] = 0
                self._counts.eliminated_hubs += 1
            self._program = replace(self._program, upper=upper)

    def _solve(self, program: Program) -> Finding:
        return self._engine(program).best(self._cost)

    def _engine(self, program: Program) -> LazyScip:
        settings = self._settings._replace(seconds=max(self._monitor.seconds_left, 0))
        separator = self if self._paper.in_one_tree else None
        self._scip = LazyScip(program, settings, separator)
        if self._is_over:
            self._scip.interrupt()
        return self._scip

    def _violated(self, blocks: Iterable[Cuts], values: Floats) -> list[Cuts]:
        self._counts.iterations += 1
        found = []
        for block in blocks:
            if self._is_over:
                break
            if len((cuts := block.violated_by(values, _VIOLATION)).lower):
                found.append(cuts)
                self._counts.cuts += len(cuts.lower)
        return found

    def _exclusion(self, values: Floats) -> list[Cuts]:
        """Where the tolerances leave a solution looking too good, solve it outright and bar it."""
        assert self._scip is not None
        estimate = float(self._program.cost @ values) - self._scip.allowance
        is_fair = estimate >= self._cost - self._settings.gap * abs(self._cost)
        if is_fair or self._is_over or len(self._excluded) == _MOST_EXCLUSIONS:
            return []
        leaf = self._paper.leaf(values, self._cost)
        self._excluded.append(leaf.bound)
        self._offer(leaf.design)
        self._counts.cuts += 1
        columns = np.flatnonzero(self._program.is_integer)
        is_one = values[columns] > 0.5
        return [Cuts.of(np.array([1.0 - is_one.sum()]), (columns, np.where(is_one, -1.0, 1.0)))]

    def _offer(self, design: Design | None) -> None:
        if design is not None and design.cost < self._cost and not self._is_over:
            self._cost, self._has_network = design.cost, True
            self._report(Finding(-math.inf, design=design))
            self._end_if_done()

    def _raise_bound(self, bound: float) -> None:
        if (bound := min([bound, *self._excluded])) > self._bound:
            self._bound = bound
            self._report(Finding(bound))
            self._end_if_done()

    def _end_if_done(self) -> None:
        """The thread that watches would too, but after a delay that would vary the counts."""
        is_near = self._has_network and relative_gap(self._cost, self._bound) <= self._monitor.gap
        if is_near or self._bound >= self._cost or self._cost < self._restart_below:
            self.interrupt()
