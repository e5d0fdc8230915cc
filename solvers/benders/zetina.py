"""Budgets on demand and links, after Zetina, Contreras, Cordeau and Nikbakhsh (2017), "Robust
uncapacitated hub location": sections 3.3 and 4.3.

The master is the path formulation at nominal cost, plus an estimate of the rise. Each case within
the budgets gives a cut (12): the estimate is at least what that case adds to the shares' cost.
"""

from collections.abc import Callable, Iterable

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.benders.decomposition import Decomposition, Verdict
from solvers.formulations.added_rows import Cuts
from solvers.formulations.program import ProgramBuilder
from solvers.formulations.robust import WorstCaseFormulation
from solvers.problem import Problem
from solvers.robust.budget_cases import Case, Rises
from solvers.robust.paths import Paths
from solvers.robust.worst_case import design_at
from solvers.search.model import Leaf, Model
from solvers.uncertainty import Budget

# The root takes cuts until one raises its bound by less than this share, as in the paper.
_LEAST_ROOT_GAIN = 0.005
# The paper cuts once at every third depth. SCIP does not tell the depth, so nodes are counted.
_NODES_PER_CUT = 3


class WorstCaseCuts(WorstCaseFormulation, Decomposition):
    cuts_fractions = True
    _nominal: Floats
    _estimate: Indices
    _root_bound: float
    _last_node: int

    def __init__(
        self,
        problem: Problem,
        rules: AllowedHubSets,
        budget: Budget,
        model: Model,
        check_stop: Callable[[], None],
    ) -> None:
        super().__init__(problem, rules, splits=True)
        self._rises, self._model, self._check_stop = Rises(problem, budget), model, check_stop

    def examine(self, values: Floats, target: float) -> Verdict:
        routing, is_open = self._routing, values[self.is_open] > 0.5
        share = routing.cleaned(values, is_open, self._affordable)
        case, design = self._worst_case(share), None
        if not routing.falls_short(share):
            hubs = self._rules.candidates[is_open]
            design = design_at(self._problem, hubs, routing.listed(share), case)
        return Verdict(design, [self._cut(case)])

    def leaf(self, values: Floats, target: float) -> Leaf:
        hubs = self._rules.candidates[self.open_positions(values)]
        return self._model.solve(hubs, target)

    def cuts_at_node(self, values: Floats, node: int) -> Iterable[Cuts] | None:
        share = values[self._routing.columns].clip(min=0) * self._affordable
        if node == 0:
            fixed = self._problem.fixed_cost[self._rules.candidates] @ values[self.is_open]
            bound = fixed + self._nominal @ share + self._money * values[self._estimate[0]]
            if bound < self._root_bound * (1 + _LEAST_ROOT_GAIN):
                return None
            self._root_bound = bound
        elif node % _NODES_PER_CUT or node == self._last_node:
            return None
        self._last_node = node
        return [self._cut(self._worst_case(share))]

    def _add_routes(self, builder: ProgramBuilder, is_open: Indices) -> None:
        problem, rises, routing = self._problem, self._rises, self._routing
        self.is_open, self._root_bound, self._last_node = is_open, 0.0, 0
        self._paths = paths = Paths.through(problem, routing.stops())
        unit_cost = paths.unit_cost(rises.distance.nominal)
        self._nominal = rises.demand.nominal[paths.pair] * unit_cost
        worst_leg = (paths.factors[:, None] * rises.distance.amount[paths.link]).max(axis=0)
        dearest = rises.demand.raised(True)[paths.pair] * (unit_cost + worst_leg)
        self._scale = self._add_shares(builder, is_open, self._nominal, dearest)
        self._estimate = self._add_prices(builder, 1)

    def _worst_case(self, share: Floats) -> Case:
        """The separation problem, solved exactly."""
        used = np.flatnonzero(share)
        return self._rises.worst_case(self._paths.among(used), share[used], self._check_stop)

    def _cut(self, case: Case) -> Cuts:
        rise = case.demand[self._paths.pair] * self._paths.unit_cost(case.distance) - self._nominal
        shares = self._routing.columns, -rise * self._scale
        return Cuts.of(np.zeros(1), (self._estimate, 1.0), shares)
