"""The columns of a table of nodes, or of scenarios."""

from collections.abc import Collection

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.guess import (
    NAMED,
    STATED,
    Guess,
    left_out,
    stated,
)
from app.files.readers.evidence.headers import LABEL_KINDS
from app.files.readers.evidence.hub_words import hubs_named_in
from app.files.readers.evidence.places import Known, Places
from app.files.readers.evidence.table_names import names_candidates
from app.files.readers.evidence.words import is_total, loose_key_of
from app.files.readers.options import AXES, NODE_ROLES, POSITION_ROLES, Role
from app.files.readers.proposal import candidates
from app.files.readers.proposal.hub_columns import HubColumns
from app.files.readers.proposal.hub_tables import hub_tables
from app.files.readers.proposal.node_figures import (
    complete_positions,
    doubt_small_money,
    guesses_in,
)
from app.files.readers.proposal.node_keys import can_be_a_key, key_of_nodes, name_column
from app.files.readers.proposal.positions import (
    SIGNS,
    holds_hemispheres,
    position_labels,
)
from app.files.readers.proposal.quantities import reason_against
from app.files.readers.tables.frames import Column, Frame
from app.files.readers.tables.table import Table
from app.files.readers.tables.totals import totals_in_rows
from app.planning.input.faults import quote


def tables_of_scenarios(frame: Frame) -> list[Table] | None:
    kinds = [column.stated or column.meaning.kind for column in frame.columns]
    has_ends = sum(bool(column.meaning.end) for column in frame.columns) > 1
    names = next((kind for kind in ("scenario", "name", "id") if kind in kinds), None)
    if (
        "probability" not in kinds
        or not names
        or has_ends
        or len(kinds) > 4
        or {"lat", "x"} & {*kinds}
    ):
        return None
    at = kinds.index(names)
    labels = frame.columns[at].cells
    frame = frame.with_rows(
        ~totals_in_rows(
            [labels], frame.body, Places().apart_from(frame.source), frame.notes, frame.doubts
        )
    )
    keys: dict[Role, Grid] = {"scenario": frame.columns[at].cells}
    tables = [one.as_table("scenarios", keys, reason_against(one)) for one in frame.columns]
    tables[kinds.index("probability")].guess = Guess("probability", NAMED)
    tables[at].guess, tables[at].is_key = Guess("scenario", NAMED), True
    return frame.finished(tables)


def tables_of_nodes(
    frame: Frame, named: Guess | None, known: Known, used: Collection[str], hubs: HubColumns | None
) -> list[Table] | None:
    """None if nothing in it points to nodes."""
    guesses = guesses_in(frame, named)
    if hubs:
        guesses |= {at: one.guess for at, one in hub_tables(frame, hubs, {}).items() if one.guess}
    free = [one for one in frame.columns if one.position not in guesses]
    key, key_guess = key_of_nodes(frame, free, known, used) or (None, None)
    is_linked = bool(key and known.share_of(key.values.texts) > 0) or bool(
        key_guess and key_guess.strength == NAMED
    )
    if not (guesses or is_linked or (key and named and named.role in ("nodes", *NODE_ROLES))):
        return None
    has_positions = any(guess.role in POSITION_ROLES for guess in guesses.values())
    is_named = named and (named.role == "nodes" or named.strength >= NAMED)
    if (
        key
        and known
        and not (has_positions or is_named or any(label in known for label in key.cells.distinct))
    ):
        # It is about something else, such as products.
        return None
    if key:
        frame = _without_totals(frame, key, guesses, known)
        frame.notes.append(f"id in {quote(key.name)}")
    columns = frame.columns
    keys: dict[Role, Grid] = {"id": columns[key.position].cells} if key else {}
    tables = {at: columns[at].as_table("nodes", keys, guess) for at, guess in guesses.items()}
    tables |= hub_tables(frame, hubs, keys) if hubs else {}
    complete_positions(frame, tables)
    for at, table in tables.items():
        doubt_small_money(columns[at], table)
    if key:
        tables[key.position] = columns[key.position].as_table("nodes", keys, key_guess)
        tables[key.position].is_key = True
    free = [one for one in columns if one.position not in tables]
    aliases = [one.cells for one in free if can_be_a_key(one)]
    if name := name_column(free):
        tables[name.position] = name.as_table(
            "nodes", keys, stated("name") if name.stated else Guess("name", name.meaning.strength)
        )
    for column in free:
        tables.setdefault(column.position, _other_table(column, keys, known))
    ordered = [tables[at] for at in sorted(tables)]
    if key:
        ordered += _listed_candidates(columns[key.position], ordered, named)
        _mark_the_list_of_nodes(ordered, tables[key.position], named, aliases, used)
    return frame.finished(ordered)


def _without_totals(frame: Frame, key: Column, guesses: dict[int, Guess], known: Known) -> Frame:
    """A row with a position of its own is a place, whatever it is called."""
    axes = [at for at, guess in guesses.items() if guess.role in POSITION_ROLES]
    is_placed = frame.body.filled[:, axes].all(axis=1) & bool(axes)
    placed = {text for text in key.cells.part(is_placed).texts if not is_total(text)}
    # One without a position, in a table that has them, is as incomplete as one without a label.
    keys = [key.cells, *(frame.columns[at].cells for at in axes[:1])]
    is_sum = totals_in_rows(keys, frame.body, known.also(placed), frame.notes, frame.doubts)
    return frame.with_rows(~is_sum) if is_sum.any() else frame


def _other_table(column: Column, keys: dict[Role, Grid], known: Known) -> Table:
    if candidates.lists_candidates(column, known):
        table = candidates.listed(column.cells, Guess("candidate", NAMED))
        table.header, table.column = column.header, column.name
        return table
    if flags := candidates.flags_in(column, keys):
        flags.is_open = flags.role == "ignore" and column.values.are_truths
        hubs = hubs_named_in(column.header)
        if flags.is_open and column.values.are_numbers and hubs and hubs.role == "current_hub":
            flags.could_be.append("current_hub")
        return flags
    values = column.values
    table = column.as_table("nodes", keys, reason_against(column))
    is_open = table.is_measure and column.meaning.kind in (None, "quantity", "price", "cost")
    table.is_open = is_open or (values.are_numbers and column.meaning.kind == "capacity")
    if table.is_open and column.meaning.kind in ("cost", "capacity"):
        table.guess = left_out("its header may be about something other than a hub")
        table.could_be = ["capacity" if column.meaning.kind == "capacity" else "fixed_cost"]
    if table.is_open and column.meaning.kind != "capacity" and _may_be_per_unit(column):
        # The name of a table of fixed costs must not claim it.
        table.is_open = False
        table.guess = left_out("its header does not say that it is a cost for each unit handled")
        table.could_be = ["handling_cost", *table.could_be]
    if (
        any(holds_hemispheres(column, axis) for axis in SIGNS)
        and column.meaning.kind not in LABEL_KINDS
        and not values.are_truths
    ):
        table.could_be = ["hemisphere"]
    return table


def _may_be_per_unit(column: Column) -> bool:
    tags = column.meaning.tags
    is_money = column.meaning.kind in ("cost", "price")
    return ("handling" in tags and column.meaning.kind != "quantity") or (
        is_money and bool(tags & {"per", "variable"}) and "period" not in tags
    )


def _listed_candidates(key: Column, tables: list[Table], named: Guess | None) -> list[Table]:
    if any(table.role == "candidate" for table in tables):
        return []
    if named and named.role == "candidate":
        # The name can mean a column of flags, unless that says it is about something else.
        flags = [one for one in tables if one.could_be == ["candidate"] and one.is_open]
        has_flags = named.strength >= NAMED and len(tables) == 2 and flags
        for table in tables:
            table.is_open = bool(has_flags and table in flags)
        return [] if has_flags else [candidates.listed(key.cells, named)]
    if names_candidates(key.cells.source.name) and not (named and named.strength == STATED):
        return [candidates.listed(key.cells, Guess("candidate", NAMED, "its name says so"))]
    tags = key.meaning.tags
    is_said = "candidate" in tags or {"allowed", "place"} <= tags
    return [candidates.listed(key.cells, Guess("candidate", NAMED))] if is_said else []


def _mark_the_list_of_nodes(
    tables: list[Table], key: Table, named: Guess | None, aliases: list[Grid], used: Collection[str]
) -> None:
    roles = {table.role: table for table in tables}
    own = {loose_key_of(text) for labels in (key.values, *aliases) for text in labels.distinct}
    has_all = all(loose_key_of(label) in own for label in used)
    is_bare = key.header is not None and all(one is key or not one.column for one in tables)
    is_a_list = "name" in roles or is_bare or bool(named and named.role == "nodes" and has_all)
    if any(table.role == "candidate" and not table.column for table in tables):
        is_a_list &= has_all and bool(named and (named.strength < NAMED or not used))
    elif named and named.role in NODE_ROLES and named.role != "candidate":
        is_a_list &= "name" in roles and has_all
    key.lists_the_nodes = is_a_list or not roles.keys().isdisjoint(POSITION_ROLES)
    key.aliases = aliases
    # A list may give its ends by position alone.
    for first, second in AXES if any(", " in label for label in used) else ():
        if first in roles and second in roles:
            key.aliases.append(position_labels(roles[first].values, roles[second].values))
