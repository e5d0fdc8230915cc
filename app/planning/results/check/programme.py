"""The check's own use of HiGHS."""

import math
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices

_OPTIONS = {
    "output_flag": False,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "mip_rel_gap": 1e-9,
    "mip_abs_gap": 1e-9,
}


class Maximum(NamedTuple):
    """`values` is the best that was found; all 0 if nothing was."""

    values: Floats
    row_duals: Floats
    is_optimal: bool


def maximise(
    gain: Floats,
    rows: Indices,
    columns: Indices,
    entries: Floats,
    row_limit: Floats,
    *,
    binaries: int = 0,
    seconds: float = math.inf,
) -> Maximum:
    """The most of gain·x with A·x ≤ row_limit and 0 ≤ x ≤ 1. The first columns may be binary."""
    # The API imports the check, and must not load a solver library by that.
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in (_OPTIONS | {"time_limit": seconds}).items():
        highs.setOptionValue(option, value)
    count, order = len(gain), np.argsort(rows, kind="stable")
    numbers = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, numbers, -gain)
    if binaries:
        highs.changeColsIntegrality(binaries, numbers[:binaries], np.ones(binaries, np.uint8))
    else:
        highs.setOptionValue("presolve", "off")
    highs.addRows(
        len(row_limit),
        np.full(len(row_limit), -np.inf),
        row_limit,
        len(order),
        np.searchsorted(rows[order], np.arange(len(row_limit))).astype(np.int32),
        columns[order].astype(np.int32),
        entries[order],
    )
    highs.run()
    solution = highs.getSolution()
    values = np.array(solution.col_value) if solution.value_valid else np.zeros(count)
    is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Maximum(values, np.array(solution.row_dual), is_optimal)
