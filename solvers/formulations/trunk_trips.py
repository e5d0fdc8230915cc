"""Whole trips between hubs, in the flow formulation."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.formulations.program import ProgramBuilder
from solvers.vehicles import TRIP_SLACK, Vehicle


class _Need(NamedTuple):
    """With the `senders` at hub `first` and the `receivers` at `second`, that link has `trips`."""

    first: int
    second: int
    senders: tuple[int, ...]
    receivers: tuple[int, ...]
    trips: float


class TrunkTrips:
    """The whole number v[k, m] counts the trips from hub k to another hub m.

    Σ_i outflow[i] · y[i, k, m] ≤ capacity · v[k, m]
    """

    _columns: Indices

    def __init__(self, vehicle: Vehicle, demand: Floats, hub_distance: Floats) -> None:
        self._vehicle, self._demand = vehicle, demand
        self._trip_cost = vehicle.trip_costs(hub_distance)
        self._needs: set[_Need] = set()

    def add_columns(self, builder: ProgramBuilder, allocated: Indices, flow: Indices) -> int:
        """`flow` is y, for the nodes that send. Returns the most that the trips add up to."""
        outflow, (k, m) = self._demand.sum(axis=1), np.nonzero(self._trip_cost)
        loads = outflow[outflow > 0] / self._vehicle.capacity
        most = int(np.ceil(loads.sum()))
        self._columns = np.full(self._trip_cost.shape, -1)
        self._columns[k, m] = builder.add_counts(self._trip_cost[k, m], upper=most)
        # No vehicle gets more than all demand, and to say so makes the relaxation stronger.
        fill = float(np.clip(loads.sum(), TRIP_SLACK, 1))
        carried = builder.add_rows(len(k), upper=TRIP_SLACK / fill)
        builder.add_entries(carried, flow[:, k, m], loads[:, None] / fill)
        builder.add_entries(carried, self._columns[k, m], -1)

        for need in sorted(self._needs):
            members = np.append(
                allocated[list(need.senders), need.first],
                allocated[list(need.receivers), need.second],
            )
            if_all = builder.add_rows(1, upper=need.trips * (len(members) - 1))
            builder.add_entries(if_all, members, need.trips)
            builder.add_entries(if_all, self._columns[need.first, need.second], -1)
        return most + len(k)

    def note_shortages(self, values: Floats, choice: Indices) -> bool:
        """Remember where a solution saved a trip by the solver's tolerance. True if that is news.

        `choice` is the position of each node's hub.
        """
        members = choice == np.arange(len(self._trip_cost))[:, None]
        trips, known = self._vehicle.trips_for(members @ self._demand @ members.T), len(self._needs)
        is_short = (self._columns >= 0) & (trips > values[self._columns] + 0.5)
        for k, m in np.argwhere(is_short).tolist():
            between = self._demand * np.outer(members[k], members[m])
            ends = (tuple(np.flatnonzero(between.any(axis=axis)).tolist()) for axis in (1, 0))
            self._needs.add(_Need(k, m, next(ends), next(ends), float(trips[k, m])))
        return len(self._needs) > known
