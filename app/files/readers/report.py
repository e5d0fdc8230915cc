"""The report of an import."""

from typing import Any

from pydantic import BaseModel, ConfigDict

from app.planning.networks.schemas import InstanceSummary


class TableReport(BaseModel):
    """How one matrix, column or value was read."""

    model_config = ConfigDict(use_attribute_docstrings=True)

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
    """`matrix`, `list`, `nodes`, `scenarios`, `value` or `json`."""
    notes: list[str]


class ImportedInstance(InstanceSummary):
    """A stored instance, and how its files were read."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    tables: list[TableReport]
    warnings: list[str]
    """Likely mistakes, and every guess that was made."""
    model: dict[str, Any]
    """What the files say beyond the instance: scenarios, or a hub count. It is not stored. Send it
    as the `model` of a job, with what else you choose."""
