"""Single allocation, as a model for the search."""

from collections.abc import Callable

import numpy as np

from solvers.arrays import Indices
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.single_allocation.allocation import allocate, cheapest_slots
from solvers.single_allocation.costs import costs_of
from solvers.single_allocation.cuts import CutGenerator
from solvers.single_allocation.relaxation import AllocationRelaxation, Context

# A node without traffic still needs a price that can move.
_LEAST_WEIGHT = 0.01


class SingleAllocation:
    """With z[i, k] = 1 where node i uses hub k, and z[k, k] = 1 where hub k is open:

    minimise    Σ_k fixed[k]·z[k, k] + Σ_ik access[k, i]·z[i, k]
                + transfer · Σ_ijkm demand[i, j]·distance[k, m]·z[i, k]·z[j, m]
    subject to  Σ_k z[i, k] = 1,  z[i, k] ≤ z[k, k],  and the hub rules.
    """

    floor = 0.0

    def __init__(self, problem: Problem, check_stop: Callable[[], None]) -> None:
        self._problem = problem
        self._costs = costs_of(problem)
        self._check_stop = check_stop

    def evaluate(self, hubs: Indices) -> Design:
        return allocate(self._costs, hubs, cheapest_slots(self._costs.access, hubs))

    def relax(self, candidates: Indices, incumbent: Design) -> AllocationRelaxation:
        costs, demand = self._costs, self._problem.demand
        traffic = demand.sum(axis=0) + demand.sum(axis=1)
        weight = np.maximum(traffic / (traffic.mean() or 1), _LEAST_WEIGHT)
        symmetric = np.array_equal(costs.distance, costs.distance.T)
        cuts = CutGenerator(costs.sent, costs.received, symmetric, self._check_stop)
        heaviest_first = np.argsort(-weight, kind="stable")
        context = Context(costs, cuts, weight, heaviest_first, self._check_stop)
        return AllocationRelaxation(context, candidates, incumbent)
