"""Tables with one thing in each column: lists of pairs, nodes and scenarios."""

from collections.abc import Sequence

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, is_value
from app.files.readers.names.stated_roles import StatedRoles
from app.files.readers.names.vocabulary import NAMED, STATED, WEAK, Guess, role_of_column
from app.files.readers.options import FACTOR_ROLES, NODE_ROLES, POSITION_ROLES, Role
from app.files.readers.tables.table import Layout, Table
from app.files.readers.tables.titles_and_totals import ends_in_sums, totals_among
from app.planning.input.faults import BadInputError, quote

Guesses = list[Guess | None]

# A wider header is that of a matrix.
_MOST_COLUMNS = 200
_KEYS: dict[Layout, tuple[Role, ...]] = {
    "list": ("origin", "destination", "scenario"),
    "nodes": ("id",),
    "scenarios": ("scenario",),
}


def with_header(grid: Grid, statements: StatedRoles) -> list[Table] | None:
    """If the first row names its columns."""
    headers = grid.row(0).texts
    if grid.width > _MOST_COLUMNS or 2 * sum(map(is_number, headers)) >= len(headers):
        return None
    guesses = [_guess(grid, header, statements) for header in headers]
    roles = {guess.role for guess in guesses if guess}
    if "origin" in roles and "destination" not in roles and "d" in map(str.lower, headers):
        guesses[[header.lower() for header in headers].index("d")] = Guess("destination", WEAK)
        roles.add("destination")
    if {"origin", "destination"} <= roles:
        return _tables("list", grid, guesses)
    if "probability" in roles and roles & {"scenario", "name", "id"} and len(headers) <= 4:
        names = next(role for role in ("scenario", "name", "id") if role in roles)
        keyed = [Guess("scenario", NAMED) if one and one.role == names else one for one in guesses]
        return _tables("scenarios", grid, keyed)
    # A lone x or y may as well be a node of a matrix.
    is_matrix = grid.height >= grid.width > 3 and roles <= {"id", "name", "x", "y"} != {"x", "y"}
    is_matrix = is_matrix and grid.height <= grid.width + 1 and not {"x", "y"} <= roles
    if is_matrix or not (roles & {"id", *NODE_ROLES} - {"x", "y"} or {"x", "y"} <= roles):
        return None
    return _node_tables(grid, guesses)


def _guess(grid: Grid, header: str, statements: StatedRoles) -> Guess | None:
    stated = statements.on_column(grid.source, header) if header else None
    # A file and a column of it may share a name.
    if stated and stated != "nodes":
        return Guess(stated, STATED)
    return role_of_column(header)


def _node_tables(grid: Grid, guesses: Guesses) -> list[Table]:
    headers = grid.row(0).texts
    guesses = [
        Guess("fixed_cost", WEAK) if one == ("distance", WEAK) and "cost" in text.lower() else one
        for text, one in zip(headers, guesses, strict=True)
    ]
    roles = [guess.role if guess else None for guess in guesses]
    if "id" not in roles and "name" in roles:
        guesses[_strongest("name", grid, guesses)] = Guess("id", NAMED)
    elif "id" not in roles and roles[0] not in (*NODE_ROLES, "ignore"):
        guesses[0] = Guess("id", WEAK)
    tables = _tables("nodes", grid, guesses)
    if not tables:
        ids = _without_totals(grid.part(slice(1, None)), [0], [])
        tables = [Table("nodes", ids, {"id": ids}, headers[0], Guess("id", NAMED))]
    for table in tables:
        table.lists_the_nodes = table.role in (*POSITION_ROLES, "name", "id")
    return tables


def _tables(layout: Layout, grid: Grid, guesses: Guesses) -> list[Table]:
    headers, body, notes = grid.row(0).texts, grid.part(slice(1, None)), list[str]()
    roles = {guess.role for guess in guesses if guess}
    keys = {role: _strongest(role, grid, guesses) for role in _KEYS[layout] if role in roles}
    if grid.source.delimiter:
        _refuse_cells_past_the_header(grid)
    body = _without_totals(body, list(keys.values()), notes)
    notes += [f"{role} in {quote(headers[j] or 'the first column')}" for role, j in keys.items()]
    labels = {role: body.column(j) for role, j in keys.items()}
    return [
        Table(layout, body.column(j), labels, headers[j] or None, guesses[j], notes=list(notes))
        for j in range(grid.width)
        if j not in keys.values() and (headers[j] or j > max(keys.values(), default=0))
    ]


def _strongest(role: Role, grid: Grid, guesses: Guesses) -> int:
    rivals = {j: guess.strength for j, guess in enumerate(guesses) if guess and guess.role == role}
    first, *others = [j for j, strength in rivals.items() if strength == max(rivals.values())]
    if others and role not in ("id", "name"):
        names = [grid.row(0).texts[j] for j in (first, others[0])]
        message = f"Both {quote(names[0])} and {quote(names[1])} can be the {role}."
        remedy = f"Set the option role to {quote(f'{names[0]}={role}')}, or rename one."
        raise BadInputError(grid.fault(others[0], "ambiguous_role", message, remedy, "role"))
    return first


def _refuse_cells_past_the_header(grid: Grid) -> None:
    """They mean that a delimiter within a cell has shifted the row."""
    beyond = grid.part(columns=slice(np.flatnonzero(grid.filled[0])[-1] + 1, None))
    if beyond.width:
        message = "This row has more cells than the header."
        remedy = f"Put quotes around cells that hold {quote(grid.source.delimiter)}."
        first = int(beyond.filled.argmax())
        raise BadInputError(beyond.fault(first, "wrong_shape", message, remedy))


def _without_totals(body: Grid, keys: Sequence[int], notes: list[str]) -> Grid:
    if not keys or not body.height:
        return body
    is_total = np.any([totals_among(body.column(j)) for j in keys], axis=0)
    last = body.row(-1)
    if not last.filled[0, list(keys)].all() and not is_total[-1]:
        others = [j for j in range(body.width) if j not in keys and is_number(last.cells[0, j])]
        is_total[-1] = (
            totals_among(last).any()
            or "SUM" in last.texts
            or any(ends_in_sums(body.part(~is_total, [j])) for j in others)
        )
    if not is_total.any():
        return body
    notes.append(f"skipped the totals in row {body.rows[is_total.argmax()] + 1}")
    if is_total.sum() > 1:
        notes[-1] += f" and {is_total.sum() - 1:,} more"
    return body.part(~is_total)


def cost_factors(grid: Grid) -> list[Table] | None:
    """Names beside their values, or above them."""
    for turned in (grid, grid.transposed()):
        if turned.width != 2 or turned.height > 20:
            continue
        names = turned.column(0).texts
        rows = [i for i in range(turned.height) if i or is_value(turned.cells[0, 1])]
        guesses = {i: role_of_column(names[i]) for i in rows}
        if 2 * sum(bool(one and one.role in FACTOR_ROLES) for one in guesses.values()) > len(rows):
            return [
                Table("value", turned.part([i], [1]), header=names[i], guess=guess)
                for i, guess in guesses.items()
            ]
    return None


def without_header(grid: Grid, is_of_nodes: bool) -> list[Table] | None:
    """One value for each node, perhaps after its id and name; or a list of pairs, as CAB's is."""
    if is_of_nodes or min(grid.height, grid.width) == 1:
        return _values_of_nodes(grid)
    if grid.width not in (3, 4) or not grid.filled[:, :2].all():
        return None
    has_header = not any(map(is_value, grid.cells[0, 2:])) and grid.height > 1
    body = grid.part(slice(int(has_header), None))
    ends = [set(body.column(j).texts) for j in (0, 1)]
    labels = ends[0] | ends[1]
    if any(is_number(one) and not one.isdecimal() for one in labels):
        return None
    is_complete = len(labels) ** 2 == body.height == len({*map(tuple, body.cells[:5, :2].tolist())})
    are_words = all(not any(map(is_value, end)) for end in ends)
    if not (body.height > grid.width + 1 or are_words or (is_complete and grid.width == 4)):
        return None
    keys: dict[Role, Grid] = {"origin": body.column(0), "destination": body.column(1)}
    guesses: Guesses = [Guess("demand", NAMED), Guess("distance", NAMED)]
    headers: Sequence[str | None] = [None, None]
    if has_header:
        headers = grid.row(0).texts[2:]
        guesses = [role_of_column(header or "") for header in headers]
    elif grid.width == 3:
        guesses = [None]
    note = "took the first two columns for origin and destination"
    return [
        Table("list", body.column(2 + k), keys, headers[k], guess, notes=[note])
        for k, guess in enumerate(guesses)
    ]


def _values_of_nodes(grid: Grid) -> list[Table] | None:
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
    notes: list[str] = []
    grid = _without_totals(grid, [0] if grid.width > 1 else [], notes)
    keys: dict[Role, Grid] = {"id": grid.column(0)} if grid.width > 1 else {}
    layout: Layout = "value" if grid.cells.size == 1 else "nodes"
    guess = role_of_column(header) if header else None
    tables = [Table(layout, grid.column(-1), keys, header, guess, notes=notes)]
    if grid.width == 3:
        tables.append(Table("nodes", grid.column(1), keys, guess=Guess("name", WEAK)))
    return tables
