"""The shares of routes, which every formulation of multiple allocation has."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.formulations.program import ProgramBuilder
from solvers.formulations.route_list import commodities_of, useful_routes
from solvers.problem import Problem
from solvers.solution import NO_HUB, Routes

# A share that carries less than this part of its demand, and of its hubs' capacity, is noise.
_NOISE = 1e-9
# What cleaning may leave unserved of a demand: well within the 1e-7 that results are checked to.
_LARGEST_SHORTFALL = 5e-9


class Routing:
    """x[c, k, m] is the share of commodity c that goes over k and m, and y[k] = 1 opens hub k.

    The shares of a commodity add up to 1, or to at most 1 for profit. Those of its routes that
    touch hub k add up to at most y[k]. Arrays of shares have an entry for each of `routes`.
    """

    columns: Indices
    unit: Floats

    def __init__(
        self, problem: Problem, rules: AllowedHubSets, check_stop: Callable[[], None]
    ) -> None:
        self.problem = problem
        # As a position, NO_HUB is the last.
        self._nodes = np.append(rules.candidates, NO_HUB)
        self.commodities = commodities_of(problem)
        self.count = len(self.commodities.amount)
        self.routes = useful_routes(problem, rules, self.commodities, check_stop)
        # Without the slack, which the solver's tolerance covers, and would turn into slivers.
        by_step = problem.size_capacities[rules.candidates]
        self.capacity, total = by_step[:, -1], self.commodities.amount.sum()
        self._can_overflow = by_step[:, 0] < total
        # Candidates × steps of their sizes.
        self.room = np.minimum(by_step, total)

    def add_shares(
        self,
        builder: ProgramBuilder,
        is_open: Indices,
        cost: Floats,
        step: ArrayLike,
        unit: Floats | float = 1.0,
    ) -> None:
        """A column at 1 stands for a share of `unit`."""
        commodity, unit = self.routes.commodity, np.broadcast_to(unit, cost.shape)
        self.columns, self.unit = builder.add_shares(cost, step), unit
        served = builder.add_rows(self.count, 1 if self.problem.revenue is None else -np.inf, 1)
        builder.add_entries(served[commodity], self.columns, unit)

        route, hub = self._visits(with_second=True)
        places, place = np.unique(commodity[route] * len(is_open) + hub, return_inverse=True)
        only_if_open = builder.add_rows(len(places), upper=0)
        builder.add_entries(only_if_open[place], self.columns[route], unit[route])
        builder.add_entries(only_if_open, is_open[places % len(is_open)], -1)

    def loads(self) -> tuple[Indices, Indices, Floats]:
        """Routes, the hubs that they could overload, and the part of the capacity that they use.

        Parts make the solver's tolerance a relative one. They are of the hub's largest `room`.
        """
        route, hub = self._visits(with_second=self.problem.capacity_on == "throughput")
        limited = self._can_overflow[hub]
        route, hub = route[limited], hub[limited]
        amount = self.commodities.amount[self.routes.commodity[route]]
        return route, hub, amount / self.room[hub, -1]

    def cheapest(self, is_open: Flags) -> Floats:
        """Send each commodity whole over its cheapest route between open hubs."""
        usable = self._usable(is_open)
        by_cost = np.flatnonzero(usable)[np.argsort(self.routes.cost[usable], kind="stable")]
        _, cheapest = np.unique(self.routes.commodity[by_cost], return_index=True)
        share = np.zeros(len(usable))
        share[by_cost[cheapest]] = 1
        return share

    def cleaned(self, values: Floats, is_open: Flags, unit: Floats | float = 1.0) -> Floats:
        """A solution's shares, without the noise and wrong totals that the tolerance allows.

        A column at 1 is read as a share of `unit`.
        """
        route, _, part = self.loads()
        weight = np.ones(len(self.columns))
        np.maximum.at(weight, route, part)
        value = values[self.columns] * self._usable(is_open)
        share = np.where(value * weight > _NOISE, value * unit, 0)
        served = self._served(share)
        is_whole = served > (0 if self.problem.revenue is None else 1 - _NOISE)
        share /= np.where(is_whole, served, 1)[self.routes.commodity]
        return share

    def falls_short(self, share: Floats) -> bool:
        """Whether some demand that must be served is not."""
        least = self._served(share).min(initial=1)
        return self.problem.revenue is None and bool(least < 1 - _LARGEST_SHORTFALL)

    def stops(self) -> Indices:
        """Four rows: the origin, first hub, second hub and destination of each route."""
        pairs, routes, hubs = self.commodities, self.routes, self._nodes
        origin, destination = pairs.origin[routes.commodity], pairs.destination[routes.commodity]
        return np.array([origin, hubs[routes.first], hubs[routes.second], destination])

    def listed(self, share: Floats) -> Routes:
        used = np.flatnonzero(share)
        commodities, commodity = self.commodities, self.routes.commodity[used]
        return Routes(
            origin=commodities.origin[commodity].astype(np.int32),
            destination=commodities.destination[commodity].astype(np.int32),
            demand_class=commodities.demand_class[commodity].astype(np.int32),
            first_hub=self._nodes[self.routes.first[used]].astype(np.int32),
            second_hub=self._nodes[self.routes.second[used]].astype(np.int32),
            share=share[used],
        )

    def _visits(self, with_second: bool) -> tuple[Indices, Indices]:
        """Each route with its first hub, and if asked once more with a different second hub."""
        first, second = self.routes.first, self.routes.second
        once = np.flatnonzero(first != NO_HUB)
        again = np.flatnonzero((first != second) & with_second)
        return np.append(once, again), np.append(first[once], second[again])

    def _usable(self, is_open: Flags) -> Flags:
        is_there = np.append(is_open, True)
        usable: Flags = is_there[self.routes.first] & is_there[self.routes.second]
        return usable

    def _served(self, share: Floats) -> Floats:
        return np.bincount(self.routes.commodity, share, self.count).astype(float)
