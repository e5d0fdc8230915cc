"""Road distances from the table service of OSRM, and from Valhalla's matrix service."""

from typing import Any

import numpy as np

from app.files.readers.cells.grid import Cell, Grid, Source
from app.files.readers.evidence.guess import NAMED, Guess
from app.files.readers.tables.table import Table
from solvers.arrays import Floats

_KILOMETRES = {"m": 0.001, "km": 1.0, "kilometers": 1.0, "mi": 1.609344, "miles": 1.609344}


def is_routing_reply(document: dict[str, Any]) -> bool:
    is_osrm = "code" in document or {"sources", "destinations"} <= document.keys()
    return "sources_to_targets" in document or (
        is_osrm and not document.keys().isdisjoint({"distances", "durations", "message"})
    )


def read_routing_reply(source: Source, reply: dict[str, Any], most_cells: int) -> Table:
    """In kilometres."""
    engine = "Valhalla" if "sources_to_targets" in reply else "OSRM"
    try:
        rows, unit = _valhalla(reply) if engine == "Valhalla" else _osrm(source, reply)
        source.check_cells(sum(map(len, rows)), most_cells)
        scale = _KILOMETRES[unit]
        cells: list[list[Cell]] = [
            ["" if one is None else one * scale for one in row] for row in rows
        ]
        shape = len(cells), len(cells[0])
        grid = Grid(
            source, np.array(cells, object).reshape(shape), np.arange(shape[0]), np.arange(shape[1])
        )
        ends: list[Any] = [reply.get("sources"), reply.get("targets", reply.get("destinations"))]
        locations = (_located(ends[0], shape[0]), _located(ends[1], shape[1])) if all(ends) else ()
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        message = f"This looks like a reply of {engine}, but its table is not whole."
        raise source.refusal("wrong_shape", message, "Save the reply as it came.") from None
    guess = Guess("distance", NAMED, f"it is a reply of {engine}")
    notes = [f"{engine} reply, in kilometres"]
    return Table("matrix", grid, guess=guess, notes=notes, locations=locations)


def _osrm(source: Source, reply: dict[str, Any]) -> tuple[list[list[Any]], str]:
    if "distances" not in reply:
        message = "This reply of OSRM has no distances."
        remedy = "Ask its table service again, with annotations=distance."
        raise source.refusal("missing_distance", message, remedy)
    # openrouteservice answers in the same shape, but lets the caller choose the unit.
    return reply["distances"], reply.get("metadata", {}).get("query", {}).get("units", "m")


def _valhalla(reply: dict[str, Any]) -> tuple[list[list[Any]], str]:
    table, unit = reply["sources_to_targets"], reply.get("units", "kilometers")
    if isinstance(table, dict):
        return table["distances"], unit
    return [[pair["distance"] for pair in row] for row in table], unit


def _located(points: list[Any], count: int) -> Floats:
    """The latitude and longitude of each. Older versions of Valhalla nest the list."""
    points = points[0] if isinstance(points[0], list) else points
    pairs = [
        one["location"][::-1] if "location" in one else (one["lat"], one["lon"]) for one in points
    ]
    return np.array(pairs, float).reshape(count, 2)
