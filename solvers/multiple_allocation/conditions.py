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

    @property
    def is_symmetric(self) -> bool:
        """Whether the way back costs and earns the same, and takes the same room."""
        (collect, transfer, distribute), revenue = self.legs, self.market.revenue
        if self.pairs is not None or (self.has_capacities and not self.on_throughput):
            return False
        mirrors = ((collect, distribute), (transfer, transfer.T), (revenue, revenue.swapaxes(1, 2)))
        return all(np.array_equal(*both) for both in mirrors)

    def folded(self, run: Indices, rank: Indices) -> "Conditions":
        """Where `is_symmetric`: both directions of a pair as one, which halves a cut's work.

        Each origin keeps about half of the other runs of nodes, and each of these whole.
        """
        demand = self.market.demand
        is_kept = np.less.outer(rank, rank) ^ np.not_equal.outer(run % 2, run % 2)
        both = (demand + demand.swapaxes(1, 2)) * is_kept
        return self.with_demand(both + demand * np.eye(len(rank), dtype=bool))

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
