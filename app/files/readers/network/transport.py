"""The vehicles and the direct shipments of a model."""

import math
from collections import defaultdict

from app.files.readers.cells.numbers import Numbers
from app.files.readers.cells.speeds import length_spelt
from app.files.readers.evidence.words import words_of
from app.files.readers.findings import Findings
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote
from app.planning.input.fields import LARGEST_NUMBER


def vehicles_of(
    tables: list[Table], numbers: Numbers, distance_unit: str | None, findings: Findings
) -> dict[str, dict[str, float]]:
    """As in a request. A row without any figure is no vehicle."""
    vehicles: dict[str, dict[str, float]] = defaultdict(dict)
    first: dict[str, tuple[Table, int]] = {}
    for table in tables:
        if table.layout != "vehicles":
            continue
        _compare_lengths(table, distance_unit, findings)
        values = numbers.read(table.values, table.role).ravel().tolist()
        for row, (kind, value) in enumerate(zip(table.keys["vehicle"].texts, values, strict=True)):
            if not table.values.filled[row, 0] or table.values.texts[row] == "-":
                continue
            first.setdefault(kind, (table, row))
            earlier = vehicles[kind].setdefault(table.role, value)
            if earlier < value or earlier > value:
                message = (
                    f"The {kind} vehicle has the {table.role} {earlier:g}, and also {value:g}."
                )
                remedy = f"Keep one, or choose it with the option role, as NAME={kind}."
                findings.add(table.values.fault(row, "repeated_id", message, remedy, "role"))
            if table.role == "capacity" and value < 1 / LARGEST_NUMBER:
                message, remedy = f"The {kind} vehicle holds nothing.", "Give a capacity above 0."
                findings.add(table.values.fault(row, "out_of_range", message, remedy))
    for kind, vehicle in vehicles.items():
        table, row = first[kind]
        if "capacity" not in vehicle or len(vehicle) == 1:
            message = (
                f"The {kind} vehicle has no {'cost' if 'capacity' in vehicle else 'capacity'}."
            )
            findings.add(table.keys["vehicle"].fault(row, "missing_field", message, "Give it one."))
        elif "cost_per_distance" not in vehicle:
            vehicle["cost_per_distance"] = 0.0
            findings.warn(f"{table.source}: the {kind} vehicle costs nothing per distance.")
    return dict(vehicles)


def _compare_lengths(table: Table, distance_unit: str | None, findings: Findings) -> None:
    lengths = {length_spelt(word.text) for word in words_of(f"{table.header} {table.unit}")}
    wanted = length_spelt(distance_unit or "")
    if table.role == "cost_per_distance" and wanted and lengths - {None, wanted}:
        findings.warn(
            f"{table} is for another unit than {quote(distance_unit)}, which the distances are in. "
            "Nothing is converted."
        )


def direct_of(tables: list[Table], numbers: Numbers, findings: Findings) -> dict[str, float]:
    """As in a request. Empty without a factor."""
    given = {
        one.role.removeprefix("direct_"): one for one in tables if one.role.startswith("direct_")
    }
    values = {name: numbers.read(one.values, one.role).item() for name, one in given.items()}
    if given and "factor" not in given:
        findings.warn(f"{given['min_demand']} has no effect without a direct_factor.")
        return {}
    return {name: value for name, value in values.items() if not math.isnan(value)}
