"""Rows that are added to a programme after it was built."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.formulations.program import SMALLEST_ENTRY, Program

# Smaller entries are what rounding left of a 0.
_NOISE = 1e-13


class Cuts(NamedTuple):
    """Row r says Σ_c entry[r, c] · x[column[r, c]] ≥ lower[r]. It names no column twice."""

    lower: Floats
    column: Indices
    entry: Floats

    @classmethod
    def of(cls, lower: Floats, *terms: tuple[Indices, Floats | float]) -> "Cuts":
        """From blocks of columns and their entries, which broadcast to rows × some width.

        Entries that a solver cannot tell from 0 are rounded so that their rows relax.
        """
        blocks = [np.broadcast_arrays(column, entry, lower[:, None]) for column, entry in terms]
        column, entry = (np.hstack([block[part] for block in blocks]) for part in (0, 1))
        lower = lower - entry.sum(axis=1, where=(entry > 0) & (entry <= _NOISE))
        rounded = np.where(entry > _NOISE, SMALLEST_ENTRY, 0.0)
        return cls(lower, column, np.where(np.abs(entry) < SMALLEST_ENTRY, rounded, entry))

    def shortfall(self, values: Floats) -> Floats:
        """By how much each row is violated."""
        missing: Floats = self.lower - (self.entry * values[self.column]).sum(axis=1)
        return missing

    def violated_by(self, values: Floats, tolerance: float) -> "Cuts":
        """The tolerance is relative to a row's limit where that is above 1, as in SCIP."""
        rows = self.shortfall(values) > tolerance * np.maximum(np.abs(self.lower), 1)
        return Cuts(self.lower[rows], self.column[rows], self.entry[rows])

    def entries(self) -> tuple[Indices, Indices, Floats]:
        """The rows, columns and values of all but the zeros, sorted as in a `Program`."""
        row, place = np.nonzero(self.entry)
        column = self.column[row, place]
        order = np.argsort(row * (column.max(initial=0) + 1) + column, kind="stable")
        return row[order], column[order], self.entry[row, place][order]


def with_cuts(program: Program, blocks: Iterable[Cuts]) -> Program:
    count = len(program.row_lower)
    parts = [(program.row_lower, program.entry_row, program.entry_column, program.entry_value)]
    for cuts in blocks:
        row, column, value = cuts.entries()
        parts.append((cuts.lower, count + row, column, value))
        count += len(cuts.lower)
    lower, row, column, value = map(np.concatenate, zip(*parts, strict=True))
    upper = np.append(program.row_upper, np.full(count - len(program.row_upper), np.inf))
    return replace(
        program,
        row_lower=lower,
        row_upper=upper,
        entry_row=row,
        entry_column=column,
        entry_value=value,
    )
