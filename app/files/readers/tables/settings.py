"""Small tables of names beside their values: cost factors, speeds, a promise and the like."""

from app.files.readers.cells.durations import is_duration
from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number
from app.files.readers.cells.speeds import speed_unit_in, without_speed_unit
from app.files.readers.evidence.factor_names import factor_named
from app.files.readers.evidence.guess import FAINT, NAMED, Guess, left_out, stated
from app.files.readers.evidence.headers import meaning_of
from app.files.readers.evidence.setting_names import (
    direct_setting_named,
    names_direct,
    setting_named,
    speed_of_leg,
)
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.evidence.time_words import handling_time_in, time_unit_in
from app.files.readers.evidence.vehicle_words import (
    names_a_speed,
    vehicle_figure_in,
    vehicle_kind_in,
)
from app.files.readers.evidence.words import tags_of, words_of
from app.files.readers.options import ENDS, FACTOR_ROLES, SETTING_ROLES, Role
from app.files.readers.tables.small_tables import guess_from
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_MOST_SETTINGS = 30
# A name and a value, and perhaps a symbol, a unit and a remark.
_MOST_FIELDS = 5


def settings_in(grid: Grid, title: str, statements: StatedRoles) -> list[Table] | None:
    """Names beside their values, or above them. `title` is all that names the table.

    Empty for a form whose values are all left blank.
    """
    for turned in (grid, grid.transposed()):
        if not 2 <= turned.width <= _MOST_FIELDS or turned.height > _MOST_SETTINGS:
            continue
        turned = _with_names_first(turned)
        figures = [j for j in range(turned.width) if _ends_in_amounts(turned.column(j))]
        if not figures and _is_a_form(turned):
            return _without_amounts(turned, 1)
        # Each leg may have its speed beside its cost factor.
        speeds = [j for j in figures if j and names_a_speed(turned.row(0).texts[j])]
        if not figures or figures[0] == 0 or len(figures) > 1 + (len(speeds) == 1):
            continue
        found = [_down(turned, j, figures, title, statements) for j in figures]
        if all(found):
            return [table for tables in found for table in tables]
    return None


def _with_names_first(grid: Grid) -> Grid:
    """As the units or the values can stand before them."""
    headed = [tags_of(text) for text in grid.row(0).texts]
    if not any("value" in tags for tags in headed) or not headed[0] & {"uom", "value"}:
        return grid
    at = next((j for j, tags in enumerate(headed) if not tags & {"uom", "value"}), 0)
    return grid.part(columns=[at, *(j for j in range(grid.width) if j != at)])


def _is_amount(text: str) -> bool:
    return is_number(without_speed_unit(text.removesuffix("%").strip())) or is_duration(text)


def _ends_in_amounts(column: Grid) -> bool:
    return any(map(_is_amount, [text for text in column.texts if text][-3:]))


def _is_a_form(grid: Grid) -> bool:
    names = grid.column(0).texts[1:]
    is_headed = "value" in tags_of(grid.row(0).texts[1])
    return is_headed and 2 * sum(bool(setting_named(name)) for name in names) > len(names)


def _down(
    grid: Grid, j: int, figures: list[int], title: str, statements: StatedRoles
) -> list[Table]:
    """The settings in column j. Empty if it holds something else."""
    names, top = grid.column(0).texts, grid.row(0).texts
    rows = [i for i in range(grid.height) if _is_amount(grid.row(i).texts[j])]
    header = top[j] if rows[0] else ""
    is_titled = names_a_speed(title) and "factor" not in tags_of(f"{title} {header}")
    is_of_speeds = names_a_speed(header) or (is_titled and len(figures) == 1)
    roles = {
        i: _role_in(grid.row(i).texts[: figures[0]], title, is_of_speeds=is_of_speeds) for i in rows
    }
    vehicles = _vehicle_rows({i: names[i] for i in rows})
    roles |= {i: guess.role for i, guess in vehicles.items()}
    is_announced = "factor" in tags_of(f"{title} {' '.join(top) if rows[0] else ''}") or any(
        statements.peek(grid.source, names[i]) in (*FACTOR_ROLES, *SETTING_ROLES) for i in rows
    )
    count = len(set(roles.values()) - {None})
    # Alpha and Delta can be nodes.
    is_keyed = any(meaning_of(text).kind == "id" for text in top)
    beside = set(grid.part(columns=slice(1, figures[0])).texts) - {""}
    is_of_nodes = (is_keyed and count < 3) or len({*names}) < len(names) or beside & {*names}
    known = sum(bool(roles[i] or handling_time_in(names[i])) for i in rows)
    are_most = count > 0 and 2 * known > len(rows)
    # A list of one pair has its ends among the names.
    ends = {meaning_of(name).end for i, name in enumerate(names) if i not in rows}
    is_a_list = grid.width == 2 and {*ENDS} <= ends and all(grid.column(1).texts)
    if is_of_nodes or is_a_list or not (are_most or (is_announced and (known or len(rows) <= 3))):
        return []
    tables = _tables_of(grid, j, roles, vehicles, statements, header if len(figures) > 1 else "")
    for i, table in zip(rows, tables, strict=True):
        table.unit = _unit_beside(grid, i, figures) or header
    return tables + _without_amounts(grid, j)


def _role_in(labels: list[str], title: str, *, is_of_speeds: bool) -> Role | None:
    for label in labels:
        role = setting_named(label) or (speed_of_leg(label) if is_of_speeds else None)
        role = role or factor_named(label)
        if role := role or (direct_setting_named(label) if names_direct(title) else None):
            return role
    return None


def _vehicle_rows(names: dict[int, str]) -> dict[int, Guess]:
    """Without a capacity beside it, a `Trunk cost per km` is a cost factor."""
    found = {
        i: (kind, guess)
        for i, name in names.items()
        if (kind := vehicle_kind_in(name)) and (guess := vehicle_figure_in(name))
        if guess.role != "speed"
    }
    loaded = {kind for kind, guess in found.values() if guess.role == "capacity"}
    priced = {kind for kind, guess in found.values() if guess.role != "capacity"}
    return {i: guess for i, (kind, guess) in found.items() if kind in loaded & priced}


def _unit_beside(grid: Grid, i: int, figures: list[int]) -> str:
    """A longer text is a remark, which may mention any unit."""
    others = [text for j, text in enumerate(grid.row(i).texts) if j and j not in figures]
    short = [text for text in others if 0 < len(text.split()) <= 3]
    units = (text for text in short if time_unit_in(text) or speed_unit_in(text))
    return next(units, short[0] if short else "")


def _without_amounts(grid: Grid, j: int) -> list[Table]:
    """A setting whose value is a word must not be lost without notice."""
    guess = left_out("its value is no number")
    rows = enumerate(zip(grid.column(0).texts, grid.column(j).texts, strict=True))
    return [
        Table("value", grid.part([i], [j]), header=name, guess=guess, column=name)
        for i, (name, text) in rows
        if text not in ("", "-") and not _is_amount(text) and not (i == 0 and tags_of(text))
        if setting_named(name) or handling_time_in(name)
    ]


def _tables_of(
    grid: Grid,
    j: int,
    roles: dict[int, Role | None],
    vehicles: dict[int, Guess],
    statements: StatedRoles,
    header: str,
) -> list[Table]:
    """`header` is that of the values, where it takes this to tell them from others in the row."""
    names, tables = grid.column(0).texts, []
    lacking = [role for role in FACTOR_ROLES if role not in roles.values()]
    for i, role in roles.items():
        name = f"{names[i]} {header}".strip()
        table = Table("value", grid.part([i], [j]), header=name, column=name)
        if given := statements.on(grid.source, name):
            table.guess = stated(given)
        elif i in vehicles:
            table.layout, table.guess = "vehicles", vehicles[i]
            table.keys = {"vehicle": grid.part([i], [0]).holding([vehicle_kind_in(name) or ""])}
        elif role:
            _name(table, role, names[i])
        elif "capacity" in tags_of(name) and vehicle_kind_in(name):
            table.guess = left_out("a vehicle also needs a cost per distance or per trip")
        elif own := guess_from(name):
            table.guess = own
        elif (
            len(roles) == 3
            and len(lacking) == 1
            and len(name) > 3
            and tags_of(name) <= {"factor", "cost", "price", "filler", "variable"}
        ):
            table.guess = Guess(lacking[0], FAINT, "the other two rows are the other two factors")
        else:
            table.guess, table.could_be = left_out("it names no cost factor"), lacking
        tables.append(table)
    return tables


def _name(table: Table, role: Role, name: str) -> None:
    table.guess = Guess(role, NAMED, "its name says so")
    if role == "direct_factor":
        # A direct cost per km may be that of a truck, and not of a unit.
        table.is_guessed = "per" in tags_of(name)
    elif role in FACTOR_ROLES:
        table.is_guessed = not all(word.tags for word in words_of(name.partition("(")[0]))
    if "discount" in name.lower():
        table.doubts.append(
            f"{quote(name)} is taken for the share of the cost that remains between hubs. If it "
            "is the share that is saved, set the option transfer"
        )
