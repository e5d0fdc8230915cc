"""Titles and footnotes. They stand outside a table, and lack the shape of its rows."""

import re

import numpy as np

from app.files.readers.cells.grid import Cell, Grid
from app.files.readers.cells.numbers import is_number, is_value
from app.files.readers.evidence.headers import meaning_of

MOST_TITLE_ROWS = 30
_REMARK = re.compile(r"^[#*]|: |:$|\S+ \S+ \S+ \S+ \S|\w \w+\.$")
_LAST_LINE = re.compile(
    r"(?i)\(?\d+ (rows?|records?|lines?|shipments?)\b|end of |page \d|[-=*_]{3}"
)


def head_of(grid: Grid) -> Grid:
    return grid.part(slice(2 * MOST_TITLE_ROWS))


def usual_width(head: Grid) -> int:
    """How many cells the rows of the table fill."""
    counts = head.filled.sum(axis=1)
    return int(np.median(counts[len(counts) // 2 :]))


def count_titles(grid: Grid) -> int:
    """Leading rows with one text, or with a few cells like `Exported:` and a date."""
    head = head_of(grid)
    counts, width = head.filled.sum(axis=1), usual_width(head)
    for i in range(min(MOST_TITLE_ROWS, grid.height - 1)):
        first, *others = head.cells[i][head.filled[i]]
        if not others:
            # A triangle's header can be one label, but then not in the first column.
            is_apart = counts.max() > 1 and (head.filled[i, 0] or counts.max() > 2)
            is_over_numbers = _is_remark(first) and is_number(head.cells[-1][head.filled[-1]][0])
            is_title = not is_value(first) and (is_apart or is_over_numbers)
        elif _is_a_comment(first, grid):
            # NumPy writes its header as a comment.
            meanings = [meaning_of(str(cell)) for cell in (first, *others)]
            known = sum(one.is_plain and one.says_something for one in meanings)
            is_title = first == "#" or not 2 <= known <= counts[i] == width
        else:
            is_field = str(first).endswith(":") and counts[i] < counts.max()
            is_short = counts[i] < width and not any(map(is_number, others))
            is_short &= first not in head.cells[i + 1 :]
            is_title = is_field or (is_short and _is_remark(first) and first != "#")
        if not is_title:
            return i
    return max(0, min(MOST_TITLE_ROWS, grid.height - 1))


def without_footnotes(grid: Grid, notes: list[str]) -> Grid:
    end, width = grid.height, usual_width(head_of(grid))
    while end > max(1, grid.height - MOST_TITLE_ROWS):
        [first, *others] = [cell for cell in grid.cells[end - 1] if cell != ""]
        if not isinstance(first, str) or is_value(first):
            break
        is_lone = not others and grid.width > 1
        # A blank row sets a note apart, unless blank rows stand everywhere.
        gaps = np.diff(grid.rows[max(0, end - 3) : end])
        is_apart = len(gaps) > 1 and gaps[-1] > gaps[0]
        is_prose = _is_remark(first) or bool(_LAST_LINE.match(first))
        is_marked = first.startswith(("#", "*")) or ": " in first or first.endswith(":")
        is_short = len(others) + 1 < width or grid.source.delimiter == " " or is_apart
        has_numbers = any(map(is_number, others)) and not first.endswith(":")
        if not (
            (_is_a_comment(first, grid) and not has_numbers)
            or (is_lone and (is_prose or (is_apart and " " in first)))
            or (is_prose and (is_marked or is_apart) and is_short and not has_numbers)
        ):
            break
        end -= 1
    if end < grid.height:
        notes.append(f"skipped the notes from row {grid.rows[end] + 1}")
    return grid.part(slice(end)).trimmed() if end < grid.height else grid


def _is_a_comment(first: Cell, grid: Grid) -> bool:
    """Unlike `#5`, a depot, or `#`, the header of row numbers."""
    return str(first)[:2] in ("# ", "* ") or (first == "#" and grid.source.delimiter == " ")


def _is_remark(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and bool(_REMARK.search(cell[:300]))
