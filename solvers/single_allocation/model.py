"""Single allocation, as a model for the search."""

import math
from collections import deque

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.problem import Problem
from solvers.rules import Rules
from solvers.search.model import Design, Leaf
from solvers.search.monitor import Monitor
from solvers.search.tree import search_on_hubs
from solvers.single_allocation.allocation import cheapest_slots
from solvers.single_allocation.designs import Designer
from solvers.single_allocation.relaxation import AllocationRelaxation, Context
from solvers.single_allocation.stubborn import StubbornSets
from solvers.single_allocation.transfers import Transfers

_EFFORT_WITH_CAPACITIES = 3.0
# The first few branches close most of a scenario's gap, and one may take very many. So all get a
# short search before any gets a longer one.
_MORE_BRANCHES = 16


class SingleAllocation:
    """With z[i, k] = 1 where node i uses hub k, and z[k, k] = 1 where hub k is open:

    minimise    Σ_k fixed[k]·z[k, k] + Σ_ik access[k, i]·z[i, k]
                + transfer · Σ_ijkm demand[i, j]·distance[k, m]·z[i, k]·z[j, m]
    subject to  Σ_k z[i, k] = 1,  z[i, k] ≤ z[k, k],  Σ_i outflow[i]·z[i, k] ≤ capacity[k]·z[k, k],
                and the hub rules.

    With scenarios the objective is their mean, and each has a z of its own unless that is fixed.
    """

    def __init__(self, problem: Problem, rules: Rules, monitor: Monitor) -> None:
        self.effort = 1.0 if problem.capacity is None else _EFFORT_WITH_CAPACITIES
        self._problem, self._rules, self._monitor = problem, rules, monitor
        self._designer = Designer(problem, rules)

    def evaluate(self, hubs: Indices, target: float) -> Design:
        slots = np.array([cheapest_slots(plan.costs.access, hubs) for plan in self._designer.plans])
        return self._designer.improved(hubs, slots, target)

    def solve(self, hubs: Indices, target: float) -> Leaf:
        return search_on_hubs(SingleAllocation, self._problem, hubs, target, self._monitor)[0]

    def relax(self, candidates: Indices, start: Design) -> AllocationRelaxation:
        plans, futures = self._designer.plans, self._problem.futures
        traffic = np.array([chance * one.traffic for chance, one in futures])
        traffic = traffic if len(plans) > 1 else traffic.sum(axis=0, keepdims=True)
        context = Context(
            designer=self._designer,
            transfers=Transfers(plans, traffic, self._monitor.check_stop),
            fixed=self._problem.fixed_cost,
            access=np.hstack([plan.weight * plan.costs.access for plan in plans]),
            outflow=np.array([plan.costs.outflow for plan in plans]),
            capacity=self._rules.capacity,
            solve_plans=self._solve_scenarios,
            stubborn=StubbornSets(self._problem, self._monitor),
            check_stop=self._monitor.check_stop,
        )
        return AllocationRelaxation(context, candidates, start)

    def _solve_scenarios(self, hubs: Indices, bounds: Floats, target: float) -> Leaf:
        """Search each scenario by itself, only as far as the bounds of the others leave room."""
        fixed = self._designer.weights * self._problem.fixed_cost[hubs].sum()
        bounds, futures = bounds + fixed, self._problem.futures
        found: dict[int, Design] = {}
        waiting = deque((s, 1) for s in range(len(futures)))
        while waiting:
            if bounds.sum() >= target:
                return Leaf(Design(math.inf, hubs), target)
            s, branches = waiting.popleft()
            chance, future = futures[s]
            cutoff = (target - bounds.sum() + bounds[s]) / chance if chance else math.inf
            cutoff = min(cutoff, found[s].cost) if s in found else cutoff
            (design, bound), is_done = search_on_hubs(
                SingleAllocation, future, hubs, cutoff, self._monitor, branches
            )
            bounds[s] = max(bounds[s], chance * bound)
            if design.allocation is not None:
                found[s] = design
            if not is_done:
                waiting.append((s, branches * _MORE_BRANCHES))
            elif s not in found:
                return Leaf(Design(math.inf, hubs), target)
        allocations = np.array([found[s].allocation for s in range(len(futures))])
        design = self._designer.exactly(hubs, np.searchsorted(hubs, allocations))
        return Leaf(design, float(bounds.sum()))
