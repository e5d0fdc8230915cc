"""Multiple allocation, as a model for the search."""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.multiple_allocation.cuts import CutGenerator
from solvers.multiple_allocation.cutters import MeanCutter, PlainCutter, floor_of
from solvers.multiple_allocation.evaluation import Evaluator
from solvers.multiple_allocation.legs import conditions_of
from solvers.multiple_allocation.rehearsal import is_worth_rehearsing, rehearsed_hubs
from solvers.multiple_allocation.relaxation import Context, HubRelaxation
from solvers.multiple_allocation.scenarios import ScenarioEvaluator
from solvers.multiple_allocation.spokes import bound_by_spokes, wants_spoke_bound
from solvers.problem import Problem
from solvers.rules import Rules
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

    def __init__(self, problem: Problem, rules: Rules, monitor: Monitor) -> None:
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
        problem, evaluator, crew = self._problem, self._evaluator, self._monitor.crew
        if is_worth_rehearsing(problem, self._rules):
            start = self._rehearsed(start)
        if isinstance(evaluator, ScenarioEvaluator):
            evaluator.regroup(start)
        groups = evaluator.groups
        count = min(_MOST_BLOCKS // len(groups), problem.size // _NODES_PER_BLOCK)
        block = _blocks_of(problem.distance, count if problem.capacity is None else 1)
        if wants_spoke_bound(problem, self._rules):
            regions = _blocks_of(problem.distance, count)
            bound_by_spokes(self, problem, self._rules, self._monitor, regions, start)
        floors, cutters = [], []
        for weight, group in groups:
            floors.append(weight * floor_of(group.conditions, candidates, block, crew))
            cuts = CutGenerator(group.conditions, block, crew)
            room_price = group.room_price[candidates] * np.isin(candidates, start.hubs)
            cutters.append(PlainCutter.starting_at(cuts, candidates, room_price))
        context = Context(self.solve, self.evaluate, problem.fixed_cost, np.concatenate(floors))
        cutter = MeanCutter([weight for weight, _ in groups], cutters)
        return HubRelaxation(context, cutter, candidates, start)

    def _rehearsed(self, start: Design) -> Design:
        problem, monitor = self._problem, self._monitor
        hubs = rehearsed_hubs(MultipleAllocation, problem, self._rules, monitor, start.hubs)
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
