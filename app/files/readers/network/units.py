"""The labels of the figures: from a table of units, and else from headers that leave no doubt."""

from pydantic import ValidationError

from app.files.readers.evidence.unit_words import quantity_named, unit_in
from app.files.readers.findings import Findings
from app.files.readers.options import ImportOptions, Role
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote
from app.planning.networks.schemas import Units

_QUANTITIES: dict[Role, str] = {
    "demand": "demand",
    "distance": "distance",
    "fixed_cost": "money",
    "handling_cost": "money",
}


def units_of(tables: list[Table], options: ImportOptions, findings: Findings) -> Units | None:
    listed = {
        quantity: unit
        for table in tables
        if table.role == "units"
        for quantity, unit in _listed_in(table, findings).items()
    }
    units = {}
    for quantity, own in _in_headers(tables, options).items():
        said = sorted(filter(None, own))
        if len(said) > 1 or (
            said and unit_in(listed.get(quantity, ""), quantity) not in (None, *said)
        ):
            named = dict.fromkeys([*said, listed.get(quantity, said[0])])
            findings.warn(
                f"The {quantity} is given in {' and in '.join(named)}. Nothing is converted."
            )
        elif len(own) == 1 and said:
            units[quantity] = said[0]
    return Units(**units | listed) if units or listed else None


def compare_loads(tables: list[Table], units: Units | None, findings: Findings) -> None:
    """A truck's pallets are not the demand's parcels."""
    for table in tables:
        if table.is_of_a_catalogue and table.role == "capacity":
            own = unit_in(f"{table.header} {table.unit}".strip(), "demand")
            wanted = units and units.demand
            if own and own.casefold() != (wanted or "").casefold():
                demand = f"in {quote(wanted)}" if wanted else "taken to be so too"
                findings.warn(
                    f"{table} is in {own}, and the demand {demand}. Nothing is converted."
                )


def _listed_in(table: Table, findings: Findings) -> dict[str, str]:
    units: dict[str, str] = {}
    rows = zip(table.parts["quantity"].texts, table.values.texts, strict=True)
    for row, (name, text) in enumerate(rows):
        quantity, unit = quantity_named(name), " ".join(text.split())
        if not quantity or unit in ("", "-"):
            continue
        try:
            Units.model_validate({quantity: unit})
        except ValidationError as invalid:
            message = f"The unit {quote(unit)} is not allowed. {invalid.errors()[0]['msg']}."
            findings.add(table.values.fault(row, "invalid_value", message, "Correct it."))
            continue
        if units.setdefault(quantity, unit) != unit:
            message = f"The {quantity} has two units: {quote(units[quantity])} and {quote(unit)}."
            findings.add(table.values.fault(row, "repeated_id", message, "Give it one."))
    return units


def _in_headers(tables: list[Table], options: ImportOptions) -> dict[str, set[str | None]]:
    """None for a table that does not say. An option that scales a figure changes its unit."""
    is_scaled = {
        "demand": options.normalise_demand,
        "distance": options.distance_scale not in (None, 1),
        "money": options.fixed_cost_scale != 1,
    }
    found: dict[str, set[str | None]] = {}
    for table in tables:
        if (quantity := _QUANTITIES.get(table.role)) and not is_scaled[quantity]:
            found.setdefault(quantity, set()).add(unit_in(table.header or "", quantity))
    return found
