"""Multiple allocation against the worst case, as a model for the search."""

from functools import partial

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.locality import blocks_of
from solvers.multiple_allocation.conditions import Conditions, Market
from solvers.multiple_allocation.cuts import CutGenerator, block_count
from solvers.multiple_allocation.relaxation import Context, HubRelaxation
from solvers.multiple_allocation.separators import floor_of
from solvers.problem import Problem
from solvers.robust.budget_evaluation import BudgetEvaluator
from solvers.robust.hose_evaluation import HoseEvaluator
from solvers.robust.separators import WorstCaseSeparator
from solvers.robust.worst_case import heaviest
from solvers.search.model import Design, HubSets, Leaf
from solvers.search.monitor import Monitor
from solvers.search.size_choice import SizeChoice
from solvers.uncertainty import Budget, Hose


class RobustAllocation:
    """Multiple allocation, with route shares that are fixed before the worst case is chosen."""

    def __init__(self, problem: Problem, rules: AllowedHubSets, monitor: Monitor) -> None:
        self._problem, self._rules, self._thread_pool = problem, rules, monitor.thread_pool
        self._evaluator: HoseEvaluator | BudgetEvaluator
        self._exposure, uncertainty = None, problem.uncertainty
        if isinstance(uncertainty, Hose):
            self._evaluator = HoseEvaluator(problem, uncertainty, rules, monitor)
            trades = uncertainty.bounds > 0
            self._has_demand = np.outer(trades, trades) & ~np.eye(problem.size, dtype=bool)
        elif isinstance(uncertainty, Budget):
            self._evaluator = BudgetEvaluator(problem, uncertainty, rules, monitor)
            self._has_demand = problem.demand + self._evaluator.exposure.extra_demand > 0
            self._exposure = self._evaluator.exposure if uncertainty.distance else None
        self.listable = self._evaluator.listable

    @property
    def effort(self) -> float:
        return self._evaluator.effort

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self._evaluator.evaluate(hubs, target)

    def screen(self, sets: HubSets, target: float, *, is_new: bool) -> None:
        self._evaluator.screen(sets, target, is_new=is_new)

    def solve(self, hubs: Indices, target: float) -> Leaf:
        return self._evaluator.solve(hubs, target)

    def relax(self, candidates: Indices, start: Design) -> HubRelaxation:
        problem, size = self._problem, self._problem.size
        market = Market(self._has_demand[None].astype(float), np.empty((0, size, size)))
        everywhere = Conditions(market, problem.legs, False, False)
        worst_demand, threads = partial(heaviest, problem), self._thread_pool
        one_block, nominal, floors = np.zeros(size, np.int64), None, []
        if isinstance(problem.uncertainty, Budget) and self._exposure is None:
            worst_demand = partial(_worst_rise, problem)
            block = blocks_of(problem.distance, block_count(size))
            nominal = CutGenerator(everywhere.with_demand(problem.class_demand), block, threads)
            floors.append(floor_of(nominal.data, candidates, block, threads))
        direct = everywhere.with_demand(worst_demand(problem.distance).reshape(1, size, size))
        floor = np.concatenate([*floors, floor_of(direct, candidates, one_block, threads)])
        # A budget ties all origins together, so they are one block.
        cuts = CutGenerator(everywhere, one_block, threads)
        separator = WorstCaseSeparator(everywhere, cuts, worst_demand, self._exposure, nominal)
        context = Context(
            self.solve,
            self.evaluate,
            SizeChoice.of(problem, self._rules),
            floor,
            problem.distance,
            self._rules.coverage,
        )
        return HubRelaxation(context, separator, candidates, start)


def _worst_rise(problem: Problem, worth: Floats) -> Floats:
    return heaviest(problem, worth) - problem.demand.ravel()
