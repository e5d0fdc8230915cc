"""Tables with one thing in each column, before it is known which."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from app.files.readers.cells.durations import unit_spelt
from app.files.readers.cells.grid import Grid, Source, letters_of
from app.files.readers.evidence.guess import Guess
from app.files.readers.evidence.headers import Meaning, meaning_of
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.evidence.values import Values
from app.files.readers.options import Role
from app.files.readers.tables.table import Layout, Table


@dataclass(eq=False)
class Column:
    """`name` is its header, or its letter where the header is missing or repeated."""

    position: int
    cells: Grid
    header: str
    unit: str
    name: str
    meaning: Meaning
    stated: Role | None

    @cached_property
    def values(self) -> Values:
        return Values(self.cells)

    def as_table(self, layout: Layout, keys: dict[Role, Grid], guess: Guess | None) -> Table:
        table = Table(layout, self.cells, keys, self.header or None, guess, self.name)
        table.has_numbers, table.unit = self.values.are_numbers, self.unit
        table.is_measure = table.has_numbers and self.values.no_quantity in (None, "money")
        return table


@dataclass(eq=False)
class Frame:
    """`headers` and `units` are blank where it has none."""

    body: Grid
    headers: list[str]
    units: list[str]
    statements: StatedRoles
    title: str = ""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def source(self) -> Source:
        return self.body.source

    @cached_property
    def columns(self) -> list[Column]:
        counts, columns = Counter(self.headers), []
        for j, (header, unit) in enumerate(zip(self.headers, self.units, strict=True)):
            letter = f"column {letters_of(int(self.body.columns[j]))}"
            name = header if header and counts[header] == 1 else letter
            stated = self.statements.on(self.source, name)
            for other in filter(None, (letter, header)):
                if not stated and self.statements.peek(self.source, other):
                    stated = self.statements.on(self.source, other)
            # A file and a column of it may share a name.
            stated = None if stated == "nodes" else stated
            cells = self.body.part(columns=slice(j, j + 1))
            columns.append(Column(j, cells, header, unit, name, meaning_of(header, unit), stated))
        return columns

    def with_rows(self, rows: Any) -> "Frame":
        return replace(self, body=self.body.part(rows))

    def with_cells(self, column: Column, cells: Any) -> "Frame":
        whole = self.body.cells.copy()
        whole[:, column.position] = cells
        return replace(self, body=replace(self.body, cells=whole))

    def finished(self, tables: list[Table]) -> list[Table]:
        """What was noted on the whole holds for each of its tables."""
        units = next(filter(_holds_time_units, self.columns), None)
        for table in tables:
            if units and table.values.height == self.body.height:
                table.parts["time_unit"] = units.cells
            table.title = self.title
            table.notes += self.notes
            table.doubts += self.doubts
        return tables


def _holds_time_units(column: Column) -> bool:
    texts = column.values.texts if "uom" in column.meaning.tags else []
    return bool(texts) and all(unit_spelt(text.rstrip(".")) for text in set(texts))
