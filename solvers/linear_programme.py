"""Linear programmes on HiGHS. Callers never rely on its tolerances for a bound."""

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats, Indices, SmallIndices

# Simplex steps between two checks for a stop.
_STEPS_PER_CALL = 1000
# A solve that takes more steps than this for each row and column is going round in circles.
_STEPS_PER_LINE = 100


def new_programme(tolerance: float) -> highspy.Highs:
    """`tolerance` is for the rows. Callers scale their costs to suit the usual one for duals."""
    programme = highspy.Highs()  # type: ignore[no-untyped-call]
    programme.silent()
    programme.setOptionValue("presolve", "off")
    programme.setOptionValue("primal_feasibility_tolerance", tolerance)
    programme.setOptionValue("simplex_iteration_limit", _STEPS_PER_CALL)
    return programme


def add_rows(programme: highspy.Highs, lower: Floats, matrix: Floats, upper: Floats) -> None:
    rows, columns = np.nonzero(matrix)
    programme.addRows(
        len(matrix), lower, upper, *compressed(len(matrix), rows, columns, matrix[rows, columns])
    )


def add_entries(
    programme: highspy.Highs, lower: Floats, rows: Indices, columns: Indices, values: Floats
) -> None:
    """New rows, numbered from 0, that are at least `lower`. Each place gets one entry at most."""
    upper = np.full(len(lower), np.inf)
    programme.addRows(len(lower), lower, upper, *compressed(len(lower), rows, columns, values))


def compressed(
    count: int, lines: Indices, places: Indices, values: ArrayLike
) -> tuple[int, SmallIndices, SmallIndices, Floats]:
    """The entries of `count` rows or columns, as HiGHS takes them."""
    order = np.argsort(lines, kind="stable")
    starts = np.searchsorted(lines[order], np.arange(count)).astype(np.int32)
    return len(order), starts, places[order].astype(np.int32), np.asarray(values, float)[order]


def optimise(
    programme: highspy.Highs, should_stop: Callable[[], bool] = lambda: False
) -> tuple[Floats, Floats] | None:
    """The values of the columns and the duals of the rows; None on a stop, or if HiGHS fails."""
    for _ in range(2):
        steps_left = _STEPS_PER_LINE * (programme.getNumRow() + programme.getNumCol())
        programme.run()
        while programme.getModelStatus() == highspy.HighsModelStatus.kIterationLimit:
            if should_stop():
                return None
            if (steps_left := steps_left - _STEPS_PER_CALL) < 0:
                break
            programme.run()
        if programme.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            solution = programme.getSolution()
            return np.array(solution.col_value), np.array(solution.row_dual)
        # A warm start can be the cause.
        programme.clearSolver()
    return None


def optimise_integers(
    programme: highspy.Highs, gap: float, check_stop: Callable[[], None]
) -> Floats:
    """The values of the columns, proved to an absolute `gap`."""
    _run_with_integers(programme, gap, check_stop, lambda _: False)
    if (status := programme.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise ArithmeticError(f"HiGHS ended with {status.name}")
    return np.array(programme.getSolution().col_value)


def least_integers(
    programme: highspy.Highs, enough: int, check_stop: Callable[[], None]
) -> tuple[float, Floats | None]:
    """Minimise the sum of the columns, all whole. Returns a bound, and the best values if any.

    It ends at a sum of `enough`, or soon after the bound has passed that.
    """

    def is_settled(state: Any) -> bool:
        is_beyond = state.mip_dual_bound > enough + 0.5 and state.mip_node_count > 0
        return bool(is_beyond or state.mip_primal_bound < enough + 0.5)

    count = programme.getNumCol()
    columns = np.arange(count, dtype=np.int32)
    programme.changeColsCost(count, columns, np.ones(count))
    programme.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
    _run_with_integers(programme, 0.5, check_stop, is_settled)
    solution = programme.getSolution()
    values = np.array(solution.col_value) if solution.value_valid else None
    return programme.getInfo().mip_dual_bound, values


def _run_with_integers(
    programme: highspy.Highs,
    gap: float,
    check_stop: Callable[[], None],
    is_settled: Callable[[Any], bool],
) -> None:
    stops: list[Exception] = []

    def poll(event: highspy.HighsCallbackEvent) -> None:
        try:
            check_stop()
        except Exception as stop:
            # It must not unwind through HiGHS.
            stops.append(stop)
        if stops or is_settled(event.data_out):
            event.interrupt()

    programme.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
    programme.setOptionValue("mip_rel_gap", 0.0)
    programme.setOptionValue("mip_abs_gap", gap)
    programme.setOptionValue("mip_feasibility_tolerance", 1e-9)
    programme.cbMipInterrupt.subscribe(poll)
    programme.run()
    if stops:
        raise stops[0]
