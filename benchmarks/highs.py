"""The compact formulations on HiGHS, as a baseline."""

import math
from collections.abc import Callable
from contextlib import suppress

import highspy
import numpy as np

from solvers import Problem, Solution
from solvers.allowed_hub_sets import rules_of
from solvers.formulations.interfaces import Finding, Settings
from solvers.formulations.program import Program
from solvers.formulations.running import formulation_of, solve_formulation
from solvers.formulations.size_limits import too_large
from solvers.linear_programme import compressed
from solvers.search.monitor import Monitor, Stopped

_SCALED_SPAN = 1e6


def solve_on_highs(problem: Problem, time_limit: float) -> Solution:
    """Raises ValueError where `mip` does."""
    if (reason := too_large(problem, "mip")) is not None:
        raise ValueError(reason)
    monitor = Monitor(problem, gap=1e-6, time_limit=time_limit)
    formulation = formulation_of(problem, rules_of(problem), "mip")
    with suppress(Stopped):
        solve_formulation(formulation, _Highs, monitor, seed=0)
    return monitor.solution(monitor.stop_reason())


class _Highs:
    """With its own defaults but for the gap, and taken at its word."""

    def __init__(self, program: Program, settings: Settings) -> None:
        self._program, self._settings, self._is_interrupted = program, settings, False

    def interrupt(self) -> None:
        self._is_interrupted = True

    def run(self, report: Callable[[Finding], None]) -> None:
        unit = self._settings.span / _SCALED_SPAN
        highs = self._model(unit)

        def poll(event: highspy.HighsCallbackEvent) -> None:
            report(Finding(event.data_out.mip_dual_bound * unit))
            event.interrupt(self._is_interrupted)

        def improve(event: highspy.HighsCallbackEvent) -> None:
            report(Finding(-math.inf, np.array(event.data_out.mip_solution)))

        highs.cbMipInterrupt.subscribe(poll)
        highs.cbMipImprovingSolution.subscribe(improve)
        highs.run()
        solution = highs.getSolution()
        values = np.array(solution.col_value) if solution.value_valid else None
        report(Finding(highs.getInfo().mip_dual_bound * unit, values))

    def _model(self, unit: float) -> highspy.Highs:
        program, settings = self._program, self._settings
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.silent()
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("mip_rel_gap", settings.gap)
        highs.setOptionValue("time_limit", settings.seconds)
        count, rows = len(program.cost), len(program.row_lower)
        columns = np.arange(count, dtype=np.int32)
        highs.addVars(count, program.lower, program.upper)
        highs.changeColsCost(count, columns, program.cost / unit)
        highs.changeColsIntegrality(count, columns, program.is_integer.astype(np.uint8))
        entries = compressed(rows, program.entry_row, program.entry_column, program.entry_value)
        highs.addRows(rows, program.row_lower, program.row_upper, *entries)
        return highs
