"""An instance that has passed its checks, as arrays."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from app.planning.networks.schemas import CostFactors, Node
from solvers.arrays import Floats

_EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True, kw_only=True, eq=False)
class Network:
    """Matrices are in node order. `given_distance` is None where positions stand in for it."""

    name: str | None
    nodes: list[Node]
    demand: Floats
    given_distance: Floats | None
    distance_scale: float
    cost_factors: CostFactors

    @cached_property
    def ids(self) -> list[str]:
        return [node.id for node in self.nodes]

    @cached_property
    def index(self) -> dict[str, int]:
        """The position of each node id."""
        return {node_id: i for i, node_id in enumerate(self.ids)}

    @cached_property
    def distance(self) -> Floats:
        """The distances that costs are charged on, after `distance_scale`."""
        given = self.given_distance
        return self.distance_scale * (distances_between(self.nodes) if given is None else given)

    def as_document(self) -> dict[str, Any]:
        """The instance as it could be sent again."""
        return {
            "name": self.name,
            "nodes": [node.model_dump() for node in self.nodes],
            "demand": self.demand.tolist(),
            "distance": None if self.given_distance is None else self.given_distance.tolist(),
            "distance_scale": self.distance_scale,
            "cost_factors": self.cost_factors.model_dump(),
        }


def distances_between(nodes: list[Node]) -> Floats:
    """Great-circle kilometres from lat and lon, or straight lines from x and y."""
    distance: Floats
    if len(nodes) == 1:
        distance = np.zeros((1, 1))
    elif nodes[0].lat is None:
        x, y = np.array([(node.x, node.y) for node in nodes]).T
        distance = np.hypot(x[:, None] - x, y[:, None] - y)
    else:
        lat, lon = np.radians(np.array([(node.lat, node.lon) for node in nodes])).T
        haversine = np.sin(np.abs(lon[:, None] - lon) / 2) ** 2 * np.outer(np.cos(lat), np.cos(lat))
        haversine += np.sin(np.abs(lat[:, None] - lat) / 2) ** 2
        distance = 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1)))
    return distance
