"""Tables saved as files of every kind, and read back."""

import csv
import io

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from app.files.readers.file import File
from app.files.readers.importing import import_files, read_options
from app.planning.input.faults import RefusalError
from app.service.settings import Settings


def read(files, settings=None, **options):
    listed = [
        File(name, data.encode() if isinstance(data, str) else data) for name, data in files.items()
    ]
    return import_files(listed, read_options(options), settings or Settings())


def faults(files, settings=None, **options):
    with pytest.raises(RefusalError) as refusal:
        read(files, settings, **options)
    return refusal.value.faults


def delimited(rows, delimiter=",", ending="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(rows)
    return text.getvalue()


def _cells(rows):
    return ((i, j, cell) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell != "")


def xlsx(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"strings_to_formulas": False, "in_memory": True}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for place_and_cell in _cells(rows):
                sheet.write(*place_and_cell)
    return file.getvalue()


def xls(sheets):
    file, workbook = io.BytesIO(), xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for i, j, cell in _cells(rows):
            if cell == "#N/A":
                sheet.row(i).set_cell_error(j, "#N/A!")
            else:
                sheet.write(i, j, cell)
    workbook.save(file)
    return file.getvalue()


def ods(sheets):
    def cell_of(value):
        if not isinstance(value, str):
            return TableCell(valuetype="float", value=value)
        cell = TableCell(valuetype="string") if value else TableCell()
        if value:
            cell.addElement(P(text=value))
        return cell

    file, document = io.BytesIO(), OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        document.spreadsheet.addElement(table := Table(name=name))
        for values in rows:
            table.addElement(row := TableRow())
            for value in values or [""]:
                row.addElement(cell_of(value))
    document.write(file)
    return file.getvalue()


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
