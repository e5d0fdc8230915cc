"""Single allocation, as a model for the search."""

from collections.abc import Callable

import numpy as np

from solvers.arrays import Indices
from solvers.problem import Problem
from solvers.rules import Rules
from solvers.search.model import Design
from solvers.single_allocation.allocation import cheapest_slots
from solvers.single_allocation.costs import costs_of
from solvers.single_allocation.cuts import CutGenerator
from solvers.single_allocation.designs import design_from
from solvers.single_allocation.relaxation import AllocationRelaxation, Context

# A node without traffic still needs a price that can move.
_LEAST_WEIGHT = 0.01
_EFFORT_WITH_CAPACITIES = 3.0


class SingleAllocation:
    """With z[i, k] = 1 where node i uses hub k, and z[k, k] = 1 where hub k is open:

    minimise    Σ_k fixed[k]·z[k, k] + Σ_ik access[k, i]·z[i, k]
                + transfer · Σ_ijkm demand[i, j]·distance[k, m]·z[i, k]·z[j, m]
    subject to  Σ_k z[i, k] = 1,  z[i, k] ≤ z[k, k],  Σ_i outflow[i]·z[i, k] ≤ capacity[k]·z[k, k],
                and the hub rules.
    """

    def __init__(self, problem: Problem, rules: Rules, check_stop: Callable[[], None]) -> None:
        self.effort = 1.0 if problem.capacity is None else _EFFORT_WITH_CAPACITIES
        self._problem = problem
        self._costs = costs_of(problem, rules)
        self._check_stop = check_stop

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return design_from(self._costs, hubs, cheapest_slots(self._costs.access, hubs), target)

    def relax(self, candidates: Indices, start: Design) -> AllocationRelaxation:
        costs, demand = self._costs, self._problem.demand
        traffic = demand.sum(axis=0) + demand.sum(axis=1)
        weight = np.maximum(traffic / (traffic.mean() or 1), _LEAST_WEIGHT)
        symmetric = np.array_equal(costs.distance, costs.distance.T)
        cuts = CutGenerator(costs.sent, costs.received, symmetric, self._check_stop)
        heaviest_first = np.argsort(-weight, kind="stable")
        context = Context(costs, cuts, weight, heaviest_first, self._check_stop)
        return AllocationRelaxation(context, candidates, start)
