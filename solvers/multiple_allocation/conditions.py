"""The data of multiple allocation, in the form that its kernels use."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.legs import Legs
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

    def among(self, positions: Indices) -> "Conditions":
        return Conditions(self.market, self.legs.among(positions), *self[2:])

    def with_demand(self, class_demand: Floats) -> "Conditions":
        return Conditions(Market(class_demand, self.market.revenue), *self[1:])


def conditions_of(problem: Problem) -> Conditions:
    none = np.empty((0, problem.size, problem.size))
    market = Market(problem.class_demand, none if problem.revenue is None else problem.revenue)
    legs = problem.legs
    if problem.capacity is None:
        return Conditions(market, legs, False, False)
    on_throughput = problem.capacity_on == "throughput"
    if not problem.capacity.all() and problem.class_demand.any():
        legs = legs.priced(np.where(problem.capacity > 0, 0, np.inf), on_throughput)
    return Conditions(market, legs, True, on_throughput)
