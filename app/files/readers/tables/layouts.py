"""Which layout a table has."""

from typing import NamedTuple

from app.files.readers.cells.grid import Grid, stem_of
from app.files.readers.cells.numbers import is_number, is_value
from app.files.readers.evidence.guess import NAMED, Guess
from app.files.readers.evidence.headers import LABEL_KINDS, meaning_of
from app.files.readers.evidence.hub_words import hubs_by_name_of
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.evidence.values import Values
from app.files.readers.options import HUB_ROLES, NODE_ROLES, PAIR_ROLES
from app.files.readers.tables import matrices, small_tables
from app.files.readers.tables.catalogues import catalogue_in
from app.files.readers.tables.frames import Frame
from app.files.readers.tables.header_rows import (
    MOST_COLUMNS,
    frame_of,
    header_row,
    is_figure,
    lies_on_its_side,
)
from app.files.readers.tables.labelled_matrices import is_count, labelled
from app.files.readers.tables.settings import settings_in
from app.files.readers.tables.table import Table
from app.files.readers.tables.titles import MOST_TITLE_ROWS, count_titles, without_footnotes
from app.files.readers.tables.unit_tables import units_in
from app.planning.input.faults import BadInputError


class Context(NamedTuple):
    """`named` is what the table's name says. `known` is None until the clear tables are read."""

    named: Guess | None
    statements: StatedRoles
    labels: bool | None
    known: Known | None

    @property
    def is_of_nodes(self) -> bool:
        return bool(self.named and self.named.role in NODE_ROLES)

    def is_of_hubs(self, grid: Grid) -> bool:
        return bool(self.named and self.named.role in HUB_ROLES) or bool(
            hubs_by_name_of(grid.source)
        )

    @property
    def is_of_pairs(self) -> bool:
        return bool(self.named and self.named.role in PAIR_ROLES and self.named.strength >= NAMED)


def layout_of(grid: Grid, context: Context) -> Frame | list[Table]:
    """Raises UndecidedError where it needs the labels of the other tables."""
    if units := units_in(grid, context.named):
        return [units]
    notes: list[str] = []
    grid = without_footnotes(grid, notes)
    if lies_on_its_side(grid):
        grid = grid.part(slice(count_titles(grid), None)).trimmed().transposed()
        notes.append("took each column for a node")
    if context.is_of_nodes:
        grid = small_tables.with_numbers_rejoined(grid, context.known, notes)
    found = catalogue_in(grid, context.named, context.statements) or _layout_of(grid, context)
    for one in [found] if isinstance(found, Frame) else found:
        one.notes += notes
    return found


def unknown_layout(grid: Grid) -> BadInputError:
    message = "This is no matrix, no list of origins and destinations, and no node table."
    remedy = (
        "Head the columns origin, destination and demand, or id, lat and lon; "
        'or set the option role, such as "Sender=origin".'
    )
    return BadInputError(grid.fault(0, "unknown_layout", message, remedy, "role"))


def _layout_of(grid: Grid, context: Context) -> Frame | list[Table]:
    titles, statements, known = count_titles(grid), context.statements, context.known
    header, is_clear = header_row(grid, titles, statements)
    # A shorter row above a clear header is part of the title.
    is_under_more = is_clear and grid.filled[titles].sum() < grid.filled[header].sum()
    for row in range((header or 0) if is_under_more else titles, min(MOST_TITLE_ROWS, grid.height)):
        if is_clear and row > (header or 0) and grid.filled[row, 0] and _has_numbers(grid, row):
            break
        if matrix := matrices.cross_labelled(grid, row, context.labels, known):
            return _under_titles([matrix], grid, row)
        if _has_numbers(grid, row) and (row > titles or is_number(grid.cells[row, 0])):
            break
    first = titles if header is None else header
    body = grid.part(slice(first, None)).trimmed()
    if not context.is_of_nodes and not (is_clear and min(body.cells.shape) > 2):
        names = [grid.source.part, grid.source.sheet or stem_of(grid.source.file)]
        title = " ".join([*filter(None, names), *grid.part(slice(first)).texts])
        title += " speed" * bool(context.named and context.named.role == "speed")
        if (settings := settings_in(body, title, statements)) is not None:
            return _under_titles(settings, grid, first)
    if header is not None and context.is_of_pairs and _is_labelled_along_the_top(body):
        is_clear = False
    if is_clear and (body.width > 1 or not context.is_of_nodes):
        return frame_of(grid, header, titles, statements)
    if known is None:
        raise matrices.UndecidedError(*unknown_layout(body).faults)
    if tables := _without_columns(
        body, grid.part(slice(first)), header is not None, context, known
    ):
        return _under_titles(tables, grid, first)
    if body.width > MOST_COLUMNS:
        raise unknown_layout(body)
    is_data = header is not None and _is_data(grid, header, known)
    return frame_of(grid, None if is_data else header, titles, statements)


def _without_columns(
    body: Grid, above: Grid, has_header: bool, context: Context, known: Known
) -> list[Table] | None:
    if body.width == 2 < body.height and not context.is_of_nodes and context.is_of_hubs(body):
        return None
    if context.labels and min(body.cells.shape) > 1 and not context.is_of_nodes:
        return [labelled(body, 0, above)]
    if context.named and context.named.role == "candidate":
        if min(body.cells.shape) == 1:
            return small_tables.flags_in_order(body, known)
        if context.named.strength >= NAMED or not all(map(is_value, body.cells[-1])):
            return None
    is_labelled = has_header and meaning_of(body.row(0).texts[0]).kind in LABEL_KINDS
    if min(body.cells.shape) == 1 or (
        context.is_of_nodes and not (is_labelled and body.height > 2)
    ):
        return (
            None if is_labelled and body.width == 1 else small_tables.values_of_nodes(body, known)
        )
    if _has_known_numbers_for_labels(body, known):
        return [labelled(body, 0, above)]
    if _has_columns(body, has_header, context, known):
        return None
    matrix = matrices.partly_labelled(body, above)
    return [matrix] if matrix else None


def _is_labelled_along_the_top(body: Grid) -> bool:
    """A square of numbers under labels that are all alike, as `Depot 1` or `X` are."""
    meanings = [meaning_of(text) for text in body.row(0).texts]
    is_square = body.height == body.width + 1 and all(map(is_value, body.cells[1:4].ravel()))
    kinds = {one.kind for one in meanings} - {None}
    has_ends = any(one.end and one.end_strength >= NAMED for one in meanings)
    are_alike = len({one.kind for one in meanings}) == 1 and kinds <= {*LABEL_KINDS} and kinds
    has_no_diagonal = kinds <= {"x", "y"} and set(body.cells[1:].diagonal()) <= {"0", 0, ""}
    return is_square and not has_ends and bool(are_alike or has_no_diagonal)


def _has_known_numbers_for_labels(body: Grid, known: Known) -> bool:
    """As a matrix from plants to stores may have, whose two sides share none."""
    corner, *top = body.row(0).texts
    left = body.column(0).texts[1:]
    are_distinct = len({*top, *left}) == len(top) + len(left) > 3
    is_headed = not is_value(corner) and corner not in known
    return is_headed and are_distinct and known.share_of([*top, *left]) == 1


def _has_columns(body: Grid, has_header: bool, context: Context, known: Known) -> bool:
    """Whether it is a list or a node table, rather than a matrix that lacks labels."""
    top = [text for text in body.row(0).texts[1:] if text]
    if has_header and (known.share_of(top) > 0.5 or _is_labelled_along_the_top(body)):
        return False
    rows = body.part(slice(has_header, None))
    words = [Values(rows.column(j)).are_words for j in range(min(body.width, 30))]
    if sum(words) > 1 or any(words[1:]):
        return True
    if context.is_of_nodes and has_header:
        return True
    if context.named and context.named.role == "nodes":
        return body.height > body.width + 1 or words[0] or has_header
    if has_header:
        is_described = 2 * sum(meaning_of(text).says_something for text in top) >= len(top)
        is_of_figures = words[0] and context.is_of_pairs and len(top) > 2
        is_of_figures &= Values(rows.column(0)).are_distinct
        is_square = body.width - 1 <= rows.height <= body.width + 1 and not words[0]
        return (is_described and max(map(len, top), default=2) > 1) or not (
            is_of_figures or is_square
        )
    if not body.filled[:, :2].all() or is_count(body.row(0).texts):
        return False
    ends = set(body.part(slice(400), slice(2)).texts)
    is_complete = len(ends) ** 2 == body.height == len({*map(tuple, body.cells[:5, :2].tolist())})
    return body.height > body.width + 1 or (is_complete and body.width == 4)


def _is_data(grid: Grid, row: int, known: Known) -> bool:
    """Where all cells are words, the first row has the shape of a header without being one."""
    texts = [text for text in grid.row(row).texts if text]
    is_over_figures = row + 1 < grid.height and any(map(is_figure, grid.row(row + 1).texts))
    share = known.share_of(texts)
    return share == 1 or (share >= 0.5 and (not is_over_figures or len(texts) < grid.width))


def _under_titles(tables: list[Table], grid: Grid, first: int) -> list[Table]:
    titles = [text for text in grid.part(slice(first)).texts if text and not is_value(text)]
    for table in tables:
        table.title = " ".join([*titles, table.title])
        if first:
            table.notes.append(f"skipped the title down to row {grid.rows[first - 1] + 1}")
    return tables


def _has_numbers(grid: Grid, row: int) -> bool:
    """Whether the row looks like data: it has a number, and is about as long as the next."""
    counts = grid.filled[row : row + 2].sum(axis=1)
    return any(map(is_number, grid.cells[row, :50])) and 2 * counts[0] > counts[-1]
