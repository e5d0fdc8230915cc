"""The objective with whole trips on the trunks, in the form that its kernels use."""

from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel
from solvers.problem import Problem
from solvers.search.size_choice import SizeChoice
from solvers.single_allocation.costs import Costs, costs_of
from solvers.single_allocation.pair_costs import PairCosts, pair_costs_of
from solvers.vehicles import TRIP_SLACK, Vehicle

# A bound gives up this share of all that was summed into it.
ROUNDING = 1e-13


class TripCosts(NamedTuple):
    """A network costs as in `by_unit`, and `trip[k, m]` for each trip, which carries `load`.

    Each hub has the cheapest of its `sizes` that holds its nodes' outflow, and together they hold
    the `need`. `traffic` is 2 × nodes: what each sends to the others, and receives from them.
    `total` is all that they send.

    A link with x loads takes at least (1 - `TRIP_SLACK`)·x trips, so each unit pays at least that
    `part` of one. The exception is a link with no more than the slack, which is free. All such
    links together carry at most `trace_loads`, so a network costs at most `free_traces` less than
    at full vehicles.
    """

    by_unit: Costs
    trip: Floats
    load: float
    sizes: SizeChoice
    need: float
    traffic: Floats
    total: float
    part: float
    trace_loads: float
    free_traces: float


def trip_costs_of(
    problem: Problem, rules: AllowedHubSets, trunk: Vehicle
) -> tuple[TripCosts, PairCosts | None]:
    legs, trip, load = problem.legs, trunk.trip_costs(problem.distance), trunk.capacity
    plain = costs_of(problem, rules, legs)
    loads = plain.sent / load
    trace_loads = float(loads.sum(where=loads <= 2 * TRIP_SLACK))
    costs = TripCosts(
        by_unit=plain,
        trip=trip,
        load=load,
        sizes=SizeChoice.of(problem, rules),
        need=rules.need,
        traffic=np.array([plain.sent.sum(axis=1), plain.sent.sum(axis=0)]),
        total=float(plain.sent.sum()),
        part=(1 - TRIP_SLACK) / load,
        trace_loads=trace_loads,
        free_traces=trace_loads * float(trip.max()),
    )
    return costs, pair_costs_of(problem, legs)


@hot_kernel
def link_cost(costs: TripCosts, k: int, m: int, flow: float) -> float:
    trips = np.ceil(flow / costs.load - TRIP_SLACK)
    return float(costs.by_unit.transfer[k, m] * flow + costs.trip[k, m] * trips)


@hot_kernel
def hub_cost(costs: TripCosts, k: int, outflow: float) -> float:
    """Infinite if no size holds so much."""
    fixed, capacity = costs.sizes
    for z in range(fixed.shape[1]):
        if outflow <= capacity[k, z]:
            return float(fixed[k, z])
    return np.inf


@inner_kernel
def least_hub_costs(costs: TripCosts, hubs: Indices, outflow: Floats) -> float:
    """Each hub holds at least its `outflow`, and further room costs at least the best rate."""
    fixed, capacity = costs.sizes
    total, lacking, rate = 0.0, costs.need * (1 - ROUNDING), np.inf
    for h, k in enumerate(hubs):
        step = 0
        while outflow[h] > capacity[k, step]:
            step += 1
            if step == fixed.shape[1]:
                return np.inf
        total, lacking = total + fixed[k, step], lacking - capacity[k, step]
        for larger in range(step + 1, fixed.shape[1]):
            more = capacity[k, larger] - capacity[k, step]
            if more > 0:
                rate = min(rate, (fixed[k, larger] - fixed[k, step]) / more)
    return float(total + lacking * rate if lacking > 0 else total)
