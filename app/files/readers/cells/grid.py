"""Cells that remember where they stood."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.planning.input.faults import BadInputError, Fault, RefusalError, TooLargeError, quote
from solvers.arrays import Flags, Indices

# Text without spaces around it, or a number of a workbook. A blank cell is "".
Cell = str | float
Cells = NDArray[np.object_]

# Rows are filled up to the widest, which a small file must not turn into a large grid.
_LEAST_ROOM, _CELLS_PER_GIVEN = 4_100_000, 4


class Source(NamedTuple):
    """A file, or a sheet of one. `delimiter` is None for a workbook."""

    file: str
    sheet: str | None = None
    delimiter: str | None = None

    def __str__(self) -> str:
        return quote(self.file) + (f", sheet {quote(self.sheet)}" if self.sheet else "")

    def fault(
        self,
        code: str,
        message: str,
        remedy: str,
        *,
        cell: str | None = None,
        option: str | None = None,
    ) -> Fault:
        message = f"{self}{f', cell {cell}' if cell else ''}: {message}"
        place = {"file": self.file, "sheet": self.sheet, "cell": cell, "option": option}
        return Fault(code=code, message=message, remedy=remedy, **place)

    def refusal(
        self, code: str, message: str, remedy: str, option: str | None = None
    ) -> RefusalError:
        kind = TooLargeError if code == "limit_exceeded" else BadInputError
        return kind(self.fault(code, message, remedy, option=option))


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows` and `columns` hold the place in the source of each row and column, from 0."""

    source: Source
    cells: Cells
    rows: Indices
    columns: Indices
    is_transposed: bool = False

    @classmethod
    def of(cls, source: Source, lines: Iterable[Sequence[Cell]]) -> "Grid":
        """Without blank rows and columns."""
        flat: list[Cell] = []
        rows, widths = [], []
        for row, line in enumerate(lines):
            if line.count("") < len(line):
                flat += line
                rows.append(row)
                widths.append(len(line))
        width = max(widths, default=0)
        if len(rows) * width > max(_LEAST_ROOM, _CELLS_PER_GIVEN * len(flat)):
            message = f"Row {rows[widths.index(width)] + 1:,} has {width:,} cells, and most few."
            raise source.refusal("unknown_layout", message, "Keep one table in a file.")
        cells = np.full((len(rows), width), "", object)
        cells[np.arange(width) < np.array(widths, int)[:, None]] = np.array(flat, object)
        return cls(source, cells, np.array(rows, np.int64), np.arange(width)).trimmed()

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.columns)

    @cached_property
    def filled(self) -> Flags:
        filled: Flags = self.cells != ""
        return filled

    @cached_property
    def texts(self) -> list[str]:
        """Row by row."""
        return [one if type(one) is str else text_of(one) for one in self.cells.ravel().tolist()]

    def part(self, rows: Any = slice(None), columns: Any = slice(None)) -> "Grid":
        """Each of the two is a slice, a list of positions or a mask."""
        cells = self.cells[rows][:, columns]
        return replace(self, cells=cells, rows=self.rows[rows], columns=self.columns[columns])

    def row(self, i: int) -> "Grid":
        return self.part([i])

    def column(self, j: int) -> "Grid":
        return self.part(columns=[j])

    def trimmed(self) -> "Grid":
        used = self.filled.any(axis=0)
        return self if used.all() else self.part(columns=used)

    def transposed(self) -> "Grid":
        return Grid(self.source, self.cells.T, self.columns, self.rows, not self.is_transposed)

    def address(self, position: int) -> str:
        """Such as B7, for a position in `texts`."""
        i, j = divmod(position, self.width)
        row, column = int(self.rows[i]), int(self.columns[j])
        row, column = (column, row) if self.is_transposed else (row, column)
        letters, rest = "", column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{row + 1}"

    @property
    def span(self) -> str | None:
        size = self.cells.size
        return f"{self.address(0)}:{self.address(size - 1)}" if size else None

    def fault(
        self, position: int, code: str, message: str, remedy: str, option: str | None = None
    ) -> Fault:
        cell = self.address(position) if self.cells.size else None
        return self.source.fault(code, message, remedy, cell=cell, option=option)


def text_of(cell: Cell) -> str:
    """A workbook's 7.0 is the id 7."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if float(cell).is_integer() and abs(cell) < 1e16 else str(cell)


def stem_of(file: str) -> str:
    return PurePath(file).stem
