"""Formats that are not read, so that a refusal can name them."""

import re
from pathlib import PurePath

from app.files.readers.cells.grid import Source

REMEDY = "Send CSV, xlsx, xls, ods, Parquet, JSON, GeoJSON, TNTP or an OR-Library file."
_SIGNATURES = {
    rb"\s*%PDF": "a PDF document",
    rb"\s*\{\\rtf": "an RTF document",
    rb"\x1f\x8b": "a gzip archive",
    rb"BZh\d1AY": "a bzip2 archive",
    rb"\xfd7zXZ": "an xz archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"Rar!\x1a": "a RAR archive",
    rb".{257}ustar(\0|  \0)": "a tar archive",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": "an image",
    rb"\0\0\x27\x0a": "an ESRI shapefile",
    rb"SQLite format 3\0.{52}GPKG": "a GeoPackage",
    rb"SQLite format 3\0": "an SQLite database",
    rb"\0\x01\0\0Standard (Jet|ACE)": "an Access database",
    rb"\x89HDF": "an HDF5 or OMX file",
    rb"\x93NUMPY": "a NumPy array",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"MATLAB \d\.\d MAT-file": "a MATLAB file",
    rb"ARROW1": "an Arrow or Feather file",
    rb"Obj\x01": "an Avro file",
    rb"ORC[\0-\x08]": "an ORC file",
}
_OPENINGS = {
    r"(?s)\A\s*<.*<kml": "KML",
    r"(?s)\A\s*<.*<gpx": "GPX",
    r"(?s)\A\s*<.*<osm": "OpenStreetMap XML",
    r"(?s)\A\s*<.*<graphml": "GraphML",
    r"(?s)\A\s*<.*office:spreadsheet": "an XML spreadsheet",
    r"(?i)\A\s*(<!doctype html|<html|<table|<head|<meta|MIME-Version:)": "an HTML page",
    r"\A\s*<[?!]|\A\s*<\w+[^<>\n]*>\s*<\w": "XML",
    r"(?m)^(EDGE_WEIGHT_TYPE\s*:|NODE_COORD_SECTION)": "a TSPLIB or VRPLIB file",
    r"(?m)^\s*(param|set)\s[^;]*:=": "AMPL or MathProg data",
    r"(?ims)^\s*(sets?|parameters?|scalars?)\s[^;,]*/[^;]*/\s*;": "a GAMS model",
    r"(?ms)^ROWS\s*$.*^ N ": "an MPS model",
    r"(?ims)^(minimize|maximize)\s*$.*^subject to": "an LP model",
    r"\A\$(V|O)[A-Z]*\b": "a VISUM file",
    r"\A(UNA:\+|UNB\+|ISA\*)": "an EDI message",
    r"(?im)^(CREATE TABLE|INSERT INTO) ": "an SQL script",
    r"\A(GEOGCS|PROJCS)\[": "the projection of a shapefile",
}
_ENDINGS = {
    ".dbf": "a dBase table", ".yaml": "YAML", ".yml": "YAML", ".toml": "TOML",
    ".gms": "a GAMS model", ".gdx": "GAMS data", ".dzn": "MiniZinc data", ".rds": "R data",
    ".rdata": "R data", ".sav": "SPSS data", ".dta": "Stata data", ".sas7bdat": "SAS data",
    ".pbf": "OpenStreetMap data", ".docx": "a Word document", ".doc": "a Word document",
    ".pptx": "a PowerPoint file", ".odt": "a text document", ".numbers": "an Apple Numbers file",
    ".kmz": "KMZ", ".npz": "a NumPy archive", ".pbix": "a Power BI file",
}  # fmt: skip
_HEAD = 4000


def refuse_other_formats(file: str, data: bytes) -> None:
    head = data[:_HEAD].removeprefix(b"\xef\xbb\xbf")
    text = head.replace(b"\0", b"").lstrip(b"\xff\xfe").decode("latin-1")
    names = [
        *(name for sign, name in _SIGNATURES.items() if re.match(sign, head, re.DOTALL)),
        *(name for sign, name in _OPENINGS.items() if re.search(sign, text)),
        _ENDINGS.get(PurePath(file).suffix.lower()),
    ]
    if names[0]:
        raise Source(file).refusal(
            "unsupported_file", f"This is {names[0]}, which is not read.", REMEDY
        )
