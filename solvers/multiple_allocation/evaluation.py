"""The best network on given hubs."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import CAPACITY_SLACK, AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.multiple_allocation.cheapest_routes import cost_by_origin
from solvers.multiple_allocation.column_generation import Routings, best_routings
from solvers.multiple_allocation.conditions import Conditions
from solvers.multiple_allocation.route_listing import cheapest_mix, routes_of
from solvers.search.model import Design, Leaf
from solvers.search.size_choice import SizeChoice
from solvers.solution import Routes

# Hubs that are all exactly full hold this much more, or rounding would leave a little unserved.
_LEAST_SURPLUS = 1e-12


class _Built(NamedTuple):
    """Some hubs in given sizes: the conditions among them, their cost, and what each holds."""

    conditions: Conditions
    fixed: float
    held: Floats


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
        demand = self.conditions.market.demand
        if (built := self._built(hubs, steps, [demand])) is None:
            return Leaf(Design(math.inf, hubs), math.inf)
        conditions, fixed, _ = built
        if not conditions.has_capacities:
            cost = fixed + _least_cost(conditions)
            routes = partial(routes_of, conditions, hubs, cheapest_mix(conditions.legs))
            return Leaf(Design(cost, hubs, routes=routes, steps=steps), cost)
        routings = self._routings(hubs, built, demand[None], target)
        if routings.cost[0] < math.inf:
            self.room_price[hubs] = routings.room_price[0]
        return _leaf(conditions, hubs, steps, demand, routings, 0)

    def solve_each(self, hubs: Indices, demands: list[Floats], steps: Indices | None) -> list[Leaf]:
        """Exactly, on hubs with capacities, for each of these demands in place of its own.

        Where the hubs plainly cannot serve one of them, none gets a network.
        """
        if (built := self._built(hubs, steps, demands)) is None:
            return [Leaf(Design(math.inf, hubs), math.inf)] * len(demands)
        routings = self._routings(hubs, built, np.array(demands), math.inf)
        leaf = partial(_leaf, built.conditions, hubs, steps)
        return [leaf(demand, routings, table) for table, demand in enumerate(demands)]

    def route_each(self, hubs: Indices, demands: Floats) -> Routings:
        """Likewise, for a stack of demands that the hubs are known to hold."""
        return self._routings(hubs, self._as_listed(hubs), demands, math.inf)

    def _as_listed(self, hubs: Indices) -> _Built:
        fixed = float(self._sizes.fixed[hubs, 0].sum())
        return _Built(self.conditions.among(hubs), fixed, self._rules.capacity[hubs])

    def _built(self, hubs: Indices, steps: Indices | None, demands: list[Floats]) -> _Built | None:
        """None where the hubs plainly cannot serve some demand."""
        if not self._rules.can_serve(hubs):
            return None
        if steps is None:
            return self._as_listed(hubs)
        conditions, (fixed, held) = self.conditions.among(hubs), self._sizes.among(hubs).at(steps)
        if held.sum() < self._rules.need:
            return None
        if not held.all():
            conditions = conditions.with_room_at(held > 0)
            if any(_least_cost(conditions.with_demand(one)) == math.inf for one in demands):
                return None
        return _Built(conditions, float(fixed.sum()), held)

    def _routings(self, hubs: Indices, built: _Built, demands: Floats, target: float) -> Routings:
        (conditions, fixed, held), rules = built, self._rules
        return best_routings(
            conditions,
            demands,
            split_capacity(held, rules.need),
            fixed,
            self.room_price[hubs],
            float(target),
            self._should_stop,
            surely_fits=len(conditions.market.revenue) > 0
            or (rules.coverage is None and conditions.pairs is None),
        )


def _leaf(
    conditions: Conditions,
    hubs: Indices,
    steps: Indices | None,
    demand: Floats,
    routings: Routings,
    table: int,
) -> Leaf:
    def routes() -> Routes:
        return routes_of(conditions.with_demand(demand), hubs, routings.mix(table))

    cost, bound = float(routings.cost[table]), float(routings.bound[table])
    if cost == math.inf:
        return Leaf(Design(cost, hubs), bound)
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
