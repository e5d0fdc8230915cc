"""Legs that are paid for in whole trips."""

from typing import NamedTuple

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.schemas import Vehicle
from app.planning.results.check.comparing import ROUNDING
from solvers.arrays import Floats, SmallIndices

# So much of a load past the last full vehicle needs no trip.
_SPARED = 1e-9


class Haul(NamedTuple):
    """One leg, as nodes × nodes. Flows that are added up in another order can differ in their last
    digits, and so by a trip. The two counts differ only there."""

    capacity: float
    flow: Floats
    fewest_trips: Floats
    most_trips: Floats
    trip_cost: Floats

    def cost_nearest(self, stated: float) -> float:
        least, most = (np.vdot(n, self.trip_cost) for n in (self.fewest_trips, self.most_trips))
        return float(np.clip(stated, least, most))


def vehicle_on(request: Request, leg: str) -> Vehicle | None:
    if (vehicles := request.model.vehicles) is None:
        return None
    return vehicles.trunk if leg == "transfer" else vehicles.spoke


def haul_of(
    vehicle: Vehicle, distance: Floats, start: SmallIndices, end: SmallIndices, flow: Floats
) -> Haul:
    """`start`, `end` and `flow` have an entry for each route."""
    sums = np.bincount(start * len(distance) + end, flow * (start != end), distance.size)
    link_flow = sums.astype(np.float64, copy=False).reshape(distance.shape)
    fewest, most = (
        np.ceil(link_flow / vehicle.capacity * (1 + error) - _SPARED)
        for error in (-ROUNDING, ROUNDING)
    )
    trip_cost = vehicle.cost_per_trip + vehicle.cost_per_distance * distance
    return Haul(vehicle.capacity, link_flow, fewest, most, trip_cost)
