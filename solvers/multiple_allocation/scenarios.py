"""The best routes on given hubs in every scenario, and groups of scenarios to bound them by.

On given hubs and distances the least cost is convex in the demand, and linear without capacities.
So scenarios that share their distances cost at least as much as their mean demand does.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.multiple_allocation.conditions import Conditions, conditions_of
from solvers.multiple_allocation.evaluation import Evaluator
from solvers.problem import Problem
from solvers.scenarios import batch_size, by_distance, mean_demand, outcomes_of
from solvers.search.model import Design, Leaf
from solvers.search.size_choice import SizeChoice
from solvers.solution import Outcome

# Groups are halved while their means miss this share of a network's cost, up to this many.
_TOLERATED_GAP, _MOST_GROUPS = 0.004, 16
# Halving must close this share of that gap. Independent noise has no halves that would.
_LEAST_CLOSED = 0.25


class ScenarioEvaluator:
    """`groups` holds the probability of each group, and an evaluator for its mean demand."""

    def __init__(
        self, problem: Problem, rules: AllowedHubSets, should_stop: Callable[[], bool]
    ) -> None:
        self._problem, self._rules, self._should_stop = problem, rules, should_stop
        self._futures, self._sizes = problem.futures, SizeChoice.of(problem, rules)
        self._chance = np.array([chance for chance, _ in self._futures])
        self._conditions: dict[int, Conditions] = {}
        alike = by_distance(self._futures)
        for members in alike:
            busiest = max(members, key=lambda s: self._futures[s][1].class_demand.any())
            shared = conditions_of(self._futures[busiest][1])
            for s in members:
                demand = self._futures[s][1].class_demand
                self._conditions[s] = shared.with_demand(demand)
        self._set_groups(alike)
        self._best: Leaf | None = None

    def solve(self, hubs: Indices, target: float, steps: Indices | None = None) -> Leaf:
        """Like `Evaluator.solve`. Each scenario in turn replaces its part of its group's bound."""
        # A search keeps coming back to its best network.
        if (best := self._best) is not None and _is_built_as(best.design, hubs, steps):
            return best
        leaf = self._solve_anew(hubs, target, steps)
        is_best = leaf.design.cost < (math.inf if best is None else best.design.cost)
        if is_best and not self._should_stop():
            self._best = leaf
        return leaf

    def _solve_anew(self, hubs: Indices, target: float, steps: Indices | None) -> Leaf:
        leaves = [
            group.solve(hubs, math.inf if len(self.groups) > 1 else target, steps)
            for _, group in self.groups
        ]
        bound = self._mean([leaf.bound for leaf in leaves])
        if bound >= target:
            return Leaf(Design(math.inf, hubs), bound)
        if self._problem.capacity is None:
            outcomes = partial(self._outcomes, hubs)
            cost = self._mean([leaf.design.cost for leaf in leaves])
            return Leaf(Design(cost, hubs, scenarios=outcomes), bound)

        designs: dict[int, Design] = {}
        bounds = np.array([leaf.bound for leaf in leaves])
        for g, members in enumerate(self._members):
            solved = []
            each = [leaves[g]] if len(members) == 1 else self._solve_members(g, hubs, steps)
            for s, leaf in zip(members.tolist(), each, strict=True):
                if target < math.inf and self._should_stop():
                    return Leaf(Design(math.inf, hubs), bound)
                solved.append(leaf)
                designs[s] = leaf.design
                if designs[s].cost == math.inf:
                    # Even a scenario without probability must fit.
                    is_proved = leaf.bound == math.inf
                    return Leaf(designs[s], math.inf if is_proved else bound)
            if weight := self.groups[g][0]:
                bounds[g] = self._chance[members] @ [leaf.bound for leaf in solved] / weight
            if (bound := max(bound, self._mean(bounds.tolist()))) >= target:
                return Leaf(Design(math.inf, hubs), bound)
        listed = [designs[s] for s in range(len(designs))]
        cost = float(self._chance @ [design.cost for design in listed])
        outcomes = partial(outcomes_of, self._problem, listed)
        return Leaf(Design(cost, hubs, scenarios=outcomes, steps=steps), bound)

    def regroup(self, design: Design) -> None:
        """Split the groups as far as that tightens the bound on this network's hubs."""
        if design.cost == math.inf:
            return None
        gap = design.cost - self._group_bound(design)
        while gap > _TOLERATED_GAP * abs(design.cost) and len(self.groups) < _MOST_GROUPS:
            members, before = self._members, gap
            self._set_groups([half for group in members for half in self._halves(group)])
            gap = design.cost - self._group_bound(design)
            if gap > (1 - _LEAST_CLOSED) * before:
                return self._set_groups(members)
        return None

    def _group_bound(self, design: Design) -> float:
        leaves = (group.solve(design.hubs, math.inf, design.steps) for _, group in self.groups)
        return self._mean([leaf.bound for leaf in leaves])

    def _mean(self, by_group: list[float]) -> float:
        if math.inf in by_group:
            return math.inf
        return sum(weight * value for (weight, _), value in zip(self.groups, by_group, strict=True))

    def _set_groups(self, groups: list[Indices]) -> None:
        self._members = groups
        self.groups: list[tuple[float, Evaluator]] = []
        for members in groups:
            weight, demand = mean_demand([self._futures[s] for s in members])
            conditions = self._conditions[members[0]].with_demand(demand)
            self.groups.append((weight, self._evaluator(conditions)))

    def _halves(self, members: Indices) -> list[Indices]:
        """Split along the direction in which the nodes' traffic varies most."""
        if len(members) == 1:
            return [members]
        demands = (self._futures[s][1].demand for s in members)
        traffic: Floats = np.array([np.append(one.sum(0), one.sum(1)) for one in demands])
        along = np.linalg.svd(traffic - traffic.mean(axis=0), full_matrices=False).U[:, 0]
        return [half for half in (members[along <= 0], members[along > 0]) if len(half)]

    def _solve_members(self, group: int, hubs: Indices, steps: Indices | None) -> Iterator[Leaf]:
        members, size = self._members[group].tolist(), batch_size(self._problem)
        for start in range(0, len(members), size):
            demands = [self._conditions[s].market.demand for s in members[start : start + size]]
            yield from self.groups[group][1].solve_each(hubs, demands, steps)

    def _outcomes(self, hubs: Indices) -> list[Outcome]:
        evaluators = (self._evaluator(self._conditions[s]) for s in range(len(self._futures)))
        return outcomes_of(self._problem, [one.solve(hubs, math.inf).design for one in evaluators])

    def _evaluator(self, conditions: Conditions) -> Evaluator:
        return Evaluator(conditions, self._sizes, self._rules, self._should_stop)


def _is_built_as(design: Design, hubs: Indices, steps: Indices | None) -> bool:
    if design.steps is None or steps is None:
        return design.steps is steps and np.array_equal(design.hubs, hubs)
    return np.array_equal(design.hubs, hubs) and np.array_equal(design.steps, steps)
