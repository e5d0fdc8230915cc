"""What the figures in a node table are: positions, costs, capacities, or none of these."""

import re

import numpy as np

from app.files.readers.evidence.guess import (
    DOUBTED,
    FAINT,
    NAMED,
    STATED,
    WEAK,
    Guess,
    left_out,
    stated,
)
from app.files.readers.evidence.handling_words import handling_cost_in
from app.files.readers.evidence.time_words import driving_time_in, handling_time_in, says_time
from app.files.readers.evidence.words import tags_of
from app.files.readers.options import POSITION_ROLES, Role
from app.files.readers.proposal.positions import (
    axis_of,
    parts_of,
    sign_by_header,
)
from app.files.readers.tables.frames import Column, Frame
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote


def guesses_in(frame: Frame, named: Guess | None) -> dict[int, Guess]:
    """For the columns of figures."""
    is_of_handling = "handling" in tags_of(f"{frame.source.name} {frame.title}")
    guesses = {
        column.position: guess
        for column in frame.columns
        if (
            guess := _handling_time(column, named, is_of_handling)
            or _handling_cost(column, named, is_of_handling)
            or _guess_for(column)
        )
    }
    if any(guess.role in POSITION_ROLES for guess in guesses.values()):
        return guesses
    unknown = [one for one in frame.columns if not one.stated and one.meaning.kind is None]
    degrees = [one for one in unknown if one.values.are_degrees]
    is_of_nodes = named is None or named.role in ("nodes", "candidate")
    if len(degrees) == 2 and is_of_nodes and degrees[0].position + 1 == degrees[1].position:
        if np.abs(degrees[0].values.degrees).max() > 90:
            degrees.reverse()
        evidence = "it is one of two columns that look like degrees"
        guesses[degrees[0].position] = Guess("lat", FAINT, evidence)
        guesses[degrees[1].position] = Guess("lon", FAINT, evidence)
    return guesses


def _handling_time(column: Column, named: Guess | None, is_of_handling: bool) -> Guess | None:
    name, values = f"{column.header} {column.unit}", column.values
    if column.stated or not values.texts:
        return None
    strength = handling_time_in(name)
    if strength and (values.can_be_times or (strength > FAINT and column.meaning.is_plain)):
        evidence = "its header says so" if strength > FAINT else "it is a time of handling"
        return Guess("handling_time", strength, evidence)
    if values.are_durations and column.meaning.tags == {"handling"}:
        return Guess("handling_time", WEAK, "it holds times, under a header about handling")
    is_named = bool(named and named.role == "handling_time") or is_of_handling
    if is_named and values.can_be_times and (driving_time_in(name) or FAINT) > FAINT:
        return Guess("handling_time", WEAK, "the name of its table says so")
    if named and named.role == "handling_time" and values.are_durations and not says_time(name):
        return Guess("handling_time", WEAK, "the name of its table says so")
    return None


def _handling_cost(column: Column, named: Guess | None, is_of_handling: bool) -> Guess | None:
    meaning, values = column.meaning, column.values
    if column.stated or values.are_dates or values.no_quantity == "percentages":
        return None
    strength = handling_cost_in(f"{column.header} {column.unit}")
    if strength is not None and (values.are_numbers or strength > FAINT):
        evidence = (
            "its header says so" if strength > FAINT else "it seems to be a cost for each unit"
        )
        return Guess("handling_cost", strength, evidence)
    if named and named.role == "handling_cost" and meaning.tags == {"handling"}:
        return Guess("handling_cost", WEAK, "the name of its table says so")
    if meaning.kind != "cost" or meaning.strength == DOUBTED or not values.are_numbers:
        return None
    # In a table about handling, a bare "cost" is not the fixed one.
    if named and named.role == "handling_cost":
        return Guess("handling_cost", WEAK, "the name of its table says so")
    if is_of_handling and named is None:
        return Guess("handling_cost", FAINT, "it is a cost, in a table about handling")
    return None


def doubt_small_money(column: Column, table: Table) -> None:
    if table.role in ("handling_cost", "cost_per_distance") and (
        found := re.search(
            r"(?i)(?<![a-z])(cents?|ct|pence|p(?=/))(?![a-z])", column.header + column.unit
        )
    ):
        table.doubts.append(
            f"{quote(column.name)} is in {found[0]}, and is not converted to another unit"
        )


def _guess_for(column: Column) -> Guess | None:
    meaning, values = column.meaning, column.values
    kind, pattern = meaning.kind, values.no_quantity
    if column.stated:
        return (
            None
            if column.stated in ("id", "name", "candidate", "hemisphere")
            else stated(column.stated)
        )
    # An unknown word may change the meaning.
    strength = meaning.strength if meaning.is_plain else min(meaning.strength, FAINT)
    if axis := axis_of(column):
        return Guess(axis, max(strength, WEAK))
    if values.are_dates or (values.are_words and not meaning.is_plain):
        return None
    # "Parking capacity" is about something else.
    if "other" in meaning.tags and "fixed" not in meaning.tags:
        return None
    if kind == "cost" and strength > DOUBTED and values.are_numbers:
        return Guess("fixed_cost", FAINT, "it is a cost, and none is said to be the fixed one")
    if kind != "fixed_cost" and kind != "capacity":
        return None
    # CAP is also the Italian postcode.
    is_postcode = column.header == "CAP" and all(len(text) == 5 for text in values.texts)
    is_postcode &= bool((values.numbers % 500).any())
    is_vague = strength < NAMED
    if (
        is_postcode
        or pattern == "percentages"
        or (is_vague and (pattern not in (None, "money") or not values.are_numbers))
    ):
        return left_out(
            f"its values look like {'postcodes' if is_postcode else pattern or 'no figures'}"
        )
    return Guess(kind, strength)


def complete_positions(frame: Frame, tables: dict[int, Table]) -> None:
    for at, table in list(tables.items()):
        if tables[at] is table:
            for name, part in parts_of(frame, frame.columns[at], table.role).items():
                role: Role = "hemisphere" if name == "hemisphere" else table.role
                guess = Guess(role, WEAK, f"it completes {quote(frame.columns[at].name)}")
                table.parts[name] = part.cells
                tables[part.position] = part.as_table("nodes", table.keys, guess)
                tables[part.position].is_key = True
            sign_by_header(frame.columns[at], table)
    exact = {
        table.role
        for at, table in tables.items()
        if frame.columns[at].values.are_degrees and table.is_read
    }
    for at, table in tables.items():
        if (
            table.role in exact
            and table.is_read
            and frame.columns[at].values.are_whole
            and table.strength < STATED
        ):
            table.guess = left_out("another column has the degrees with their fractions")
