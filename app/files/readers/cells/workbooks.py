"""xlsx, xls, ods and Parquet.

A few bytes of a workbook can ask its parser for terabytes, or for ever. So it is read by a process
of its own, with limits on memory and time.
"""

import marshal
import subprocess
import sys
from pathlib import Path

from app.files.readers.cells.grid import Grid, Source
from app.planning.limits import MEGABYTE, Limits

_MAGIC = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1\x15")
_LEAST_SECONDS, _SECONDS_PER_MEGABYTE = 30, 10
_REFUSALS = {
    "unpacked": (
        "limit_exceeded",
        "The workbooks unpack to more than the limit of {megabytes:g} MB.",
        "Delete unused sheets, save large tables as CSV, or raise HUBLOC_MAX_BODY_MB.",
    ),
    "cells": (
        "limit_exceeded",
        "The sheets span more than the limit of {cells:,} cells.",
        "Delete unused sheets and stray cells far from the tables, or raise HUBLOC_MAX_CELLS.",
    ),
    "archive": (
        "unsupported_file",
        "This is a ZIP archive or a document, not a workbook.",
        "Send the tables themselves, as CSV, TSV, xlsx, xls or ods.",
    ),
    "damaged": (
        "unreadable_file",
        "The workbook is damaged or locked, or is a document of another kind.",
        "Open it, delete stray cells far from the tables, and save it as xlsx without a password.",
    ),
    "damaged Parquet": ("unreadable_file", "The Parquet file is damaged.", "Export it again."),
    "stopped": (
        "unreadable_file",
        "Reading it takes too much memory or time. It is damaged, or has cells very far apart.",
        "Delete stray cells far from the tables, or copy the tables into a new workbook.",
    ),
}


def is_workbook(data: bytes) -> bool:
    return data.startswith(_MAGIC)


def read_workbook(
    file: str, data: bytes, most_bytes: int, most_cells: int, limits: Limits
) -> tuple[list[Grid], int]:
    """Its sheets, and its size after unpacking. The two limits are what other files have left."""
    script = Path(__file__).with_name("workbook_process.py")
    try:
        child = subprocess.run(
            [sys.executable, "-P", script, str(most_bytes), str(most_cells)],
            input=data,
            capture_output=True,
            timeout=_LEAST_SECONDS + _SECONDS_PER_MEGABYTE * len(data) / MEGABYTE,
            check=True,
        )
        reply = marshal.loads(child.stdout)
    except subprocess.SubprocessError:
        reply = "stopped"
    if isinstance(reply, str):
        code, message, remedy = _REFUSALS[reply]
        message = message.format(megabytes=limits.max_body_mb, cells=limits.max_cells)
        raise Source(file).refusal(code, message, remedy)
    sheets, size = reply
    return [Grid.of(Source(file, name or None), rows) for name, rows in sheets], size
