"""What can be read, but is likely a mistake."""

import re
import statistics
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.planning.input.faults import quote, some_of
from app.planning.networks.network import Network, distances_between
from app.planning.networks.schemas import Node
from solvers.arrays import Floats

# South, north, west and east of boxes that roughly cover inhabited land.
_LAND = np.array([
    (36, 71, -11, 42), (63, 67, -25, -13), (4, 37, -18, 38), (-35, 4, 8, 41), (4, 15, 38, 44),
    (1, 11, 41, 46), (-26, -12, 43, 51), (15, 37, 34, 50), (20, 37, 50, 60), (25, 62, 42, 146),
    (6, 25, 70, 90), (-10, 25, 92, 127), (-44, -10, 113, 154), (-47, -34, 166, 179),
    (25, 62, -130, -60), (55, 71, -168, -130), (7, 25, -110, -60), (-20, 12, -81, -35),
    (-55, -20, -75, -43), (18, 23, -161, -154),
])  # fmt: skip
# Swapping must put this much more of the nodes on land, or match the distances this much better.
_MORE_ON_LAND, _BETTER_MATCH = 0.3, 0.5
_FAR_FROM_SYMMETRIC = 3
# Roads rank the pairs of nodes much as straight lines do, even around a sea.
_LEAST_AGREEMENT, _NODES_COMPARED = 0.5, 200


def doubts_about(network: Network) -> Iterator[str]:
    ids, demand, distance = network.ids, network.demand, network.distance
    yield from _about_positions(network)
    yield from _about_given_distances(network)
    yield from _about_the_unit_of_distance(network)
    if not demand.any():
        yield "All demand is 0."
    elif len(ids) > 3 and _is_a_full_triangle(demand):
        yield "The demand fills one triangle only. It is not mirrored, so nothing flows back."
    if len(ids) > 2 and np.array_equal(demand * network.distance_scale, distance):
        yield "The demand and the distances are the same table."
    if len(same := np.argwhere(np.triu(distance + distance.T == 0, 1))):
        i, j = same[0]
        yield (
            f"{quote(ids[i])} and {quote(ids[j])} are 0 apart"
            + (f", as are {len(same) - 1:,} more pairs." if len(same) > 1 else ".")
        )
    if len(uneven := np.argwhere(distance > _FAR_FROM_SYMMETRIC * distance.T)):
        i, j = uneven[0]
        yield (
            f"The distance from {quote(ids[i])} to {quote(ids[j])} is {distance[i, j]:g}, and the "
            f"way back {distance[j, i]:g}. Check it, and that demand and distance are not swapped."
        )


def _about_the_unit_of_distance(network: Network) -> Iterator[str]:
    unit = network.distance_unit
    if replace(network, units=None).distance_unit and not re.match("(?i)km|kilom|公里", unit or ""):
        yield (
            f"The unit of distance is {quote(unit)}, but distances from lat and lon are in km. "
            "Nothing is converted, so set distance_scale: 0.621371 makes miles."
        )


def _about_given_distances(network: Network) -> Iterator[str]:
    given, nodes = network.given_distance, network.nodes[:_NODES_COMPARED]
    are_placed = all(node.lat is not None for node in nodes) or all(
        node.x is not None and node.lat is None for node in nodes
    )
    if given is None or not are_placed or len(nodes) < 5:
        return
    pairs = np.triu_indices(len(nodes), 1)
    ranks = [table[pairs].argsort().argsort() for table in (given, distances_between(nodes))]
    if statistics.correlation(ranks[0].tolist(), ranks[1].tolist()) < _LEAST_AGREEMENT:
        yield "The distances have little to do with the positions. Check both, and their labels."


def _is_a_full_triangle(demand: Floats) -> bool:
    counts = sorted(np.count_nonzero(half) for half in (np.triu(demand, 1), np.tril(demand, -1)))
    return bool(counts[0] == 0 and counts[1] > 0.4 * len(demand) * (len(demand) - 1))


def _about_positions(network: Network) -> Iterator[str]:
    placed = [node for node in network.nodes if node.lat is not None]
    if nowhere := [node.id for node in placed if node.lat == node.lon == 0]:
        yield f"These nodes lie at latitude and longitude 0, in the sea: {some_of(nowhere)}."
    if not placed or any(abs(node.lon or 0) > 90 for node in placed):
        return
    swapped = [node.model_copy(update={"lat": node.lon, "lon": node.lat}) for node in placed]
    if _share_on_land(swapped) >= _share_on_land(placed) + _MORE_ON_LAND:
        yield "Latitude and longitude may be swapped: the other way round, more nodes lie on land."
    elif (given := network.given_distance) is not None and len(placed) == len(given) > 4:
        mismatch = [_mismatch(given, distances_between(nodes)) for nodes in (placed, swapped)]
        if mismatch[1] < _BETTER_MATCH * mismatch[0]:
            yield "Latitude and longitude may be swapped: the distances fit the other way round."


def _share_on_land(nodes: list[Node]) -> float:
    lat, lon = np.array([(node.lat, node.lon) for node in nodes]).T[:, :, None]
    south, north, west, east = _LAND.T
    return float(((south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)).any(1).mean())


def _mismatch(given: Floats, direct: Floats) -> float:
    """How much the detour varies between pairs."""
    both = (given > 0) & (direct > 0)
    return float((np.log(given[both]) - np.log(direct[both])).std()) if both.any() else 0.0
