"""The header of a table of vehicles or of sizes, whose rows are no places."""

from app.files.readers.cells.grid import Grid, Source, stem_of
from app.files.readers.evidence.guess import Guess
from app.files.readers.evidence.headers import meaning_of
from app.files.readers.evidence.size_words import names_sizes
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.evidence.vehicle_words import (
    names_vehicles,
    vehicle_figure_in,
    vehicle_kind_in,
)
from app.files.readers.tables.frames import Frame
from app.files.readers.tables.header_rows import frame_of, is_figure
from app.files.readers.tables.titles import count_titles

MOST_VEHICLES = 50


def names_of(source: Source, title: str) -> list[str]:
    return [source.part or source.sheet or stem_of(source.file), title]


def catalogue_in(grid: Grid, named: Guess | None, statements: StatedRoles) -> Frame | None:
    """A few rows of figures would otherwise pass for a matrix or for settings."""
    titles = count_titles(grid)
    if grid.width > MOST_VEHICLES or grid.height - titles < 2:
        return None
    title = " ".join(filter(None, grid.part(slice(titles)).texts))
    header = grid.row(titles).texts
    is_stated = bool(named and named.role in ("vehicles", "sizes"))
    is_headed = not any(map(is_figure, header))
    if is_headed and (_heads_vehicles(header) or _heads_sizes(header)):
        return frame_of(grid, titles, titles, statements)
    if grid.height <= MOST_VEHICLES:
        turned = grid.part(slice(titles, None)).trimmed().transposed()
        side = turned.row(0).texts
        has_kinds = turned.height > 1 and all(map(vehicle_kind_in, turned.column(0).texts[1:]))
        is_said = is_stated or any(map(names_sizes, names_of(grid.source, title)))
        is_of_sizes = turned.height > 2 and _heads_sizes(
            ["size" if is_said else side[0], *side[1:]]
        )
        if is_headed and ((has_kinds and _heads_vehicles(side)) or is_of_sizes):
            frame = frame_of(turned, 0, 0, statements)
            frame.title = title
            frame.notes.append("took each column for a row")
            return frame
    return frame_of(grid, titles, titles, statements) if is_stated and is_headed else None


def _heads_vehicles(header: list[str]) -> bool:
    roles = {guess.role for guess in map(vehicle_figure_in, header) if guess}
    has_costs = "cost_per_distance" in roles or (
        "cost_per_trip" in roles and any(map(names_vehicles, header))
    )
    return "capacity" in roles and has_costs and not any(meaning_of(one).end for one in header[:1])


def _heads_sizes(header: list[str]) -> bool:
    kinds = {meaning_of(text).kind for text in header[1:]}
    return names_sizes(header[0]) and bool(kinds & {"capacity", "fixed_cost", "cost"})
