"""The data of multiple allocation, in the form that its kernels use."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.problem import CostFactors, Problem


class Market(NamedTuple):
    """Classes × nodes × nodes. Where demand must be served, `revenue` has no classes."""

    demand: Floats
    revenue: Floats


class Legs(NamedTuple):
    """A unit on the route o → k → m → t costs collect[o, k] + transfer[k, m] + distribute[t, m].

    k and m count some of the hubs. Legs that would use a capacity of 0 cost infinitely much.
    """

    collect: Floats
    transfer: Floats
    distribute: Floats

    def among(self, positions: Indices) -> "Legs":
        transfer = self.transfer[positions].take(positions, axis=1)
        return Legs(self.collect.take(positions, 1), transfer, self.distribute.take(positions, 1))

    def priced(self, room_price: Floats, on_throughput: bool) -> "Legs":
        """With a price for each unit of capacity that a route uses."""
        transfer = self.transfer
        if on_throughput:
            transfer = transfer + room_price
            np.fill_diagonal(transfer, 0)
        return Legs(self.collect + room_price, transfer, self.distribute)


class Conditions(NamedTuple):
    """One demand and one set of distances, and whether room at the hubs is limited."""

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
    legs = legs_over(problem.distance, problem.factors)
    if problem.capacity is None:
        return Conditions(market, legs, False, False)
    on_throughput = problem.capacity_on == "throughput"
    if not problem.capacity.all() and problem.class_demand.any():
        legs = legs.priced(np.where(problem.capacity > 0, 0, np.inf), on_throughput)
    return Conditions(market, legs, True, on_throughput)


def legs_over(distance: Floats, factors: CostFactors) -> Legs:
    distribute = np.ascontiguousarray(factors.distribution * distance.T)
    return Legs(factors.collection * distance, factors.transfer * distance, distribute)
