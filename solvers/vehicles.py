"""Legs that are paid for in whole trips."""

import math
from dataclasses import dataclass, fields

import numpy as np

from solvers.arrays import Floats, Indices

# So much of a load past the last full vehicle is rounding, and needs no trip.
TRIP_SLACK = 1e-9


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """A trip carries `capacity` units over one link, in one direction."""

    capacity: float
    cost_per_distance: float = 0.0
    cost_per_trip: float = 0.0

    def __post_init__(self) -> None:
        costs = (self.cost_per_distance, self.cost_per_trip)
        if not (0 < self.capacity < math.inf and all(0 <= cost < math.inf for cost in costs)):
            raise ValueError("a vehicle needs a capacity above 0, and costs that are not negative")
        # Single precision would spread to the bounds, and round the slack away.
        for field in fields(self):
            object.__setattr__(self, field.name, float(getattr(self, field.name)))

    def trips_for(self, flow: Floats) -> Floats:
        return np.asarray(np.ceil(flow / self.capacity - TRIP_SLACK) + 0.0)

    def trip_costs(self, distance: Floats) -> Floats:
        """For a square table of distances. A node needs no trip to itself."""
        cost = self.cost_per_trip + self.cost_per_distance * distance
        np.fill_diagonal(cost, 0)
        return cost

    def spoke_costs(self, demand: Floats, distance: Floats) -> Floats:
        """Nodes × hubs: the trips that bring all of a node's demand to one hub, and back."""
        outward, inward = (self.trips_for(demand.sum(axis=axis))[:, None] for axis in (1, 0))
        cost = self.trip_costs(distance)
        return np.asarray(outward * cost + inward * cost.T)


@dataclass(frozen=True, kw_only=True)
class Vehicles:
    """`spoke` serves collection and distribution, and `trunk` transfer, in place of the factors."""

    trunk: Vehicle | None = None
    spoke: Vehicle | None = None


def trunk_flows(demand: Floats, allocation: Indices, hubs: Indices) -> Floats:
    """Hubs × hubs. The last digit of a flow can decide on a trip, so all add it up this way."""
    members = (allocation == hubs[:, None]).astype(np.float64)
    return np.asarray(members @ demand @ members.T)
