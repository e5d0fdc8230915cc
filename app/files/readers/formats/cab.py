"""The layouts in which the CAB data go round: a count and two matrices, or four columns."""

import re

import numpy as np

from app.files.readers.cells.grid import Grid, Source
from app.files.readers.evidence.guess import NAMED, WEAK, Guess
from app.files.readers.evidence.table_names import role_of_table
from app.files.readers.evidence.values import numbers_in, unlikeness_to_distances
from app.files.readers.options import SCENARIO_ROLES, Role
from app.files.readers.tables.table import Table

_NUMBERS = re.compile(r"[-+\d.,;eE \t]*\d[-+\d.,;eE \t]*")
_COUNT = re.compile(r"(?i)\s*(?:(?:n|nodes|number of nodes)\s*[:=]?\s*)?(\d{1,5})[\s,;]*(?:#.*)?")
_FOUR = re.compile(r"[ \t]*\d+[ \t]+\d+(?:[ \t]+[-+\d.,eE]+){2}[ \t]*")
_MOST_PROSE_LINES = 100
_SAMPLE = 50_000
_LEAST_NODES = 3


def read_matrices(file: str, text: str, most_cells: int) -> list[Table] | None:
    """The node count, and then flows and distances, whose rows may run over several lines."""
    head = text[:_SAMPLE].split("\n")[:_MOST_PROSE_LINES]
    start = next(
        (i for i, line in enumerate(head) if _COUNT.fullmatch(line) or _NUMBERS.fullmatch(line)),
        None,
    )
    count = None if start is None else _COUNT.fullmatch(head[start])
    if start is None or not count or (size := int(count[1])) < _LEAST_NODES:
        return None
    source, lines = Source(file, delimiter=" "), text.split("\n")
    numbered = [i for i in range(start + 1, len(lines)) if _NUMBERS.fullmatch(lines[i])]
    source.check_cells(min(2 * size * size, len(text) // 2), most_cells)
    for gap in (r"[\s;]+", r"[\s;,]+"):
        rows = [list(filter(None, re.split(gap, lines[i]))) for i in numbered]
        widths = list(map(len, rows))
        is_square = set(widths) == {size}
        if (sum(widths) == 2 * size * size and max(widths) > 1) or (
            is_square and len(rows) == size
        ):
            break
        if is_square:
            message = (
                f"Two matrices of {size:,} nodes have {2 * size:,} rows. It has {len(rows):,}."
            )
            raise source.refusal("wrong_shape", message, "Check that the file is whole.")
    else:
        return None
    cells = np.array([cell for row in rows for cell in row], object).reshape(-1, size, size)
    line_of = np.repeat(numbered, widths)[::size].reshape(-1, size)
    tables = []
    for number, (own, places) in enumerate(zip(cells, line_of, strict=True), 1):
        part = f"matrix {number}" if len(cells) > 1 else None
        grid = Grid(source._replace(part=part), own, places, np.arange(size))
        above = [line for line in lines[max(start + 1, places[0] - 3) : places[0]] if line.strip()]
        title = above[-1] if above and not _NUMBERS.fullmatch(above[-1]) else ""
        tables.append(Table("matrix", grid, title=title, notes=["after a node count"]))
    if len(tables) == 2:
        _name_the_two(tables)
    return tables


def _name_the_two(tables: list[Table]) -> None:
    titled = [role_of_table(table.title) for table in tables]
    if {one.role for one in titled if one} == set(SCENARIO_ROLES):
        for table, guess in zip(tables, titled, strict=True):
            table.guess = guess and guess._replace(strength=NAMED)
        return
    first, second = (
        unlikeness_to_distances(numbers_in(table.values.cells[:30, :30].tolist()))
        for table in tables
    )
    roles: tuple[Role, ...] = SCENARIO_ROLES[::-1] if 2 * first < second else SCENARIO_ROLES
    evidence = "in this layout the flows come first"
    if 2 * min(first, second) < max(first, second):
        evidence = f"the {'first' if first < second else 'second'} matrix looks like distances"
    for table, role in zip(tables, roles, strict=True):
        table.guess = Guess(role, WEAK, evidence)
        table.is_guessed = True


def without_prose(text: str) -> str:
    """Four columns under some lines of prose, whose commas would pass for the delimiter."""
    head = text[:_SAMPLE].split("\n")[:_MOST_PROSE_LINES]
    are_four = [bool(_FOUR.fullmatch(line)) for line in head]
    start = next((i for i in range(len(head)) if are_four[i : i + 4] == [True] * 4), 0)
    prose = [i for i in range(start) if head[i].strip()]
    # Between tabs, a space parts the thousands.
    is_mixed = any("\t" in line and re.search(r"\d \d", line) for line in head[start:])
    if not prose or any(are_four[:start]) or is_mixed:
        return text
    header = head[prose[-1]].strip("#*% \t").split()
    has_header = len(header) == 4 and not head[prose[-1]].rstrip().endswith((".", ":"))
    if (len(prose) == 1 and has_header) or head[prose[-1]].strip().count("\t") == 3:
        return text
    kept = [""] * start
    kept[prose[-1]] = " ".join(header) if has_header else ""
    rest = text.split("\n", start)[-1].rstrip().replace("\t", " ")
    return "\n".join([*kept, rest])
