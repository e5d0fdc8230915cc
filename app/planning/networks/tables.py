"""Demand and distance tables, sent as matrices or as lists of pairs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeGuard

import numpy as np
from pydantic import TypeAdapter, ValidationError

from app.planning.input.faults import MOST_FAULTS_OF_A_KIND, Faults, quote
from app.planning.input.fields import LARGEST_NUMBER, Amount, Schema, digits_of_integer
from app.planning.input.validation import read, report
from app.planning.networks.node_ids import NodeIds
from app.planning.networks.schemas import DemandEntry, DistanceEntry, DurationEntry
from solvers.arrays import Floats

_CELL: TypeAdapter[float] = TypeAdapter(Amount, config=Schema.model_config)
_MISSING_PAIRS_NAMED = 10


def read_demand(table: object, ids: NodeIds, faults: Faults) -> Floats:
    if not _is_list_of_pairs(table):
        return read_matrix(table, len(ids), faults)
    demand = np.zeros((len(ids), len(ids)))
    for _, origin, destination, amount in _pairs(table, DemandEntry, "amount", ids, faults):
        demand[origin, destination] += amount
    return demand


def read_distance(table: object, ids: NodeIds, faults: Faults, noun: str = "distance") -> Floats:
    """Or a table of the same forms, whose `noun` is "duration"."""
    if _is_list_of_pairs(table):
        return _distance_from_pairs(table, ids, faults, noun)
    return read_lengths(table, ids, faults, noun)


def read_lengths(table: object, ids: NodeIds, faults: Faults, noun: str) -> Floats:
    """A matrix that is 0 from each node to itself."""
    lengths = read_matrix(table, len(ids), faults)
    for i in np.flatnonzero(lengths.diagonal()).tolist():
        _refuse_self_distance(ids.listed[i], lengths[i, i], faults.at(i, i), noun)
    return lengths


def read_matrix(table: object, size: int, faults: Faults) -> Floats:
    """A size × size matrix of amounts. Faulty cells are reported, and read as 0."""
    matrix = np.zeros((size, size))
    if not isinstance(table, list):
        remedy = "Give a matrix as a list of rows, or a list of origin-destination pairs."
        faults.add("wrong_type", f"Expected a list, but got {quote(table)}.", remedy)
        return matrix
    if len(table) != size:
        message = f"The matrix has {len(table)} rows, but there are {size} nodes."
        faults.add("wrong_shape", message, "Give one row for each node, in node order.")
    faulty_cells = 0
    for i, row in enumerate(table):
        if not isinstance(row, list):
            message = f"Expected a row, but got {quote(row)}."
            faults.at(i).add("wrong_type", message, "Give a list of numbers.")
            continue
        if len(row) != size:
            message = f"The row has {len(row)} entries, but there are {size} nodes."
            faults.at(i).add("wrong_shape", message, "Give one entry for each node, in node order.")
        values = _numbers(row)
        faulty = np.flatnonzero(~((values >= 0) & (values <= LARGEST_NUMBER)))
        for j in faulty[: max(0, MOST_FAULTS_OF_A_KIND - faulty_cells)].tolist():
            read_amount(row[j], faults.at(i, j))
        faulty_cells += len(faulty)
        values[faulty] = 0
        if i < size and len(row) == size:
            matrix[i] = values
    if faulty_cells > MOST_FAULTS_OF_A_KIND:
        message = f"{faulty_cells - MOST_FAULTS_OF_A_KIND:,} more cells are faulty."
        faults.add("more_faults", message, "Mend them like those listed.")
    return matrix


def _numbers(row: list[Any]) -> Floats:
    """The row as numbers, with NaN for what is none."""
    if set(map(type, row)) <= {int, float}:
        with suppress(OverflowError):
            return np.array(row, np.float64)
    return np.array([cell if _is_amount(cell) else np.nan for cell in row], np.float64)


def _is_amount(value: Any) -> bool:
    return type(value) in (int, float) and bool(0 <= value <= LARGEST_NUMBER)


def read_amount(cell: object, faults: Faults, kind: TypeAdapter[float] = _CELL) -> float:
    """A faulty one is reported, and read as 0."""
    try:
        return kind.validate_python(cell)
    except ValidationError as invalid:
        report(invalid.errors()[0], faults)
        return 0.0


def _is_list_of_pairs(table: object) -> TypeGuard[list[object]]:
    return isinstance(table, list) and (not table or isinstance(table[0], dict))


def _pairs(
    entries: Sequence[object], schema: type[Schema], value_field: str, ids: NodeIds, faults: Faults
) -> Iterator[tuple[int, int, int, float]]:
    """The position, origin, destination and value of each sound entry."""
    for position, entry in enumerate(entries):
        fields: Mapping[str, Any] = entry if isinstance(entry, dict) else {}
        origin, destination = ids.find(fields.get("origin")), ids.find(fields.get("destination"))
        value = fields.get(value_field)
        if (
            origin is not None
            and destination is not None
            and len(fields) == 3
            and _is_amount(value)
        ):
            yield position, origin, destination, fields[value_field]
            continue
        # The schema is too slow for every entry, and only explains the faulty ones.
        read(schema, entry, faults.at(position))
        for end in ("origin", "destination"):
            if isinstance(node_id := digits_of_integer(fields.get(end)), str):
                ids.require(node_id, faults.at(position, end))


def _distance_from_pairs(
    entries: Sequence[object], ids: NodeIds, faults: Faults, noun: str
) -> Floats:
    schema = DistanceEntry if noun == "distance" else DurationEntry
    distance = np.full((len(ids), len(ids)), np.nan)
    np.fill_diagonal(distance, 0)
    sound = 0
    for position, i, j, length in _pairs(entries, schema, noun, ids, faults):
        sound += 1
        earlier = distance[i, j]
        if math.isnan(earlier) or earlier == length:
            distance[i, j] = length
        elif i == j:
            _refuse_self_distance(ids.listed[i], length, faults.at(position, noun), noun)
        else:
            message = f"The {noun} {_between(ids, i, j)} is given as {earlier:g} and {length:g}."
            faults.at(position).add("repeated_pair", message, "Keep one of them.")
    distance = np.where(np.isnan(distance), distance.T, distance)

    missing = np.argwhere(np.triu(np.isnan(distance)))
    # Each faulty entry may be the one that was meant for a missing pair.
    if len(missing) > len(entries) - sound and ids.are_unique:
        named = ", ".join(_between(ids, i, j) for i, j in missing[:_MISSING_PAIRS_NAMED].tolist())
        more = len(missing) - _MISSING_PAIRS_NAMED
        message = f"There is no {noun} {named}" + (f", and {more:,} more." if more > 0 else ".")
        faults.add(f"missing_{noun}", message, "List every pair, in at least one direction.")
    return distance


def _between(ids: NodeIds, i: int, j: int) -> str:
    return f"from {quote(ids.listed[i])} to {quote(ids.listed[j])}"


def _refuse_self_distance(node_id: str, length: float, faults: Faults, noun: str) -> None:
    message = f"The {noun} from {quote(node_id)} to itself is {length:g}."
    faults.add("nonzero_self_distance", message, "Set it to 0.")
