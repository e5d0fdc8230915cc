"""Promises and direct shipments: what makes the cost of a route depend on its pair."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Flags, Floats, Indices
from solvers.checked_arrays import checked_amounts, checked_lengths
from solvers.legs import Legs, Tariff

# A route may pass its promise by this share.
TIME_SLACK = 1e-9


@dataclass(frozen=True, kw_only=True, eq=False)
class Promise:
    """No route that carries flow takes longer than `max_transit_time`: a number, or one per pair.

    A leg takes its distance over its `speed`, which is one number or one for each leg, or else its
    entry in `duration`. Each hub that is visited adds its `handling_time`. `unit` is for messages.
    """

    max_transit_time: ArrayLike
    speed: ArrayLike | None = None
    duration: ArrayLike | None = None
    handling_time: ArrayLike = 0.0
    unit: str | None = None


@dataclass(frozen=True, kw_only=True)
class Direct:
    """Two different nodes with a nominal demand of `min_demand` or more may skip the hubs.

    A unit then costs `factor` times the distance, and takes as long as a transfer's drive would.
    """

    factor: float
    min_demand: float = 0.0


class PairRules(NamedTuple):
    """A unit from o to t may take the hubs k and m only if their `time` is within `deadline[o, t]`.

    Or it goes direct, at `direct[o, t]`. Both are infinite where there is no such rule.
    """

    time: Legs
    deadline: Floats
    direct: Floats

    def among(self, positions: Indices) -> "PairRules":
        """Over some of the hubs."""
        return self._replace(time=self.time.among(positions))

    def are_late(self, origins: Indices, destinations: Indices) -> Flags:
        """Pairs × first hubs × second hubs."""
        deadline = self.deadline[origins, destinations, None, None]
        return np.asarray(self.time.of_routes(origins, destinations) > deadline)

    def costs_by_hubs(self, legs: Legs, allocation: Indices) -> Floats:
        """Nodes × nodes: what a unit costs through the hubs of its ends. Infinite if it may not."""
        is_late = self.time.of_allocation(allocation) > self.deadline
        return np.where(is_late, np.inf, legs.of_allocation(allocation))

    def goes_direct(self, legs: Legs, allocation: Indices) -> Flags:
        """Nodes × nodes, under a single allocation. At equal costs a pair keeps to the hubs."""
        return np.asarray(self.direct < self.costs_by_hubs(legs, allocation))


def pair_rules_of(
    promise: Promise | None, direct: Direct | None, demand: Floats, distance: Floats
) -> PairRules | None:
    """None where neither is given. Raises ValueError on rules that make no sense."""
    if promise is None and direct is None:
        return None
    deadline, direct_cost = np.full((2, *distance.shape), np.inf)
    no_time = np.zeros(distance.shape)
    time = Legs(no_time, no_time, no_time)
    if promise is not None:
        deadline[:] = _one_or_each("max_transit_time", promise.max_transit_time, distance.shape)
        deadline *= 1 + TIME_SLACK
        tariff, length = _clock_of(promise, distance)
        time = tariff.legs_over(length)
    if direct is not None:
        factor, least = checked_amounts("direct", [direct.factor, direct.min_demand], (2,))
        is_allowed = (demand >= least) & ~np.eye(len(demand), dtype=bool)
        if promise is not None:
            is_allowed &= direct_times(promise, distance) <= deadline
        direct_cost[is_allowed] = factor * distance[is_allowed]
    return PairRules(time, deadline, direct_cost)


def direct_times(promise: Promise, distance: Floats) -> Floats:
    tariff, length = _clock_of(promise, distance)
    return np.asarray(tariff.factors[1] * length)


def _clock_of(promise: Promise, distance: Floats) -> tuple[Tariff, Floats]:
    """Times add up along a route as costs do, so a tariff makes them from a table of lengths."""
    if (promise.speed is None) == (promise.duration is None):
        raise ValueError("a promise needs either a speed or durations")
    handling = _one_or_each("handling_time", promise.handling_time, distance.shape[:1])
    if promise.speed is not None:
        if not (speed := _one_or_each("speed", promise.speed, (3,))).all():
            raise ValueError("speed must be above 0")
        return Tariff(1 / speed, handling, None), distance
    duration = checked_lengths("duration", np.asarray(promise.duration), len(distance))
    return Tariff(np.ones(3), handling, None), duration


def _one_or_each(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(checked_amounts(name, values, shape if np.ndim(values) else ()), shape)
