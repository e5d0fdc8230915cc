"""Networks on given hubs."""

import itertools
import math
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.search.size_choice import SizeChoice, downsized
from solvers.single_allocation.allocation_heuristic import HubTotals, allocate, cheapest_slots
from solvers.single_allocation.allocation_plans import Plan, plans_of, scenario_plans
from solvers.single_allocation.capacitated_heuristic import fits, repack
from solvers.single_allocation.pair_costs import cost_and_lateness
from solvers.solution import Outcome

_REMEMBERED_SETS = 64


class Evaluator:
    """`slots` is plans × nodes: in plan p, node i uses `hubs[slots[p, i]]`."""

    def __init__(self, problem: Problem, rules: AllowedHubSets) -> None:
        self.plans = plans_of(problem, rules)
        self.weights = np.array([plan.weight for plan in self.plans])
        self.sizes = SizeChoice.of(problem, rules)
        self._problem, self._rules, self._has_sizes = problem, rules, problem.has_size_choice
        self._last_totals = [HubTotals.at_one_hub(plan.costs) for plan in self.plans]
        self._nearness = [_nearness(problem, plan) for plan in self.plans]
        self._best: dict[bytes, tuple[Floats, Indices]] = {}

    def on(self, hubs: Indices, target: float) -> Design:
        slots = np.array([cheapest_slots(nearness, hubs) for nearness in self._nearness])
        return self.improved(hubs, slots, target, is_hint=True)

    def improved(
        self,
        hubs: Indices,
        slots: Indices,
        target: float,
        room_price: Floats | None = None,
        steps: Indices | None = None,
        *,
        is_hint: bool = False,
    ) -> Design:
        """Start from `slots` and improve; make them fit if they can beat `target`.

        Where there are sizes, it begins with these `steps`, or else with the largest.
        """
        best = slots.copy()
        cost = np.array([self._allocate(p, hubs, best[p], is_hint) for p in range(len(best))])
        fitted = partial(self._fitted, hubs, slots, best, cost, room_price)
        if not self._has_sizes:
            return fitted(None, target)
        sizes, need = self.sizes.among(hubs), self._rules.need
        if self._mean(cost) + sizes.least_surcharge(need) >= target:
            return self._given_up(hubs, slots, target)
        return downsized(fitted(steps, math.inf), sizes, need, fitted, target)

    def _fitted(
        self,
        hubs: Indices,
        slots: Indices,
        unlimited: Indices,
        unlimited_cost: Floats,
        room_price: Floats | None,
        steps: Indices | None,
        target: float,
    ) -> Design:
        """The `unlimited` slots heed no capacity or pair. Where they fail, repack the others."""
        best, cost, capacity = unlimited.copy(), unlimited_cost.copy(), self._rules.capacity
        if steps is not None:
            capacity = capacity.copy()
            capacity[hubs] = self.sizes.capacity[hubs, steps]
        for p, plan in enumerate(self.plans):
            if self._mean(cost) >= target:
                return self._given_up(hubs, best, target)
            costs = plan.costs if steps is None else plan.costs._replace(capacity=capacity)
            if self._problem.direct is None and fits(costs, hubs, best[p]):
                cost[p] = plan.cost_of(hubs, best[p])
                if cost[p] < math.inf:
                    continue
            is_allowed = costs.access[hubs[slots[p]], np.arange(slots.shape[1])] < np.inf
            best[p, is_allowed] = slots[p, is_allowed]
            fine = 0.0 if room_price is None else room_price[p]
            is_fitted = repack(costs, plan.pairs, hubs, best[p], fine)
            cost[p] = plan.cost_of(hubs, best[p]) if is_fitted else math.inf
            if len(best) > 1:
                self._recall(hubs.tobytes() + capacity[hubs].tobytes(), p, cost, best)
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

    def _recall(self, key: bytes, p: int, cost: Floats, slots: Indices) -> None:
        """Packing is luck in part, so each plan keeps the best that it has had on these hubs."""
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

    def _given_up(self, hubs: Indices, slots: Indices, target: float) -> Design:
        """Without a target, the search may have nothing better to start from."""
        return Design(math.inf, hubs) if target < math.inf else self._design(target, hubs, slots)

    def _design(self, cost: float, hubs: Indices, slots: Indices) -> Design:
        """`cost` is that in the cheapest sizes."""
        each, steps, surcharge, lateness = list(zip(self.plans, slots, strict=True)), None, 0.0, 0.0
        if self._has_sizes:
            sizes = self.sizes.among(hubs)
            loads = np.max([plan.loads_of(len(hubs), slot) for plan, slot in each], axis=0)
            steps = sizes.holding(loads)
            surcharge = float((sizes.at(steps)[0] - sizes.fixed[:, 0]).sum())
        if cost == math.inf:
            late = (cost_and_lateness(p.pairs, hubs[slot])[1] for p, slot in each if p.pairs)
            lateness = sum(late)
        design = Design(cost + surcharge, hubs, hubs[slots[0]], steps=steps, lateness=lateness)
        if self._problem.uncertainty is None:
            return design
        return design._replace(
            allocation=design.allocation if (slots == slots[0]).all() else None,
            scenarios=partial(self._outcomes, hubs, slots, surcharge),
        )

    def _outcomes(self, hubs: Indices, slots: Indices, surcharge: float) -> list[Outcome]:
        plans = self.plans if len(slots) > 1 else scenario_plans(self._problem, self._rules)
        each = zip(plans, itertools.cycle(slots))
        return [Outcome(p.cost_of(hubs, slot) + surcharge, hubs[slot], None) for p, slot in each]


def _nearness(problem: Problem, plan: Plan) -> Floats:
    """Hubs × nodes, to choose a first hub by. Without what may go direct, `access` says little."""
    if problem.direct is None:
        return plan.costs.access
    return np.where(plan.costs.access < np.inf, problem.distance + problem.distance.T, np.inf)
