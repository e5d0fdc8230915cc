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
    """A file, a sheet of one, or as `part` one of several tables there.

    `delimiter` is None where numbers are not written as text, as in a workbook.
    """

    file: str
    sheet: str | None = None
    delimiter: str | None = None
    part: str | None = None

    def __str__(self) -> str:
        sheet = f", sheet {quote(self.sheet)}" if self.sheet else ""
        return quote(self.file) + sheet + (f", table {quote(self.part)}" if self.part else "")

    @property
    def name(self) -> str:
        return self.part or self.sheet or self.file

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

    def check_cells(self, count: int, most: int) -> None:
        if count > most:
            message = f"It is past the limit of {most:,} cells."
            raise self.refusal("limit_exceeded", message, "Merge rows, or raise HUBLOC_MAX_CELLS.")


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
        return cls.of_cells(source, flat, rows, widths)

    @classmethod
    def of_cells(
        cls, source: Source, flat: Sequence[Cell], rows: list[int], widths: list[int]
    ) -> "Grid":
        """From the cells of all rows in one list, and the place and the length of each row."""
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
        cells: list[Any] = self.cells.ravel().tolist()
        if self.source.delimiter and cells and type(cells[0]) is str:
            return cells
        return [one if type(one) is str else text_of(one) for one in cells]

    @cached_property
    def distinct(self) -> list[str]:
        """The texts, each once, in the order of reading."""
        return list(dict.fromkeys(self.texts))

    def part(self, rows: Any = slice(None), columns: Any = slice(None)) -> "Grid":
        """Each of the two is a slice, a list of positions or a mask."""
        cells = self.cells[rows][:, columns]
        part = replace(self, cells=cells, rows=self.rows[rows], columns=self.columns[columns])
        if "filled" in vars(self):
            vars(part)["filled"] = self.filled[rows][:, columns]
        return part

    def holding(self, cells: Sequence[Cell]) -> "Grid":
        """The same column, with other cells."""
        return replace(self, cells=np.array(cells, object)[:, None])

    def row(self, i: int) -> "Grid":
        return self.part([i])

    def column(self, j: int) -> "Grid":
        return self.part(columns=[j])

    def trimmed(self) -> "Grid":
        """Without blank rows and columns."""
        rows, columns = self.filled.any(axis=1), self.filled.any(axis=0)
        return self if rows.all() and columns.all() else self.part(rows, columns)

    def transposed(self) -> "Grid":
        return Grid(self.source, self.cells.T, self.columns, self.rows, not self.is_transposed)

    def address(self, position: int) -> str:
        """Such as B7, for a position in `texts`."""
        i, j = divmod(position, self.width)
        row, column = int(self.rows[i]), int(self.columns[j])
        row, column = (column, row) if self.is_transposed else (row, column)
        return f"{letters_of(column)}{row + 1}"

    @property
    def span(self) -> str | None:
        size = self.cells.size
        return f"{self.address(0)}:{self.address(size - 1)}" if size else None

    def fault(
        self, position: int, code: str, message: str, remedy: str, option: str | None = None
    ) -> Fault:
        cell = self.address(position) if self.cells.size else None
        return self.source.fault(code, message, remedy, cell=cell, option=option)


def letters_of(column: int) -> str:
    """A for column 0."""
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def text_of(cell: Cell) -> str:
    """A workbook's 7.0 is the id 7."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if float(cell).is_integer() and abs(cell) < 1e16 else str(cell)


def stem_of(file: str) -> str:
    return PurePath(file).stem
