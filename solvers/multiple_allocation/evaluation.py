"""The best network on given hubs."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.multiple_allocation.capacities import CapacitatedRouting, Routing
from solvers.multiple_allocation.legs import legs_of, market_of
from solvers.multiple_allocation.mixes import cheapest_mix, routes_of
from solvers.multiple_allocation.routing import cost_by_origin
from solvers.problem import Problem
from solvers.rules import CAPACITY_SLACK, Rules
from solvers.search.model import Design, Leaf

# Hubs that are all exactly full hold this much more, or rounding would leave a little unserved.
_LEAST_SURPLUS = 1e-12


class Evaluator:
    """Holds the problem's tables, over all nodes, and what room at each hub was last worth."""

    def __init__(self, problem: Problem, rules: Rules, should_stop: Callable[[], bool]) -> None:
        self.market, self.legs = market_of(problem), legs_of(problem)
        self.fixed = problem.fixed_cost
        self.has_capacities = problem.capacity is not None
        self.on_throughput = self.has_capacities and problem.capacity_on == "throughput"
        self.room_price = np.zeros(problem.size)
        self._rules, self._should_stop = rules, should_stop

    def solve(self, hubs: Indices, target: float) -> Leaf:
        """Exact, but gives only a bound once that reaches `target`. On a stop, the best so far."""
        legs, fixed = self.legs.among(hubs), float(self.fixed[hubs].sum())
        if self.has_capacities:
            search = CapacitatedRouting(
                self.market, legs, self.on_throughput, self._capacity_of(hubs), fixed
            )
            routing = search.solve(self.room_price[hubs], target, self._should_stop)
            if not isinstance(routing, Routing):
                return Leaf(Design(math.inf, hubs), routing)
            mix, cost, bound, self.room_price[hubs] = routing
        else:
            mix = cheapest_mix(legs)
            origins = np.arange(len(legs.collect))
            cost = bound = fixed + float(cost_by_origin(self.market, legs, origins).sum())
        routes = partial(routes_of, self.market, legs, self.on_throughput, hubs, mix)
        return Leaf(Design(cost, hubs, routes=routes), bound)

    def _capacity_of(self, hubs: Indices) -> Floats:
        """Split routes fill a hub to the brim, so they get only the slack that they need."""
        capacity = self._rules.capacity[hubs] / (1 + CAPACITY_SLACK)
        needed = self._rules.need * (1 + _LEAST_SURPLUS)
        return capacity * (needed / capacity.sum() if capacity.sum() < needed else 1)
