"""What stands around a table: titles, footnotes and totals."""

import re

import numpy as np

from app.files.readers.cells.grid import Cell, Grid
from app.files.readers.cells.numbers import is_number, is_value, number_in
from app.files.readers.names.vocabulary import is_total

MOST_TITLE_ROWS = 30
_REMARK = re.compile(r"^[#*]|: |:$|\S+ \S+ \S+ \S+ \S|\w \w+\.$")
_SUM_ROUNDING = 1e-6


def count_titles(grid: Grid) -> int:
    """Leading rows with one text, or with a few cells like `Exported:` and a date."""
    head = grid.part(slice(MOST_TITLE_ROWS + 10))
    counts = head.filled.sum(axis=1)
    for i in range(min(MOST_TITLE_ROWS, grid.height - 1)):
        first = head.cells[i][head.filled[i]][0]
        is_alone = counts[i] == 1 and not is_value(first) and counts.max() > 1
        # A triangle's header can be one label, but then not in the first column.
        if not ((is_alone and (head.filled[i, 0] or counts.max() > 2)) or _is_remark(first)):
            return i
    return max(0, min(MOST_TITLE_ROWS, grid.height - 1))


def without_footnotes(grid: Grid, notes: list[str]) -> Grid:
    end = grid.height
    while end > max(1, grid.height - MOST_TITLE_ROWS):
        [first, *others] = [cell for cell in grid.cells[end - 1] if cell != ""]
        is_lone = not others and grid.width > 1 and not is_value(first)
        # A blank row sets a note apart, unless blank rows stand everywhere.
        gaps = np.diff(grid.rows[max(0, end - 3) : end])
        is_apart = is_lone and " " in first and gaps[-1] > gaps[0]
        is_remark = _is_remark(first) and not any(map(is_number, others))
        if not (is_apart or (is_remark and (is_lone or str(first).startswith(("#", "*"))))):
            break
        end -= 1
    if end < grid.height:
        notes.append(f"skipped the notes from row {grid.rows[end] + 1}")
    return grid.part(slice(end)).trimmed() if end < grid.height else grid


def _is_remark(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and bool(_REMARK.search(cell[:300]))


def totals_among(labels: Grid) -> np.ndarray:
    """For each label, whether it is that of a total."""
    totals = set(filter(is_total, set(labels.texts)))
    if not totals:
        return np.zeros(len(labels.texts), bool)
    return np.array([text in totals for text in labels.texts])


def ends_in_sums(grid: Grid) -> bool:
    """Whether the last row adds up those above it."""
    if grid.height < 3 or not grid.width:
        return False

    def adds_up(columns: slice, mark: str) -> bool:
        rows = grid.cells[:, columns].tolist()
        values = np.nan_to_num([[number_in(cell, mark) for cell in row] for row in rows])
        with np.errstate(all="ignore"):
            return bool(np.allclose(values[:-1].sum(axis=0), values[-1], _SUM_ROUNDING, 0))

    last = [cell for cell in grid.cells[-1] if cell != ""]
    # The corner of a totals row and column is often left blank.
    width = grid.width - (grid.cells[-1, -1] == "" and grid.width > 2)
    return any(
        any(number_in(cell, mark) > 0 for cell in last)
        and adds_up(slice(1), mark)
        and adds_up(slice(width), mark)
        for mark in ".,"
    )
