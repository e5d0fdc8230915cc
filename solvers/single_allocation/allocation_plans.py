"""The allocations that a problem needs: one, or one for each scenario."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets, outflows_of
from solvers.arrays import Floats, Indices
from solvers.coverage import usable_hubs
from solvers.legs import weighted
from solvers.problem import Problem
from solvers.scenarios import by_distance, mean_demand, with_legs
from solvers.single_allocation.allocation_heuristic import total_cost
from solvers.single_allocation.costs import Costs, costs_of
from solvers.single_allocation.pair_costs import PairCosts, cost_and_lateness, pair_costs_of
from solvers.uncertainty import Scenario, Scenarios

# Only the busiest scenarios are tried as covering others, to keep the work linear.
_COVERING_SCENARIOS = 20


class Plan(NamedTuple):
    """One allocation, whose cost counts by `weight`.

    That cost is a weighted mean over `layers`, which differ in their distances. Where there are
    several, the transfer in `costs` is only near the truth, and guides the heuristics.
    """

    weight: float
    costs: Costs
    layers: list[tuple[float, Costs]]
    pairs: PairCosts | None

    def cost_of(self, hubs: Indices, slot: Indices) -> float:
        """In the cheapest sizes, whatever the loads. Infinite where a pair is late."""
        each = [(weight, total_cost(layer, hubs, slot)) for weight, layer in self.layers]
        by_pair, lateness = (
            (0, 0) if self.pairs is None else cost_and_lateness(self.pairs, hubs[slot])
        )
        if lateness or each[0][1] == math.inf:
            return math.inf
        return sum(weight * cost for weight, cost in each) + by_pair

    def loads_of(self, count: int, slot: Indices) -> Floats:
        """The highest of each hub."""
        return np.asarray(
            np.max([np.bincount(slot, row, count) for row in self.costs.outflow], axis=0)
        )


def plans_of(problem: Problem, rules: AllowedHubSets) -> list[Plan]:
    if isinstance(problem.uncertainty, Scenarios) and problem.uncertainty.fixed_allocation:
        return [_common_plan(problem, rules)]
    return list(scenario_plans(problem, rules))


def scenario_plans(problem: Problem, rules: AllowedHubSets) -> Iterator[Plan]:
    for chance, future, legs in with_legs(problem.futures):
        costs = costs_of(future, rules, legs)
        yield Plan(chance, costs, [(1.0, costs)], pair_costs_of(future, legs))


def _common_plan(problem: Problem, rules: AllowedHubSets) -> Plan:
    """The cost of one allocation is linear in the demand, but capacities hold in each scenario."""
    futures, usable, layers = problem.futures, usable_hubs(problem), []
    for members in by_distance(futures):
        weight, demand = mean_demand([futures[s] for s in members])
        mean = futures[members[0]][1].in_scenario(Scenario(demand=demand))
        layers.append((weight, costs_of(mean, rules, usable=usable)))
    costs = layers[0][1]
    if len(layers) > 1:
        fields = ("access", "sent", "received", "transfer")
        means: dict[str, Any] = {
            name: sum(weighted(w, getattr(layer, name)) for w, layer in layers) for name in fields
        }
        costs = costs._replace(**means)
    if problem.capacity is not None:
        costs = costs._replace(outflow=_uncovered(outflows_of(problem)))
    # With pair rules all scenarios have the same distances, and so one mean.
    pairs = problem.pair_rules and pair_costs_of(mean, mean.legs, rules.promised)
    return Plan(1.0, costs, layers, pairs)


def _uncovered(outflows: Floats) -> Floats:
    """Leave out scenarios that fit wherever some other does."""
    rows = outflows[np.argsort(-outflows.sum(axis=1), kind="stable")]
    for position in range(_COVERING_SCENARIOS):
        if position < len(rows):
            rows = rows[(np.arange(len(rows)) <= position) | (rows > rows[position]).any(axis=1)]
    return rows
