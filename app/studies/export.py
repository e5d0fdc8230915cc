"""A study's table as a file."""

from collections.abc import Iterable
from typing import Any, Literal

from app.exports.spreadsheets import XLSX, csv_of, workbook_of
from app.exports.svg import SVG
from app.studies.charts import chart_of
from app.studies.replies import StudyRow, StudyTable
from app.studies.schemas import Kind

StudyFormat = Literal["csv", "xlsx", "svg"]
MEDIA_TYPES: dict[StudyFormat, str] = {"csv": "text/csv", "xlsx": XLSX, "svg": SVG}


def export(name: str | None, kind: Kind, table: StudyTable, format: StudyFormat) -> Iterable[bytes]:
    if format == "svg":
        return [chart_of(name, kind, table)]
    lines = [cells_of(row, [*table.columns, "state", "reason", "job_id"]) for row in table.rows]
    rows = [list(lines[0]), *(list(line.values()) for line in lines)]
    return csv_of(rows) if format == "csv" else [workbook_of({kind: rows})]


def cells_of(row: StudyRow, columns: Iterable[str]) -> dict[str, Any]:
    """By heading. Each setting of a point gets a column."""
    cells = (row.point or {}) | {name: getattr(row, name) for name in columns if name != "point"}
    return cells | {"hubs": None if row.hubs is None else ", ".join(row.hubs)}
