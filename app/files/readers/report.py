"""The report of an import."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from app.planning.networks.schemas import InstanceSummary


class TableReport(BaseModel):
    """How one matrix, column or value was read."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    name: str | None = None
    """What the option `role` calls it."""
    file: str
    sheet: str | None = None
    column: str | None = None
    """Its header."""
    cells: str | None = None
    """Where its values stand, such as `C3:CE83`."""
    role: str
    """As in the option `role`. `ignore` means that it was left out."""
    scenario: str | None = None
    layout: str | None = None
    """`matrix`, `list`, `nodes`, `scenarios`, `sizes`, `vehicles`, `value` or `json`."""
    notes: list[str]


class ProposedColumn(BaseModel):
    """What one column is taken for. For a matrix, that is its body, or its `rows`."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    name: str
    """What the option `role` calls it: `NAME=ROLE` changes the reading."""
    header: str | None
    cells: str | None
    """Where its values stand, such as `C3:C83`."""
    role: str
    """`ignore` means that it is left out."""
    certainty: Literal["stated", "clear", "guessed", "open"]
    """`open`: it has a rival, and nothing is read until one is chosen."""
    evidence: str
    """Why it has this role."""
    could_be: list[str]
    """Other roles that the evidence allows."""
    values: list[str]
    """A few of them."""


class SampleRow(BaseModel):
    number: int
    cells: list[str]


class ProposedTable(BaseModel):
    """A file, a sheet, or one of several tables there, and how it is proposed to be read."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    name: str
    """What the option `role` calls it."""
    file: str
    sheet: str | None
    cells: str | None
    layout: str | None
    """`matrix`, `list`, `nodes`, `scenarios`, `sizes`, `vehicles` or `value`. Null if it has none
    that is known."""
    columns: list[ProposedColumn]
    notes: list[str]
    sample_columns: list[str]
    """The letters of the columns in `sample_rows`."""
    sample_rows: list[SampleRow]
    """Its first rows as they stand in the file, with titles and header."""


class ImportedInstance(InstanceSummary):
    """A stored instance, and how its files were read."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    tables: list[TableReport]
    proposal: list[ProposedTable]
    """The same reading in full, with its evidence and sample rows."""
    warnings: list[str]
    """Likely mistakes, and every guess that was made."""
    model: dict[str, Any]
    """What the files say beyond the instance: scenarios, assignments, vehicles, a promise, direct
    shipments or a hub count. It is not stored. Send it as the `model` of a job, with what else you
    choose."""
