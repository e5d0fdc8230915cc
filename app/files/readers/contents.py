"""From files to grids of cells, or to tables where their format says what is what."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from app.files.readers.cells.delimited_text import decode, grid_of
from app.files.readers.cells.grid import Grid, Source
from app.files.readers.cells.workbooks import is_workbook, read_workbook
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.file import File
from app.files.readers.findings import Findings
from app.files.readers.formats import cab, json_tables, routing_replies, tntp
from app.files.readers.formats.or_library import Benchmark, read_benchmark
from app.files.readers.formats.other_formats import refuse_other_formats
from app.files.readers.options import ImportOptions
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError, TooLargeError
from app.planning.limits import MEGABYTE, Limits


@dataclass
class Contents:
    """`ignored` are the files that the option role leaves unopened."""

    grids: list[Grid] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    ignored: list[Source] = field(default_factory=list)
    benchmark: Benchmark | None = None

    @property
    def cell_count(self) -> int:
        return sum(grid.cells.size for grid in [*self.grids, *(one.values for one in self.tables)])


def contents_of(
    files: Sequence[File],
    options: ImportOptions,
    statements: StatedRoles,
    limits: Limits,
    findings: Findings,
) -> Contents:
    contents = Contents()
    bytes_left = int(limits.max_body_mb * MEGABYTE) - sum(len(file.data) for file in files)
    if bytes_left < 0:
        message = f"The files are past the limit of {limits.max_body_mb:g} MB."
        raise TooLargeError.because("limit_exceeded", message, "Raise HUBLOC_MAX_BODY_MB.")
    for file in files:
        cells_left, source = limits.max_cells - contents.cell_count, Source(file.name)
        try:
            refuse_other_formats(file.name, file.data)
            if is_workbook(file.data):
                room = bytes_left + len(file.data)
                sheets, size = read_workbook(file.name, file.data, room, cells_left, limits)
                contents.grids += sheets
                bytes_left = room - size
            elif file.is_json:
                _add_json(contents, source, file.document, cells_left)
            else:
                text = decode(source, file.data, options.encoding, findings)
                _add_text(contents, source, text, cells_left)
        except BadInputError as refusal:
            if statements.on(source) == "ignore":
                contents.ignored.append(source)
            else:
                findings.add(refusal.faults[0])
    findings.stop_on_faults()
    return contents


def _add_json(contents: Contents, source: Source, document: object, cells_left: int) -> None:
    if isinstance(document, dict) and routing_replies.is_routing_reply(document):
        contents.tables += routing_replies.read_routing_reply(source, document, cells_left)
    else:
        contents.grids += json_tables.grids_in(source, document, cells_left)


def _add_text(contents: Contents, source: Source, text: str, cells_left: int) -> None:
    if not text.strip():
        raise source.refusal("empty_file", "It is empty.", "Save it again.")
    if trips := tntp.read_trips(source.file, text, cells_left):
        contents.tables.append(trips)
    elif benchmark := read_benchmark(source.file, text):
        contents.benchmark = benchmark
        contents.tables += benchmark.tables
    elif matrices := cab.read_matrices(source.file, text, cells_left):
        contents.tables += matrices
    else:
        plain = cab.without_prose(tntp.without_line_ends(text))
        contents.grids.append(grid_of(source.file, plain, cells_left))
