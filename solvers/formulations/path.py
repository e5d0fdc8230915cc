"""The path formulation of multiple allocation."""

from collections.abc import Callable

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.formulations.hub_rules import add_hub_rules
from solvers.formulations.program import Program, ProgramBuilder
from solvers.formulations.route_list import RouteList, commodities_of, useful_routes
from solvers.problem import Problem
from solvers.rules import Rules
from solvers.search.model import Design
from solvers.solution import Routes

# A share that carries less than this part of its demand, and of its hubs' capacity, is noise.
_NOISE = 1e-9
# What cleaning may leave unserved of a demand: well within the 1e-7 that results are checked to.
_LARGEST_SHORTFALL = 5e-9


class PathFormulation:
    """y[k] = 1 opens hub k, and x[c, k, m] is the share of commodity c that goes over k and m.

    The shares of a commodity add up to 1, or to at most 1 for profit. Those of its routes that
    touch hub k add up to at most y[k], and the load of hub k is at most capacity[k] · y[k].
    """

    can_tighten = False
    # Demand may split, so any shortage of capacity has been found before a solve begins.
    is_surely_feasible = True
    _routes: RouteList

    def __init__(self, problem: Problem, rules: Rules) -> None:
        self._problem, self._rules = problem, rules
        self._commodities = commodities_of(problem)
        # Without the slack, which the solver's tolerance covers, and would turn into slivers.
        stated = np.full(problem.size, np.inf) if problem.capacity is None else problem.capacity
        self._capacity = stated[rules.candidates]

    def build(self, check_stop: Callable[[], None]) -> Program:
        problem, rules, count = self._problem, self._rules, len(self._commodities.amount)
        self._routes = routes = useful_routes(problem, rules, self._commodities, check_stop)
        builder = ProgramBuilder()
        is_open = builder.add_binaries(
            problem.fixed_cost[rules.candidates], lower=np.isin(rules.candidates, rules.forced)
        )
        add_hub_rules(builder, rules, is_open)
        # Without capacities no commodity needs to split.
        shares = builder.add_shares(routes.cost, step=problem.capacity is None)
        served = builder.add_rows(count, 1 if problem.revenue is None else -np.inf, 1)
        builder.add_entries(served[routes.commodity], shares)

        route, hub = self._visits(with_second=True)
        places, place = np.unique(routes.commodity[route] * len(is_open) + hub, return_inverse=True)
        only_if_open = builder.add_rows(len(places), upper=0)
        builder.add_entries(only_if_open[place], shares[route])
        builder.add_entries(only_if_open, is_open[places % len(is_open)], -1)
        check_stop()

        route, hub, part = self._loads()
        limited, row = np.unique(hub, return_inverse=True)
        within_capacity = builder.add_rows(len(limited), upper=0)
        builder.add_entries(within_capacity[row], shares[route], part)
        builder.add_entries(within_capacity, is_open[limited], -1)
        check_stop()

        best_margin = np.zeros(count)
        np.minimum.at(best_margin, routes.commodity, routes.cost)
        return builder.finish(most_in_use=count + rules.maximum, floor=float(best_margin.sum()))

    def design(self, values: Floats) -> Design | None:
        routes, candidates = self._routes, self._rules.candidates
        is_open = values[: len(candidates)] > 0.5
        usable = is_open[routes.first] & is_open[routes.second]
        if self._problem.capacity is None:
            share = self._cheapest(usable)
        else:
            share = self._cleaned(values[len(candidates) :] * usable)
        if self._problem.revenue is None and (self._served(share) < 1 - _LARGEST_SHORTFALL).any():
            return None

        hubs, used = candidates[is_open], np.flatnonzero(share)
        commodities, commodity = self._commodities, routes.commodity[used]
        listed = Routes(
            origin=commodities.origin[commodity].astype(np.int32),
            destination=commodities.destination[commodity].astype(np.int32),
            demand_class=commodities.demand_class[commodity].astype(np.int32),
            first_hub=candidates[routes.first[used]].astype(np.int32),
            second_hub=candidates[routes.second[used]].astype(np.int32),
            share=share[used],
        )
        cost = self._problem.fixed_cost[hubs].sum() + routes.cost[used] @ share[used]
        return Design(float(cost), hubs, routes=lambda: listed)

    def _visits(self, with_second: bool) -> tuple[Indices, Indices]:
        """Each route with its first hub, and if asked once more with a different second hub."""
        first, second = self._routes.first, self._routes.second
        again = np.flatnonzero((first != second) & with_second)
        return np.append(np.arange(len(first)), again), np.append(first, second[again])

    def _loads(self) -> tuple[Indices, Indices, Floats]:
        """Routes, the hubs that they could overload, and the part of the capacity that they use.

        Parts make the solver's tolerance a relative one.
        """
        route, hub = self._visits(with_second=self._problem.capacity_on == "throughput")
        limited = self._capacity[hub] < self._commodities.amount.sum()
        route, hub = route[limited], hub[limited]
        amount = self._commodities.amount[self._routes.commodity[route]]
        return route, hub, amount / self._capacity[hub]

    def _served(self, share: Floats) -> Floats:
        served = np.bincount(self._routes.commodity, share, len(self._commodities.amount))
        return served.astype(float)

    def _cheapest(self, usable: Flags) -> Floats:
        """Send each commodity whole over its cheapest usable route."""
        by_cost = np.flatnonzero(usable)[np.argsort(self._routes.cost[usable], kind="stable")]
        _, cheapest = np.unique(self._routes.commodity[by_cost], return_index=True)
        share = np.zeros(len(usable))
        share[by_cost[cheapest]] = 1
        return share

    def _cleaned(self, share: Floats) -> Floats:
        """Undo what the solver's tolerance allows: noise, wrong totals and overloads."""
        route, hub, part = self._loads()
        weight = np.ones(len(share))
        np.maximum.at(weight, route, part)
        share = np.where(share * weight > _NOISE, share, 0)
        served = self._served(share)
        is_whole = served > (0 if self._problem.revenue is None else 1 - _NOISE)
        share /= np.where(is_whole, served, 1)[self._routes.commodity]

        load = np.bincount(hub, part * share[route], len(self._capacity))
        excess = np.ones(len(share))
        np.maximum.at(excess, route, load[hub])
        return share / excess
