"""The steps of a proposal, in order."""

from collections import Counter

from app.files.readers.cells.grid import Grid, stem_of
from app.files.readers.cells.numbers import is_number
from app.files.readers.contents import Contents
from app.files.readers.evidence.guess import BY_OPTION, NAMED, STATED, Guess, stated
from app.files.readers.evidence.places import Places
from app.files.readers.evidence.table_names import role_of_table
from app.files.readers.evidence.words import mentions_a_total
from app.files.readers.options import ENDS, LANE_ROLES, ImportOptions
from app.files.readers.proposal.doubts import voice_doubts
from app.files.readers.proposal.ends import ends_of
from app.files.readers.proposal.hub_columns import HubColumns, hub_columns_of
from app.files.readers.proposal.hub_tables import (
    ask_for_missing_rules,
    holds_only_hubs,
    refuse_rules_without_hubs,
    tables_of_hubs,
)
from app.files.readers.proposal.lists import tables_of_list
from app.files.readers.proposal.matrix_keys import settle_matrix
from app.files.readers.proposal.namesakes import with_full_ends, with_full_names
from app.files.readers.proposal.node_keys import labels_in
from app.files.readers.proposal.node_tables import tables_of_nodes, tables_of_scenarios
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.reshaping import reshaped
from app.files.readers.proposal.roles import settle_roles
from app.files.readers.proposal.size_tables import tables_of_sizes
from app.files.readers.proposal.vehicle_tables import tables_of_vehicles
from app.files.readers.tables.blocks import blocks_of
from app.files.readers.tables.frames import Frame
from app.files.readers.tables.header_rows import is_figure
from app.files.readers.tables.layouts import Context, layout_of, unknown_layout
from app.files.readers.tables.matrices import UndecidedError
from app.files.readers.tables.table import Table
from app.files.readers.tables.titles import count_titles
from app.planning.input.faults import BadInputError

# Enough of a table of unknown layout to find a long list of places in it.
_MOST_CELLS_SEARCHED = 200_000
# A sheet of such a name may be about something else, such as drivers.
_OPTIONAL = ("assignments", "duration", "max_transit_time")


def propose(proposal: Proposal, contents: Contents, options: ImportOptions) -> None:
    """Fills in the proposal, which shows how far it came even if this raises a refusal."""
    places = Places()
    proposal.skipped |= dict.fromkeys(contents.ignored, BY_OPTION)
    for table in contents.tables:
        role = proposal.statements.on(table.source)
        own = None if table.guess else role_of_table(stem_of(table.source.file))
        proposal.named[table.source] = stated(role) if role else own
        if table.column and (role := proposal.statements.on(table.source, table.column)):
            table.guess = stated(role)
    _add_tables(proposal, contents.tables, places)
    frames = _find_layouts(proposal, _named_blocks(proposal, contents.grids), options, places)
    proposal.findings.stop_on_faults()
    _assign_columns(proposal, frames, options, places)
    proposal.statements.refuse_unused(proposal.findings)
    proposal.findings.stop_on_faults()
    order = {source: k for k, source in enumerate(proposal.named)}
    proposal.tables.sort(key=lambda table: order[table.source])
    settle_roles(proposal, options)
    voice_doubts(proposal)


def _named_blocks(proposal: Proposal, grids: list[Grid]) -> list[Grid]:
    sheets = Counter(grid.source.file for grid in grids if grid.height)
    blocks = []
    for grid in grids:
        source, role = grid.source, proposal.statements.on(grid.source)
        named = stated(role) if role else role_of_table(source.sheet or "")
        if named is None and sheets[source.file] == 1:
            named = role_of_table(stem_of(source.file))
        proposal.grids[source] = grid
        if not grid.height or (grid.height == 1 and _is_a_header(grid, named)):
            proposal.skipped[source] = "it is empty"
            if source.sheet is None:
                proposal.findings.warn(f"{source} has no values, and was left out.")
        elif named and named.role == "ignore" and (role or source.sheet):
            proposal.skipped[source] = named.evidence
            if not role and any(map(is_number, grid.cells.flat[:1000])):
                proposal.findings.warn(f"{source} was left out, as its name says it holds notes.")
        else:
            del proposal.grids[source]
            for block in blocks_of(grid):
                own = proposal.statements.on(block.source)
                by_title = stated(own) if own else role_of_table(block.source.part or "")
                proposal.named[block.source] = by_title or named
                proposal.grids[block.source] = block
                if own == "ignore":
                    proposal.skipped[block.source] = BY_OPTION
                else:
                    blocks.append(block)
    return blocks


def _is_a_header(grid: Grid, named: Guess | None) -> bool:
    return not any(map(is_number, grid.cells[0])) and not (named and named.role == "candidate")


def _find_layouts(
    proposal: Proposal, blocks: list[Grid], options: ImportOptions, places: Places
) -> list[Frame]:
    """The clear tables come first, as their labels help with the others."""
    frames: list[Frame] = []
    for attempt in range(3):
        undecided = []
        for block in blocks:
            source = block.source
            known = places.apart_from(source) if attempt else None
            context = Context(proposal.named[source], proposal.statements, options.labels, known)
            try:
                found = layout_of(block, context)
            except BadInputError as refusal:
                if isinstance(refusal, UndecidedError) and attempt < 2:
                    undecided.append(block)
                else:
                    _skip_or_refuse(proposal, block, refusal)
                continue
            if isinstance(found, Frame):
                frames.append(with_full_names(found))
                places.add(source, labels_in(frames[-1]))
            else:
                _add_tables(proposal, found, places)
        blocks = undecided
        for block in blocks if not attempt else []:
            places.add(block.source, _words_in(block))
    return frames


def _words_in(block: Grid) -> list[str]:
    first = count_titles(block) + 1
    rows = block.part(slice(first, first + _MOST_CELLS_SEARCHED // block.width))
    worded = [
        j
        for j in range(min(rows.width, 30))
        if not all(map(is_figure, rows.part(slice(3), [j]).texts))
    ]
    texts = rows.part(columns=worded).distinct
    return [text for text in texts if not is_figure(text) and not mentions_a_total(text)]


def _add_tables(proposal: Proposal, tables: list[Table], places: Places) -> None:
    proposal.tables += tables
    for table in tables:
        for labels in [*table.keys.values(), *table.aliases]:
            places.add(table.source, labels.distinct)
        places.some_are_unlabelled |= table.layout == "matrix" and not table.keys


def _assign_columns(
    proposal: Proposal, frames: list[Frame], options: ImportOptions, places: Places
) -> None:
    """Lists come before node tables, whose key is the column that the lists use."""
    others: list[tuple[Frame, HubColumns | None]] = []
    for frame in frames:
        known, named = places.apart_from(frame.source), proposal.named[frame.source]
        catalogue = tables_of_vehicles(frame, named, proposal)
        catalogue = tables_of_sizes(frame, named, known) if catalogue is None else catalogue
        if catalogue is not None:
            # "Hub sizes" must not make these rows the candidates.
            proposal.named[frame.source] = None
            proposal.tables += catalogue
            continue
        hubs = hub_columns_of(frame, named, known)
        if hubs and holds_only_hubs(frame, hubs, named):
            # The name has had its say: "allowed hubs" must not make these nodes the candidates.
            proposal.named[frame.source] = None
            proposal.tables += (own := tables_of_hubs(frame, hubs, known))
            ask_for_missing_rules(own, proposal)
            continue
        if not hubs:
            refuse_rules_without_hubs(frame, named, proposal)
        frame = reshaped(frame, known)
        if hubs:
            others.append((frame, hubs))
        elif scenarios := tables_of_scenarios(frame):
            proposal.tables += scenarios
        elif (ends := ends_of(frame, known, named, proposal)) is None:
            others.append((frame, None))
        elif ends:
            frame = with_full_ends(frame, ends, known)
            proposal.tables += tables_of_list(frame, ends, known, options, proposal)
    for matrix in [table for table in proposal.tables if table.layout == "matrix"]:
        known = places.apart_from(matrix.source)
        proposal.tables += settle_matrix(matrix, known, proposal, needs_names=not others)
    pairs = [table for table in proposal.tables if table.keys.keys() >= {*ENDS}]
    flows = [table for table in pairs if not _is_about_distances(table, proposal)] or pairs
    used = {text for table in flows for end in ENDS for text in table.keys[end].distinct} - {""}
    for frame, hubs in others:
        known, named = places.apart_from(frame.source), proposal.named[frame.source]
        if tables := tables_of_nodes(frame, named, known, used, hubs):
            proposal.tables += tables
        else:
            grid = proposal.grids[frame.source]
            _skip_or_refuse(proposal, grid, unknown_layout(grid))


def _is_about_distances(table: Table, proposal: Proposal) -> bool:
    named = proposal.named[table.source]
    return bool(named and named.role in LANE_ROLES)


def _skip_or_refuse(proposal: Proposal, block: Grid, refusal: BadInputError) -> None:
    """A workbook may hold sheets of anything, but not under the name of a table that is needed."""
    source, fault = block.source, refusal.faults[0]
    named = proposal.named[source]
    has_others = sum(other.file == source.file for other in proposal.grids) > 1
    is_vague = source.part or (named and named.role in _OPTIONAL)
    is_needed = named and named.strength >= (STATED if is_vague else NAMED)
    if has_others and fault.code == "unknown_layout" and not is_needed:
        proposal.skipped[source] = "it has no known layout"
        proposal.findings.warn(f"{source} has no known layout, and was left out.")
    else:
        proposal.findings.add(fault)
