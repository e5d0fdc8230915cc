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
from solvers.search.size_choice import SizeChoice

# Hubs that are all exactly full hold this much more, or rounding would leave a little unserved.
_LEAST_SURPLUS = 1e-12


class Evaluator:
    """Holds the tables over all nodes, and what room at each hub was last worth."""

    def __init__(
        self,
        conditions: Conditions,
        sizes: SizeChoice,
        rules: AllowedHubSets,
        should_stop: Callable[[], bool],
    ) -> None:
        self.conditions, self.room_price = conditions, np.zeros(len(sizes.fixed))
        self._sizes, self._rules, self._should_stop = sizes, rules, should_stop

    @property
    def groups(self) -> list[tuple[float, "Evaluator"]]:
        """As for scenarios: what the bound is made from, with its weight."""
        return [(1.0, self)]

    def solve(self, hubs: Indices, target: float, steps: Indices | None = None) -> Leaf:
        """Exact, but gives only a bound once that reaches `target`. On a stop, the best so far.

        The hubs must keep any promise. Without `steps`, they have the least cost and most capacity.
        """
        rules, none = self._rules, Leaf(Design(math.inf, hubs), math.inf)
        if not rules.can_serve(hubs):
            return none
        conditions, fixed = self.conditions.among(hubs), self._sizes.fixed[hubs, 0]
        held = rules.capacity[hubs]
        if steps is not None:
            fixed, held = self._sizes.among(hubs).at(steps)
            conditions = conditions if held.all() else conditions.with_room_at(held > 0)
            if held.sum() < rules.need or (not held.all() and _least_cost(conditions) == math.inf):
                return none
        if conditions.has_capacities:
            routing = best_routing(
                conditions,
                split_capacity(held, rules.need),
                float(fixed.sum()),
                self.room_price[hubs],
                target,
                self._should_stop,
                surely_fits=len(conditions.market.revenue) > 0
                or (rules.coverage is None and conditions.pairs is None),
            )
            if not isinstance(routing, Routing):
                return Leaf(Design(math.inf, hubs), routing)
            mix, cost, bound, self.room_price[hubs] = routing
        else:
            mix = cheapest_mix(conditions.legs)
            cost = bound = float(fixed.sum()) + _least_cost(conditions)
        routes = partial(routes_of, conditions, hubs, mix)
        return Leaf(Design(cost, hubs, routes=routes, steps=steps), bound)


def _least_cost(conditions: Conditions) -> float:
    """Of transport, less revenue, with room unlimited."""
    origins = np.arange(len(conditions.legs.collect))
    return float(
        cost_by_origin(conditions.market, conditions.legs, conditions.pairs, origins).sum()
    )


def split_capacity(held: Floats, need: float) -> Floats:
    """Split routes fill a hub to the brim, so they get only the slack that they need."""
    capacity, needed = held / (1 + CAPACITY_SLACK), need * (1 + _LEAST_SURPLUS)
    return capacity * (needed / capacity.sum() if capacity.sum() < needed else 1)
