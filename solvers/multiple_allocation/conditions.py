"""The data of multiple allocation, in the form that its kernels use."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.legs import Legs
from solvers.pair_rules import PairRules
from solvers.problem import Problem


class Market(NamedTuple):
    """Classes × nodes × nodes. Where demand must be served, `revenue` has no classes."""

    demand: Floats
    revenue: Floats


class Conditions(NamedTuple):
    """One demand and one set of distances, and whether room at the hubs is limited.

    Legs that would use a capacity of 0 are not allowed.
    """

    market: Market
    legs: Legs
    has_capacities: bool
    on_throughput: bool
    pairs: PairRules | None = None

    @property
    def dearest_route(self) -> float:
        """No allowed route costs more, through hubs or direct."""
        if self.pairs is None:
            return self.legs.dearest_route
        direct = self.pairs.direct
        return max(self.legs.dearest_route, direct.max(where=direct < np.inf, initial=0))

    def among(self, positions: Indices) -> "Conditions":
        pairs = self.pairs and self.pairs.among(positions)
        return Conditions(self.market, self.legs.among(positions), *self[2:4], pairs)

    def with_room_at(self, has_room: Flags) -> "Conditions":
        """Without the legs that would use the capacity of any other hub."""
        return self._replace(
            legs=self.legs.priced(np.where(has_room, 0, np.inf), self.on_throughput)
        )

    def with_demand(self, class_demand: Floats) -> "Conditions":
        return Conditions(Market(class_demand, self.market.revenue), *self[1:])


def conditions_of(problem: Problem) -> Conditions:
    none = np.empty((0, problem.size, problem.size))
    market = Market(problem.class_demand, none if problem.revenue is None else problem.revenue)
    has_capacities = problem.capacity is not None
    on_throughput = has_capacities and problem.capacity_on == "throughput"
    conditions = Conditions(market, problem.legs, has_capacities, on_throughput, problem.pair_rules)
    if problem.capacity is not None and not problem.capacity.all() and problem.class_demand.any():
        return conditions.with_room_at(problem.capacity > 0)
    return conditions
