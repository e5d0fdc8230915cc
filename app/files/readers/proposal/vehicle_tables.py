"""The columns of a table of vehicles, and the legs that its rows serve."""

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.guess import NAMED, WEAK, Guess, left_out, stated
from app.files.readers.evidence.vehicle_words import (
    names_vehicles,
    vehicle_figure_in,
    vehicle_kind_in,
)
from app.files.readers.evidence.words import says
from app.files.readers.options import VEHICLE_KINDS, Role
from app.files.readers.proposal.node_figures import doubt_small_money
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.quantities import reason_against
from app.files.readers.tables.catalogues import MOST_VEHICLES, names_of
from app.files.readers.tables.frames import Column, Frame
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote, some_of

_COSTS: set[Role] = {"cost_per_distance", "cost_per_trip"}


def tables_of_vehicles(frame: Frame, named: Guess | None, proposal: Proposal) -> list[Table] | None:
    """None if it is about something else."""
    if frame.body.height > MOST_VEHICLES or not frame.body.height:
        return None
    guesses = {one: guess for one in frame.columns if (guess := _guess_for(one))}
    roles = {guess.role for guess in guesses.values()}
    labels = [one for one in frame.columns if one not in guesses and one.values.texts]
    labels = [one for one in labels if not one.values.are_numbers or one.position == 0]
    is_stated = bool(named and named.role == "vehicles") or any(
        one.stated in ("vehicle", *_COSTS) for one in frame.columns
    )
    if not labels or not (is_stated or _is_about_vehicles(frame, labels, roles)):
        return None
    key = max(labels, key=lambda one: (one.stated == "vehicle", _count_kinds(one)))
    kinds = _kinds_of_rows(frame, key, labels)
    if problem := _problem_with(frame, key, kinds, roles):
        if is_stated or not (frame.source.sheet or frame.source.part):
            proposal.findings.add(key.cells.fault(0, "missing_field", *problem, "role"))
        else:
            proposal.findings.warn(f"{frame.source} was left out. {' '.join(problem)}")
        proposal.skipped[frame.source] = "its vehicles lack a leg, a capacity or a cost"
        return []
    if idle := [name for name, kind in zip(key.cells.texts, kinds, strict=True) if not kind]:
        frame.doubts.append(f"left out {some_of(idle)}, as only trunk and spoke vehicles count")
    _doubt_one_direction(frame, key, kinds)
    rows = [row for row, kind in enumerate(kinds) if kind in VEHICLE_KINDS]
    keys: dict[Role, Grid] = {"vehicle": key.cells.holding(kinds).part(rows)}
    frame.notes.append(f"vehicle in {quote(key.name)}")
    tables = []
    for column in frame.columns:
        table = column.as_table("vehicles", keys, guesses.get(column) or reason_against(column))
        table.values = column.cells.part(rows)
        doubt_small_money(column, table)
        if column is key:
            table.guess, table.is_key = Guess("vehicle", NAMED, "it names the legs"), True
        tables += _speeds_in(column, table) if table.role == "speed" else [table]
    return frame.finished(tables)


def _guess_for(column: Column) -> Guess | None:
    if column.stated:
        return None if column.stated in ("vehicle", "vehicles") else stated(column.stated)
    return vehicle_figure_in(f"{column.header} {column.unit}") if column.values.texts else None


def _count_kinds(column: Column) -> int:
    return sum(vehicle_kind_in(text) is not None for text in column.values.texts)


def _is_about_vehicles(frame: Frame, labels: list[Column], roles: set[Role]) -> bool:
    """Lanes and depots can have a capacity and a cost per km too."""
    meanings = [one.meaning for one in frame.columns]
    has_ends = {"origin", "destination"} <= {one.meaning.end for one in labels}
    if has_ends or any(one.kind in ("lat", "x", "position") for one in meanings):
        return False
    if any(2 * _count_kinds(one) >= len(one.values.texts) for one in labels):
        is_priced = "cost_per_distance" in roles or {"capacity", *_COSTS} & roles > {"capacity"}
        is_of_places = any(one.meaning.kind in ("place", "id") for one in labels)
        if is_priced and not is_of_places:
            return True
    names = [*names_of(frame.source, frame.title), labels[0].header]
    is_of_places = labels[0].meaning.kind == "place"
    return any(map(names_vehicles, names)) and bool(roles - {"speed"}) and not is_of_places


def _kinds_of_rows(frame: Frame, key: Column, labels: list[Column]) -> list[str]:
    """`trunk`, `spoke`, `ignore`, or blank. A stated row goes before the others of its kind."""
    by_role: list[str] = []
    for row in range(frame.body.height):
        names = filter(None, (one.cells.texts[row] for one in labels))
        roles = [frame.statements.on(frame.source, name) for name in names]
        by_role.append(next((role for role in roles if role in (*VEHICLE_KINDS, "ignore")), ""))
    by_word = [vehicle_kind_in(text) or "" for text in key.cells.texts]
    return [
        role or ("ignore" if word and word in by_role else word)
        for role, word in zip(by_role, by_word, strict=True)
    ]


def _problem_with(
    frame: Frame, key: Column, kinds: list[str], roles: set[Role]
) -> tuple[str, str] | None:
    """What keeps it from being read, and the remedy."""
    if "capacity" not in roles or not roles & _COSTS:
        return (
            "Vehicles need a capacity, and a cost per distance or per trip.",
            "Add them, or give columns the roles capacity, cost_per_distance and cost_per_trip.",
        )
    if not set(kinds) & set(VEHICLE_KINDS):
        option = frame.statements.option(frame.source, key.values.texts[0], "trunk")
        return (
            "Nothing says which vehicle runs between hubs, and which to and from them.",
            f"Call them trunk and spoke, or set the option role, such as {option}.",
        )
    return None


def _doubt_one_direction(frame: Frame, key: Column, kinds: list[str]) -> None:
    names = [name for name, kind in zip(key.cells.texts, kinds, strict=True) if kind == "spoke"]
    ways = (
        "collect|pick|first|vor|ramasse|recogida",
        "distrib|deliver|last|nach|livraison|reparto",
    )
    if sum(says(way, " ".join(names)) for way in ways) == 1:
        frame.doubts.append(f"{quote(names[0])} is taken to serve both collection and distribution")


def _speeds_in(column: Column, table: Table) -> list[Table]:
    """A value for each kind of vehicle. A table of settings goes before it."""
    rows = zip(table.keys["vehicle"].texts, table.values.texts, strict=True)
    tables = []
    for (kind, text), row in {cells: row for row, cells in enumerate(rows)}.items():
        role: Role = "transfer_speed" if kind == "trunk" else "spoke_speed"
        guess = stated(role) if column.stated else Guess(role, WEAK)
        tables.append(column.as_table("value", {}, guess if text else left_out("it is empty")))
        tables[-1].values = table.values.row(row)
    return tables
