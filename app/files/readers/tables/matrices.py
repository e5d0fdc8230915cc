"""Where the labels of a matrix stand, if it has any."""

import re
from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, is_number_or_time, is_value
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.words import is_total, key_of
from app.files.readers.tables.header_rows import names_a_layout
from app.files.readers.tables.labelled_matrices import is_count, labelled
from app.files.readers.tables.table import Table
from app.files.readers.tables.totals import ends_in_sums
from app.planning.input.faults import BadInputError

# An axis title, an id and a name.
_MOST_LABEL_COLUMNS = 3
_LEAST_DISTINCT = 0.75


class UndecidedError(BadInputError):
    """The nodes of the other tables may settle it."""


def cross_labelled(whole: Grid, row: int, labels: bool | None, known: Known | None) -> Table | None:
    """A matrix in which this row and one of the first columns name mostly the same nodes."""
    if whole.height - row < 2 or whole.width < 2 or whole.height > 20 * whole.width + row:
        return None
    grid = whole.part(slice(row, None)).trimmed()
    grid = _with_labels_on_the_left(_with_header_over_its_columns(_without_prefix(grid)))
    header, following = grid.row(0).texts, grid.row(1).texts
    # Regions above their depots are not the labels.
    if are_labels(following[1:]) and len({*following}) > len({*header}) + 1:
        return None
    for j in range(min(_MOST_LABEL_COLUMNS, grid.width - 1)):
        across = _labels_in(grid.part([0], slice(j + 1, None)))
        labels_down = _labels_in(grid.part(slice(1, None), [j]))
        down = set(labels_down)
        if 2 * len({*across} & down) < max(1, min(len(across), len(labels_down))):
            continue
        # The header of a list may share a letter with a node.
        if len({*across} & down) == 1 < grid.width - 1 and names_a_layout(header):
            continue
        # A list names its nodes again and again.
        is_repeated = len(down) < _LEAST_DISTINCT * len(labels_down)
        if is_repeated and not (are_labels(across) and {*across} == down):
            continue
        # A list without a header also names nodes in its first row, but over more names.
        shared = next(k for k, text in enumerate(header) if k > j and key_of(text) in down)
        if are_labels(grid.column(shared).texts[1 + (grid.height > 3) :]):
            continue
        if is_number(grid.cells[0, j]) and all(map(is_number, {*across} & down)) and not labels:
            continue
        if all(map(is_number, across)) and not _numbers_label(grid, j, labels, known):
            continue
        if sum(map(is_value, grid.cells[-1, j + 1 :])) * 2 >= grid.width - j - 1:
            return labelled(grid, j, whole.part(slice(row)))
    return None


def _labels_in(line: Grid) -> list[str]:
    return [key_of(text) for text in line.texts if text and not is_total(text)]


def _without_prefix(grid: Grid) -> Grid:
    """R puts an X before each header that is a number."""
    header = grid.row(0).texts
    if (
        not all(re.fullmatch(r"X\d+", text) for text in header[1:])
        or header[-1][1:] not in grid.column(0).texts
    ):
        return grid
    cells = grid.cells.copy()
    cells[0, 1:] = [text[1:] for text in header[1:]]
    return replace(grid, cells=cells)


def _with_header_over_its_columns(grid: Grid) -> Grid:
    """R writes no corner, so its header stands one cell too far left."""
    header = grid.row(0).texts
    if header[-1] or not header[0] or {*header[:-1]} != {*grid.column(0).texts[1:]}:
        return grid
    if is_number(header[0]) and not is_count(header[:-1]):
        return grid
    cells = grid.cells.copy()
    cells[0] = np.roll(cells[0], 1)
    return replace(grid, cells=cells)


def _with_labels_on_the_left(grid: Grid) -> Grid:
    last = grid.column(-1).texts[1:]
    if any(map(is_value, last)) or {*last} != {*grid.row(0).texts[:-1]}:
        return grid
    return grid.part(columns=np.roll(np.arange(grid.width), 1))


def _numbers_label(grid: Grid, j: int, labels: bool | None, known: Known | None) -> bool:
    """A symmetric matrix also has a first row like its first column."""
    corner = grid.cells[0, j]
    across = _labels_in(grid.part([0], slice(j + 1, None)))
    # Or the row is the first of a matrix whose labels stand further left.
    is_of_values = j > 0 and is_number(corner)
    if labels is not None or not is_value(corner):
        return labels is not False and not is_of_values
    is_fit = all(map(str.isdecimal, across)) and len({*across}) == len(across)
    if is_number(corner) or not is_fit or any(map(is_number, grid.cells[0, :j])):
        return False
    diagonal = grid.cells[1:, j + 1 :].diagonal()
    if is_count(across) or any(map(is_number, diagonal)) or (known and known.share_of(across) == 1):
        return True
    if any(len(one) > 1 and one.startswith("0") for one in across):
        return True
    if known is not None and (known or known.some_are_unlabelled):
        return False
    message = "The first row and column can be node ids, or the values of the first node."
    remedy = "Set the option labels to true or false, or write a word in this cell."
    raise UndecidedError(grid.fault(j, "ambiguous_labels", message, remedy, "labels"))


def partly_labelled(grid: Grid, above: Grid) -> Table | None:
    """Labels on both sides that differ, on one side only, or on none."""
    top, left = grid.row(0), grid.column(0)
    has_top, has_left = are_labels(top.texts[1:]), are_labels(left.texts[1:])
    if grid.height > 1 and grid.width > 1 and (has_top or has_left):
        if not any(map(is_number_or_time, grid.cells[1:, 1:].ravel())):
            return None
        if not is_number(grid.cells[0, 0]) and (
            (has_top and has_left) or grid.cells[0, 0] == "" or grid.height == grid.width
        ):
            return labelled(grid, 0, above)
    if has_top or (grid.height == grid.width + 1 and is_count(top.texts)):
        return _labelled_along_the_top(grid)
    if has_left or (grid.width == grid.height + 1 and is_count(left.texts)):
        if table := _labelled_along_the_top(grid.transposed()):
            table.values = table.values.transposed()
        return table
    return _bare(grid)


def are_labels(texts: list[str]) -> bool:
    words = [text for text in texts[:200] if text and not is_total(text)]
    return 2 * sum(not is_value(text) for text in words) > len(words)


def _labelled_along_the_top(grid: Grid) -> Table | None:
    top, body = grid.row(0), grid.part(slice(1, None))
    if is_total(top.texts[-1]):
        top, body = top.part(columns=slice(-1)), body.part(columns=slice(-1))
    if body.height == body.width + 1 and ends_in_sums(body):
        body = body.part(slice(-1))
    if body.height != body.width:
        return None
    notes = ["took the order of the labels for both rows and columns"]
    return Table("matrix", body, {"origin": top, "destination": top}, notes=notes)


def _bare(grid: Grid) -> Table | None:
    sample = grid.cells.flat[:400].tolist()
    if 2 * sum(map(is_value, sample)) <= len(sample):
        return None
    has_sums = ends_in_sums(grid), ends_in_sums(grid.transposed())
    height, width = grid.height - has_sums[0], grid.width - has_sums[1]
    # Three places on a line can add up by chance, but not with a corner that is not 0.
    corner = grid.cells[-1, -1]
    if height != width or not any(has_sums) or (all(has_sums) and corner in (0, "0")):
        return Table("matrix", grid)
    return Table("matrix", grid.part(slice(height), slice(width)), notes=["skipped the totals"])
