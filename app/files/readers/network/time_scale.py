"""The one unit of all times in a network, and how each table's figures get there."""

from app.files.readers.cells.durations import SECONDS, unit_spelt
from app.files.readers.evidence.time_words import time_unit_in
from app.files.readers.findings import Findings
from app.files.readers.options import SPEED_ROLES, TimeUnit
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote


class TimeScale:
    """`unit` is the stated one; else the one that all tables name; else hours, if any names one.

    `units` are those that the tables name, and `label` is the stated one as it was written.
    `has_options` says whether an option gives a time, which is in hours unless a unit is stated.
    """

    def __init__(
        self,
        units: dict[Table, TimeUnit | None],
        label: str | None,
        findings: Findings,
        *,
        has_options: bool,
    ) -> None:
        self._units, self._findings = units, findings
        named: set[TimeUnit] = {unit for unit in units.values() if unit}
        named |= {"h"} if has_options else set()
        self._is_stated = label is not None
        self.unit: TimeUnit | None = None
        if label is not None:
            self.unit = unit_spelt(label.rstrip(".")) or time_unit_in(label)
        elif named:
            self.unit = named.pop() if len(named) == 1 else "h"
        self.label = label or self.unit
        self._is_binding = any(table.role == "max_transit_time" for table in units)
        if self.label is None and len({_kind_of(table) for table in units}) > 1:
            findings.warn(
                "No unit of time is named, so these are taken to have the same: "
                f"{'; '.join(map(str, units))}. Name it in the headers, or set the option "
                "time_unit."
            )

    def seconds(self, table: Table) -> tuple[int, int]:
        """In the unit of its figures, and in that of the network. Each change is reported."""
        if table not in self._units or self.label is None:
            return 1, 1
        own = self._units[table] or self._assumed_for(table)
        if own is None or own == self.unit:
            return 1, 1
        if self.unit is None:
            message = f"It is in {own}, which cannot be converted to {quote(self.label)}."
            remedy = "Set the option time_unit to s, min, h or days."
            self._findings.add(
                table.values.fault(0, "ambiguous_unit", message, remedy, "time_unit")
            )
            return 1, 1
        per = "per " * (table.role in SPEED_ROLES)
        change = f"converted from {per}{own} to {per}{self.unit}"
        table.notes.append(change)
        self._findings.warn(f"{table} is {change}, the unit of all times.")
        return SECONDS[own], SECONDS[self.unit]

    def _assumed_for(self, table: Table) -> TimeUnit | None:
        is_a_speed = table.role in SPEED_ROLES
        if self._is_stated:
            if is_a_speed and self.unit not in ("h", None):
                self._findings.warn(
                    f"{table} names no unit, and is taken for the distance per {self.unit}. "
                    "If it is per hour, add km/h or mph to its name."
                )
            return self.unit
        unit = "h" if is_a_speed else self.unit
        other = next((f"{one} is in {own}" for one, own in self._units.items() if own), None)
        message = f"It names no unit of time, and {other or 'the options are in h'}."
        remedy = "Name one in its header, such as (min) or (km/h), or set the option time_unit."
        # A wrong guess would change which networks keep the promise.
        if self._is_binding and not (is_a_speed and self.unit == "h"):
            self._findings.add(
                table.values.fault(0, "ambiguous_unit", message, remedy, "time_unit")
            )
            return None
        taken = f"per {unit}" if is_a_speed else f"in {unit}"
        self._findings.warn(f"{table} names no unit of time, and is taken to be {taken}. {remedy}")
        return unit


def _kind_of(table: Table) -> str:
    return "speed" if table.role in SPEED_ROLES else table.role
