"""Multiple allocation, as a model for the search."""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import WORK_PER_CALL
from solvers.multiple_allocation.cuts import CutGenerator
from solvers.multiple_allocation.evaluation import Evaluator
from solvers.multiple_allocation.relaxation import Context, HubRelaxation
from solvers.multiple_allocation.routing import cost_by_origin
from solvers.problem import Problem
from solvers.rules import Rules
from solvers.search.model import Design
from solvers.search.monitor import Monitor

# A cut for each block of nearby origins takes fewer rounds than one for all, at the same work.
# Capacities tie the origins together, so then there is one block.
_MOST_BLOCKS, _NODES_PER_BLOCK = 16, 8
_EFFORT_WITH_CAPACITIES = 30.0
_ROUNDING = 1e-13


class MultipleAllocation:
    """With y[k] = 1 where hub k is open, and x[q, k, m] the share of demand q routed by k and m:

    minimise    Σ_k fixed[k]·y[k] + Σ_qkm demand[q]·(cost[q, k, m] − revenue[q])·x[q, k, m]
    subject to  Σ_km x[q, k, m] = 1 (≤ 1 with revenue),  the shares of q that touch k ≤ y[k],
                the flow that uses the capacity of k ≤ capacity[k]·y[k],  and the hub rules.
    """

    def __init__(self, problem: Problem, rules: Rules, monitor: Monitor) -> None:
        self.effort = 1.0 if problem.capacity is None else _EFFORT_WITH_CAPACITIES
        self._problem, self._check_stop = problem, monitor.check_stop
        self._evaluator = Evaluator(problem, rules, lambda: monitor.stop_reason() is not None)

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self._evaluator.solve(hubs, target).design

    def relax(self, candidates: Indices, start: Design) -> HubRelaxation:
        data, size = self._evaluator, self._problem.size
        count = 1 if data.has_capacities else min(_MOST_BLOCKS, max(1, size // _NODES_PER_BLOCK))
        block = _blocks_of(self._problem.distance, count)
        legs, least = data.legs.among(candidates), []
        stride = max(1, WORK_PER_CALL // (size * len(candidates)))
        for first in range(0, size, stride):
            self._check_stop()
            least.append(
                cost_by_origin(data.market, legs, np.arange(first, min(first + stride, size)))
            )
        floor = np.bincount(block, np.concatenate(least))
        cuts = CutGenerator(data, block, self._check_stop)
        context = Context(data, cuts, floor - _ROUNDING * np.abs(floor), self._check_stop)
        return HubRelaxation(context, candidates, start)


def _blocks_of(distance: Floats, count: int) -> Indices:
    """Up to `count` groups of nearby nodes, by halving the largest along its longest line."""
    block = np.zeros(len(distance), np.int64)
    for new in range(1, count):
        members = np.flatnonzero(block == np.bincount(block).argmax())
        one_end = members[distance[members[0], members].argmax()]
        other_end = members[distance[one_end, members].argmax()]
        along = np.argsort(distance[one_end, members] - distance[other_end, members], kind="stable")
        block[members[along[len(members) // 2 :]]] = new
    return block
