"""Path formulations that minimise a worst case, which enters as the dual of its programme."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.formulations.hub_rules import add_hubs
from solvers.formulations.program import SMALLEST_ENTRY, Program, ProgramBuilder
from solvers.formulations.routing import Routing
from solvers.problem import Problem
from solvers.robust.worst_case import robust_design, worst_loads
from solvers.search.model import Design
from solvers.solution import Routes
from solvers.uncertainty import Deviations, Hose

# Keeps the best network well inside the bounds of the columns, however its cost was added up.
HEADROOM = 2
# What the solver's tolerance may add to a worst load, as a part of the capacity.
_LARGEST_OVERLOAD = 5e-9


class WorstCaseFormulation(ABC):
    """One `Routing` for all cases, and prices whose least total is the cost of the worst.

    Costs stand in the rows here, where the solver's tolerance is absolute. So money is counted in
    parts of `_money`, which is more than any network of interest costs, and a route that is dearer
    still is counted in parts of the share that this would pay for. No cost in a row then exceeds 1.
    """

    can_tighten = False
    _routing: Routing
    _money: float
    _affordable: Floats

    def __init__(self, problem: Problem, rules: AllowedHubSets, splits: bool) -> None:
        self._problem, self._rules, self._splits = problem, rules, splits
        # Without assignments, shares by capacity fit every case, if the largest total fits at all.
        self.is_surely_feasible = rules.coverage is None

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        self._routing = Routing(self._problem, self._rules, check_stop)
        self._money = HEADROOM * ceiling
        builder = ProgramBuilder()
        self._add_routes(builder, add_hubs(builder, self._problem, self._rules))
        check_stop()
        # The prices on cost add up to 1 at most, and so do those on each hub's load.
        return builder.finish(most_in_use=self._routing.count + 2 * self._rules.maximum + 1)

    def design(self, values: Floats) -> Design | None:
        routing, candidates = self._routing, self._rules.candidates
        is_open = values[: len(candidates)] > 0.5
        if self._splits:
            share = routing.cleaned(values, is_open, self._affordable)
        else:
            share = routing.cheapest(is_open)
        if routing.falls_short(share) or (routes := self._routes(share, is_open)) is None:
            return None
        return robust_design(self._problem, candidates[is_open], routes)

    @abstractmethod
    def _add_routes(self, builder: ProgramBuilder, is_open: Indices) -> None:
        """The shares, and the prices of their worst case."""

    def _routes(self, share: Floats, is_open: Flags) -> Routes | None:
        """The routes of the network with these shares. None if it is not feasible."""
        return self._routing.listed(share)

    def _add_shares(
        self, builder: ProgramBuilder, is_open: Indices, sure_cost: Floats, dearest: Floats
    ) -> Floats:
        """A route costs `sure_cost` in every case, and at least `dearest` in some case.

        Returns what turns a route's costs into entries of its column.
        """
        self._affordable = affordable = self._money / np.maximum(dearest, self._money)
        if self._splits:
            # A larger share for the same money only relaxes the programme. It is not read back.
            unit = np.maximum(affordable, SMALLEST_ENTRY)
        else:
            unit = affordable = np.floor(affordable)
        self._routing.add_shares(builder, is_open, sure_cost * affordable, not self._splits, unit)
        return affordable / self._money

    def _add_prices(self, builder: ProgramBuilder, count: int) -> Indices:
        return builder.add_shares(np.full(count, self._money), step=0)


class HoseFormulation(WorstCaseFormulation):
    """Prices λ on the nodes' bounds b cover the cost of each pair, and ω its use of each hub.

        minimise Σ_i b[i] λ[i]              λ[o] + λ[t] ≥ Σ_km unit_cost[o, k, m, t] x[o, t, k, m]
        Σ_i b[i] ω[i, k] ≤ capacity[k] y[k]     ω[o, k] + ω[t, k] ≥ Σ_m x[o, t, k, m]

    The columns are b λ and b ω / capacity, and a pair's rows are multiplied by the most that it
    can send. A pair that can send nothing has neither rows nor columns.
    """

    def __init__(self, problem: Problem, rules: AllowedHubSets, hose: Hose) -> None:
        super().__init__(problem, rules, splits=problem.capacity is not None)
        self._most_demand = hose.most_demand
        # No node exchanges more than all demand, and a bound beyond that would spoil the scale.
        self._bounds = np.minimum(hose.bounds, hose.most_demand)

    def _add_routes(self, builder: ProgramBuilder, is_open: Indices) -> None:
        routing, size = self._routing, self._problem.size
        routes = routing.routes
        scale = self._add_shares(builder, is_open, np.zeros_like(routes.cost), routes.cost)
        covered = self._add_covers(builder, self._add_prices(builder, size)[:, None])
        builder.add_entries(covered[routes.commodity, 0], routing.columns, routes.cost * scale)

        route, hub, part = routing.loads()
        limited, position = np.unique(hub, return_inverse=True)
        load_prices = builder.add_shares(np.zeros((size, len(limited))), step=0)
        covered = self._add_covers(builder, load_prices)[routes.commodity[route], position]
        builder.add_entries(covered, routing.columns[route], part * routing.unit[route])
        within_capacity = builder.add_rows(len(limited), upper=0)
        builder.add_entries(within_capacity, load_prices)
        builder.add_entries(within_capacity, is_open[limited], -1)

    def _add_covers(self, builder: ProgramBuilder, prices: Indices) -> Indices:
        """For nodes × kinds of price: pairs × kinds of rows, which the pair's two prices cover."""
        pairs = self._routing.commodities
        rows = builder.add_rows((len(pairs.amount), prices.shape[1]), upper=0)
        for node in (pairs.origin, pairs.destination):
            part = np.maximum(pairs.amount / self._bounds[node], SMALLEST_ENTRY)
            builder.add_entries(rows, prices[node], -part[:, None])
        return rows

    def _routes(self, share: Floats, is_open: Flags) -> Routes | None:
        """Mixes in shares in proportion to the capacities, as far as it takes to end an overload.

        A worst load is convex in the shares, so that of a mix is at most the mix of the loads.
        """
        routing, hubs = self._routing, self._rules.candidates[is_open]
        if self._problem.capacity is not None:
            capacity = np.minimum(routing.capacity, self._most_demand) * is_open
            most, load = capacity * (1 + _LARGEST_OVERLOAD), np.zeros(len(is_open))
            load[is_open] = worst_loads(self._problem, hubs, routing.listed(share))
            if (over := load > most).any():
                even = capacity / capacity.sum()
                if not self.is_surely_feasible or (even * self._most_demand > most).any():
                    return None
                needed = (load - capacity)[over] / (load - even * self._most_demand)[over]
                mixed, first = min(needed.max(), 1), routing.routes.first
                share = (1 - mixed) * share + mixed * even[first] * (first == routing.routes.second)
        return self._completed(routing.listed(share), hubs)

    def _completed(self, routes: Routes, hubs: Indices) -> Routes:
        """Pairs that can send nothing take their cheapest route, if any is allowed."""
        (collect, transfer, distribute), parts = self._problem.legs.among(hubs), [routes]
        is_idle = np.outer((collect < np.inf).any(axis=1), (distribute < np.inf).any(axis=1))
        np.fill_diagonal(is_idle, False)
        is_idle[routes.origin, routes.destination] = False
        for origin in np.flatnonzero(is_idle.any(axis=1)):
            ends = np.flatnonzero(is_idle[origin])
            to_second = collect[origin, :, None] + transfer
            second = (to_second.min(axis=0) + distribute[ends]).argmin(axis=1)
            first = to_second.argmin(axis=0)[second]
            stops = np.broadcast_arrays(origin, ends, 0, hubs[first], hubs[second])
            parts.append(Routes._make([*np.array(stops, np.int32), np.ones(len(ends))]))
        joined = Routes(*map(np.concatenate, zip(*parts, strict=True)))
        order = np.lexsort((joined.destination, joined.origin))
        return Routes._make(column[order] for column in joined)


class _BudgetFormulation(WorstCaseFormulation):
    """Entry e adds rise[e], which is linear in the shares, if it is among the Γ that deviate.

        minimise nominal cost + Γ θ + Σ_e p[e]        θ + p[e] ≥ rise[e]

    At the optimum θ is the Γ-th largest rise, and p[e] what entry e has beyond that.
    """

    def _add_rises(self, builder: ProgramBuilder, count: int, budget: int) -> Indices:
        """Rows for `count` entries, which still lack their rise."""
        rows = builder.add_rows(count, upper=0)
        builder.add_entries(rows, self._add_prices(builder, 1), -1 / max(budget, 1))
        builder.add_entries(rows, self._add_prices(builder, count), -1)
        return rows


class DemandBudgetFormulation(_BudgetFormulation):
    """A pair's rise is its deviation times its unit cost, so its cheapest route is always best."""

    def __init__(
        self, problem: Problem, rules: AllowedHubSets, deviations: Deviations | None
    ) -> None:
        super().__init__(problem, rules, splits=False)
        self._deviations = deviations or Deviations(np.zeros_like(problem.demand), 0)

    def _add_routes(self, builder: ProgramBuilder, is_open: Indices) -> None:
        routing = self._routing
        pairs, routes = routing.commodities, routing.routes
        nominal, rise = (
            routes.cost * (part[pairs.origin, pairs.destination] / pairs.amount)[routes.commodity]
            for part in (self._problem.demand, self._deviations.amount)
        )
        scale = self._add_shares(builder, is_open, nominal, routes.cost)
        rows = self._add_rises(builder, routing.count, self._deviations.budget)
        builder.add_entries(rows[routes.commodity], routing.columns, rise * scale)


class LinkBudgetFormulation(_BudgetFormulation):
    """A link's rise is its deviation times the flow on it, with each leg at its own factor."""

    def __init__(self, problem: Problem, rules: AllowedHubSets, deviations: Deviations) -> None:
        super().__init__(problem, rules, splits=True)
        self._deviations = deviations

    def _add_routes(self, builder: ProgramBuilder, is_open: Indices) -> None:
        routing, (link, rise) = self._routing, self._legs()
        cost = routing.routes.cost
        scale = self._add_shares(builder, is_open, cost, cost + rise.max(axis=0))
        leg, route = np.nonzero(rise)
        links, row = np.unique(link[leg, route], return_inverse=True)
        rows = self._add_rises(builder, len(links), self._deviations.budget)
        builder.add_entries(rows[row], routing.columns[route], (rise * scale)[leg, route])

    def _legs(self) -> tuple[Indices, Floats]:
        """Legs × routes: the number of the link, and what the route costs more if that rises."""
        pairs, routes = self._routing.commodities, self._routing.routes
        factor, stops = self._problem.tariff.factors[:, None], self._routing.stops()
        link = stops[:-1] * self._problem.size + stops[1:]
        rise = factor * self._deviations.amount.ravel()[link] * pairs.amount[routes.commodity]
        # The route o → t → o → t takes one link twice.
        twice = link[0] == link[2]
        rise[0, twice] += rise[2, twice]
        rise[2, twice] = 0
        return link, rise
