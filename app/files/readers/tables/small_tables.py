"""Cost factors, and lists of one value for each node."""

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, is_value
from app.files.readers.evidence.factor_names import factor_named
from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess, left_out, stated
from app.files.readers.evidence.handling_words import handling_cost_in
from app.files.readers.evidence.headers import meaning_of
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.evidence.words import tags_of, truth_of, words_of
from app.files.readers.options import FACTOR_ROLES, Role
from app.files.readers.tables.labelled_matrices import is_count
from app.files.readers.tables.matrices import UndecidedError
from app.files.readers.tables.table import Layout, Table
from app.files.readers.tables.totals import totals_in_rows
from app.planning.input.faults import quote

_MOST_SETTINGS = 30
# A name and a value, and perhaps a symbol, a unit and a remark.
_MOST_FIELDS = 5


def cost_factors(grid: Grid, title: str, statements: StatedRoles) -> list[Table] | None:
    """Names beside their values, or above them. `title` is all that names the table."""
    for turned in (grid, grid.transposed()):
        if not 2 <= turned.width <= _MOST_FIELDS or turned.height > _MOST_SETTINGS:
            continue
        figures = [
            j for j in range(turned.width) if any(map(_is_amount, turned.column(j).texts[-3:]))
        ]
        if len(figures) != 1 or figures[0] == 0:
            continue
        j, names = figures[0], turned.column(0).texts
        rows = [i for i in range(turned.height) if _is_amount(turned.row(i).texts[j])]
        roles = {i: _factor_in(turned.row(i).texts, j) for i in rows}
        header = " ".join(turned.row(0).texts) if rows[0] else ""
        is_announced = "factor" in tags_of(f"{title} {header}") or any(
            statements.peek(grid.source, names[i]) in FACTOR_ROLES for i in rows
        )
        count = len(set(roles.values()) - {None})
        # Alpha and Delta can be nodes.
        is_keyed = any(meaning_of(text).kind == "id" for text in turned.row(0).texts)
        beside = set(turned.part(columns=slice(1, j)).texts) - {""}
        is_of_nodes = (is_keyed and count < 3) or len({*names}) < len(names) or beside & {*names}
        are_most = 2 * sum(map(bool, roles.values())) > len(rows)
        if not is_of_nodes and (are_most or (is_announced and (count or len(rows) <= 3))):
            return _factor_tables(turned, j, roles, statements)
    return None


def _is_amount(text: str) -> bool:
    return is_number(text.removesuffix("%").strip())


def _factor_in(texts: list[str], j: int) -> Role | None:
    return next(filter(None, map(factor_named, texts[:j])), None)


def _factor_tables(
    grid: Grid, j: int, roles: dict[int, Role | None], statements: StatedRoles
) -> list[Table]:
    names, tables = grid.column(0).texts, []
    lacking = [role for role in FACTOR_ROLES if role not in roles.values()]
    for i, role in roles.items():
        table = Table("value", grid.part([i], [j]), header=names[i], column=names[i])
        if given := statements.on(grid.source, names[i]):
            table.guess = stated(given)
        elif role:
            table.guess = Guess(role, NAMED, "its name says so")
            table.is_guessed = not all(word.tags for word in words_of(names[i].partition("(")[0]))
            if "discount" in names[i].lower():
                table.doubts.append(
                    f"{quote(names[i])} is taken for the share of the cost that remains between "
                    "hubs. If it is the share that is saved, set the option transfer"
                )
        elif own := _guess_from(names[i]):
            table.guess = own
        elif (
            len(roles) == 3
            and len(lacking) == 1
            and len(names[i]) > 3
            and tags_of(names[i]) <= {"factor", "cost", "price", "filler", "variable"}
        ):
            table.guess = Guess(lacking[0], FAINT, "the other two rows are the other two factors")
        else:
            table.guess, table.could_be = left_out("it names no cost factor"), lacking
        tables.append(table)
    return tables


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
    if not any(map(is_number, grid.cells[:50, -1])):
        return None
    layout: Layout = "value" if grid.cells.size == 1 else "nodes"
    table = Table(layout, grid, header=header, guess=_guess_from(header or ""))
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


def _guess_from(header: str) -> Guess | None:
    meaning, handling = meaning_of(header), handling_cost_in(header)
    # Among cost factors, a cost for each unit can be that of carrying it.
    if handling is not None and meaning.tags & {"handling", "hub"} and not factor_named(header):
        return Guess("handling_cost", handling)
    if meaning.kind == "fixed_cost" or meaning.kind == "capacity":
        return Guess(meaning.kind, meaning.strength)
    return Guess(factor, NAMED) if (factor := factor_named(header)) else None
