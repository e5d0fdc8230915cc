"""The formats of an export."""

from collections.abc import Iterable
from typing import Literal, get_args

from app.files.exports.geojson import geojson_of
from app.files.exports.map import map_of
from app.files.exports.result_sheets import Answer, SheetName, rows_of
from app.files.writers.spreadsheets import XLSX, csv_of, workbook_of
from app.files.writers.svg import SVG

Format = Literal["csv", "xlsx", "geojson", "svg"]
MEDIA_TYPES: dict[Format, str] = {
    "csv": "text/csv",
    "xlsx": XLSX,
    "geojson": "application/geo+json",
    "svg": SVG,
}


def export(answer: Answer, kind: Format, table: SheetName = "routes") -> Iterable[bytes]:
    """`table` is for CSV, which holds only one. A refusal comes before the first byte."""
    if kind == "csv":
        return csv_of(rows_of(answer, table))
    if kind == "xlsx":
        return [workbook_of({name: rows_of(answer, name) for name in get_args(SheetName)})]
    return [geojson_of(answer) if kind == "geojson" else map_of(answer)]
