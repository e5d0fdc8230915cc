"""What a layout finds in a grid."""

from dataclasses import dataclass, field
from typing import Literal

from app.files.readers.cells.grid import Grid, Source
from app.files.readers.names.vocabulary import Guess
from app.files.readers.options import Role
from app.planning.input.faults import quote

Layout = Literal["matrix", "list", "nodes", "scenarios", "value"]


@dataclass(eq=False)
class Table:
    """One quantity: a matrix, a column or a single value.

    `keys` label its values by `origin` and `destination`, by `id`, or by `scenario`. Without them,
    values are in node order. `guess` is what its header says, until `roles.py` settles it.
    """

    layout: Layout
    values: Grid
    keys: dict[Role, Grid] = field(default_factory=dict)
    header: str | None = None
    guess: Guess | None = None
    scenario: str | None = None
    title: str = ""
    notes: list[str] = field(default_factory=list)
    # Whether its rows are all the nodes there are.
    lists_the_nodes: bool = False

    def __str__(self) -> str:
        return str(self.source) + (f", column {quote(self.header)}" if self.header else "")

    @property
    def source(self) -> Source:
        return self.values.source

    @property
    def role(self) -> Role:
        return self.guess.role if self.guess else "ignore"

    @property
    def name(self) -> str:
        """What the option role knows it by."""
        return self.header or self.source.sheet or self.source.file
