"""A reading of the files, before it is carried out."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from app.files.readers.cells.grid import Grid, Source, text_of
from app.files.readers.evidence.guess import Guess, left_out
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.findings import Findings
from app.files.readers.options import Role
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_MOST_CANDIDATES = 12


@dataclass
class Proposal:
    """`grids` are the cells of each source, `named` is what its name says, and `skipped` why it
    gave no table.
    """

    statements: StatedRoles
    findings: Findings
    tables: list[Table] = field(default_factory=list)
    grids: dict[Source, Grid] = field(default_factory=dict)
    named: dict[Source, Guess | None] = field(default_factory=dict)
    skipped: dict[Source, str] = field(default_factory=dict)

    @property
    def read(self) -> list[Table]:
        return [table for table in self.tables if table.is_read]

    def by_source(self) -> dict[Source, list[Table]]:
        tables = defaultdict(list)
        for table in self.tables:
            tables[table.source].append(table)
        return tables

    def option(self, table: Table, role: Role) -> str:
        """What to set the option role to, for this table to get this role."""
        return self.statements.option(table.source, table.column, role)

    def ask(self, rivals: list[Table], role: Role, also: str = "") -> None:
        """Refuse, with a few values of each candidate and the option that chooses it."""
        counts, shown, options = Counter(table.source for table in rivals), [], []
        for table in rivals[:_MOST_CANDIDATES]:
            is_whole = counts[table.source] == 1 and len(counts) > 1
            name = self.statements.name_of(table.source, None if is_whole else table.column)
            shown.append(f"{quote(name)} ({_some_values(table)})")
            options.append(quote(f"{name}={role}", 600))
        more = len(rivals) - len(shown)
        kind = "tables" if len(counts) > 1 else "columns"
        message = f"{len(rivals)} {kind} can be the {role}: {', '.join(shown)}"
        message += f" and {more} more." if more else "."
        remedy = f"Choose with the option role: {' or '.join(options)}. {also}".strip()
        self.findings.add(rivals[0].values.fault(0, "ambiguous_role", message, remedy, "role"))
        for table in rivals:
            table.guess, table.could_be = left_out(f"others can be the {role} too"), [role]
            table.is_contested = True


def _some_values(table: Table) -> str:
    if table.counts_rows:
        return f"its {table.values.height:,} rows, counted"
    cells = [text_of(cell) for cell in table.values.cells.flat[:200] if cell not in ("", "0", 0)]
    return ", ".join(quote(text, 20).strip('"') for text in list(dict.fromkeys(cells))[:3]) or "0"
