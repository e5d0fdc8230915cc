"""Tables as CSV and as workbooks. Users' text never becomes a formula."""

import csv
import io
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence

import xlsxwriter

Rows = Iterable[Sequence[object]]

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# A sheet holds four times as many, but takes a minute to write and to open.
MOST_SHEET_ROWS = 250_000
_ROWS_AT_ONCE, _ROWS_MEASURED, _WIDEST_COLUMN = 5000, 100, 100
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def csv_of(rows: Rows) -> Iterator[bytes]:
    """CSV has no types, so text that a spreadsheet would run gets an apostrophe in front."""
    rest = iter(rows)
    while some := list(itertools.islice(rest, _ROWS_AT_ONCE)):
        text = io.StringIO()
        csv.writer(text).writerows(
            [
                f"'{cell}"
                if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
                else cell
                for cell in row
            ]
            for row in some
        )
        yield text.getvalue().encode()


def workbook_of(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of each sheet is its header."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        as_text = workbook.add_format({"num_format": "@"})
        for name, rows in sheets.items():
            sheet, rest = workbook.add_worksheet(name), iter(rows)
            first = list(itertools.islice(rest, _ROWS_MEASURED))
            for j, column in enumerate(itertools.zip_longest(*first)):
                width = max(len(cell) if isinstance(cell, str) else 12 for cell in column)
                # So that an id typed into the template keeps its leading zeros.
                is_text = all(isinstance(cell, str) for cell in column)
                sheet.set_column(j, j, min(width + 3, _WIDEST_COLUMN), as_text if is_text else None)
            sheet.freeze_panes(1, 0)
            for i, row in enumerate(itertools.chain(first, rest)):
                if i > MOST_SHEET_ROWS:
                    note = f"Only the first {MOST_SHEET_ROWS:,} rows are here. CSV has them all."
                    sheet.write_string(i, 0, note, bold)
                    break
                for j, cell in enumerate(row):
                    if isinstance(cell, str):
                        sheet.write_string(i, j, _as_plain(cell), None if i else bold)
                    elif cell is not None:
                        sheet.write_number(i, j, cell)
    return file.getvalue()


def _as_plain(text: str) -> str:
    """XlsxWriter takes <r>…</r> for rich text, and writes it into the file unescaped."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
