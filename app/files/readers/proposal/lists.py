"""The columns of a list of pairs, beside its ends."""

from dataclasses import replace
from typing import cast

import numpy as np

from app.files.readers.cells.dates import day_in
from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.guess import DOUBTED, NAMED, WEAK, Guess, stated
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.words import words_of
from app.files.readers.options import ENDS, End, ImportOptions, Role
from app.files.readers.proposal import quantities
from app.files.readers.proposal.end_columns import Ends
from app.files.readers.proposal.pivots import flows_in
from app.files.readers.proposal.positions import parts_of, position_labels, sign_by_header
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.frames import Column, Frame
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote, some_of

_VOID = ("cancel", "void", "storn", "annul", "iptal", "geannuleerd", "取消")
_UNIT_HEADERS = {
    "unit",
    "uom",
    "einheit",
    "unite",
    "unidad",
    "unidade",
    "unita",
    "eenheid",
    "birim",
}


def tables_of_list(
    frame: Frame, ends: Ends, known: Known, options: ImportOptions, proposal: Proposal
) -> list[Table]:
    firsts = [min(own.axes.values()) if own.labels is None else own.labels for own in ends.values()]
    frame = flows_in(frame, firsts, known)
    keys: dict[Role, Grid] = {end: _labels_of(frame, ends, end) for end in ENDS}
    tables: dict[int, Table] = {}
    for end, own in ends.items():
        if own.labels is not None:
            tables[own.labels] = _key(frame.columns[own.labels], keys, own.guess)
            frame.notes.append(f"{end} in {quote(frame.columns[own.labels].name)}")
        tables |= _positions_of(frame, ends, end, keys[end])
    free = [column for column in frame.columns if column.position not in tables]
    for role, rivals in (("scenario", _scenario_labels(free)), ("date", _dates(free, options))):
        candidates = [_key(one, keys, Guess(cast(Role, role), NAMED)) for one in rivals]
        tables |= {one.position: table for one, table in zip(rivals, candidates, strict=True)}
        if len(rivals) > 1:
            proposal.ask(candidates, cast(Role, role))
        elif rivals:
            keys[cast(Role, role)] = rivals[0].cells
            frame.notes.append(f"{role} in {quote(rivals[0].name)}")
    free = [column for column in free if column.position not in tables]
    labels = [frame.columns[at] for at in firsts]
    tables |= quantities.tables_of(free, labels, keys)
    _note_doubts(frame, free)
    ordered = [tables[at] for at in sorted(tables)]
    ordered.append(_counted_rows(keys))
    if dated := next((one for one in frame.columns if one.values.are_dates), None):
        days = frozenset(
            filter(
                None,
                (
                    day_in(text, "day_first") or day_in(text, "month_first")
                    for text in dated.values.texts
                ),
            )
        )
        for table in ordered:
            table.days = days
    return frame.finished(ordered)


def _key(column: Column, keys: dict[Role, Grid], guess: Guess | None) -> Table:
    table = column.as_table("list", keys, stated(column.stated) if column.stated else guess)
    table.is_key = True
    return table


def _labels_of(frame: Frame, ends: Ends, end: End) -> Grid:
    own = ends[end]
    if own.labels is not None:
        return frame.columns[own.labels].cells
    axes = sorted(own.axes)
    return position_labels(*(frame.columns[own.axes[axis]].cells for axis in axes))


def _positions_of(frame: Frame, ends: Ends, end: End, labels: Grid) -> dict[int, Table]:
    """Node tables in all but name, cut down to the rows that say something new."""
    columns = {axis: frame.columns[at] for axis, at in ends[end].axes.items()}
    all_parts = {axis: parts_of(frame, column, axis) for axis, column in columns.items()}
    used = [*columns.values(), *(part for parts in all_parts.values() for part in parts.values())]
    rows = _first_rows([labels, *(one.cells for one in used)]) if used else []
    tables = {}
    for axis, column in columns.items():
        parts = all_parts[axis]
        guess = stated(axis) if column.stated else Guess(axis, WEAK)
        table = column.as_table("nodes", {"id": labels.part(rows)}, guess)
        table.values, table.end = column.cells.part(rows), end
        table.parts = {name: one.cells.part(rows) for name, one in parts.items()}
        sign_by_header(column, table)
        tables[column.position] = table
        for name, part in parts.items():
            role: Role = "hemisphere" if name == "hemisphere" else axis
            tables[part.position] = _key(
                part, {}, Guess(role, WEAK, f"it completes {quote(column.name)}")
            )
    return tables


def _first_rows(columns: list[Grid]) -> list[int]:
    """Those that have a first cell, and are like no row before them."""
    backwards = zip(*(reversed(column.texts) for column in columns), strict=True)
    first = dict(zip(backwards, reversed(range(columns[0].height)), strict=True))
    return sorted(at for cells, at in first.items() if cells[0])


def _scenario_labels(columns: list[Column]) -> list[Column]:
    """Several columns of numbers are the demand of one scenario each, and not labels."""
    found = [one for one in columns if one.stated == "scenario"] or [
        one for one in columns if one.meaning.kind == "scenario" and not one.stated
    ]
    return [] if len(found) > 1 and all(one.values.are_numbers for one in found) else found


def _dates(columns: list[Column], options: ImportOptions) -> list[Column]:
    if not options.scenarios_by:
        return []

    def has_days(column: Column) -> bool:
        values = column.values
        are_numbered = "dates" in (values.no_quantity, values.hardly_a_quantity)
        has_no_day = all(":" in text and len(text) <= 8 for text in values.texts)
        is_said = column.meaning.kind == "date" and column.meaning.strength >= NAMED
        return (
            bool(values.texts)
            and not has_no_day
            and (
                values.are_dates
                or is_said
                or (are_numbered and column.meaning.kind in (None, "date"))
            )
        )

    chosen = [one for one in columns if one.stated == "date"]
    return chosen or [one for one in columns if not one.stated and has_days(one)]


def _counted_rows(keys: dict[Role, Grid]) -> Table:
    """What the demand is if no column holds it."""
    origins = keys["origin"]
    ones = replace(origins, cells=np.broadcast_to(np.array(1.0, object), origins.cells.shape))
    guess = Guess("ignore", DOUBTED, "a column holds the demand")
    return Table("list", ones, keys, guess=guess, has_numbers=False, counts_rows=True)


def _note_doubts(frame: Frame, columns: list[Column]) -> None:
    for column in columns:
        if not column.values.are_words or column.stated:
            continue
        words = [word.text for word in words_of(column.header)]
        kinds = column.values.shown(20)
        if words[-1:] and (words[-1] in _UNIT_HEADERS or words[0] in ("uom", "unit")):
            if len({kind.lower() for kind in column.cells.distinct} - {""}) > 1:
                frame.doubts.append(
                    f"{quote(column.name)} has several units: {some_of(column.cells.distinct)}. "
                    "The figures are added up as they stand"
                )
        elif len(kinds) < 20 and (
            void := [one for one in column.cells.distinct[:50] if one.lower().startswith(_VOID)]
        ):
            frame.doubts.append(
                f"rows with {quote(void[0])} under {quote(column.name)} count like the others"
            )
