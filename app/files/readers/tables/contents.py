"""From files to the tables in them."""

import codecs
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from app.files.readers.cells.delimited_text import decode, grid_of
from app.files.readers.cells.grid import Grid, Source, stem_of
from app.files.readers.cells.numbers import is_number
from app.files.readers.cells.workbooks import is_workbook, read_workbook
from app.files.readers.findings import Findings
from app.files.readers.names.stated_roles import StatedRoles
from app.files.readers.names.vocabulary import NAMED, STATED, Guess, key_of, role_of_table
from app.files.readers.options import ImportOptions
from app.files.readers.tables.layouts import tables_in
from app.files.readers.tables.matrices import UndecidedError
from app.files.readers.tables.or_library import Benchmark, read_benchmark
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError, RefusalError, TooLargeError
from app.planning.limits import MEGABYTE, Limits


class File(NamedTuple):
    name: str
    data: bytes

    @property
    def is_json(self) -> bool:
        head = self.data[:400].replace(b"\0", b"").removeprefix(codecs.BOM_UTF8)
        head = head.lstrip(b"\xff\xfe \t\r\n")
        is_named = self.name.lower().endswith(".json")
        return is_named or bool(re.match(rb'\{\s*["}\'\w]|\[\s*[\d\[\]{"]', head))


@dataclass
class Contents:
    """`named` is what the name of each source says, and `skipped` why a sheet gave no table."""

    tables: list[Table] = field(default_factory=list)
    named: dict[Source, Guess | None] = field(default_factory=dict)
    skipped: dict[Source, str] = field(default_factory=dict)
    benchmark: Benchmark | None = None


def contents_of(
    files: Sequence[File], options: ImportOptions, limits: Limits, findings: Findings
) -> Contents:
    contents, statements = Contents(), StatedRoles(options.role)
    grids = _grids_of(files, options, limits, contents, findings)
    findings.stop_on_faults()
    sheets = Counter(grid.source.file for grid in grids if grid.height)
    for source in {table.source for table in contents.tables}:
        stated = statements.on_table(source)
        contents.named[source] = Guess(stated, STATED) if stated else None
    undecided = []
    for grid in grids:
        source, stated = grid.source, statements.on_table(grid.source)
        named = Guess(stated, STATED) if stated else role_of_table(source.sheet or "")
        if named is None and sheets[source.file] == 1:
            named = role_of_table(stem_of(source.file))
        contents.named[source] = named
        is_empty = not grid.height or (grid.height == 1 and _is_header(grid))
        if is_empty or (named and named.role == "ignore" and (stated or source.sheet)):
            contents.skipped[source] = "it is empty" if is_empty else "by its name or role"
            if is_empty and source.sheet is None:
                findings.warn(f"{source} has no values, and was left out.")
            continue
        try:
            contents.tables += tables_in(grid, named, statements, options.labels, None)
        except UndecidedError:
            undecided.append(grid)
        except BadInputError as refusal:
            _skip_or_refuse(source, refusal, sheets[source.file] > 1, contents, findings)
    known = _nodes_named_in(contents.tables) if undecided else set()
    for grid in undecided:
        try:
            named = contents.named[grid.source]
            contents.tables += tables_in(grid, named, statements, options.labels, known)
        except BadInputError as refusal:
            findings.add(refusal.faults[0])
    statements.refuse_unused(findings)
    findings.stop_on_faults()
    return contents


def _is_header(grid: Grid) -> bool:
    return not any(map(is_number, grid.cells[0]))


def _skip_or_refuse(
    source: Source, refusal: RefusalError, has_others: bool, contents: Contents, findings: Findings
) -> None:
    """A workbook may hold sheets of anything, but not under the name of a table that is needed."""
    named, fault = contents.named[source], refusal.faults[0]
    if has_others and fault.code == "unknown_layout" and not (named and named.strength >= NAMED):
        contents.skipped[source] = "it has no known layout"
        findings.warn(f"{source} has no known layout, and was left out.")
    else:
        findings.add(fault)


def _nodes_named_in(tables: list[Table]) -> set[str]:
    labels = {grid for table in tables for role, grid in table.keys.items() if role != "scenario"}
    known = {key_of(text) for grid in labels for text in set(grid.texts)}
    # Where nothing names the nodes, a bare matrix shows that labels are not the custom.
    return known or {"" for table in tables if table.layout == "matrix"}


def _grids_of(
    files: Sequence[File],
    options: ImportOptions,
    limits: Limits,
    contents: Contents,
    findings: Findings,
) -> list[Grid]:
    grids: list[Grid] = []
    bytes_left = int(limits.max_body_mb * MEGABYTE) - sum(len(file.data) for file in files)
    if bytes_left < 0:
        message = f"The files are past the limit of {limits.max_body_mb:g} MB."
        raise TooLargeError.because("limit_exceeded", message, "Raise HUBLOC_MAX_BODY_MB.")
    for name, data in files:
        cells_left = limits.max_cells - sum(grid.cells.size for grid in grids)
        try:
            if is_workbook(data):
                bytes_left += len(data)
                sheets, size = read_workbook(name, data, bytes_left, cells_left, limits)
                grids, bytes_left = grids + sheets, bytes_left - size
                continue
            text = decode(Source(name), data, options.encoding, findings)
            if not text.strip():
                raise Source(name).refusal("empty_file", "It is empty.", "Save it again.")
            if benchmark := read_benchmark(name, text):
                contents.benchmark = benchmark
                contents.tables += benchmark.tables
            else:
                grids.append(grid_of(name, text, cells_left))
        except BadInputError as refusal:
            findings.add(refusal.faults[0])
    return grids
