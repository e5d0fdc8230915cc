"""The linear relaxation of a programme, for the bound that its duals give."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.formulations.program import Program
from solvers.linear_programme import compressed, new_programme, optimise

# Costs are scaled to this size, and the bound gives up this share of it for rounding.
_COST_SIZE, _ROUNDING = 1e4, 1e-11


class LinearBound(NamedTuple):
    """No solution x costs less than constant + slope · x[columns], for the columns asked for."""

    constant: float
    slope: Floats


class LinearRelaxation:
    """On HiGHS. Each solve starts from the basis of the one before."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._unit = (float(np.abs(program.cost).max()) or 1.0) / _COST_SIZE
        size, rows = len(program.cost), len(program.row_lower)
        entries = compressed(rows, program.entry_row, program.entry_column, program.entry_value)
        self._highs = highs = new_programme(tolerance=1e-7)
        highs.addVars(size, program.lower, program.upper)
        highs.changeColsCost(size, np.arange(size, dtype=np.int32), program.cost / self._unit)
        highs.addRows(rows, program.row_lower, program.row_upper, *entries)

    def hold(self, columns: Indices, values: Floats) -> None:
        """Later bounds are tight at these values, and still valid at any others."""
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), values, values)

    def bound(
        self, columns: Indices, should_stop: Callable[[], bool] = lambda: False
    ) -> LinearBound | None:
        """None unless the relaxation is solved. Weak duality needs only duals of the right sign,
        so the bound does not rest on the solver's tolerances."""
        if (solved := optimise(self._highs, should_stop)) is None:
            return None
        program, dual = self._program, solved[1] * self._unit
        limit = np.where(dual > 0, program.row_lower, program.row_upper)
        dual, limit = (np.where(np.isfinite(limit), part, 0) for part in (dual, limit))
        priced = dual[program.entry_row] * program.entry_value
        reduced = program.cost - np.bincount(program.entry_column, priced, len(program.cost))
        least = np.minimum(reduced * program.lower, reduced * program.upper)
        least[columns] = 0
        constant = dual @ limit + least.sum() - _ROUNDING * _COST_SIZE * self._unit
        return LinearBound(float(constant), reduced[columns])
