"""The best network on given hubs."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import CAPACITY_SLACK, AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.multiple_allocation.cheapest_routes import cost_by_origin
from solvers.multiple_allocation.column_generation import Routing, best_routing
from solvers.multiple_allocation.conditions import Conditions
from solvers.multiple_allocation.route_listing import cheapest_mix, routes_of
from solvers.search.model import Design, Leaf

# Hubs that are all exactly full hold this much more, or rounding would leave a little unserved.
_LEAST_SURPLUS = 1e-12


class Evaluator:
    """Holds the tables over all nodes, and what room at each hub was last worth."""

    def __init__(
        self,
        conditions: Conditions,
        fixed: Floats,
        rules: AllowedHubSets,
        should_stop: Callable[[], bool],
    ) -> None:
        self.conditions, self.room_price = conditions, np.zeros(len(fixed))
        self._fixed, self._rules, self._should_stop = fixed, rules, should_stop

    @property
    def groups(self) -> list[tuple[float, "Evaluator"]]:
        """As for scenarios: what the bound is made from, with its weight."""
        return [(1.0, self)]

    def solve(self, hubs: Indices, target: float) -> Leaf:
        """Exact, but gives only a bound once that reaches `target`. On a stop, the best so far."""
        if not self._rules.can_serve(hubs):
            return Leaf(Design(math.inf, hubs), math.inf)
        conditions, fixed = self.conditions.among(hubs), float(self._fixed[hubs].sum())
        market, legs = conditions.market, conditions.legs
        if conditions.has_capacities:
            capacity, guess = split_capacity(self._rules, hubs), self.room_price[hubs]
            routing = best_routing(
                conditions,
                capacity,
                fixed,
                guess,
                target,
                self._should_stop,
                surely_fits=self._rules.coverage is None,
            )
            if not isinstance(routing, Routing):
                return Leaf(Design(math.inf, hubs), routing)
            mix, cost, bound, self.room_price[hubs] = routing
        else:
            mix = cheapest_mix(legs)
            origins = np.arange(len(legs.collect))
            cost = bound = fixed + float(cost_by_origin(market, legs, origins).sum())
        return Leaf(Design(cost, hubs, routes=partial(routes_of, conditions, hubs, mix)), bound)


def split_capacity(rules: AllowedHubSets, hubs: Indices) -> Floats:
    """Split routes fill a hub to the brim, so they get only the slack that they need."""
    capacity = rules.capacity[hubs] / (1 + CAPACITY_SLACK)
    needed = rules.need * (1 + _LEAST_SURPLUS)
    return capacity * (needed / capacity.sum() if capacity.sum() < needed else 1)
