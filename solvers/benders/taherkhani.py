"""Profit, after Taherkhani, Alumur and Hosseini, on hub location for profit with classes of demand:
sections 4 and 5.

The master opens hubs, and estimates what the routes earn in each scenario. It is solved afresh
after each round of cuts (74), and two tests rule out hubs in between.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.benders.cut_reuse import FirstSample
from solvers.benders.decomposition import Decomposition, MasterSolver, Verdict
from solvers.benders.hub_elimination import HubElimination
from solvers.benders.profit_duals import Duals, Subproblem
from solvers.formulations.added_rows import Cuts, with_cuts
from solvers.formulations.hub_rules import add_hubs
from solvers.formulations.program import Program, ProgramBuilder
from solvers.formulations.scenario_groups import mean_design
from solvers.multiple_allocation.conditions import conditions_of
from solvers.multiple_allocation.evaluation import Evaluator
from solvers.problem import Problem
from solvers.search.model import Leaf
from solvers.search.monitor import Monitor
from solvers.search.size_choice import SizeChoice


class ProfitCuts(Decomposition):
    """The variant `knapsack` is BD2, `matching` BD1 and `pareto` PO.

    A sample that `teaches` keeps all its hubs, so that its duals serve the later samples.
    """

    in_one_tree = False

    def __init__(
        self, problem: Problem, rules: AllowedHubSets, monitor: Monitor, variant: str
    ) -> None:
        self._problem, self._rules, self._monitor = problem, rules, monitor
        self._variant, self._futures, self._rounds = variant, problem.futures, 0
        self._capacity = rules.capacity[rules.candidates]
        self._times_open = np.zeros(len(self._capacity), np.int64)
        self._last_hubs = np.empty(0, np.int64)
        self._is_live: Flags = np.ones(len(self._capacity), bool)
        # A guess at each scenario's b, from the last hubs.
        self._room_price = np.zeros((len(self._futures), problem.size))
        fixed = problem.fixed_cost[rules.candidates]
        dearness = np.divide(fixed, self._capacity, out=fixed + np.inf, where=self._capacity > 0)
        self._elimination = HubElimination(dearness)
        self.teaches: FirstSample | None = None
        self.learns_from: FirstSample | None = None

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        builder, most = ProgramBuilder(), []
        self.is_open = add_hubs(builder, self._problem, self._rules)
        for _, future in self._futures:
            check_stop()
            most.append(Subproblem(future, self._rules, for_any_demand=False).most_earned())
        self._most = np.array(most)
        worth = self._most * [chance for chance, _ in self._futures]
        self._estimate = builder.add_shares(-worth, step=0)
        program = builder.finish(len(self.is_open) + len(most), floor=-float(worth.sum()))
        program.upper[self.is_open[~self._is_live]] = 0
        cuts = []
        for s, (_, future) in enumerate(self._futures):
            check_stop()
            if self.learns_from:
                cuts += [self._cut(s, duals) for duals in self.learns_from.duals_for(future)]
        return with_cuts(program, cuts)

    def examine(self, values: Floats, target: float) -> Verdict:
        design, hubs = self.leaf(values, target).design, self.open_positions(values)
        self._last_hubs = hubs
        self._times_open[hubs] += 1
        self._rounds += 1
        closed = np.setdiff1d(np.flatnonzero(self._is_live), hubs)
        closed = closed[np.argsort(-self._times_open[closed], kind="stable")]
        cuts, taught, check_stop = [], [], self._monitor.check_stop
        for s, (_, future) in enumerate(self._futures):
            subproblem = Subproblem(future, self._rules, for_any_demand=self.teaches is not None)
            price = self._room_price[s, self._rules.candidates[hubs]]
            duals = (
                subproblem.pareto_duals(hubs, price, closed, self._core_point(), check_stop)
                if self._variant == "pareto"
                else subproblem.duals(hubs, price, closed, self._variant == "matching", check_stop)
            )
            cuts.append(self._cut(s, duals))
            taught += [duals] if self.teaches else []
        if self.teaches:
            self.teaches.remember(taught)
        return Verdict(design, cuts)

    def leaf(self, values: Floats, target: float) -> Leaf:
        """Phase I in every scenario: cutting planes on the prices b of the open hubs."""
        problem, rules, leaves = self._problem, self._rules, []
        hubs = rules.candidates[self.open_positions(values)]
        for (_, future), room_price in zip(self._futures, self._room_price, strict=True):
            should_stop = self._monitor.should_stop
            evaluator = Evaluator(
                conditions_of(future), SizeChoice.of(problem, rules), rules, should_stop
            )
            evaluator.room_price[:] = room_price
            leaves.append(evaluator.solve(hubs, math.inf))
            room_price[:] = evaluator.room_price
            self._monitor.check_stop()
        bound = np.dot([chance for chance, _ in self._futures], [leaf.bound for leaf in leaves])
        return Leaf(mean_design(problem, [leaf.design for leaf in leaves]), float(bound))

    def needless_hubs(self, program: Program, target: float, solve: MasterSolver) -> Iterable[int]:
        if self.teaches:
            return ()
        needless: Indices = self._elimination.needless_hubs(
            program, target, solve, self._last_hubs, self._times_open
        )
        self._is_live[needless] = False
        return [int(column) for column in self.is_open[needless]]

    def _core_point(self) -> Floats:
        """The mean of the master's solutions and of the middle of the hub rules, so inside them."""
        rules, forced = self._rules, len(self._rules.forced)
        free = max(len(rules.candidates) - forced, 1)
        share = ((rules.minimum + rules.maximum) / 2 - forced) / free
        middle = np.where(np.isin(rules.candidates, rules.forced), 1, share)
        return (middle + self._times_open) / (1 + self._rounds)

    def _cut(self, s: int, duals: Duals) -> Cuts:
        """In parts of the most that the scenario can earn, which no hub need add more than."""
        constant, by_hub = duals.cut(self._futures[s][1].class_demand, self._capacity)
        most = self._most[s]
        unit, by_hub = most or 1.0, np.minimum(by_hub, max(most - constant, 0))
        estimate = self._estimate[s, None], -most / unit
        return Cuts.of(np.array([-constant / unit]), estimate, (self.is_open, by_hub / unit))
