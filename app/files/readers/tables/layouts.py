"""Which layout a grid has."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number
from app.files.readers.names.stated_roles import StatedRoles
from app.files.readers.names.vocabulary import NAMED, Guess, key_of
from app.files.readers.options import NODE_ROLES, PAIR_ROLES
from app.files.readers.tables import columns, matrices
from app.files.readers.tables.table import Table
from app.files.readers.tables.titles_and_totals import (
    MOST_TITLE_ROWS,
    count_titles,
    without_footnotes,
)
from app.planning.input.faults import BadInputError


def tables_in(
    grid: Grid,
    named: Guess | None,
    statements: StatedRoles,
    labels: bool | None,
    known: Collection[str] | None,
) -> list[Table]:
    """`named` is what the grid's name says. `known` are the nodes of other tables, once read."""
    notes: list[str] = []
    grid = without_footnotes(grid, notes)
    is_of_nodes = bool(named and named.role in NODE_ROLES)
    if is_of_nodes:
        grid = _with_numbers_rejoined(grid, known, notes)
    titles = count_titles(grid)
    is_of_pairs = bool(named and named.role in PAIR_ROLES and named.strength >= NAMED)

    def below(row: int) -> Grid:
        return grid.part(slice(row, None)).trimmed() if row else grid

    def by_header(body: Grid) -> list[Table] | None:
        if matrix := matrices.cross_labelled(body, labels, known or ()):
            return [matrix]
        tables = columns.cost_factors(body) or columns.with_header(body, statements)
        # A matrix of the demand may have "city" in its corner.
        is_misread = tables and is_of_pairs and tables[0].layout == "nodes"
        return None if is_misread else tables

    # A title of several cells looks like a header, so the last row that serves as one is taken.
    first, tables = titles, None
    for row in range(titles, min(MOST_TITLE_ROWS, grid.height)):
        if tables and (_has_numbers(grid, row) or tables[0].layout == "matrix"):
            break
        try:
            found = by_header(below(row))
        except BadInputError:
            if _has_numbers(grid, row + 1) or row + 1 >= grid.height:
                raise
            continue
        if found and not (tables and grid.filled[row].sum() <= grid.filled[first].sum()):
            first, tables = row, found
        if _has_numbers(grid, row) and (row > titles or is_number(grid.cells[row, 0])):
            break
    if not tables:
        body = below(titles)
        if labels and min(body.cells.shape) > 1 and not is_of_nodes:
            tables = [matrices.labelled(body)]
        tables = tables or columns.without_header(body, is_of_nodes)
        matrix = None if tables else matrices.partly_labelled(body)
        tables = tables or ([matrix] if matrix else None)
    if not tables:
        message = "This is no matrix, no list of origins and destinations, and no node table."
        remedy = (
            "Head the columns origin, destination and demand, or id, lat and lon; "
            'or set the option role, such as "Sender=origin".'
        )
        raise BadInputError(below(titles).fault(0, "unknown_layout", message, remedy, "role"))
    if first:
        notes.append(f"skipped the title down to row {grid.rows[first - 1] + 1}")
    for table in tables:
        table.title = " ".join([*filter(None, grid.part(slice(first)).texts), table.title])
        table.notes += notes
    return tables


def _with_numbers_rejoined(grid: Grid, known: Collection[str] | None, notes: list[str]) -> Grid:
    """A file of one column has no delimiter, so 12,5 looks like the node 12 with the value 5."""
    mark = grid.source.delimiter
    if mark not in (",", " ") or not 1 < grid.width <= 4:
        return grid
    lines = [mark.join(filter(None, row)) for row in grid.cells.tolist()]
    first = next((i for i, line in enumerate(lines) if is_number(line)), len(lines))
    has_header = first > 0 and mark == "," and grid.filled[first - 1].sum() > 1
    if has_header or len(lines) - first < 2 or not all(map(is_number, lines[first:])):
        return grid
    ids = grid.column(0).texts[first:]
    if len({*ids}) == len(ids) and grid.filled[first:, 1].all():
        if known is None:
            message = "Its first cells can be node ids, or parts of numbers."
            raise matrices.UndecidedError(grid.fault(0, "unknown_layout", message, "Add a header."))
        if matrices.is_count(ids) or 2 * sum(key_of(one) in known for one in ids) >= len(ids):
            return grid
    notes.append("took each line for one number")
    return replace(grid.column(0), cells=np.array(lines, object)[:, None])


def _has_numbers(grid: Grid, row: int) -> bool:
    """Whether the row looks like data: it has a number, and is about as long as the next."""
    if row >= grid.height:
        return False
    counts = grid.filled[row : row + 2].sum(axis=1)
    return any(map(is_number, grid.cells[row, :50])) and 2 * counts[0] > counts[-1]
