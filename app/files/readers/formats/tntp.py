"""The trips and nodes of the Transportation Networks collection (TNTP)."""

import math
import re

import numpy as np

from app.files.readers.cells.grid import Grid, Source
from app.files.readers.evidence.guess import NAMED, Guess
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_TRIPS = re.compile(r"(\d+)\s*:\s*([^\s;]+)\s*;?\s*")
_ORIGIN = re.compile(r"(?i)origin\s+(\d+)\s*")
_TOTAL = re.compile(r"<TOTAL OD FLOW>\s*(\d+(?:\.\d*)?(?:[eE][-+]?\d{1,2})?)")
_NODES = re.compile(r"(?i)[\s~]*node\w*\s+\w+\s+\w+[ \t]*;?[ \t]*\n\s*\d+\s+\S+\s+\S+\s*;")
_TOTAL_ROUNDING = 1e-3


def read_trips(file: str, text: str, most_cells: int) -> Table | None:
    """Lines such as `Origin 1`, each followed by `2 : 150.0;` for its destinations."""
    if not re.match(r"\s*<(NUMBER OF|TOTAL OD|END OF METADATA)", text[:200]):
        return None
    source = Source(file, delimiter=" ")
    if "<NUMBER OF LINKS>" in text[:2000]:
        message = "This is a TNTP network of road links, which give no distance for each pair."
        remedy = "Leave it out. Send the trips, with the nodes or a distance table."
        raise source.refusal("unsupported_file", message, remedy)
    source.check_cells(3 * text.count(":"), most_cells)
    rows, cells = _trips_in(source, text)
    grid = Grid(
        source, np.array(cells, object).reshape(-1, 3), np.array(rows, int), np.zeros(3, int)
    )
    guess = Guess("demand", NAMED, "it is a TNTP trip table")
    table = Table("list", grid.column(2), guess=guess, notes=["TNTP trips"])
    table.keys = {"origin": grid.column(0), "destination": grid.column(1)}
    if stated := _TOTAL.search(text[:2000]):
        total = math.fsum(float(one) for one in cells[2::3] if re.fullmatch(r"\d{1,50}\.?\d*", one))
        if abs(total - float(stated[1])) > _TOTAL_ROUNDING * total:
            table.doubts.append(f"its trips add up to {total:g}, and its header says {stated[1]}")
    return table


def _trips_in(source: Source, text: str) -> tuple[list[int], list[str]]:
    origin, rows, cells = None, [], list[str]()
    for row, whole in enumerate(text.split("\n")):
        line, at = whole.partition("~")[0].strip(), 0
        if found := _ORIGIN.match(line):
            origin, at = found[1], found.end()
        while origin and (found := _TRIPS.match(line, at)):
            rows.append(row)
            cells += origin, found[1], found[2]
            at = found.end()
        if at < len(line) and not line.startswith("<"):
            message = f"Line {row + 1:,} of this TNTP trip table has {quote(line[at:])}."
            remedy = 'Write "Origin 1", and under it "2 : 150.0;" for each destination.'
            raise source.refusal("unreadable_file", message, remedy)
    return rows, cells


def without_line_ends(text: str) -> str:
    """A TNTP node file is a plain table, but for the semicolon that ends each line."""
    return (
        text.replace(";", "").replace("~", "").replace("\t", " ")
        if _NODES.match(text[:500])
        else text
    )
