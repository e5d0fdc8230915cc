"""The figures of a table of times, and the unit that they are in."""

import re
from typing import NamedTuple

import numpy as np

from app.files.readers.cells.durations import SECONDS, duration_in, is_clock, unit_spelt
from app.files.readers.cells.grid import stem_of
from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.time_words import says_time, time_unit_in
from app.files.readers.findings import Findings
from app.files.readers.options import TimeUnit
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote
from solvers.arrays import Floats


class Times(NamedTuple):
    """NaN for a blank. `unit` is None if nothing names one."""

    values: Floats
    unit: TimeUnit | None

    @property
    def are_given(self) -> bool:
        """0 is the same in any unit."""
        return bool((self.values > 0).any())


def times_in(table: Table, numbers: Numbers, findings: Findings) -> Times:
    """A cell's own unit goes before that of its row, and that before the header's."""
    grid, said = table.values, _unit_of(table)
    values = numbers.read(grid, table.role)
    written = {text: one.unit for text in grid.distinct if (one := duration_in(text))}
    beside = table.parts.get("time_unit")
    if not written and beside is None:
        return Times(values, said)
    _check_clocks(table, said, findings)
    rows = beside.texts if beside else [""] * values.size
    of_rows = {text: unit_spelt(text.rstrip(".")) or said for text in set(rows)}
    units = [written.get(text) or of_rows[row] for text, row in zip(grid.texts, rows, strict=True)]
    given = np.flatnonzero(values > 0).tolist()
    if len(used := {units[at] for at in given}) <= 1:
        return Times(values, next(iter(used), said))
    if None in used:
        at = next(at for at in given if units[at] is None)
        message = f"{quote(grid.texts[at])} has no unit, and other times here have."
        remedy = "Write all in one way, or name its unit in the header, such as (min)."
        findings.add(grid.fault(at, "ambiguous_unit", message, remedy))
    seconds = np.array([SECONDS[unit or "h"] for unit in units]).reshape(values.shape)
    table.notes.append("its cells have several units, and are read in h")
    return Times(values * seconds / SECONDS["h"], "h")


def _unit_of(table: Table) -> TimeUnit | None:
    source = table.source
    names = [table.title, source.part or "", source.sheet or "", stem_of(source.file)]
    # The title of a list may be about another of its columns.
    is_whole = table.layout == "matrix" or table.column is None
    names = [name for name in names if is_whole or says_time(name)]
    return next(filter(None, map(time_unit_in, [table.header or "", table.unit, *names])), None)


def _check_clocks(table: Table, said: TimeUnit | None, findings: Findings) -> None:
    grid = table.values
    if not (clocks := list(filter(is_clock, grid.distinct))):
        return
    table.notes.append("read h:mm as hours")
    short = next((one for one in clocks if one.count(":") == 1 and one.strip("0:")), None)
    names = f"{table.header or ''} {table.unit} {table.title}"
    if short and (said in ("min", "s") or re.search(r"(?i)(?<![:\w])(m+|min):s", names)):
        message = f"{quote(short)} can be hours and minutes, or minutes and seconds."
        remedy = "Head it h:mm, write it as h:mm:ss, or give plain numbers."
        findings.add(grid.fault(grid.texts.index(short), "ambiguous_unit", message, remedy))
    if table.role == "max_transit_time" and said is None:
        findings.warn(f"{table}: {quote(clocks[0])} is taken for hours, and not for a time of day.")
