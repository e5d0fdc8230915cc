"""Routes as the links that they use. Pairs and links are places in a flat nodes × nodes matrix."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.problem import Problem
from solvers.solution import Routes


class Paths(NamedTuple):
    """Route r serves `pair[r]` over the three links `link[:, r]`, which cost `factors`.

    A unit also pays `handling[r]`, whatever their lengths.
    """

    pair: Indices
    link: Indices
    factors: Floats
    handling: Floats
    size: int

    @classmethod
    def of(cls, problem: Problem, routes: Routes) -> "Paths":
        stops = [routes.origin, routes.first_hub, routes.second_hub, routes.destination]
        return cls.through(problem, np.array(stops, np.int64))

    @classmethod
    def through(cls, problem: Problem, stops: Indices) -> "Paths":
        """`stops` has four rows: origin, first hub, second hub and destination."""
        size, tariff = problem.size, problem.tariff
        pair, link = stops[0] * size + stops[3], stops[:3] * size + stops[1:]
        return cls(pair, link, tariff.factors, tariff.handling_on(stops[1], stops[2]), size)

    def among(self, chosen: Indices) -> "Paths":
        return self._replace(
            pair=self.pair[chosen], link=self.link[:, chosen], handling=self.handling[chosen]
        )

    def unit_cost(self, distance: Floats) -> Floats:
        """What a unit costs on each route."""
        return self.transport(distance) + self.handling

    def transport(self, length: Floats) -> Floats:
        """The part of that which grows with the lengths of the links."""
        return self.factors @ length.take(self.link)

    def by_pair(self, values: Floats) -> Floats:
        return np.bincount(self.pair, values, self.size**2).astype(float, copy=False)

    def by_link(self, flow: Floats) -> Floats:
        """What each link costs for a unit of its length, with this flow on each route."""
        weighted = np.outer(self.factors, flow).ravel()
        return np.bincount(self.link.ravel(), weighted, self.size**2).astype(float, copy=False)

    def as_routes(self, share: Floats) -> Routes:
        origin, destination = np.divmod(self.pair.astype(np.int32), np.int32(self.size))
        first, second = np.divmod(self.link[1].astype(np.int32), np.int32(self.size))
        return Routes(origin, destination, np.zeros_like(origin), first, second, share)
