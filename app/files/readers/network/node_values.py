"""The values in one column of a node table."""

import math
from typing import Any

import numpy as np

from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.words import key_of, truth_of
from app.files.readers.findings import Findings
from app.files.readers.proposal.positions import SIGNS
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote
from solvers.arrays import Floats

_SIXTIETHS = {"minutes": 60, "seconds": 3600}


def values_of(table: Table, numbers: Numbers, findings: Findings) -> list[Any]:
    """None for a blank."""
    if table.role == "name":
        return [" ".join(text.split()) or None for text in table.values.texts]
    if table.role == "candidate":
        return _flags_of(table, findings)
    values = numbers.read(table.values, table.role).ravel()
    for name, share in _SIXTIETHS.items():
        if name in table.parts:
            more = np.nan_to_num(numbers.read(table.parts[name], table.role).ravel())
            values = values + np.copysign(more, values) / share
    if "hemisphere" in table.parts:
        values = _signed(values, table, findings)
    return [None if math.isnan(value) else value for value in values.tolist()]


def _flags_of(table: Table, findings: Findings) -> list[bool]:
    grid = table.values
    truths = [truth_of(text) for text in grid.texts]
    for at in np.flatnonzero(grid.filled).tolist():
        if truths[at] is None:
            message = f"{quote(grid.texts[at])} is neither yes nor no."
            findings.add(grid.fault(at, "unknown_value", message, "Write yes or no."))
    # Where only some are ticked, a blank is the opposite.
    blank = False in truths or True not in truths
    if None in truths and not blank:
        findings.warn(f"{table}: a blank is taken for no, as the others say yes.")
    elif None in truths and True in truths:
        findings.warn(f"{table}: a blank is taken for yes.")
    return [blank if truth is None else truth for truth in truths]


def _signed(degrees: Floats, table: Table, findings: Findings) -> Floats:
    sides = table.parts["hemisphere"]
    signs = {text: SIGNS[table.role].get(key_of(text)) for text in sides.distinct}
    # O is the opposite of the other letter in its column.
    others = {sign for sign in signs.values() if sign}
    signs = {
        text: -min(others) if sign == 0 and len(others) == 1 else sign
        for text, sign in signs.items()
    }
    signed = degrees.copy()
    for at, (text, value) in enumerate(zip(sides.texts, degrees.tolist(), strict=True)):
        sign = signs[text]
        if sign and not (value < 0 < sign):
            signed[at] = sign * abs(value)
        elif not math.isnan(value) and (text or value > 0):
            message = f"{quote(text)} gives no clear hemisphere for the {table.role} {value:g}."
            remedy = "Write N or S, and E or W, beside degrees without a sign."
            findings.add(sides.fault(at, "unknown_value", message, remedy))
    return signed
