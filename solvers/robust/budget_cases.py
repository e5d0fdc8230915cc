"""Which demands and links rise within their budgets, against given routes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.problem import Problem
from solvers.robust.both_budgets import Gains, best_joint_rise
from solvers.robust.paths import Paths
from solvers.uncertainty import Budget, Deviations

# Alternating ends when the cost grows by less than this share.
_LEAST_GROWTH = 1e-13


class Rising(NamedTuple):
    """A flat matrix, of which up to `budget` entries rise by their `amount`."""

    nominal: Floats
    amount: Floats
    budget: int

    @classmethod
    def of(cls, nominal: Floats, deviations: Deviations | None) -> "Rising":
        if deviations is None:
            return cls(nominal.ravel(), np.zeros(nominal.size), 0)
        return cls(nominal.ravel(), deviations.amount.ravel(), deviations.budget)

    def raised(self, part: Floats | Flags | float) -> Floats:
        return self.nominal + part * self.amount

    def mean(self) -> Floats:
        """Over all ways to spend the budget."""
        return self.raised(self.budget / (int(np.count_nonzero(self.amount)) or 1))

    def worst(self, weight: Floats) -> Floats:
        """The matrix that maximises Σ weight·entry."""
        gain = weight * self.amount
        chosen = np.flatnonzero(gain)
        if len(chosen) > self.budget:
            chosen = chosen[np.argpartition(-gain[chosen], self.budget)[: self.budget]]
        entries = self.nominal.copy()
        entries[chosen] += self.amount[chosen]
        return entries


class Case(NamedTuple):
    """Flat demand and distances, and the transport cost of some routes there."""

    demand: Floats
    distance: Floats
    cost: float


class Rises:
    """The cases that a budget allows."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.demand = Rising.of(problem.demand, budget.demand)
        self.distance = Rising.of(problem.distance, budget.distance)
        self.has_both = budget.demand is not None and budget.distance is not None

    def bad_case(self, paths: Paths, share: Floats, distance: Floats) -> Case:
        """From these distances, raise the worst demands and the worst links in turn.

        With one budget, this is the worst case.
        """
        cost = -1.0
        while True:
            demand = self.demand.worst(paths.by_pair(share * paths.unit_cost(distance)))
            weight = paths.by_link(flow := share * demand[paths.pair])
            distance = self.distance.worst(weight)
            cost, before = float(weight @ distance + flow @ paths.handling), cost
            if not self.has_both or cost <= before * (1 + _LEAST_GROWTH):
                return Case(demand, distance, cost)

    def worst_case(self, paths: Paths, share: Floats, check_stop: Callable[[], None]) -> Case:
        case = self.bad_case(paths, share, self.distance.nominal)
        if not self.has_both:
            return case
        extra = share * self.demand.amount[paths.pair]
        gains = Gains(
            of_pair=paths.by_pair(extra * paths.unit_cost(self.distance.nominal)),
            of_link=paths.by_link(share * self.demand.nominal[paths.pair]) * self.distance.amount,
            pair=np.tile(paths.pair, 3),
            link=paths.link.ravel(),
            of_both=(np.outer(paths.factors, extra) * self.distance.amount[paths.link]).ravel(),
        )
        budgets = (self.demand.budget, self.distance.budget)
        links = best_joint_rise(gains, budgets, case.cost, check_stop)
        return self.bad_case(paths, share, self.distance.raised(links))
