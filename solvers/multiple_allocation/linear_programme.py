"""Small, dense linear programmes on HiGHS. Callers never rely on its tolerances for a bound."""

import highspy
import numpy as np

from solvers.arrays import Floats


def new_programme(tolerance: float) -> highspy.Highs:
    """`tolerance` is for the rows. Callers scale their costs to suit the usual one for duals."""
    programme = highspy.Highs()  # type: ignore[no-untyped-call]
    programme.silent()
    programme.setOptionValue("presolve", "off")
    programme.setOptionValue("primal_feasibility_tolerance", tolerance)
    return programme


def add_rows(programme: highspy.Highs, lower: Floats, matrix: Floats, upper: Floats) -> None:
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(matrix))).astype(np.int32)
    entries = matrix[rows, columns]
    programme.addRows(
        len(matrix), lower, upper, len(rows), starts, columns.astype(np.int32), entries
    )


def optimise(programme: highspy.Highs) -> tuple[Floats, Floats] | None:
    """The values of the columns and the duals of the rows; None if HiGHS finds no optimum."""
    for _ in range(2):
        programme.run()
        if programme.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            solution = programme.getSolution()
            return np.array(solution.col_value), np.array(solution.row_dual)
        # A warm start can be the cause.
        programme.clearSolver()
    return None
