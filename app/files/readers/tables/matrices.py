"""Matrices, with labels or without."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, is_value
from app.files.readers.names.vocabulary import is_total, key_of
from app.files.readers.tables.table import Table
from app.files.readers.tables.titles_and_totals import ends_in_sums, totals_among
from app.planning.input.faults import BadInputError, quote


class UndecidedError(BadInputError):
    """The nodes of the other tables may settle it."""


def cross_labelled(grid: Grid, labels: bool | None, known: Collection[str]) -> Table | None:
    """A matrix whose first row and one of whose first columns name mostly the same nodes."""
    if grid.height < 2 or grid.width < 2 or grid.height > 20 * grid.width:
        return None
    grid = _with_labels_on_the_left(_with_header_over_its_columns(grid))
    for j in range(min(2, grid.width - 1)):
        across = _labels_in(grid.part([0], slice(j + 1, None)))
        down = _labels_in(grid.part(slice(1, None), [j]))
        if 2 * len({*across} & {*down}) < max(1, min(len(across), len(down))):
            continue
        # A short list without a header also names nodes in its second column.
        if grid.width <= 4 and not any(map(is_value, grid.cells[1:20, j + 1])):
            continue
        if all(map(is_number, across)) and not _numbers_label(grid, j, labels, known):
            continue
        if sum(map(is_value, grid.cells[-1, j + 1 :])) * 2 >= grid.width - j - 1:
            return labelled(grid, j)
    return None


def _labels_in(line: Grid) -> list[str]:
    return [key_of(text) for text in line.texts if text and not is_total(text)]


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


def _numbers_label(grid: Grid, j: int, labels: bool | None, known: Collection[str]) -> bool:
    """A symmetric matrix also has a first row like its first column."""
    corner = grid.cells[0, j]
    if labels is not None or not is_value(corner):
        return labels is not False
    across = _labels_in(grid.part([0], slice(j + 1, None)))
    is_fit = all(map(str.isdecimal, across)) and len({*across}) == len(across)
    if is_number(corner) or not is_fit or any(map(is_number, grid.cells[0, :j])):
        return False
    diagonal = grid.cells[1:, j + 1 :].diagonal()
    if is_count(across) or any(map(is_number, diagonal)) or all(one in known for one in across):
        return True
    if any(len(one) > 1 and one.startswith("0") for one in across):
        return True
    if known:
        return False
    message = "The first row and column can be node ids, or the values of the first node."
    remedy = "Set the option labels to true or false, or write a word in this cell."
    raise UndecidedError(grid.fault(j, "ambiguous_labels", message, remedy, "labels"))


def is_count(texts: list[str]) -> bool:
    """Whether these are the numbers from 0 or 1 on, in any order."""
    numbers = sorted(int(text) for text in texts if text.isdecimal() and len(text) < 9)
    return any(numbers == list(range(first, first + len(texts))) for first in (0, 1))


def labelled(grid: Grid, j: int = 0) -> Table:
    """The first row names destinations, and column j origins. Names beside ids are passed over."""
    notes: list[str] = []
    body = grid.part(slice(1, None), slice(j + 1, None))
    origins, destinations = grid.part(slice(1, None), [j]), grid.part([0], slice(j + 1, None))
    has_origin, has_destination = origins.filled.ravel(), destinations.filled.ravel()
    # A pivot table has the word for its origins in a row of its own, or beside the names.
    is_heading = np.zeros(body.height, bool)
    is_heading[0] = body.height > 1 and not any(map(is_value, body.cells[0][body.filled[0]]))
    is_heading[0] &= key_of(origins.texts[0]) not in map(key_of, destinations.texts) and (
        body.filled[0].any() or origins.texts[0].lower() in ("origin", "from")
    )
    rows = has_origin & ~totals_among(origins) & ~is_heading
    columns = has_destination & ~totals_among(destinations)
    nodes = {*map(key_of, origins.texts)}
    for k in np.flatnonzero(columns).tolist():
        if key_of(destinations.texts[k]) not in nodes and _holds_remarks(body.column(k)):
            columns[k] = False
            notes.append(f"skipped the text under {quote(destinations.texts[k])}")
    if totals_among(origins).any() or totals_among(destinations).any():
        notes.append("skipped the totals")
    _refuse_unlabelled(body.part(columns=columns), rows, ~has_origin, notes)
    _refuse_unlabelled(body.part(rows).transposed(), columns, ~has_destination, notes)
    table = Table("matrix", body.part(rows, columns), notes=notes, title=grid.row(0).texts[j])
    table.keys = {"origin": origins.part(rows), "destination": destinations.part(columns=columns)}
    return table


def _holds_remarks(column: Grid) -> bool:
    texts = [text for text in column.texts if text]
    return bool(texts) and not any(is_value(text) or text.startswith("#") for text in texts)


def _refuse_unlabelled(body: Grid, kept: np.ndarray, bare: np.ndarray, notes: list[str]) -> None:
    for i in np.flatnonzero(bare).tolist():
        numbers = [j for j, cell in enumerate(body.cells[i]) if is_number(cell)]
        if numbers and ends_in_sums(body.part([*np.flatnonzero(kept), i])):
            notes.append("skipped the totals")
        elif numbers:
            message = f"This {'column' if body.is_transposed else 'row'} has no label."
            remedy = "Name its node, or delete it. In a CSV file, quote numbers that hold commas."
            at = i * body.width + numbers[0]
            raise BadInputError(body.fault(at, "missing_label", message, remedy))


def partly_labelled(grid: Grid) -> Table | None:
    """Labels on both sides that differ, on one side only, or on none."""
    top, left = grid.row(0), grid.column(0)
    has_top, has_left = _is_labels(top.texts[1:]), _is_labels(left.texts[1:])
    if grid.height > 1 and grid.width > 1 and (has_top or has_left):
        if not any(map(is_number, grid.cells[1:, 1:].ravel())):
            return None
        if not is_number(grid.cells[0, 0]) and (
            (has_top and has_left) or grid.cells[0, 0] == "" or grid.height == grid.width
        ):
            return labelled(grid)
    if has_top or (grid.height == grid.width + 1 and is_count(top.texts)):
        return _labelled_along_the_top(grid)
    if has_left or (grid.width == grid.height + 1 and is_count(left.texts)):
        if table := _labelled_along_the_top(grid.transposed()):
            table.values = table.values.transposed()
        return table
    return _bare(grid)


def _is_labels(texts: list[str]) -> bool:
    words = [text for text in texts[:200] if text and not is_total(text)]
    return 2 * sum(not is_value(text) for text in words) > len(words)


def _labelled_along_the_top(grid: Grid) -> Table | None:
    top = grid.row(0)
    body = grid.part(slice(1, None), ~totals_among(top))
    if body.height == body.width + 1 and ends_in_sums(body):
        body = body.part(slice(-1))
    if body.height != body.width:
        return None
    labels = top.part(columns=~totals_among(top))
    notes = ["took the order of the labels for both rows and columns"]
    return Table("matrix", body, {"origin": labels, "destination": labels}, notes=notes)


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
