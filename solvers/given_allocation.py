"""What one single allocation costs, as it is."""

import math

import numpy as np

from solvers.allowed_hub_sets import CAPACITY_SLACK
from solvers.arrays import Indices
from solvers.coverage import usable_hubs
from solvers.legs import times
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.vehicles import trunk_flows


def design_of(problem: Problem, allocation: Indices) -> Design:
    """For a problem without uncertainty, in the cheapest sizes that hold the loads.

    The cost is infinite where a rule is broken.
    """
    hubs, steps = np.unique(allocation), None
    cost = problem.fixed_cost[hubs].sum() + _by_unit(problem, allocation)
    cost += _by_trip(problem, allocation)
    load = np.bincount(allocation, problem.demand.sum(axis=1), problem.size)
    fits = problem.capacity is None or (load <= problem.capacity * (1 + CAPACITY_SLACK)).all()
    if (sizes := problem.sizes) is not None:
        steps = sizes.steps_for(hubs, load[hubs] / (1 + CAPACITY_SLACK))
        cost += sizes.surcharge_of(hubs, steps)
    return Design(float(cost) if fits else math.inf, hubs, allocation, steps=steps)


def _by_unit(problem: Problem, allocation: Indices) -> float:
    demand, legs, of_direct = problem.hub_demand, problem.legs, 0.0
    if (rules := problem.pair_rules) is not None:
        unit_cost = np.minimum(rules.direct, rules.costs_by_hubs(legs, allocation))
        if np.isinf(unit_cost[demand > 0]).any():
            return math.inf
        of_direct = times(problem.demand - demand, unit_cost).sum()
    access = legs.access(demand, usable_hubs(problem))[np.arange(problem.size), allocation].sum()
    return float(
        access + np.vdot(demand, legs.transfer[np.ix_(allocation, allocation)]) + of_direct
    )


def _by_trip(problem: Problem, allocation: Indices) -> float:
    demand, distance, cost = problem.demand, problem.distance, 0.0
    if (spoke := problem.vehicles.spoke) is not None:
        cost += spoke.spoke_costs(demand, distance)[np.arange(problem.size), allocation].sum()
    if (trunk := problem.vehicles.trunk) is not None:
        hubs = np.unique(allocation)
        trips = trunk.trips_for(trunk_flows(demand, allocation, hubs))
        cost += np.vdot(trips, trunk.trip_costs(distance[np.ix_(hubs, hubs)]))
    return float(cost)
