"""The formats of an export."""

from collections.abc import Iterable
from typing import Literal

from app.files.exports.geojson import geojson_of
from app.files.exports.map import map_of
from app.files.exports.result_sheets import Answer, SheetName, sheets_of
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
    """`table` is for CSV, which holds only one. A refusal comes before the first byte.

    The routes stand in for a table that the result lacks, as a file's name may end in "baseline"
    and mean no table.
    """
    sheets = sheets_of(answer)
    if kind == "csv":
        return csv_of(sheets.get(table, sheets["routes"]))
    if kind == "xlsx":
        return [workbook_of({str(name): rows for name, rows in sheets.items()})]
    return [geojson_of(answer) if kind == "geojson" else map_of(answer)]
