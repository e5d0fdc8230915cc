"""Reads a workbook from standard input. Writes its sheets and size, or one word for a refusal.

Errors such as #N/A come out as text. A blank in their place would pass for no demand.
"""

import io
import marshal
import re
import resource
import sys
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta

Sheet = tuple[str, Sequence[Sequence[object]]]

_BASE_MEMORY, _MEMORY_PER_BYTE, _MEMORY_PER_CELL = 2**29, 4, 100
# A date up to this number is a length of time.
_MOST_DAYS = 31
_CONTENTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
# Each is a sign that is quick to find, a pattern, and the same cell as text.
_HIDDEN_ERRORS = (
    (b't="e"', rb'(<(?:\w+:)?c [^<>]*)\bt="e"', rb'\1t="str"'),
    (
        b"<f",
        rb'<c ((?:(?!\bt=")[^<>])*)><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>',
        rb'<c \1 t="str"><v>#NOT CALCULATED</v></c>',
    ),
    (b'="error"', rb'string-value=""( calcext:value-type="error")', rb'string-value="#ERROR"\1'),
)


class _RefusedError(Exception):
    pass


def _read(data: bytes, most_bytes: int, most_cells: int) -> tuple[list[Sheet], int]:
    if data.startswith(b"PK"):
        data = _unpacked(data, most_bytes)
    read_sheets = {b"PK": _modern_sheets, b"PA": _parquet_table}.get(data[:2], _old_sheets)
    sheets: list[Sheet] = [
        (name, [[_plain(cell) for cell in row] for row in rows])
        for name, rows in read_sheets(data, most_cells)
    ]
    return sheets, len(data)


def _unpacked(data: bytes, most_bytes: int) -> bytes:
    plain = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(plain, "w") as archive:
        if _CONTENTS.isdisjoint(name.replace("\\", "/") for name in packed.namelist()):
            raise _RefusedError("archive")
        if sum(entry.file_size for entry in packed.infolist()) > most_bytes:
            raise _RefusedError("unpacked")
        for entry in packed.infolist():
            with packed.open(entry) as stream:
                content = stream.read(entry.file_size)
            for sign, pattern, as_text in _HIDDEN_ERRORS:
                if sign in content and re.search(r"worksheets|content\.xml", entry.filename):
                    content = re.sub(pattern, as_text, content)
            archive.writestr(entry.filename, content)
    return plain.getvalue()


def _modern_sheets(data: bytes, most_cells: int) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for number, about in enumerate(workbook.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_index(number)
            last_row, last_column = sheet.end or (0, 0)
            if (most_cells := most_cells - (last_row + 1) * (last_column + 1)) < 0:
                raise _RefusedError("cells")
            yield about.name, sheet.to_python(skip_empty_area=False)


def _old_sheets(data: bytes, most_cells: int) -> Iterator[Sheet]:
    """calamine reads xls too, but cannot show its errors."""
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[int(cell.value)]
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= float(cell.value) <= _MOST_DAYS:
            return timedelta(float(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(float(cell.value), workbook.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    workbook = xlrd.open_workbook(file_contents=data, logfile=sys.stderr, ragged_rows=True)
    for sheet in workbook.sheets():
        if (most_cells := most_cells - sheet.nrows * sheet.ncols) < 0:
            raise _RefusedError("cells")
        yield sheet.name, [list(map(value, row)) for row in sheet.get_rows()]


def _parquet_table(data: bytes, most_cells: int) -> Iterator[Sheet]:
    from arro3.io import read_parquet

    def value(cell: object) -> object:
        """Data frames write NaN for a blank."""
        return "" if cell is None or cell != cell or isinstance(cell, bytes) else cell

    try:
        batches = read_parquet(io.BytesIO(data))
        rows: list[Sequence[object]] = [batches.schema.names]
        for batch in batches:
            if (most_cells := most_cells - batch.num_rows * batch.num_columns) < 0:
                raise _RefusedError("cells")
            rows += zip(*(map(value, column.to_pylist()) for column in batch.columns), strict=True)
    except (_RefusedError, MemoryError):
        raise
    except BaseException:
        raise _RefusedError("damaged Parquet") from None
    yield "", rows


def _plain(cell: object) -> object:
    """A date or a truth value becomes text, so that it cannot pass for an amount."""
    if type(cell) in (float, int):
        return cell
    if isinstance(cell, date) and (cell.year, cell.month) == (1900, 1):
        # This is how a cell that is formatted as h:mm holds 24 hours or more.
        clock = cell.time() if isinstance(cell, datetime) else time()
        cell = datetime.combine(date.min, clock) - datetime.min + timedelta(cell.day)
    if isinstance(cell, timedelta) and cell >= timedelta():
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell).replace("\u200b", "").strip()


def _main(most_bytes: int, most_cells: int) -> None:
    memory = _BASE_MEMORY + _MEMORY_PER_BYTE * most_bytes + _MEMORY_PER_CELL * most_cells
    # macOS has no such limit.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    reply: object
    try:
        reply = _read(sys.stdin.buffer.read(), most_bytes, most_cells)
    except _RefusedError as refusal:
        reply = str(refusal)
    except MemoryError:
        reply = "stopped"
    # The parsers raise errors of any class, and a panic in Rust is not even an Exception.
    except BaseException:
        reply = "damaged"
    sys.stdout.buffer.write(marshal.dumps(reply))


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
