"""The integer L-shaped method for single allocation in scenarios, which Rostami and others (2018)
compare their cuts with: appendix A.

The master has only the hubs z, and an estimate η of the allocation and routes in each scenario.
With φ for their least cost on the hubs ẑ, and 0 as the known lower bound, the cuts are

    (44)  η ≥ φ · (1 − the number of hubs in which z differs from ẑ)
    (45)  η ≥ the tangent at ẑ of the flow formulation's relaxation, as a function of z
"""

import copy
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats
from solvers.benders.allocation_master import cut_back
from solvers.benders.decomposition import Decomposition, ModelOf, Verdict
from solvers.benders.linear_relaxation import LinearRelaxation
from solvers.formulations.added_rows import Cuts
from solvers.formulations.hub_rules import add_hubs
from solvers.formulations.program import Program, ProgramBuilder
from solvers.formulations.robust import HEADROOM
from solvers.formulations.scenario_groups import mean_design
from solvers.formulations.single_allocation import FlowFormulation
from solvers.problem import Problem
from solvers.search.model import Design, Leaf
from solvers.search.monitor import Monitor
from solvers.uncertainty import Scenarios

# In a relaxation, no column costs more than this many full estimates. Any lower cost gives valid
# cuts, and that of a forbidden link would drown the others.
_DEAREST_COLUMN = 100


class _SecondStage(NamedTuple):
    """One scenario, or all of them where they share their allocation."""

    chance: float
    problem: Problem


class LShaped(Decomposition):
    """Cuts (45) are made at the root's fractional solutions too."""

    cuts_fractions = True
    is_surely_feasible = False

    def __init__(
        self, problem: Problem, rules: AllowedHubSets, model_of: ModelOf, monitor: Monitor
    ) -> None:
        self._problem, self._rules, self._monitor = problem, rules, monitor
        spec = problem.uncertainty
        self._is_fixed = isinstance(spec, Scenarios) and spec.fixed_allocation
        stages = [(1.0, problem)] if self._is_fixed else problem.futures
        self._stages = [_SecondStage(*stage) for stage in stages]
        self._models = [model_of(stage.problem, rules, monitor) for stage in self._stages]
        self._solved: dict[bytes, list[Leaf]] = {}

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        builder, self._unit = ProgramBuilder(), HEADROOM * ceiling
        self.is_open = add_hubs(builder, self._problem, self._rules)
        self._estimate = builder.add_shares(np.full(len(self._stages), self._unit), step=0)
        self._relaxations = [self._relaxed(stage, check_stop, ceiling) for stage in self._stages]
        return builder.finish(most_in_use=len(self.is_open) + len(self._stages))

    def examine(self, values: Floats, target: float) -> Verdict:
        openness, leaf = values[self.is_open].round(), self.leaf(values, target)
        is_open = openness > 0.5
        if leaf.bound == math.inf:
            return Verdict(None, [self._feasibility_cut(is_open)])
        integer_cuts = self._integer_cuts(is_open, self._leaves(values))
        return Verdict(leaf.design, [*integer_cuts, *self._subgradient_cuts(openness)])

    def leaf(self, values: Floats, target: float) -> Leaf:
        leaves = self._leaves(values)
        designs = [leaf.design for leaf in leaves]
        if any(leaf.bound == math.inf for leaf in leaves):
            return Leaf(Design(math.inf, designs[0].hubs), math.inf)
        bound = np.dot([stage.chance for stage in self._stages], [leaf.bound for leaf in leaves])
        design = designs[0] if self._is_fixed else mean_design(self._problem, designs)
        return Leaf(design, float(bound))

    def cuts_at_node(self, values: Floats, node: int) -> Iterable[Cuts] | None:
        return self._subgradient_cuts(values[self.is_open].clip(0, 1)) if node == 0 else None

    def _leaves(self, values: Floats) -> list[Leaf]:
        """Each second stage, solved exactly. The bound is infinite where it does not fit."""
        hubs = self._rules.candidates[self.open_positions(values)]
        if hubs.tobytes() not in self._solved:
            self._solved[hubs.tobytes()] = [model.solve(hubs, math.inf) for model in self._models]
        return self._solved[hubs.tobytes()]

    def _feasibility_cut(self, is_open: Flags) -> Cuts:
        """Another hub must open. Fewer hubs cannot fit: every candidate holds its own outflow, so
        an allocation to them would give one to all of these."""
        return Cuts.of(np.ones(1), (self.is_open, np.where(is_open, 0.0, 1.0)))

    def _integer_cuts(self, is_open: Flags, leaves: list[Leaf]) -> Iterator[Cuts]:
        fixed = self._problem.fixed_cost[self._rules.candidates[is_open]].sum()
        for s, (stage, leaf) in enumerate(zip(self._stages, leaves, strict=True)):
            cost = stage.chance * max(leaf.bound - fixed, 0) / self._unit
            yield self._cut(s, is_open, cost, np.full(len(is_open), -cost))

    def _subgradient_cuts(self, openness: Floats) -> Iterator[Cuts]:
        """None for a second stage whose relaxation does not fit."""
        is_open = openness > 0.5
        for s, relaxation in enumerate(self._relaxations):
            relaxation.hold(self._hub_columns, openness)
            tangent = relaxation.bound(self._hub_columns, self._monitor.should_stop)
            self._monitor.check_stop()
            if tangent is not None:
                constant, slope = tangent
                flip = np.where(is_open, -slope, slope)
                yield self._cut(s, is_open, constant + slope[is_open].sum(), flip)

    def _cut(self, s: int, is_open: Flags, value: float, flip: Floats) -> Cuts:
        """The estimate is at least `value`, plus flip[k] for each hub that is not as `is_open`."""
        moves = np.column_stack([np.zeros(len(flip)), flip])
        lower, moves = cut_back(np.array([value]), moves[None])
        flip = moves[0, :, 1]
        hubs = self.is_open, np.where(is_open, flip, -flip)
        return Cuts.of(lower + flip[is_open].sum(), (self._estimate[s, None], 1.0), hubs)

    def _relaxed(
        self, stage: _SecondStage, check_stop: Callable[[], None], ceiling: float
    ) -> LinearRelaxation:
        """Without the fixed costs, and in the unit of the estimates."""
        problem = copy.copy(stage.problem)
        problem.fixed_cost = np.zeros(problem.size)
        formulation = FlowFormulation(problem, self._rules)
        program = formulation.build(check_stop, ceiling)
        self._hub_columns = formulation.hub_columns
        cost = np.minimum(stage.chance * program.cost / self._unit, _DEAREST_COLUMN)
        return LinearRelaxation(replace(program, cost=cost))
