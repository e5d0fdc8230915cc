"""Road distances and driving times from OSRM's table service and Valhalla's matrix service."""

from typing import Any

import numpy as np

from app.files.readers.cells.durations import SECONDS
from app.files.readers.cells.grid import Cell, Grid, Source
from app.files.readers.cells.speeds import KILOMETRES
from app.files.readers.evidence.guess import NAMED, WEAK, Guess
from app.files.readers.tables.table import Table
from solvers.arrays import Floats

Rows = list[list[Any]]

_KILOMETRES = KILOMETRES | {"kilometers": KILOMETRES["km"], "mi": KILOMETRES["miles"]}


def is_routing_reply(document: dict[str, Any]) -> bool:
    is_osrm = "code" in document or {"sources", "destinations"} <= document.keys()
    return "sources_to_targets" in document or (
        is_osrm and not document.keys().isdisjoint({"distances", "durations", "message"})
    )


def read_routing_reply(source: Source, reply: dict[str, Any], most_cells: int) -> list[Table]:
    """Its distances in kilometres and its driving times in hours, as far as it has them."""
    engine = "Valhalla" if "sources_to_targets" in reply else "OSRM"
    tables, evidence = [], f"it is a reply of {engine}"
    try:
        lengths, seconds, unit = _valhalla(reply) if engine == "Valhalla" else _osrm(source, reply)
        source.check_cells(sum(map(len, [*(lengths or []), *(seconds or [])])), most_cells)
        if lengths is not None:
            grid = _grid_of(source, lengths, _KILOMETRES[unit], 1)
            guess, notes = Guess("distance", NAMED, evidence), [f"{engine} reply, in kilometres"]
            tables.append(Table("matrix", grid, guess=guess, notes=notes))
        if seconds:
            grid = _grid_of(source, seconds, 1, SECONDS["h"])
            # Its times are mostly those of a car, so a planner's own table goes first.
            guess = Guess("duration", WEAK if tables else NAMED, evidence)
            notes = [f"{engine} reply, its seconds converted to hours"]
            tables.append(Table("matrix", grid, guess=guess, column="durations", notes=notes))
            tables[-1].unit = "h"
        ends: list[Any] = [reply.get("sources"), reply.get("targets", reply.get("destinations"))]
        for table in tables:
            sides = zip(ends, table.values.cells.shape, strict=True)
            table.locations = tuple(_located(*side) for side in sides) if all(ends) else ()
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        message = f"This looks like a reply of {engine}, but its table is not whole."
        raise source.refusal("wrong_shape", message, "Save the reply as it came.") from None
    return tables


def _grid_of(source: Source, rows: Rows, factor: float, divisor: float) -> Grid:
    cells: list[list[Cell]] = [
        ["" if one is None else one * factor / divisor for one in row] for row in rows
    ]
    height, width = len(cells), len(cells[0])
    values = np.array(cells, object).reshape(height, width)
    return Grid(source, values, np.arange(height), np.arange(width))


def _osrm(source: Source, reply: dict[str, Any]) -> tuple[Rows | None, Rows | None, str]:
    """Distances, times in seconds, and the unit of the distances."""
    if reply.get("distances") is None and not reply.get("durations"):
        message = "This reply of OSRM has no distances and no durations."
        remedy = "Ask its table service again, with annotations=distance,duration."
        raise source.refusal("missing_distance", message, remedy)
    # openrouteservice answers in the same shape, but lets the caller choose the unit.
    unit = reply.get("metadata", {}).get("query", {}).get("units", "m")
    return reply.get("distances"), reply.get("durations"), unit


def _valhalla(reply: dict[str, Any]) -> tuple[Rows | None, Rows | None, str]:
    table, unit = reply["sources_to_targets"], reply.get("units", "kilometers")
    if isinstance(table, dict):
        return list(table["distances"]), table.get("durations"), unit
    has_times = any("time" in pair for row in table for pair in row)
    times = [[pair.get("time") for pair in row] for row in table] if has_times else None
    return [[pair["distance"] for pair in row] for row in table], times, unit


def _located(points: list[Any], count: int) -> Floats:
    """The latitude and longitude of each. Older versions of Valhalla nest the list."""
    points = points[0] if isinstance(points[0], list) else points
    pairs = [
        one["location"][::-1] if "location" in one else (one["lat"], one["lon"]) for one in points
    ]
    return np.array(pairs, float).reshape(count, 2)
