"""Single allocation, as a model for the search."""

import math
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Indices
from solvers.legs import weighted
from solvers.problem import Problem
from solvers.search.model import Design, Leaf
from solvers.search.monitor import Monitor
from solvers.search.tree import search_on_hubs
from solvers.single_allocation.bound import Context
from solvers.single_allocation.evaluation import Evaluator
from solvers.single_allocation.mip_fallback import MipFallback
from solvers.single_allocation.pair_bound import PairBound
from solvers.single_allocation.relaxation import AllocationRelaxation
from solvers.single_allocation.scenario_searches import ScenarioSearches
from solvers.single_allocation.transfer_cut import TransferCut

_EFFORT_WITH_CAPACITIES, _EFFORT_WITH_PAIRS, _EFFORT_WITH_SIZES = 3.0, 4.0, 20.0


class SingleAllocation:
    """With z[i, k] = 1 where node i uses hub k, and z[k, k] = 1 where hub k is open:

    minimise    Σ_k fixed[k]·z[k, k] + Σ_ik access[k, i]·z[i, k]
                + Σ_ijkm demand[i, j]·transfer[k, m]·z[i, k]·z[j, m]
    subject to  Σ_k z[i, k] = 1,  z[i, k] ≤ z[k, k],  Σ_i outflow[i]·z[i, k] ≤ capacity[k]·z[k, k],
                and the hub rules.

    With scenarios the objective is their mean, and each has a z of its own unless that is fixed.
    """

    def __init__(self, problem: Problem, rules: AllowedHubSets, monitor: Monitor) -> None:
        self.effort = 1.0 if problem.capacity is None else _EFFORT_WITH_CAPACITIES
        self.effort = _EFFORT_WITH_PAIRS if problem.pair_rules else self.effort
        self._problem, self._rules, self._monitor = problem, rules, monitor
        self._evaluator = Evaluator(problem, rules)
        self.effort *= _EFFORT_WITH_SIZES if problem.has_size_choice else 1

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self._evaluator.on(hubs, target)

    def solve(self, hubs: Indices, target: float) -> Leaf:
        return self._search(self._problem, hubs, target, math.inf)

    def relax(self, candidates: Indices, start: Design) -> AllocationRelaxation:
        return AllocationRelaxation(self.context(), candidates, start)

    def context(self) -> Context:
        plans, futures = self._evaluator.plans, self._problem.futures
        traffic = np.array([chance * one.traffic for chance, one in futures])
        traffic = traffic if len(plans) > 1 else traffic.sum(axis=0, keepdims=True)
        thread_pool = self._monitor.thread_pool
        transfers = TransferCut(self._problem, plans, traffic, thread_pool)
        has_pairs = any(plan.pairs for plan in plans)
        return Context(
            evaluator=self._evaluator,
            transfers=transfers,
            pairs=PairBound(plans, thread_pool) if has_pairs else None,
            access=np.hstack([weighted(plan.weight, plan.costs.access) for plan in plans]),
            outflow=np.array([plan.costs.outflow for plan in plans]),
            need=self._rules.need,
            scenario_searches=partial(
                ScenarioSearches, self._problem, self._evaluator, self._search
            ),
            mip_fallback=MipFallback(self._problem, self._monitor),
            check_stop=self._monitor.check_stop,
        )

    def _search(self, problem: Problem, hubs: Indices, target: float, branches: float) -> Leaf:
        return search_on_hubs(SingleAllocation, problem, hubs, target, self._monitor, branches)
