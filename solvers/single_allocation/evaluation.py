"""Networks on given hubs."""

import math
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.single_allocation.allocation_heuristic import (
    HubTotals,
    allocate,
    cheapest_slots,
    total_cost,
)
from solvers.single_allocation.allocation_plans import plans_of
from solvers.single_allocation.capacitated_heuristic import fits, repack
from solvers.single_allocation.costs import costs_of
from solvers.solution import Outcome

_REMEMBERED_SETS = 64


class Evaluator:
    """`slots` is plans × nodes: in plan p, node i uses `hubs[slots[p, i]]`."""

    def __init__(self, problem: Problem, rules: AllowedHubSets) -> None:
        self.plans = plans_of(problem, rules)
        self.weights = np.array([plan.weight for plan in self.plans])
        self._problem, self._rules = problem, rules
        self._last_totals = [HubTotals.at_one_hub(plan.costs) for plan in self.plans]
        self._best: dict[bytes, tuple[Floats, Indices]] = {}

    def on(self, hubs: Indices, target: float) -> Design:
        slots = np.array([cheapest_slots(plan.costs.access, hubs) for plan in self.plans])
        return self.improved(hubs, slots, target, is_hint=True)

    def improved(
        self,
        hubs: Indices,
        slots: Indices,
        target: float,
        room_price: Floats | None = None,
        *,
        is_hint: bool = False,
    ) -> Design:
        """Start from `slots` and improve; make them fit if they can beat `target`."""
        best = slots.copy()
        cost = np.array([self._allocate(p, hubs, best[p], is_hint) for p in range(len(best))])
        for p, plan in enumerate(self.plans):
            if self._mean(cost) >= target:
                return self._design(math.inf, hubs, slots)
            if fits(plan.costs, hubs, best[p]):
                cost[p] = plan.cost_of(hubs, best[p])
                continue
            is_allowed = plan.costs.access[hubs[slots[p]], np.arange(slots.shape[1])] < np.inf
            best[p, is_allowed] = slots[p, is_allowed]
            fitted = repack(plan.costs, hubs, best[p], 0.0 if room_price is None else room_price[p])
            cost[p] = plan.cost_of(hubs, best[p]) if fitted else math.inf
            if len(best) > 1:
                self._recall(hubs, p, cost, best)
        return self._design(self._mean(cost), hubs, best)

    def exactly(self, hubs: Indices, slots: Indices) -> Design:
        each = zip(self.plans, slots, strict=True)
        cost = [p.cost_of(hubs, slot) if fits(p.costs, hubs, slot) else np.inf for p, slot in each]
        return self._design(self._mean(np.array(cost)), hubs, slots)

    def allocations_of(self, design: Design) -> Indices:
        """The hub of each node, for one plan after another."""
        if design.allocation is not None:
            return np.tile(design.allocation, len(self.plans))
        outcomes = design.scenarios() if design.scenarios else []
        return np.array([outcome.allocation for outcome in outcomes]).ravel()

    def _allocate(self, p: int, hubs: Indices, slot: Indices, is_hint: bool) -> float:
        plan, start = self.plans[p], slot.copy()
        cost, *sums = allocate(plan.costs, self._last_totals[p], hubs, slot, is_hint)
        self._last_totals[p] = HubTotals(hubs, slot.copy(), *sums)
        if len(plan.layers) == 1:
            return cost
        # The moves followed mean distances, and may have done harm.
        start[hubs] = np.arange(len(hubs))
        if plan.cost_of(hubs, start) < plan.cost_of(hubs, slot):
            slot[:] = start
        return plan.cost_of(hubs, slot)

    def _recall(self, hubs: Indices, p: int, cost: Floats, slots: Indices) -> None:
        """Packing is luck in part, so each plan keeps the best that it has had on these hubs."""
        key = hubs.tobytes()
        known_cost, known = self._best.pop(key, (np.full(len(cost), np.inf), slots.copy()))
        if cost[p] < known_cost[p]:
            known_cost[p], known[p] = cost[p], slots[p]
        cost[p], slots[p] = known_cost[p], known[p]
        self._best[key] = known_cost, known
        if len(self._best) > _REMEMBERED_SETS:
            del self._best[next(iter(self._best))]

    def _mean(self, cost: Floats) -> float:
        """A scenario without probability must still fit."""
        return float(self.weights @ cost) if cost.max() < math.inf else math.inf

    def _design(self, cost: float, hubs: Indices, slots: Indices) -> Design:
        if self._problem.uncertainty is None:
            return Design(cost, hubs, hubs[slots[0]])
        allocation = hubs[slots[0]] if (slots == slots[0]).all() else None
        return Design(cost, hubs, allocation, scenarios=partial(self._outcomes, hubs, slots))

    def _outcomes(self, hubs: Indices, slots: Indices) -> list[Outcome]:
        if len(slots) > 1:
            each = zip(self.plans, slots, strict=True)
            return [Outcome(plan.cost_of(hubs, slot), hubs[slot], None) for plan, slot in each]
        costs = (costs_of(future, self._rules) for _, future in self._problem.futures)
        return [Outcome(total_cost(one, hubs, slots[0]), hubs[slots[0]], None) for one in costs]
