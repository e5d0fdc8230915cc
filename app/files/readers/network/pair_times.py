"""Driving times and promises as square matrices in node order."""

import numpy as np

from app.files.readers.cells.numbers import Numbers
from app.files.readers.findings import MOST_LISTED, Findings
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.network.pairs import Entries, distance_of, entries_with
from app.files.readers.network.time_values import Times, times_in
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError, quote
from solvers.arrays import Floats


def pair_times(table: Table, lookup: NodeLookup, numbers: Numbers, findings: Findings) -> Times:
    """Raises BadInputError with the faults of this table alone, as the import may do without it."""
    own = Findings()
    times = times_in(table, numbers.reporting_to(own), own)
    entries = entries_with(times.values, table, lookup.reporting_to(own), own)
    own.stop_on_faults()
    if table.role == "duration":
        matrix = distance_of(entries, lookup.ids, "", own)
    else:
        matrix = _promises_of(entries, lookup.ids, own)
    own.stop_on_faults()
    for warning in own.warnings:
        findings.warn(warning)
    return Times(matrix, times.unit)


def with_a_way_out(refusal: BadInputError, option: str) -> BadInputError:
    for fault in refusal.faults:
        fault.remedy += f" To do without this table, set the option role to {option}."
    return refusal


def _promises_of(entries: Entries, ids: list[str], findings: Findings) -> Floats:
    """NaN where a pair has none. A promise binds one direction only."""
    # The 0 on the diagonal of a matrix only fills the cell.
    is_filler = (entries.origin == entries.destination) & (entries.value == 0)
    table, origin, destination, value, at = entries.among(~is_filler)
    promises = np.full((len(ids), len(ids)), np.nan)
    promises[origin[::-1], destination[::-1]] = value[::-1]
    for k in np.flatnonzero(promises[origin, destination] != value)[:MOST_LISTED].tolist():
        i, j = origin[k], destination[k]
        message = (
            f"The promise from {quote(ids[i])} to {quote(ids[j])} is given as {promises[i, j]:g} "
            f"and {value[k]:g}."
        )
        findings.add(table.values.fault(at[k], "repeated_pair", message, "Keep one."))
    return promises
