"""Which nodes the points of a routing engine's reply are."""

from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.findings import Findings
from app.files.readers.options import ENDS
from app.files.readers.tables.table import Table
from app.planning.input.faults import some_of
from solvers.arrays import Floats, Indices

_KM_PER_DEGREE = 111.2
# An engine moves each point to the nearest road.
_FARTHEST_ROAD_KM = 10


def with_node_labels(
    table: Table, ids: list[str], degrees: Floats | None, findings: Findings
) -> Table:
    """`degrees` are the latitude and longitude of each node, if all have them."""
    if table.locations is None:
        return table
    if degrees is None or not table.locations:
        findings.warn(f"{table} is taken to be in the order of the nodes: {some_of(ids)}.")
        return table
    rows, columns = (_points_of(table, ids, degrees, points) for points in table.locations)
    values = table.values.part(rows, columns)
    labels = Grid(values.source, np.array(ids, object)[:, None], values.rows, values.columns[:1])
    table.notes.append("matched to the nodes by position")
    return replace(table, values=values, keys=dict.fromkeys(ENDS, labels))


def _points_of(table: Table, ids: list[str], nodes: Floats, points: Floats) -> Indices:
    gaps = np.array([_kilometres(node, points) for node in nodes])
    nearest: Indices = gaps.argmin(axis=1)
    is_found = gaps.min(axis=1) <= _FARTHEST_ROAD_KM
    # Two nodes can be nearest to one point, and then only the order tells which is which.
    is_shared = len(set(nearest.tolist())) < len(np.unique(nodes, axis=0))
    if is_shared and len(points) == len(nodes) and (gaps.diagonal() <= _FARTHEST_ROAD_KM).all():
        others = np.bincount(nearest, minlength=len(points))[nearest] == 1
        if (nearest == np.arange(len(nodes)))[others].all():
            return np.arange(len(nodes))
    if is_found.all() and not is_shared:
        return nearest
    is_lacking = ~is_found if not is_found.all() else np.bincount(nearest)[nearest] > 1
    lacking = some_of([ids[at] for at in np.flatnonzero(is_lacking).tolist()])
    message = (
        f"It has no point of their own within {_FARTHEST_ROAD_KM} km of these nodes: {lacking}."
    )
    remedy = "Ask the routing engine for all nodes, and check the order of latitude and longitude."
    raise table.source.refusal("missing_distance", message, remedy)


def _kilometres(node: Floats, points: Floats) -> Floats:
    """Exact enough over short ways."""
    north, east = (points.clip(-360, 360) - node).T
    east = ((east + 180) % 360 - 180) * np.cos(np.radians(node[0]))
    distances: Floats = np.nan_to_num(_KM_PER_DEGREE * np.hypot(north, east), nan=np.inf)
    return distances
