"""A mixed-integer linear programme as arrays, which belongs to no solver."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Flags, Floats, Indices

# A solver cannot tell smaller coefficients from 0, so they are rounded to relax their rows.
SMALLEST_ENTRY = 1e-8


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost · x, with 0 ≤ lower ≤ x ≤ upper and row_lower ≤ A x ≤ row_upper.

    Only a count can pass 1.
    A is given by its entries, sorted by row and then by column, each place at most once.
    The other fields hold for some optimal solution, and let a run scale and trim the costs:
    a column is 0 or at least its `step`, and the columns add up to `most_in_use` at most.
    The terms of negative cost never add up to less than `floor`.
    """

    cost: Floats
    lower: Floats
    upper: Floats
    is_integer: Flags
    step: Floats
    row_lower: Floats
    row_upper: Floats
    entry_row: Indices
    entry_column: Indices
    entry_value: Floats
    most_in_use: float
    floor: float

    def within(self, span: float) -> Self:
        """Rule out the columns that no solution of cost `floor + span` or less can use."""
        too_dear = (self.cost * self.step > span) & (self.lower == 0)
        return replace(
            self, cost=np.where(too_dear, 0, self.cost), upper=np.where(too_dear, 0, self.upper)
        )


class ProgramBuilder:
    """Collects blocks of columns, rows and entries. The arguments of one call broadcast."""

    def __init__(self) -> None:
        self._columns: list[tuple[np.ndarray, ...]] = []
        self._rows: list[tuple[np.ndarray, ...]] = []
        self._entries: list[tuple[np.ndarray, ...]] = []
        self._column_count = self._row_count = 0

    def add_binaries(self, cost: Floats, lower: ArrayLike = 0, upper: ArrayLike = 1) -> Indices:
        """Columns that are 0 or 1. Returns their numbers, in the shape of `cost`."""
        return self._add_columns(cost, lower, upper, is_integer=True, step=1)

    def add_counts(self, cost: Floats, upper: ArrayLike) -> Indices:
        """Columns that are whole numbers. Returns their numbers, in the shape of `cost`."""
        return self._add_columns(cost, 0, upper, is_integer=True, step=1)

    def add_shares(self, cost: Floats, step: ArrayLike) -> Indices:
        """Columns between 0 and 1. Returns their numbers, in the shape of `cost`."""
        return self._add_columns(cost, 0, 1, is_integer=False, step=step)

    def add_rows(
        self, shape: int | tuple[int, ...], lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf
    ) -> Indices:
        """Empty rows. Returns their numbers, in that shape."""
        rows = self._row_count + np.arange(np.prod(shape), dtype=np.int64).reshape(shape)
        self._rows.append(_flattened(rows, lower, upper)[1:])
        self._row_count += rows.size
        return rows

    def add_entries(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        """Put values into the matrix. No place may get two that are not 0."""
        row, column, value = _flattened(rows, columns, values)
        present = value != 0
        self._entries.append((row[present], column[present], value[present]))

    def finish(self, most_in_use: float, floor: float = 0.0) -> Program:
        cost, lower, upper, is_integer, step = _joined(self._columns)
        row_lower, row_upper = _joined(self._rows)
        row, column, value = _joined(self._entries)
        order = np.argsort(row * self._column_count + column, kind="stable")
        return Program(
            cost=cost,
            lower=lower.astype(float),
            upper=upper.astype(float),
            is_integer=is_integer,
            step=step.astype(float),
            row_lower=row_lower.astype(float),
            row_upper=row_upper.astype(float),
            entry_row=row[order],
            entry_column=column[order],
            entry_value=value[order].astype(float),
            most_in_use=most_in_use,
            floor=floor,
        )

    def _add_columns(
        self, cost: Floats, lower: ArrayLike, upper: ArrayLike, *, is_integer: bool, step: ArrayLike
    ) -> Indices:
        columns = self._column_count + np.arange(cost.size, dtype=np.int64).reshape(cost.shape)
        self._columns.append(_flattened(cost, lower, upper, is_integer, step))
        self._column_count += cost.size
        return columns


def _flattened(*arrays: ArrayLike) -> tuple[np.ndarray, ...]:
    return tuple(array.ravel() for array in np.broadcast_arrays(*arrays))


def _joined(blocks: list[tuple[np.ndarray, ...]]) -> list[np.ndarray]:
    return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]
