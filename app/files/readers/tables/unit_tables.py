"""A table of units: each quantity beside its label, or above it."""

from app.files.readers.cells.grid import Grid, stem_of
from app.files.readers.cells.numbers import is_number
from app.files.readers.evidence.guess import NAMED, Guess
from app.files.readers.evidence.unit_words import quantity_named, says_units
from app.files.readers.tables.table import Table
from app.planning.input.faults import some_of

# A quantity, its unit and a remark.
_MOST_FIELDS, _MOST_ROWS = 3, 20


def units_in(grid: Grid, named: Guess | None) -> Table | None:
    """A sheet called "Units" can also hold the demand, so the cells decide."""
    if max(grid.cells.shape) > _MOST_ROWS:
        return None
    source = grid.source
    is_named = says_units(source.part or source.sheet or stem_of(source.file))
    is_named |= bool(named and named.role == "units")
    found = [one for turned in (grid, grid.transposed()) if (one := _down(turned, is_named))]
    return max(found, key=lambda table: table.values.height, default=None)


def _down(grid: Grid, is_named: bool) -> Table | None:
    if not 2 <= grid.width <= _MOST_FIELDS:
        return None
    names, labels = grid.column(0).texts, grid.column(1).texts
    headers = [i for i, label in enumerate(labels) if says_units(label)]
    # "Quantity, Unit" is a header, and "demand, units" is none.
    is_headed = bool(headers) and not any(labels[: headers[0]])
    is_headed = is_headed and labels[headers[0]] != "units" * (names[headers[0]] == "demand")
    rest = range(headers[0] + 1 if is_headed else 0, grid.height)
    rows = [i for i in rest if quantity_named(names[i])]
    others = [names[i] for i in rest if rows and i > rows[0] and i not in rows and labels[i]]
    if not (rows and (is_named or is_headed)) or any(is_number(labels[i]) for i in rest):
        return None
    guess = Guess("units", NAMED, "it has quantities beside their units")
    table = Table("value", grid.part(rows, [1]), guess=guess, has_numbers=False)
    table.parts["quantity"] = grid.part(rows, [0])
    others += [names[i] for i in rest if i < rows[0] and labels[i] and is_headed]
    if others:
        table.doubts.append(
            f"left out {some_of(others)}, as only demand, distance, money and time have a unit"
        )
    return table
