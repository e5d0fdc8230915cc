"""The data of multiple allocation, in the form that its kernels use."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.problem import Problem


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


def market_of(problem: Problem) -> Market:
    none = np.empty((0, problem.size, problem.size))
    return Market(problem.class_demand, none if problem.revenue is None else problem.revenue)


def legs_of(problem: Problem) -> Legs:
    factors, distance = problem.factors, problem.distance
    distribute = np.ascontiguousarray(factors.distribution * distance.T)
    legs = Legs(factors.collection * distance, factors.transfer * distance, distribute)
    if problem.capacity is None or not problem.class_demand.any():
        return legs
    return legs.priced(
        np.where(problem.capacity > 0, 0, np.inf), problem.capacity_on == "throughput"
    )
