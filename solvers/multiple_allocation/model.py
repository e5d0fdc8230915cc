"""Multiple allocation, as a model for the search."""

import math
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Indices
from solvers.locality import blocks_of
from solvers.multiple_allocation.cheapest_routes import unlimited_loads
from solvers.multiple_allocation.conditions import conditions_of
from solvers.multiple_allocation.cuts import CutGenerator, block_count
from solvers.multiple_allocation.evaluation import Evaluator
from solvers.multiple_allocation.promise_needs import PromiseNeeds
from solvers.multiple_allocation.relaxation import Context, HubRelaxation
from solvers.multiple_allocation.scenarios import ScenarioEvaluator
from solvers.multiple_allocation.separators import MeanSeparator, PlainSeparator, floor_of
from solvers.multiple_allocation.sized_relaxation import SizedRelaxation
from solvers.multiple_allocation.spoke_bound import bound_by_spokes, wants_spoke_bound
from solvers.multiple_allocation.warm_start import is_worth_a_warm_start, warm_start_hubs
from solvers.problem import Problem
from solvers.search.model import Design, Leaf
from solvers.search.monitor import Monitor
from solvers.search.size_choice import SizeChoice, downsized
from solvers.thread_pool import ThreadPool

_EFFORT_WITH_CAPACITIES, _EFFORT_WITH_PAIRS, _EFFORT_WITH_SIZES = 30.0, 5.0, 20.0


class MultipleAllocation:
    """With y[k] = 1 where hub k is open, and x[q, k, m] the share of demand q routed by k and m:

    minimise    Σ_k fixed[k]·y[k] + Σ_qkm demand[q]·(cost[q, k, m] − revenue[q])·x[q, k, m]
    subject to  Σ_km x[q, k, m] = 1 (≤ 1 with revenue),  the shares of q that touch k ≤ y[k],
                the flow that uses the capacity of k ≤ capacity[k]·y[k],  and the hub rules.

    With scenarios, each has an x of its own, and the objective is their mean.
    """

    def __init__(self, problem: Problem, rules: AllowedHubSets, monitor: Monitor) -> None:
        self._problem, self._rules, self._monitor = problem, rules, monitor
        self._sizes = SizeChoice.of(problem, rules)
        self._has_sizes = problem.has_size_choice
        self._evaluator = (
            Evaluator(conditions_of(problem), self._sizes, rules, monitor.should_stop)
            if problem.uncertainty is None
            else ScenarioEvaluator(problem, rules, monitor.should_stop)
        )
        groups = len(self._evaluator.groups)
        self.effort = groups * (1.0 if problem.capacity is None else _EFFORT_WITH_CAPACITIES)
        self.effort *= _EFFORT_WITH_SIZES if self._has_sizes else 1
        self.effort *= _EFFORT_WITH_PAIRS if problem.pair_rules and problem.capacity is None else 1
        self._promise = None
        conditions = self._evaluator.groups[0][1].conditions
        if rules.promised is not None and conditions.pairs is not None:
            # Its sums are short, and the first network must not be cut off by a stop.
            threads = ThreadPool(threads=monitor.threads)
            self._promise = PromiseNeeds(conditions.legs, conditions.pairs, rules.promised, threads)

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self.solve(hubs, target).design

    def solve(self, hubs: Indices, target: float) -> Leaf:
        """With a choice of sizes, the bound is not tight."""
        leaf = self._timely(hubs, target, None)
        if not self._has_sizes or leaf.design.cost == math.inf:
            return leaf
        return Leaf(self._in_good_sizes(hubs, leaf.bound, target), leaf.bound, is_final=False)

    def _in_good_sizes(self, hubs: Indices, bound: float, target: float) -> Design:
        """`bound` is on the cost in the cheapest sizes."""
        sizes, need = self._sizes.among(hubs), self._rules.need
        if bound + sizes.least_surcharge(need) >= target:
            return Design(math.inf, hubs)

        loads = [unlimited_loads(one.conditions.among(hubs)) for _, one in self._evaluator.groups]
        design = self._built_in(hubs, sizes.holding(np.max(loads, axis=0)), math.inf)
        if design.cost == math.inf:
            design = self._built_in(hubs, sizes.largest, math.inf)
        return downsized(design, sizes, need, partial(self._built_in, hubs), target)

    def _solve_in_sizes(self, hubs: Indices, target: float, steps: Indices) -> Leaf:
        leaf, sizes = self._timely(hubs, target, steps), self._sizes.among(hubs)
        built_in = partial(self._built_in, hubs)
        if leaf.design.cost >= target:
            return leaf
        return leaf._replace(
            design=downsized(leaf.design, sizes, self._rules.need, built_in, target)
        )

    def _built_in(self, hubs: Indices, steps: Indices, target: float) -> Design:
        return self._evaluator.solve(hubs, target, steps).design

    def _timely(self, hubs: Indices, target: float, steps: Indices | None) -> Leaf:
        if self._promise is not None and (lateness := self._promise.lateness_of(hubs)):
            return Leaf(Design(math.inf, hubs, lateness=lateness), math.inf)
        return self._evaluator.solve(hubs, target, steps)

    def relax(self, candidates: Indices, start: Design) -> HubRelaxation:
        problem, evaluator, thread_pool = self._problem, self._evaluator, self._monitor.thread_pool
        if wants_spoke_bound(problem, self._rules):
            block = blocks_of(problem.distance, block_count(problem.size))
            bound_by_spokes(self, problem, self._rules, self._monitor, block, start)
            start = self._monitor.best or start
        elif is_worth_a_warm_start(problem, self._rules):
            if problem.additions:
                # They slow the warm start down, and some bound is wanted before it ends.
                everyone = np.zeros(problem.size, np.int64)
                least = floor_of(
                    evaluator.groups[0][1].conditions, candidates, everyone, thread_pool
                )
                self._monitor.raise_bound(float(least.sum()))
            start = self._warm_start(start)
        if isinstance(evaluator, ScenarioEvaluator):
            evaluator.regroup(start)
        groups = evaluator.groups
        count = block_count(problem.size, len(groups))
        # Capacities tie the origins together.
        block = blocks_of(problem.distance, count if problem.capacity is None else 1)
        floors, separators, columns = [], [], candidates.repeat(self._sizes.fixed.shape[1])
        for weight, group in groups:
            cuts = CutGenerator(group.conditions, block, thread_pool)
            floors.append(weight * floor_of(cuts.data, candidates, block, thread_pool))
            separators.append(
                PlainSeparator.starting_at(
                    cuts, columns, np.isin(columns, start.hubs) * group.room_price[columns]
                )
            )
        floor, coverage = np.concatenate(floors), self._rules.coverage
        context = Context(
            self.solve, self.evaluate, self._sizes, floor, problem.distance, coverage, self._promise
        )
        parts = (
            context,
            MeanSeparator([weight for weight, _ in groups], separators),
            candidates,
            start,
        )
        if not self._has_sizes:
            return HubRelaxation(*parts)
        return SizedRelaxation(*parts, self._solve_in_sizes)

    def _warm_start(self, start: Design) -> Design:
        problem, monitor = self._problem, self._monitor
        hubs = warm_start_hubs(MultipleAllocation, problem, self._rules, monitor, start.hubs)
        monitor.offer(design := self.evaluate(hubs, start.cost))
        return design if design.cost < start.cost else start
