"""Multiple allocation, as a model for the search."""

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.multiple_allocation.conditions import conditions_of
from solvers.multiple_allocation.cuts import CutGenerator
from solvers.multiple_allocation.evaluation import Evaluator
from solvers.multiple_allocation.relaxation import Context, HubRelaxation
from solvers.multiple_allocation.scenarios import ScenarioEvaluator
from solvers.multiple_allocation.separators import MeanSeparator, PlainSeparator, floor_of
from solvers.multiple_allocation.spoke_bound import bound_by_spokes, wants_spoke_bound
from solvers.multiple_allocation.warm_start import is_worth_a_warm_start, warm_start_hubs
from solvers.problem import Problem
from solvers.search.model import Design, Leaf
from solvers.search.monitor import Monitor

# A cut for each block of nearby origins takes fewer rounds than one for all, at the same work.
# Capacities tie the origins together, so then there is one block.
_MOST_BLOCKS, _NODES_PER_BLOCK = 16, 8
_EFFORT_WITH_CAPACITIES = 30.0


class MultipleAllocation:
    """With y[k] = 1 where hub k is open, and x[q, k, m] the share of demand q routed by k and m:

    minimise    Σ_k fixed[k]·y[k] + Σ_qkm demand[q]·(cost[q, k, m] − revenue[q])·x[q, k, m]
    subject to  Σ_km x[q, k, m] = 1 (≤ 1 with revenue),  the shares of q that touch k ≤ y[k],
                the flow that uses the capacity of k ≤ capacity[k]·y[k],  and the hub rules.

    With scenarios, each has an x of its own, and the objective is their mean.
    """

    def __init__(self, problem: Problem, rules: AllowedHubSets, monitor: Monitor) -> None:
        self._problem, self._rules, self._monitor = problem, rules, monitor
        self._evaluator = (
            Evaluator(conditions_of(problem), problem.fixed_cost, rules, monitor.should_stop)
            if problem.uncertainty is None
            else ScenarioEvaluator(problem, rules, monitor.should_stop)
        )
        groups = len(self._evaluator.groups)
        self.effort = groups * (1.0 if problem.capacity is None else _EFFORT_WITH_CAPACITIES)

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self.solve(hubs, target).design

    def solve(self, hubs: Indices, target: float) -> Leaf:
        return self._evaluator.solve(hubs, target)

    def relax(self, candidates: Indices, start: Design) -> HubRelaxation:
        problem, evaluator, thread_pool = self._problem, self._evaluator, self._monitor.thread_pool
        if is_worth_a_warm_start(problem, self._rules):
            start = self._warm_start(start)
        if isinstance(evaluator, ScenarioEvaluator):
            evaluator.regroup(start)
        groups = evaluator.groups
        count = min(_MOST_BLOCKS // len(groups), problem.size // _NODES_PER_BLOCK)
        block = _blocks_of(problem.distance, count if problem.capacity is None else 1)
        if wants_spoke_bound(problem, self._rules):
            regions = _blocks_of(problem.distance, count)
            bound_by_spokes(self, problem, self._rules, self._monitor, regions, start)
        floors, separators = [], []
        for weight, group in groups:
            floors.append(weight * floor_of(group.conditions, candidates, block, thread_pool))
            cuts = CutGenerator(group.conditions, block, thread_pool)
            room_price = group.room_price[candidates] * np.isin(candidates, start.hubs)
            separators.append(PlainSeparator.starting_at(cuts, candidates, room_price))
        floor, coverage = np.concatenate(floors), self._rules.coverage
        context = Context(self.solve, self.evaluate, problem.fixed_cost, floor, coverage)
        separator = MeanSeparator([weight for weight, _ in groups], separators)
        return HubRelaxation(context, separator, candidates, start)

    def _warm_start(self, start: Design) -> Design:
        problem, monitor = self._problem, self._monitor
        hubs = warm_start_hubs(MultipleAllocation, problem, self._rules, monitor, start.hubs)
        monitor.offer(design := self.evaluate(hubs, start.cost))
        return design if design.cost < start.cost else start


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
