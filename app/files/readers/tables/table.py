"""The unit of a proposed reading."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

from app.files.readers.cells.grid import Grid, Source
from app.files.readers.evidence.guess import FAINT, NO_EVIDENCE, Guess
from app.files.readers.evidence.words import loose_key_of
from app.files.readers.options import End, Role
from app.planning.input.faults import quote
from solvers.arrays import Floats

Layout = Literal["matrix", "list", "nodes", "scenarios", "value", "sizes", "vehicles"]
_ROWS_BY_CUSTOM = Guess("origin", FAINT, "that is the custom, and nothing says otherwise")


@dataclass(eq=False)
class Table:
    """One thing that the files hold: a matrix, a column or a single value.

    `keys` label its values by `origin` and `destination`, by `id`, by `scenario` or `date`, or by
    `size` or `vehicle`. Without them, values are in node order. `guess` is None while nothing says
    what it holds.
    """

    layout: Layout
    values: Grid
    keys: dict[Role, Grid] = field(default_factory=dict)
    header: str | None = None
    guess: Guess | None = None
    # What the option role calls it within its source. None: it is the whole source.
    column: str | None = None
    scenario: str | None = None
    title: str = ""
    # What a row of units says, or the cell beside a single value.
    unit: str = ""
    notes: list[str] = field(default_factory=list)
    # Each becomes a warning, if the table is used.
    doubts: list[str] = field(default_factory=list)
    # The roles that it is a candidate for, where it has not been given one of them.
    could_be: list[Role] = field(default_factory=list)
    # Whether the user has to choose between it and a rival.
    is_contested: bool = False
    # Whether it labels the values of other tables, and has none of its own.
    is_key: bool = False
    has_numbers: bool = True
    # Whether it is left out only for want of a name, so that the name of its table can claim it.
    is_open: bool = False
    # Whether its values can be amounts of something, whatever its header says.
    is_measure: bool = False
    # Whether its values are a 1 for each row of a list.
    counts_rows: bool = False
    # Whether it is the demand from destination to origin, beside that of the other direction.
    is_way_back: bool = False
    # Of a log: some of the days that it covers.
    days: frozenset[date] = frozenset()
    # The end of a list's flows that it gives the positions of.
    end: End | None = None
    # Whether its role is a guess that the user should hear of.
    is_guessed: bool = False
    # Whether faults only leave it out, as it came with another table or by a guess.
    is_optional: bool = False
    # Whether its rows are nodes, used or not.
    lists_the_nodes: bool = False
    # What the rows of a matrix are. Its first key is their labels.
    rows_are: Guess = _ROWS_BY_CUSTOM
    # Other labels of the same rows as its first key.
    aliases: list[Grid] = field(default_factory=list)
    # Columns that complete it: the "minutes", "seconds" and "hemisphere" of degrees, the "rule" of
    # assignments, the "quantity" of units, and the "time_unit" of each row.
    parts: dict[str, Grid] = field(default_factory=dict)
    # What a yes or a no among its rules answers.
    rule_header: str = ""
    # Of a routing engine's reply: the latitude and longitude of each row, and of each column.
    # It is empty if the reply does not give them.
    locations: tuple[Floats, ...] | None = None

    def __str__(self) -> str:
        if self.header and self.column == self.header:
            return f"{self.source}, column {quote(self.header)}"
        return str(self.source) + (f", {self.column}" if self.column else "")

    @property
    def source(self) -> Source:
        return self.values.source

    @property
    def role(self) -> Role:
        return self.guess.role if self.guess else "ignore"

    @property
    def evidence(self) -> str:
        return self.guess.evidence if self.guess else NO_EVIDENCE

    @property
    def strength(self) -> int:
        return self.guess.strength if self.guess else 0

    @cached_property
    def texts_by_node(self) -> dict[str, str]:
        """Of a column of a node table."""
        return dict(zip(map(loose_key_of, self.keys["id"].texts), self.values.texts, strict=True))

    @property
    def is_of_a_catalogue(self) -> bool:
        """Whether its rows are sizes or vehicles, whose capacities and costs are no node's own."""
        return self.layout in ("sizes", "vehicles")

    @property
    def is_read(self) -> bool:
        return self.role != "ignore" and not self.is_key
