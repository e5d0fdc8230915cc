"""One branch of single allocation: its networks, its leaves and its parts."""

import math
from typing import Self

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.search.model import Design, Leaf
from solvers.single_allocation.allocation_heuristic import cheapest_slots
from solvers.single_allocation.assignments import (
    count_options,
    pin_hubs,
)
from solvers.single_allocation.bound import AllocationBound, Context
from solvers.single_allocation.dominance import drop_dominated
from solvers.single_allocation.hub_prices import price_hubs
from solvers.single_allocation.scenario_searches import ScenarioSearches

# Rounding follows a share above this, and fines overload at this multiple of the price of room.
_TELLING_SHARE, _FINE_OVER_ROOM_PRICE = 0.1, 4.0


class AllocationRelaxation(AllocationBound):
    def __init__(self, context: Context, candidates: Indices, start: Design) -> None:
        super().__init__(context, candidates, start)
        self._is_split_by_plan = False
        self._scenario_searches: ScenarioSearches | None = None
        self._last_suggestion = (b"", start)

    def most_capacity(self) -> Floats:
        return self._sizes.most_capacity

    def mean_capacity(self) -> Floats:
        return self._sizes.mean_capacity(self._size_share)

    def size_doubts(self) -> Floats:
        return self._sizes.doubts(self._size_share)

    def split_size(self, hub: int, step: int) -> list[Self]:
        parts = [self.copy(), self]
        parts[0]._sizes, parts[1]._sizes = self._sizes.halves(hub, step)
        return parts

    def suggest(self, chosen: Flags, target: float) -> Design:
        evaluator, hubs = self._context.evaluator, self.live_hubs[chosen]
        cost = self._access[chosen] + self._cut[chosen]
        sizes, steps = self._sizes.among(chosen), np.zeros(len(hubs), np.int64)
        has_sizes = sizes.fixed.shape[1] > 1
        if has_sizes:
            steps = sizes.rounded(self._size_share[chosen], self._context.need)
        room_price = self._room_price[chosen, steps].sum(axis=2).max(axis=0)
        if self._conflicts is not None:
            cost = self._location().cost[chosen]
        if room_price.any():
            # The shares come from knapsacks, and so nearly fit.
            cost = np.where(self._share[chosen] > _TELLING_SHARE, -self._share[chosen], cost)
        slot = cheapest_slots(cost, np.arange(len(hubs)))
        key = hubs.tobytes() + slot.tobytes() + steps.tobytes()
        if key != self._last_suggestion[0]:
            fine = (
                _FINE_OVER_ROOM_PRICE
                * room_price
                / np.where(evaluator.weights, evaluator.weights, 1)
            )
            design = evaluator.improved(
                hubs, slot.reshape(self._plans, -1), target, fine, steps if has_sizes else None
            )
            self._last_suggestion = key, design
        return self._last_suggestion[1]

    def as_leaf(self, target: float) -> Leaf | None:
        all_hubs = np.ones(len(self._own), bool)
        if not (pin_hubs(self._access, self._own, all_hubs) and self._drop_late()):
            return Leaf(Design(math.inf, self.live_hubs), math.inf)
        self._drop_dominated()
        if count_options(self._access).max() == 1:
            slots = self._access.argmin(axis=0).reshape(self._plans, -1)
            design = self._context.evaluator.exactly(self.live_hubs, slots)
            return Leaf(design, design.cost)
        if self._is_split_by_plan:
            if self._scenario_searches is None:
                self._scenario_searches = self._context.scenario_searches(
                    self.live_hubs, self._sizes.largest, self._plan_bounds(target)
                )
            return self._scenario_searches.advance(target)
        if self._context.outflow.shape[1] > 1:
            return self._context.mip_fallback.leaf(self.live_hubs, target)
        return None

    def _drop_dominated(self) -> None:
        plan = self._context.evaluator.plans[0]
        is_plain = plan.pairs is None and self._sizes.fixed.shape[1] == 1
        if is_plain and self._plans == 1 and len(plan.layers) == 1:
            favourite = np.where(self._access < np.inf, self._point, -1).argmax(axis=0)
            while drop_dominated(plan.costs, self.live_hubs, favourite, self._access):
                self._context.check_stop()

    def _plan_bounds(self, target: float) -> Floats:
        """With all live hubs open, the bound falls into one part for each plan."""
        self._settled = count_options(self._access) == 1
        location, bounds = self._location(), []
        for p, columns in enumerate(np.arange(len(self._settled)).reshape(self._plans, -1)):
            part = location._replace(
                cost=location.cost.take(columns, axis=1),
                fixed=np.where(self._sizes.is_left, 0.0, np.inf),
                settled=location.settled[columns],
                outflow=location.outflow[p : p + 1],
                room_price=location.room_price.take([p], axis=2),
            )
            node_price = self._node_price[columns]
            bounds.append(node_price.sum() + price_hubs(part, node_price).min(axis=1).sum())
        return np.subtract(bounds, self._rounding(target), dtype=np.float64)

    def split(self) -> list[Self]:
        """Branch on the likeliest hub of the node with the most traffic in doubt."""
        if self._plans > 1:
            # One tree would multiply the trees of the plans. Each gets its own, once this branch
            # has waited its turn: a better network may well make that needless.
            self._is_split_by_plan = True
            return [self]
        allowed = self._access < np.inf
        undecided = allowed.sum(axis=0) > 1
        likelihood = np.where(allowed, self._point, -1)
        doubt = (1.001 - likelihood.max(axis=0).clip(max=1)) * self._context.transfers.weight
        node = np.where(undecided, doubt, -1).argmax()
        hub = likelihood[:, node].argmax()
        elsewhere = self.copy()
        elsewhere._access[hub, node] = np.inf
        self._access[np.arange(len(allowed)) != hub, node] = np.inf
        return [elsewhere, self]
