"""A study's table as a file."""

from collections.abc import Iterable
from typing import Any, Literal

from app.files.charts import chart_of
from app.files.writers.spreadsheets import XLSX, csv_of, workbook_of
from app.files.writers.svg import SVG
from app.planning.input.faults import ConflictError
from app.planning.networks.schemas import Units
from app.planning.studies.schemas import Kind
from app.planning.studies.table import StudyRow, StudyTable

StudyFormat = Literal["csv", "xlsx", "svg"]
MEDIA_TYPES: dict[StudyFormat, str] = {"csv": "text/csv", "xlsx": XLSX, "svg": SVG}

# The name of a class follows this, in the heading of its served share.
SERVED = "served_"
# A file has these last, whether or not the table shows them.
_DETAILS = ("stopped_by", "seconds", "classes", "benders", "sampling", "warnings", "sizes")
_VALUES = ("value_of_stochastic_solution", "value_of_perfect_information")


def export(
    name: str | None, kind: Kind, table: StudyTable, format: StudyFormat, units: Units | None = None
) -> Iterable[bytes]:
    if not table.rows:
        message, remedy = "The study failed without a table.", "Export the results of its jobs."
        raise ConflictError.because("no_result", message, remedy)
    if format == "svg":
        return [chart_of(name, kind, table, units)]
    shown = [column for column in table.columns if column not in _DETAILS]
    lines = lines_of(table, [*shown, "state", "reason", "job_id", *_DETAILS])
    if kind == "value_of_information":
        lines = [line | {value: getattr(table, value) for value in _VALUES} for line in lines]
    rows = [list(lines[0]), *(list(line.values()) for line in lines)]
    return csv_of(rows) if format == "csv" else [workbook_of({kind: rows})]


def lines_of(table: StudyTable, columns: Iterable[str]) -> list[dict[str, Any]]:
    """The cells of each row, all under the same headings."""
    lines: list[dict[str, Any]] = [{} for _ in table.rows]
    for column in columns:
        cells = [_cells_of(row, column) for row in table.rows]
        empty = dict.fromkeys(heading for own in cells for heading in own)
        for line, own in zip(lines, cells, strict=True):
            line |= empty | own
    return lines


def _cells_of(row: StudyRow, column: str) -> dict[str, Any]:
    """By heading. A field with parts gets a cell for each."""
    match column:
        case "point":
            return row.point or {}
        case "hubs":
            return {column: None if row.hubs is None else ", ".join(row.hubs)}
        case "sizes":
            sizes = ", ".join(f"{hub}: {size}" for hub, size in (row.sizes or {}).items())
            return {column: sizes} if sizes else {}
        case "warnings":
            return {column: " ".join(row.warnings) or None}
        case "classes":
            return {f"{SERVED}{entry.name}": entry.served_share for entry in row.classes or []}
        case "benders":
            return row.benders.model_dump() if row.benders else {}
        case "sampling":
            return row.sampling.model_dump(include={"lower", "upper"}) if row.sampling else {}
    return {column: getattr(row, column)}
