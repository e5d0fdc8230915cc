"""Driving times or speeds, handling times and the promise, all in one unit."""

import math

import numpy as np

from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.guess import NAMED, STATED
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.findings import Findings
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.network.pair_times import pair_times, with_a_way_out
from app.files.readers.network.speeds import speed_of, speed_tables, unit_of_speed
from app.files.readers.network.time_scale import TimeScale
from app.files.readers.network.time_values import Times, times_in
from app.files.readers.options import SPEED_OF_LEG, SPEED_ROLES, TIME_ROLES, ImportOptions, Role
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError
from app.planning.input.fields import LARGEST_NUMBER
from app.planning.networks.schemas import Speeds
from solvers.arrays import Floats


class Timing:
    """`left_out` has the reason for each table that turned out to be of no use."""

    def __init__(
        self,
        tables: list[Table],
        lookup: NodeLookup,
        numbers: Numbers,
        options: ImportOptions,
        listed_unit: str | None,
        statements: StatedRoles,
        findings: Findings,
    ) -> None:
        self._lookup, self._numbers, self._options = lookup, numbers, options
        self._statements, self._findings = statements, findings
        self.left_out: dict[Table, str] = {}
        self._times: dict[Table, Times] = {}
        # What is left out must have no say in the unit, so the promise comes last.
        for table in tables:
            if table.role == "duration" and options.speed is not None:
                self._leave_out(table, "the option speed gives the driving times")
            elif table.role in TIME_ROLES and table.role != "max_transit_time":
                self._read(table)
        self._legs = self._speed_tables(tables)
        has_times = bool(self._legs or options.speed or self._of("duration"))
        for table in tables:
            if table.role == "max_transit_time" and (has_times or table.strength == STATED):
                self._read(table)
            elif table.role == "max_transit_time":
                self._leave_out(table, "a promise needs driving times, or the option speed")
        units = {table: times.unit for table, times in self._times.items() if times.are_given}
        for table in self._legs.values():
            units[table] = unit.time if (unit := unit_of_speed(table)) else None
        has_options = options.speed is not None or options.handling_time is not None
        label = options.time_unit or listed_unit
        self._scale = TimeScale(units, label, findings, has_options=has_options)

    @property
    def unit(self) -> str | None:
        return self._scale.label

    def duration(self) -> Floats | None:
        return next(map(self._converted, self._of("duration")), None)

    def speed(self, distance_unit: str | None) -> float | Speeds | None:
        given = speed_of(self._legs, self._numbers, self._scale, distance_unit, self._findings)
        return self._options.speed or given

    def handling_times(self) -> dict[Table, list[float | None]]:
        """The values of each table, with None for a blank."""
        columns = {table: self._converted(table).ravel() for table in self._of("handling_time")}
        return {
            table: [None if math.isnan(value) else value for value in values.tolist()]
            for table, values in columns.items()
        }

    def promise(self, demand: Floats) -> float | list[list[float]] | None:
        """One value holds for the pairs that a table of promises lacks."""
        given = {table: self._converted(table) for table in self._of("max_transit_time")}
        for_all = next((given[one].item() for one in given if one.layout == "value"), math.nan)
        if (table := next((one for one in given if one.layout != "value"), None)) is None:
            return None if math.isnan(for_all) else float(for_all)
        promises = np.where(np.isnan(given[table]), for_all, given[table])
        if free := int(np.count_nonzero(np.isnan(promises) & (demand > 0))):
            self._findings.warn(f"{table} promises nothing for {free:,} of the pairs with demand.")
        return list(np.nan_to_num(promises, nan=LARGEST_NUMBER).tolist())

    def _of(self, role: Role) -> list[Table]:
        return [table for table in self._times if table.role == role]

    def _converted(self, table: Table) -> Floats:
        own, common = self._scale.seconds(table)
        values = self._times[table].values
        return values if own == common else (values * own / common).clip(max=LARGEST_NUMBER)

    def _read(self, table: Table) -> None:
        if table.layout not in ("matrix", "list"):
            self._times[table] = times_in(table, self._numbers, self._findings)
            return
        option = self._statements.option(table.source, table.column, "ignore")
        try:
            self._times[table] = pair_times(table, self._lookup, self._numbers, self._findings)
        except BadInputError as refusal:
            if not table.is_optional:
                raise with_a_way_out(refusal, option) from None
            fault = refusal.faults[0]
            cause = fault.message.removeprefix(str(table.source)).lstrip(":, ")
            self._leave_out(table, f"it cannot serve as the {table.role} ({cause} {fault.remedy})")
            return
        if table.role == "duration" and table.strength < NAMED and table.locations is None:
            self._findings.warn(
                f"{table} is taken for the driving times, as {table.evidence}. If that is wrong, "
                f"set the option role, such as {option}."
            )

    def _speed_tables(self, tables: list[Table]) -> dict[Role, Table]:
        legs = speed_tables(tables)
        if self._options.speed is not None:
            reason = "the option speed takes its place"
        elif durations := self._of("duration"):
            reason = f"{durations[0]} gives the driving times"
        elif lacking := [leg for leg in SPEED_OF_LEG if leg not in legs]:
            reason = f"there is no speed for {' and '.join(lacking)}"
        else:
            return legs
        for table in tables:
            if table.role in SPEED_ROLES:
                self._leave_out(table, reason)
        return {}

    def _leave_out(self, table: Table, reason: str) -> None:
        self.left_out[table] = reason
        self._findings.warn(f"{table} was left out, as {reason}.")
