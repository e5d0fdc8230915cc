"""What the other columns of a list can be, by their headers and their values together."""

import math
from itertools import permutations

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.guess import (
    DOUBTED,
    FAINT,
    NAMED,
    NO_EVIDENCE,
    WEAK,
    Guess,
    left_out,
    stated,
)
from app.files.readers.evidence.headers import Kind
from app.files.readers.evidence.time_words import driving_time_in, names_a_promise
from app.files.readers.evidence.values import Values, numbers_in, unlikeness_to_distances
from app.files.readers.evidence.words import words_of
from app.files.readers.options import Role
from app.files.readers.tables.frames import Column
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote
from app.planning.input.fields import LARGEST_NUMBER

_HOLDS: dict[Kind, str] = {
    "days": "a lead time", "price": "money", "rate": "a rate", "cost": "a cost", "time": "a time",
    "date": "a date", "id": "an id", "code": "a code", "postcode": "a postcode", "name": "a name",
    "place": "a place", "region": "a region", "quantity": "a quantity", "distance": "a distance",
    "lat": "a position", "lon": "a position", "x": "a position", "y": "a position",
    "other": "another measure", "fixed_cost": "a fixed cost", "capacity": "a capacity",
}  # fmt: skip
# More pairs than these break the triangle inequality in no table of distances.
_UNLIKE_DISTANCES = 0.25
_LONG_RUN = 6


def reason_against(column: Column) -> Guess:
    """For a column that has no role."""
    values, kind = column.values, column.meaning.kind
    if not values.texts:
        return left_out("it is empty")
    if values.are_words:
        return left_out("it holds text")
    if kind in _HOLDS and not values.are_dates:
        return left_out(f"its header names {_HOLDS[kind]}")
    if pattern := values.no_quantity or values.hardly_a_quantity:
        return left_out(f"its values look like {pattern}")
    return left_out(NO_EVIDENCE)


def tables_of(
    columns: list[Column], ends: list[Column], keys: dict[Role, Grid]
) -> dict[int, Table]:
    tables = {one.position: one.as_table("list", keys, _guess_for(one, ends)) for one in columns}
    of_scenarios = [one for one in columns if (one.stated or one.meaning.kind) == "scenario"]
    for column in of_scenarios:
        table = tables[column.position]
        table.guess, table.scenario = Guess("demand", NAMED), column.name
    for column in columns:
        table, pattern = tables[column.position], column.values.no_quantity
        table.is_open = len(column.header) == 1 and not column.stated and table.strength < NAMED
        if (
            table.role == "demand"
            and table.strength > DOUBTED
            and pattern
            and len(column.values.texts) >= _LONG_RUN
            and not column.stated
        ):
            table.doubts.append(f"the demand under {quote(column.name)} looks like {pattern}")
    if not _add_the_way_back(columns, tables, keys):
        _prefer_their_total(columns, tables)
    numeric = [
        one
        for one in columns
        if tables[one.position].guess is None or tables[one.position].strength == DOUBTED
    ]
    # Beside a sound column, a doubted one is no flow.
    if len(numeric) == 2 and numeric[0].values.no_quantity and not numeric[1].values.no_quantity:
        numeric = [] if len(numeric[0].values.texts) >= _LONG_RUN else numeric
    if len(numeric) == 2 and not any(column.header for column in columns):
        _name_flow_and_distance([tables[one.position] for one in numeric])
    return tables


def _guess_for(column: Column, ends: list[Column]) -> Guess | None:
    """None where nothing speaks for or against it."""
    meaning, values = column.meaning, column.values
    kind, strength = meaning.kind, meaning.strength
    if column.stated:
        return stated(column.stated)
    if timed := _guess_for_times(column):
        return timed
    if not values.are_numbers:
        has_digits = any(text[:1].isdigit() for text in values.texts) and not values.are_dates
        # Faulty figures must not let another column, or a count of the rows, take their place.
        if kind == "quantity" and strength >= WEAK and has_digits and meaning.is_plain:
            return Guess("demand", strength)
        if kind == "distance" and (has_digits or (values.texts and meaning.is_plain)):
            return Guess("distance", strength)
        is_named = kind == "quantity" and strength == NAMED and meaning.is_plain
        return Guess("demand", DOUBTED) if is_named else reason_against(column)
    if kind == "probability" or kind == "distance":
        return Guess(kind, strength if meaning.is_plain else min(strength, WEAK))
    pattern = values.no_quantity
    if kind == "quantity" or (kind == "capacity" and "flow" in meaning.tags):
        return _guess_for_a_quantity(column)
    if kind == "price" and "flow" in meaning.tags and "per" not in meaning.tags:
        return _doubted("money")
    if kind in ("cost", "time", "days", "price") and pattern in (None, "money"):
        is_far_off = kind in ("days", "price")
        role: Role = "duration" if kind == "time" else "distance"
        return Guess(role, DOUBTED if is_far_off else FAINT, reason_against(column).evidence)
    if meaning.tags == {"number"} and not (pattern or values.hardly_a_quantity):
        return _doubted("codes")
    if kind not in (None, "candidate"):
        return reason_against(column)
    if pattern:
        is_by_chance = len(values.texts) < _LONG_RUN and pattern not in ("money", "percentages")
        is_in_its_place = not column.header or "value" in meaning.tags
        return _doubted(pattern) if is_by_chance or is_in_its_place else reason_against(column)
    if values.hardly_a_quantity == "codes" and not _is_of_a_place(column, ends):
        return _doubted("codes")
    if values.hardly_a_quantity and not column.header:
        return _doubted(values.hardly_a_quantity)
    return reason_against(column) if values.hardly_a_quantity else None


def _guess_for_times(column: Column) -> Guess | None:
    name, values = f"{column.header} {column.unit}", column.values
    if not values.can_be_times:
        return None
    if names_a_promise(name):
        return Guess("max_transit_time", NAMED)
    strength = driving_time_in(name) or FAINT
    if strength > FAINT:
        return Guess("duration", strength, "its header names a time")
    is_unexplained = values.are_durations and not column.meaning.says_something
    return Guess("duration", FAINT, "its cells are times") if is_unexplained else None


def _doubted(pattern: str) -> Guess:
    return Guess("demand", DOUBTED, f"no other column can be that, though it looks like {pattern}")


def _guess_for_a_quantity(column: Column) -> Guess:
    meaning, values = column.meaning, column.values
    pattern = values.no_quantity
    is_measured = meaning.tags & {"flow", "unit", "space", "count"} or any(
        word.is_plural for word in words_of(column.header)
    )
    if not is_measured:
        # "Order" or "Pallet" may head how many, or which one.
        is_numbering = (
            values.are_distinct and len(values.texts) > 4 and values.numbers.min() >= 1000
        )
        pattern = pattern or values.hardly_a_quantity or ("codes" if is_numbering else None)
    if (
        pattern
        and meaning.strength < NAMED
        and (not is_measured or pattern in ("money", "percentages"))
    ):
        is_by_chance = len(values.texts) < _LONG_RUN or pattern == "money" or not values.no_quantity
        return _doubted(pattern) if is_by_chance else left_out(f"its values look like {pattern}")
    if meaning.strength == DOUBTED:
        return Guess("demand", DOUBTED, "no other column can be that, though its header is unclear")
    return Guess("demand", meaning.strength)


def _is_of_a_place(column: Column, ends: list[Column]) -> bool:
    """As a postcode is."""
    return any(
        column.values.follow_from(end.values) and not end.values.are_distinct for end in ends
    )


def _add_the_way_back(
    columns: list[Column], tables: dict[int, Table], keys: dict[Role, Grid]
) -> bool:
    """For `Tonnes A to B` beside `Tonnes B to A`, or `Pallets` beside `Return pallets`."""
    rivals = [one for one in columns if tables[one.position].role == "demand" and not one.stated]
    words = {one: [word.text for word in words_of(one.header)] for one in rivals[:10]}
    for there, back in permutations(words, 2):
        is_turned = words[there] < words[back] and sorted(words[there]) == sorted(words[back])
        is_return = "return" in back.meaning.tags - there.meaning.tags and len(rivals) == 2
        if not (is_turned or is_return):
            continue
        pairs = set(zip(keys["origin"].texts, keys["destination"].texts, strict=True))
        if any((b, a) in pairs for a, b in pairs if a != b):
            return False
        there, back = (
            sorted((there, back), key=lambda one: one.position) if is_turned else (there, back)
        )
        tables[there.position].guess = Guess("demand", NAMED)
        table = tables[back.position]
        table.guess = Guess("demand", NAMED, f"it is the way back of {quote(there.name)}")
        table.keys = keys | {"origin": keys["destination"], "destination": keys["origin"]}
        table.is_guessed = table.is_way_back = True
        return True
    return False


def _prefer_their_total(columns: list[Column], tables: dict[int, Table]) -> None:
    """Of a column for each month or product, and one that sums them up."""
    rivals = [one for one in columns if one.values.are_numbers and not one.stated]
    rivals = [
        one
        for one in rivals
        if tables[one.position].role == "demand" or not tables[one.position].guess
    ]
    if len(rivals) < 3 or any(table.scenario for table in tables.values()):
        return
    values = np.nan_to_num(numbers_in([one.values.by_row for one in rivals])).clip(
        -LARGEST_NUMBER, LARGEST_NUMBER
    )
    for k in (len(rivals) - 1, 0):
        if values[k].any() and np.allclose(2 * values[k], values.sum(axis=0), 1e-3):
            for column in rivals:
                tables[column.position].guess = left_out(f"{quote(rivals[k].name)} includes it")
            tables[rivals[k].position].guess = Guess("demand", WEAK, "it sums up the other columns")
            tables[rivals[k].position].is_guessed = True
            return


def _name_flow_and_distance(tables: list[Table]) -> None:
    """Four columns without a header have the flow and then the distance, as CAB's do."""
    first, second = map(unlikeness_of, tables)
    is_uniform = len(Values(tables[0].values).shown(4)) < 4
    if 2 * first < second > _UNLIKE_DISTANCES > first and not is_uniform:
        tables, second, evidence = tables[::-1], first, "the third column looks like distances"
    else:
        evidence = "a list without a header has the flow and then the distance"
    if math.isfinite(second):
        tables[0].guess = Guess("demand", FAINT, evidence)
        tables[1].guess = Guess("distance", WEAK if second < _UNLIKE_DISTANCES else FAINT, evidence)
        tables[1].is_guessed = True


def unlikeness_of(table: Table) -> float:
    """To a table of distances, judged on its first nodes."""
    if not table.keys:
        return unlikeness_to_distances(numbers_in(table.values.cells[:30, :30].tolist()))
    origins, destinations = table.keys["origin"], table.keys["destination"]
    nodes = list(dict.fromkeys([*origins.distinct[:30], *destinations.distinct[:30]]))[:30]
    index = {node: k for k, node in enumerate(nodes)}
    rows, columns = (
        np.array([index.get(text, -1) for text in one.texts]) for one in (origins, destinations)
    )
    matrix = np.full((len(nodes), len(nodes)), np.nan)
    if table.layout == "matrix":
        cells = table.values.cells[rows >= 0][:, columns >= 0]
        matrix[np.ix_(rows[rows >= 0], columns[columns >= 0])] = numbers_in(cells.tolist())
    else:
        at = np.flatnonzero((rows >= 0) & (columns >= 0))[:10_000]
        matrix[rows[at], columns[at]] = numbers_in(table.values.cells[at].tolist()).ravel()
    return unlikeness_to_distances(matrix)


def looks_like_distances(table: Table) -> bool:
    return unlikeness_of(table) < _UNLIKE_DISTANCES
