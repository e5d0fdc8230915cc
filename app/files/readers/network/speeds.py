"""One speed, or one for each leg."""

import math

from app.files.readers.cells.numbers import Numbers
from app.files.readers.cells.speeds import KILOMETRES, SpeedUnit, length_spelt, speed_unit_in
from app.files.readers.findings import Findings
from app.files.readers.network.time_scale import TimeScale
from app.files.readers.options import SPEED_OF_LEG, SPEED_ROLES, Role
from app.files.readers.tables.table import Table
from app.planning.input.fields import LARGEST_NUMBER
from app.planning.networks.schemas import Speeds


def unit_of_speed(table: Table) -> SpeedUnit | None:
    names = [*table.values.texts, table.header or "", table.unit, table.title, table.source.name]
    return next(filter(None, map(speed_unit_in, names)), None)


def speed_tables(tables: list[Table]) -> dict[Role, Table]:
    """For each leg that has one, the table that names it most closely."""
    given = {table.role: table for table in tables if table.role in SPEED_ROLES}
    found = {}
    for leg, own in SPEED_OF_LEG.items():
        roles: list[Role] = [own, "speed"] if leg == "transfer" else [own, "spoke_speed", "speed"]
        if role := next((role for role in roles if role in given), None):
            found[leg] = given[role]
    return found


def speed_of(
    legs: dict[Role, Table],
    numbers: Numbers,
    scale: TimeScale,
    distance_unit: str | None,
    findings: Findings,
) -> float | Speeds | None:
    speeds = {}
    for table in dict.fromkeys(legs.values()):
        own, common = scale.seconds(table)
        value = numbers.read(table.values, table.role).item()
        speeds[table] = value * common / own * _length_factor(table, distance_unit, findings)
        if not 1 / LARGEST_NUMBER <= speeds[table] <= LARGEST_NUMBER:
            if not math.isnan(value):
                message, remedy = f"The speed {value:g} is out of range.", "Give one above 0."
                findings.add(table.values.fault(0, "out_of_range", message, remedy))
            return None
    if len(speeds) <= 1:
        return next(iter(speeds.values()), None)
    return Speeds(**{str(leg): speeds[table] for leg, table in legs.items()})


def _length_factor(table: Table, distance_unit: str | None, findings: Findings) -> float:
    unit, wanted = unit_of_speed(table), length_spelt(distance_unit or "")
    if unit is None or unit.length in (None, wanted):
        return 1.0
    if unit.length is None or wanted is None:
        findings.warn(f"{table} is in {unit.length}, and the distances are taken to be so too.")
        return 1.0
    table.notes.append(f"converted from {unit.length} to {wanted}")
    findings.warn(f"{table} is converted from {unit.length} to {wanted}, as the distances are.")
    return KILOMETRES[unit.length] / KILOMETRES[wanted]
