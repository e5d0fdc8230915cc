"""Demand and distance as square matrices in node order."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.words import key_of
from app.files.readers.findings import MOST_LISTED, Findings
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote
from solvers.arrays import Floats, Indices

_MISSING_NAMED = 5


class Entries(NamedTuple):
    """The filled cells of a table. `at` is the position of each among its values."""

    table: Table
    origin: Indices
    destination: Indices
    value: Floats
    at: Indices

    def among(self, chosen: np.ndarray) -> "Entries":
        return Entries(self.table, *(column[chosen] for column in self[1:]))

    def followed_by(self, more: "Entries") -> "Entries":
        both: Iterator[Any] = map(np.concatenate, zip(self[1:], more[1:], strict=True))
        return Entries(self.table, *both)


def entries_of(table: Table, lookup: NodeLookup, numbers: Numbers, findings: Findings) -> Entries:
    grid = table.values
    values = np.ones(grid.cells.shape) if table.counts_rows else numbers.read(grid, table.role)
    return entries_with(values, table, lookup, findings)


def entries_with(values: Floats, table: Table, lookup: NodeLookup, findings: Findings) -> Entries:
    """`values` are the figures in its cells."""
    grid = table.values
    at = np.flatnonzero(~np.isnan(values))
    rows, columns = np.divmod(at, max(1, values.shape[1]))
    if not table.keys:
        origin, destination = _in_node_order(table, rows, columns, len(lookup), findings)
    else:
        once = table.layout == "matrix"
        origin = lookup.positions(table.keys["origin"], once=once)[rows]
        destination = lookup.positions(table.keys["destination"], once=once)
        destination = destination[columns if once else rows]
    if table.role == "demand" and (blanks := values.size - len(at)):
        table.notes.append(f"{blanks:,} blank {'cell is' if blanks == 1 else 'cells are'} 0")
        if table.layout == "list":
            first = grid.address(int(np.isnan(values).argmax()))
            findings.warn(
                f"{table}: no demand is given in {blanks:,} of its rows, first in {first}."
            )
    return Entries(table, origin, destination, values.ravel()[at], at)


def by_scenario(
    entries: Entries, labels: Grid | None, findings: Findings
) -> Iterator[tuple[str | None, Entries]]:
    """`labels` name the scenario of each row. None names the nominal table."""
    if labels is None:
        yield entries.table.scenario, entries
        return
    spelling: dict[str, str] = {}
    names = {text: spelling.setdefault(key_of(text), text) for text in labels.distinct}
    numbers = {name: number for number, name in enumerate(spelling.values())}
    if "" in numbers and len(numbers) > 1:
        message, remedy = "This row has no scenario, and others have.", "Name its scenario."
        findings.add(labels.fault(labels.texts.index(""), "missing_label", message, remedy))
    number = np.array([numbers[names[text]] for text in labels.texts], np.int64)[entries.at]
    order = np.argsort(number, kind="stable")
    parts = np.split(order, np.searchsorted(number[order], np.arange(1, len(numbers))))
    for name, part in zip(numbers, parts, strict=False):
        yield name or None, entries.among(part)


def _in_node_order(
    table: Table, rows: Indices, columns: Indices, size: int, findings: Findings
) -> tuple[Indices, Indices]:
    grid = table.values
    height, width = grid.cells.shape
    table.notes.append("no labels, so in node order")
    if table.role in ("distance", "duration") and height == width and size - height in (0, 1):
        counts = grid.filled.sum(axis=1)
        is_lower, is_upper = bool((columns <= rows).all()), bool((columns >= rows).all())
        is_flush_left = (rows + columns < width).all() and counts[-1] == 1 and not is_upper
        if is_flush_left and not is_lower:
            columns, is_upper = columns + rows, True
        if height == size:
            return rows, columns
        if is_lower or is_upper:
            return (rows + 1, columns) if is_lower else (rows, columns + 1)
    # A row or column that is all blank has left only a gap.
    places = [_places(places, size) for places in (grid.rows, grid.columns)]
    if places[0] is not None and places[1] is not None:
        if (height, width) != (size, size):
            findings.warn(f"{table} has blank rows or columns, which are taken for nodes.")
        return places[0][rows], places[1][columns]
    message = f"The matrix is {height:,} by {width:,}, but there are {size:,} nodes."
    remedy = "Give it a row and a column for each node, and best their ids as labels."
    findings.add(grid.fault(0, "wrong_shape", message, remedy))
    return np.zeros_like(rows), np.zeros_like(columns)


def _places(places: Indices, size: int) -> Indices | None:
    if len(places) == size:
        return np.arange(size)
    if places[-1] - places[0] + 1 == size:
        return places - int(places[0])
    return places if places[-1] + 1 == size else None


def demand_of(entries: Entries, size: int) -> Floats:
    pair = entries.origin * size + entries.destination
    return np.bincount(pair, entries.value, size * size).astype(np.float64).reshape(size, size)


def count_repeats(entries: Entries, size: int) -> int:
    pairs = np.sort(entries.origin * size + entries.destination)
    return int(np.count_nonzero(pairs[1:] == pairs[:-1]))


def distance_of(entries: Entries, ids: list[str], otherwise: str, findings: Findings) -> Floats:
    """Or the durations. `otherwise` is the way to do without this table, if there is one."""
    table, origin, destination, value, at = entries
    noun = table.role
    distance = np.full((len(ids), len(ids)), np.nan)
    first = np.unique(origin * len(ids) + destination, return_index=True)[1]
    distance[origin[first], destination[first]] = value[first]

    def between(i: int, j: int) -> str:
        return f"from {quote(ids[i])} to {quote(ids[j])}"

    def remedy(usual: str) -> tuple[str, str | None]:
        return (f"{usual}, or {otherwise}.", "role") if otherwise else (f"{usual}.", None)

    for k in np.flatnonzero(distance[origin, destination] != value)[:MOST_LISTED].tolist():
        i, j = origin[k], destination[k]
        message = f"The {noun} {between(i, j)} is given as {distance[i, j]:g} and {value[k]:g}."
        findings.add(table.values.fault(at[k], "repeated_pair", message, *remedy("Keep one")))
    for k in np.flatnonzero((origin == destination) & (value != 0))[:MOST_LISTED].tolist():
        message = f"The {noun} from {quote(ids[origin[k]])} to itself is {value[k]:g}."
        advice = "Set it to 0. If the table is misread, set the option role or labels."
        findings.add(table.values.fault(at[k], "nonzero_self_distance", message, advice))
    np.fill_diagonal(distance, 0)
    _clear_a_half_of_zeros(distance, origin)
    if (np.isnan(distance) & ~np.isnan(distance.T)).any():
        table.notes.append("one direction serves for both")
    distance = np.where(np.isnan(distance), distance.T, distance)
    if len(missing := np.argwhere(np.triu(np.isnan(distance)))):
        named = ", ".join(between(i, j) for i, j in missing[:_MISSING_NAMED].tolist())
        more = len(missing) - _MISSING_NAMED
        message = f"There is no {noun} {named}" + (f", and {more:,} more." if more > 0 else ".")
        advice, option = remedy("Give every pair, in at least one direction")
        findings.add(table.source.fault(f"missing_{noun}", message, advice, option=option))
    return distance


def _clear_a_half_of_zeros(distance: Floats, origin: Indices) -> None:
    """A triangle is often filled up with zeros. It is one in the order of the table's rows."""
    size = len(distance)
    listed, first = np.unique(origin, return_index=True)
    order = np.concatenate([listed[first.argsort()], np.setdiff1d(np.arange(size), listed)])
    written, below = distance[np.ix_(order, order)], np.tri(size, k=-1, dtype=bool)
    for half in (below, below.T):
        if not (written[half] > 0).any() and (written[half.T] > 0).any():
            written[half] = np.nan
    distance[np.ix_(order, order)] = written
