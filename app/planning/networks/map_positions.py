"""Where to draw each node."""

from typing import Literal

import numpy as np

from app.planning.networks.network import Network
from solvers.arrays import Floats

Basis = Literal["lat/lon", "x/y", "distances"]

_ITERATIONS, _DIRECTIONS = 30, 6


def lay_out(network: Network) -> tuple[Basis, Floats]:
    """Nodes × 2, east and north, from 0 to at most 1."""
    nodes = network.nodes
    basis: Basis
    if all(node.lat is not None for node in nodes):
        basis, points = "lat/lon", _projected(np.array([(node.lon, node.lat) for node in nodes]))
    elif all(node.x is not None for node in nodes):
        basis, points = "x/y", np.array([(node.x, node.y) for node in nodes])
    else:
        basis, points = "distances", _scaled(network.distance)
    points = points - points.min(axis=0)
    return basis, points / (points.max() or 1)


def _projected(degrees: Floats) -> Floats:
    """True to scale at the mean latitude. The map is cut where longitudes have their widest gap."""
    lon, lat = degrees.T
    ordered = np.sort(lon)
    west = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    return np.column_stack([(lon - west) % 360 * np.cos(np.radians(lat.mean())), lat])


def _scaled(distance: Floats) -> Floats:
    """Classical multidimensional scaling. Subspace iteration finds the two axes in n² steps."""
    size = len(distance)
    squares = ((distance + distance.T) / (distance.max() or 1)) ** 2
    inner = squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares - squares.mean()
    basis = np.random.default_rng(0).normal(size=(size, min(size, _DIRECTIONS)))
    for _ in range(_ITERATIONS):
        basis = np.linalg.qr(inner @ basis).Q
    spread, axes = np.linalg.eigh(basis.T @ inner @ basis)
    points = (basis @ axes * np.sqrt(spread.clip(min=0)))[:, ::-1]
    return np.pad(points, [(0, 0), (0, 1)])[:, :2]
