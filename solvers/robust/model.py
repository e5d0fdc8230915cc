"""Multiple allocation against the worst case, as a model for the search."""

from functools import partial

import numpy as np

from solvers.arrays import Indices
from solvers.multiple_allocation.cutters import floor_of
from solvers.multiple_allocation.legs import Conditions, Market, legs_over
from solvers.multiple_allocation.relaxation import Context, HubRelaxation
from solvers.problem import Problem
from solvers.robust.budget import BudgetEvaluator
from solvers.robust.cutters import WorstCaseCutter
from solvers.robust.hose import HoseEvaluator
from solvers.robust.worst_case import heaviest
from solvers.rules import Rules
from solvers.search.model import Design, Leaf
from solvers.search.monitor import Monitor
from solvers.uncertainty import Budget, Hose

# Most hub sets are ruled out in microseconds, so listing these takes as long as a few branches.
_LISTABLE = 2000


class RobustAllocation:
    """Multiple allocation, with route shares that are fixed before the worst case is chosen."""

    effort = 1.0
    listable = _LISTABLE

    def __init__(self, problem: Problem, rules: Rules, monitor: Monitor) -> None:
        self._problem, self._check_stop = problem, monitor.check_stop
        self._evaluator: HoseEvaluator | BudgetEvaluator
        self._exposure, uncertainty = None, problem.uncertainty
        if isinstance(uncertainty, Hose):
            self._evaluator = HoseEvaluator(problem, uncertainty, rules, monitor)
            self._has_demand = np.outer(*[uncertainty.bounds > 0] * 2) & ~np.eye(
                problem.size, dtype=bool
            )
        elif isinstance(uncertainty, Budget):
            self._evaluator = BudgetEvaluator(problem, uncertainty, monitor)
            self._has_demand = problem.demand + self._evaluator.exposure.extra_demand > 0
            self._exposure = self._evaluator.exposure if uncertainty.distance else None
        self.branches_on_count = self._exposure is not None

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self._evaluator.evaluate(hubs, target)

    def solve(self, hubs: Indices, target: float) -> Leaf:
        return self._evaluator.solve(hubs, target)

    def relax(self, candidates: Indices, start: Design) -> HubRelaxation:
        problem, size = self._problem, self._problem.size
        market = Market(self._has_demand[None].astype(float), np.empty((0, size, size)))
        everywhere = Conditions(market, legs_over(problem.distance, problem.factors), False, False)
        worst_demand = partial(heaviest, problem)
        direct = everywhere.with_demand(worst_demand(problem.distance).reshape(1, size, size))
        floor = floor_of(direct, candidates, np.zeros(size, np.int64), self._check_stop)
        cutter = WorstCaseCutter(everywhere, worst_demand, self._exposure, self._check_stop)
        context = Context(self.solve, self.evaluate, problem.fixed_cost, floor)
        return HubRelaxation(context, cutter, candidates, start)
