"""The best network on given hubs under a hose."""

import math

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.legs import Legs
from solvers.multiple_allocation.evaluation import split_capacity
from solvers.problem import Problem
from solvers.robust.hose_demand import heaviest_demand
from solvers.robust.hose_prices import HosePrices, PricePool, Tables
from solvers.robust.hose_programme import HoseProgramme
from solvers.robust.worst_case import robust_design, worst_loads
from solvers.search.model import Design, HubSets, Leaf
from solvers.search.monitor import Monitor, more_than_any_cost
from solvers.solution import Routes
from solvers.uncertainty import Hose

# A hub's worst load may pass its capacity by this share. Smaller route shares are noise.
_OVERLOAD, _NO_SHARE = 5e-9, 1e-12
# Against local search's allowance. A set that the pool rules out takes no programme.
_EFFORT_OF_POOL, _EFFORT_OF_PROGRAMME = 0.2, 150.0
# Cuts leave capacities out. Where there are none they are strong, and branching beats a long list.
_LISTABLE_WITHOUT_CAPACITIES = 20_000


class HoseEvaluator:
    """Capacity is used at the first hub only, so from there each pair takes its cheapest way."""

    # The pool bounds a set in about a microsecond, and a branch takes some 50 milliseconds.
    listable = 2_000_000

    def __init__(
        self, problem: Problem, hose: Hose, rules: AllowedHubSets, monitor: Monitor
    ) -> None:
        self._problem, self._bounds, self._rules = problem, hose.bounds, rules
        self._monitor, self._should_stop, self.effort = monitor, monitor.should_stop, 1.0
        self._legs = problem.legs
        if not rules.need:
            self.listable = min(self.listable, _LISTABLE_WITHOUT_CAPACITIES)
        self._ceiling = None if rules.coverage is None else more_than_any_cost(problem)
        tables = Tables(self._legs, problem.fixed_cost, rules.capacity, hose.bounds)
        self._pool = PricePool(tables, monitor.check_stop)
        self._ends = np.array(np.nonzero(~np.eye(problem.size, dtype=bool)))
        self._trading = np.flatnonzero(hose.bounds[self._ends].all(axis=0))

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self.solve(hubs, target).design

    def screen(self, sets: HubSets, target: float, *, is_new: bool) -> None:
        self._pool.screen(sets, target, with_all=is_new)

    def solve(self, hubs: Indices, target: float) -> Leaf:
        """Exact, but gives only a bound once that reaches `target`. On a stop, what it has."""
        self.effort = _EFFORT_OF_POOL
        if not self._rules.can_serve(hubs):
            return Leaf(Design(math.inf, hubs), math.inf)
        target = min(target, self._ceiling or math.inf)
        bound, nearest = self._pool.bound(hubs, target)
        if bound >= target:
            return Leaf(Design(math.inf, hubs), bound)
        self.effort = 1.0
        ways = _Ways(self._legs, hubs, self._rules, self._ends)
        prices = self._prices_without_capacities(ways)
        if (bound := max(bound, self._pool.bound_from(prices, hubs))) >= target:
            self._pool.add(prices)
            return Leaf(Design(math.inf, hubs), bound)

        share = np.eye(len(ways.first))[ways.cost.argmin(axis=1)] * (ways.cost < np.inf)
        if self._rules.need and self._overload(ways, share).max() > 0:
            if target == math.inf and self._monitor.best is None:
                # The programme can take long, and a stop should find a network.
                self._monitor.offer(self._design(ways, share))
            programme = self._programme(ways, nearest or prices)
            prices, bound = self._optimise(programme, ways, (prices, bound), target)
            share[self._trading] = programme.shares()
        self._pool.add(prices)
        if bound >= target or (target < math.inf and self._should_stop()):
            return Leaf(Design(math.inf, hubs), bound)
        return Leaf(self._design(ways, share), bound)

    def _design(self, ways: "_Ways", share: Floats) -> Design:
        if (fitted := self._fitted(ways, share)) is None:
            return Design(math.inf, ways.hubs)
        return robust_design(self._problem, ways.hubs, ways.routes(fitted))

    def _prices_without_capacities(self, ways: "_Ways") -> HosePrices:
        size = self._problem.size
        cost = np.zeros((size, size))
        cost[tuple(self._ends[:, self._trading])] = ways.cost.min(axis=1)[self._trading]
        demand = heaviest_demand(cost, self._bounds)
        origin, destination = np.array(np.nonzero(demand))
        free, slot = np.zeros((len(origin), 1)), np.zeros(size, np.int64)
        return HosePrices(origin, destination, demand[origin, destination], free, np.zeros(1), slot)

    def _programme(self, ways: "_Ways", nearest: HosePrices) -> HoseProgramme:
        """It starts with the pairs that mattered on a like set, which saves most of its rounds."""
        self.effort = _EFFORT_OF_PROGRAMME
        ends, cost = self._ends[:, self._trading], ways.cost[self._trading]
        programme = HoseProgramme(ends, cost, self._bounds, ways.capacity, self._ceiling)
        mattered = np.zeros(self._problem.distance.shape, bool)
        mattered[nearest.origin, nearest.destination] = True
        programme.add_pairs((mattered | mattered.T)[tuple(ends)])
        return programme

    def _optimise(
        self, programme: HoseProgramme, ways: "_Ways", best: tuple[HosePrices, float], target: float
    ) -> tuple[HosePrices, float]:
        """The best prices and their bound."""
        distance = self._problem.distance
        slot = (distance[:, ways.first] + distance[ways.first].T).argmin(axis=1)
        slot[ways.first] = np.arange(len(ways.first))
        while (duals := programme.solve(self._should_stop)) is not None:
            prices = HosePrices(*duals, slot)
            if (bound := self._pool.bound_from(prices, ways.hubs)) >= best[1]:
                best = prices, bound
            if bound >= target or self._should_stop():
                break
            if not (programme.add_violated_rows() or programme.end_overload()):
                break
        return best

    def _fitted(self, ways: "_Ways", share: Floats) -> Floats | None:
        """Mend shares that fall short or overload, with shares by capacity.

        Those always fit, unless assignments rule some out. Then an overload gives None.
        """
        if not self._rules.need:
            return share
        even = _as_shares(ways.capacity * (ways.cost < np.inf))
        share = np.where(share > _NO_SHARE, share, 0)
        share = np.where(share.any(axis=1, keepdims=True), _as_shares(share), even)
        if (overload := self._overload(ways, share).max()) <= _OVERLOAD:
            return share
        if self._rules.coverage is not None:
            return None
        spare = 1 - self._rules.need / ways.capacity.sum()
        mixed: Floats = share + (overload - _OVERLOAD) / (overload + spare) * (even - share)
        return mixed

    def _overload(self, ways: "_Ways", share: Floats) -> Floats:
        return worst_loads(self._problem, ways.first, ways.routes(share)) / ways.capacity - 1


def _as_shares(amount: Floats) -> Floats:
    """Each row adds up to 1, unless it is all 0."""
    total = amount.sum(axis=1, keepdims=True)
    share: Floats = amount / np.where(total, total, 1)
    return share


class _Ways:
    """For each pair and each `first` hub that has room: the best second hub, and the cost."""

    def __init__(self, legs: Legs, hubs: Indices, rules: AllowedHubSets, ends: Indices) -> None:
        self.hubs, self._ends = hubs, ends
        self.first = hubs[rules.capacity[hubs] > 0] if rules.need else hubs
        self.capacity = split_capacity(rules.capacity[self.first], rules.need)
        onward = legs.transfer[np.ix_(self.first, hubs)] + legs.distribute[:, None, hubs]
        least, alone = onward.min(axis=2), legs.distribute[:, self.first]
        self._second = np.where(least < alone, hubs[onward.argmin(axis=2)], self.first)
        self.cost: Floats = legs.collect[:, self.first][ends[0]] + least[ends[1]]

    def routes(self, share: Floats) -> Routes:
        pair, k = np.nonzero(share)
        origin, destination = self._ends[:, pair]
        stops = (origin, destination, np.zeros(len(k)), self.first[k], self._second[destination, k])
        return Routes._make([*np.array(stops, np.int32), share[pair, k]])
