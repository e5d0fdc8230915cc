"""Lists of one value for each node."""

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, is_number_or_time, is_value
from app.files.readers.evidence.factor_names import factor_named
from app.files.readers.evidence.guess import NAMED, WEAK, Guess
from app.files.readers.evidence.handling_words import handling_cost_in
from app.files.readers.evidence.headers import meaning_of
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.setting_names import setting_named
from app.files.readers.evidence.time_words import handling_time_in
from app.files.readers.evidence.words import truth_of
from app.files.readers.tables.labelled_matrices import is_count
from app.files.readers.tables.matrices import UndecidedError
from app.files.readers.tables.table import Layout, Table
from app.files.readers.tables.totals import totals_in_rows


def with_numbers_rejoined(grid: Grid, known: Known | None, notes: list[str]) -> Grid:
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
            raise UndecidedError(grid.fault(0, "unknown_layout", message, "Add a header."))
        if is_count(ids) or known.share_of(ids) >= 0.5:
            return grid
    notes.append("took each line for one number")
    return grid.column(0).holding(lines)


def values_of_nodes(grid: Grid, known: Known) -> list[Table] | None:
    """One value for each node, perhaps after its id and name, in a column or in a row."""
    if grid.height <= 2 < grid.width and all(map(is_value, grid.cells[-1, 1:])):
        is_by_row = grid.height == 1 or grid.width > 3 or is_value(grid.cells[1, 0])
        grid = grid.transposed() if is_by_row else grid
    elif grid.height == 1 and all(map(is_value, grid.cells[0])):
        grid = grid.transposed()
    header = None
    if grid.height > 1 and not is_value(grid.cells[0, -1]):
        header, grid = grid.row(0).texts[-1], grid.part(slice(1, None))
    if grid.width > 3 or (grid.width == 3 and is_number(grid.cells[0, 1])):
        return None
    if not any(map(is_number_or_time, grid.cells[:50, -1])):
        return None
    layout: Layout = "value" if grid.cells.size == 1 else "nodes"
    table = Table(layout, grid, header=header, guess=guess_from(header or ""))
    if grid.width > 1:
        grid = grid.part(~totals_in_rows([grid.column(0)], grid, known, table.notes, table.doubts))
        table.keys = {"id": grid.column(0)}
    table.values = grid.column(-1)
    if grid.width < 3:
        return [table]
    names = Guess("name", WEAK, "it holds words beside the ids")
    return [table, Table("nodes", grid.column(1), table.keys, guess=names, has_numbers=False)]


def flags_in_order(line: Grid, known: Known) -> list[Table] | None:
    """A yes or no for each node. None if the cells rather name nodes."""
    column = line if line.width == 1 else line.transposed()
    flags = column.part(slice(int(truth_of(column.texts[0]) is None), None))
    are_ids = len(flags.distinct) == flags.height and known.share_of(flags.texts) == 1
    if not flags.height or are_ids or None in map(truth_of, flags.texts):
        return None
    return [Table("nodes", flags, has_numbers=False)]


def guess_from(header: str) -> Guess | None:
    if strength := handling_time_in(header):
        return Guess("handling_time", strength)
    if setting := setting_named(header):
        return Guess(setting, NAMED)
    meaning, handling = meaning_of(header), handling_cost_in(header)
    # Among cost factors, a cost for each unit can be that of carrying it.
    if handling is not None and meaning.tags & {"handling", "hub"} and not factor_named(header):
        return Guess("handling_cost", handling)
    if meaning.kind == "fixed_cost" or meaning.kind == "capacity":
        return Guess(meaning.kind, meaning.strength)
    return Guess(factor, NAMED) if (factor := factor_named(header)) else None
