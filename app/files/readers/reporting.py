"""A proposal as data, for the reply to an import."""

from typing import Literal

from app.files.readers.cells.grid import Grid, Source, letters_of, text_of
from app.files.readers.evidence.guess import STATED
from app.files.readers.proposal.doubts import is_unsure
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.report import ProposedColumn, ProposedTable, SampleRow, TableReport
from app.files.readers.tables.table import Table

_SAMPLE_ROWS, _SAMPLE_COLUMNS, _LONGEST_TEXT = 8, 60, 200


def table_reports(proposal: Proposal) -> list[TableReport]:
    """Keys show only in the notes, unless a key is all that its table has."""
    shown = [
        table
        for tables in proposal.by_source().values()
        for table in tables
        if not table.is_key or len(tables) == 1
    ]
    reports = [
        TableReport(
            name=proposal.statements.name_of(table.source, table.column),
            file=table.source.file,
            sheet=table.source.sheet,
            column=table.header and table.header[:_LONGEST_TEXT],
            cells=table.values.span,
            role=table.role,
            scenario=table.scenario,
            layout=table.layout,
            notes=[table.evidence] if table.role == "ignore" else list(dict.fromkeys(table.notes)),
        )
        for table in shown
    ]
    return reports + [
        TableReport(
            name=proposal.statements.name_of(source),
            file=source.file,
            sheet=source.sheet,
            role="ignore",
            notes=[reason],
        )
        for source, reason in proposal.skipped.items()
    ]


def proposed_tables(proposal: Proposal) -> list[ProposedTable]:
    tables = proposal.by_source()
    sources = dict.fromkeys([*tables, *proposal.grids, *proposal.skipped])
    return [_proposed(source, tables.get(source, []), proposal) for source in sources]


def _proposed(source: Source, tables: list[Table], proposal: Proposal) -> ProposedTable:
    grid: Grid | None = proposal.grids.get(source) or (tables[0].values if tables else None)
    sample = grid and grid.part(slice(_SAMPLE_ROWS), slice(_SAMPLE_COLUMNS))
    rows = zip(sample.rows.tolist(), sample.cells.tolist(), strict=True) if sample else ()
    layouts = [table.layout for table in tables if not table.end]
    notes = [note for table in tables for note in table.notes]
    return ProposedTable(
        name=proposal.statements.name_of(source),
        file=source.file,
        sheet=source.sheet,
        cells=grid.span if grid else None,
        layout=next(iter(layouts), None),
        columns=[_column(one, proposal) for one in tables if not one.counts_rows or one.is_read],
        notes=list(dict.fromkeys(filter(None, [*notes, proposal.skipped.get(source)]))),
        sample_columns=list(map(letters_of, sample.columns.tolist())) if sample else [],
        sample_rows=[SampleRow(number=row + 1, cells=_shortened(cells)) for row, cells in rows],
    )


def _column(table: Table, proposal: Proposal) -> ProposedColumn:
    return ProposedColumn(
        name=proposal.statements.name_of(table.source, table.column),
        header=table.header and table.header[:_LONGEST_TEXT],
        cells=table.values.span,
        role=f"{table.end}_{table.role}" if table.end and table.is_read else table.role,
        certainty=_certainty(table),
        evidence=table.evidence,
        could_be=[*table.could_be],
        values=_shortened(table.values.cells.flat[:3].tolist()),
    )


def _certainty(table: Table) -> Literal["stated", "clear", "guessed", "open"]:
    if table.guess is None or table.is_contested:
        return "open"
    if table.strength == STATED:
        return "stated"
    return "guessed" if is_unsure(table) or table.could_be else "clear"


def _shortened(cells: list[str | float]) -> list[str]:
    return [text_of(cell)[:_LONGEST_TEXT] for cell in cells]
