"""The dual of the routing for profit on given hubs: section 4.3, EC.1 and EC.2 of Taherkhani,
Alumur and Hosseini.

A commodity q is a class and a pair. Prices alpha, u ≥ 0 for each unit of it, and b ≥ 0 for each
unit of capacity, are feasible if no route k → m leaves a margin over them:

    alpha[q] + u[q, k] + u[q, m] + b[k] + b[m] ≥ revenue[q] − cost[q, k, m]

A route with one hub has its prices once. Where capacity is on collected flow, b[m] is left out.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.benders.closed_hub_prices import add_least_covers
from solvers.benders.pareto import pareto_prices
from solvers.legs import Legs
from solvers.problem import Problem
from solvers.transportation_problem import transport_of_size

# Pareto-optimal duals are found for so many routes at once. Larger programmes cost more for each.
_ROUTES_AT_ONCE = 50_000


class Duals(NamedTuple):
    """alpha and u are for a unit of demand, so they hold for any demand on the same distances.

    `commodity` has the flat places in classes × nodes × nodes that `alpha` is for. `place`, `hub`
    and `u` list the entries of u that are not 0.
    """

    commodity: Indices
    alpha: Floats
    place: Indices
    hub: Indices
    u: Floats
    room_price: Floats

    def cut(self, class_demand: Floats, capacity: Floats) -> tuple[float, Floats]:
        """(25): no network earns more than this constant, plus these amounts for its hubs."""
        by_hub = np.bincount(self.hub, class_demand.take(self.place) * self.u, len(capacity))
        constant = float(class_demand.take(self.commodity) @ self.alpha)
        return constant, by_hub + capacity * self.room_price


class Subproblem:
    """One scenario. Hubs are positions among the candidates."""

    def __init__(self, problem: Problem, rules: AllowedHubSets, *, for_any_demand: bool) -> None:
        assert problem.revenue is not None
        self._capacity = rules.capacity[rules.candidates]
        self._on_throughput = problem.capacity_on == "throughput"
        to_first, between, from_second = problem.legs.among(rules.candidates)
        if problem.capacity is not None:
            no_room = problem.capacity[rules.candidates] == 0
            to_first[:, no_room] = np.inf
            from_second[:, no_room & self._on_throughput] = np.inf
        self._costs = Legs(to_first, between, from_second)
        wanted = (problem.revenue > 0) & (for_any_demand | (problem.class_demand > 0))
        self._commodity = np.flatnonzero(wanted)
        self._ends = np.array(np.nonzero(wanted)[1:])
        self._revenue, self._demand = problem.revenue[wanted], problem.class_demand[wanted]

    def most_earned(self) -> float:
        """With every hub open, and no capacities."""
        hubs = np.arange(len(self._capacity))
        return float(self._demand @ self._margins(hubs, np.zeros(len(hubs))))

    def duals(
        self,
        hubs: Indices,
        room_price: Floats,
        closed: Indices,
        by_matching: bool,
        check_stop: Callable[[], None],
    ) -> Duals:
        """From the best b of the open hubs. Of the others, only the `closed` get prices.

        Knapsacks price these in their order, each as if those before it were open. Matching prices
        each against the open hubs alone, and then covers the routes between two of them.
        """
        b = np.zeros(len(self._capacity))
        b[hubs] = room_price
        alpha = self._margins(hubs, b)
        spare, u, priced = self._revenue - alpha, np.zeros((len(alpha), len(b))), hubs
        for hub in closed.tolist():
            check_stop()
            self._price(hub, priced, spare, u, b)
            priced = priced if by_matching else np.append(priced, hub)
        if by_matching:
            room, second_price = transport_of_size(len(closed)), b * self._on_throughput
            for start in range(0, len(u), stride := 1 + 20_000_000 // len(b) ** 2):
                check_stop()
                block = slice(start, start + stride)
                ends = np.ascontiguousarray(self._ends[:, block])
                prices = (b, second_price, u[block])
                add_least_covers(self._costs, ends, spare[block], closed, *prices, room)
        return self._listed(alpha, u, b)

    def pareto_duals(
        self,
        hubs: Indices,
        room_price: Floats,
        closed: Indices,
        core: Floats,
        check_stop: Callable[[], None],
    ) -> Duals:
        """From the best b of the open hubs, and b = 0 at the `closed` ones. `core` says how far
        each candidate is open at a point inside the hub rules."""
        b = np.zeros(len(self._capacity))
        b[hubs] = room_price
        live, (to_first, _, from_second) = np.append(hubs, closed), self._costs
        to_first, from_second = (to_first + b)[:, live], from_second[:, live]
        between, is_open = self._onward(live, b), np.arange(len(live)) < len(hubs)
        alpha, u = np.zeros(len(self._revenue)), np.zeros((len(self._revenue), len(b)))
        for start in range(0, len(u), stride := 1 + _ROUTES_AT_ONCE // len(live) ** 2):
            check_stop()
            block = slice(start, start + stride)
            origin, destination = self._ends[:, block]
            cost = to_first[origin, :, None] + between + from_second[destination, None, :]
            margin = self._revenue[block, None, None] - cost
            alpha[block], u[block, live] = pareto_prices(margin, is_open, core[live])
        return self._listed(alpha, u, b)

    def _onward(self, hubs: Indices, b: Floats) -> Floats:
        """What a unit costs between two of these hubs, with its room at the second."""
        between: Floats = (self._costs.transfer + b * self._on_throughput)[np.ix_(hubs, hubs)]
        np.fill_diagonal(between, 0)
        return between

    def _listed(self, alpha: Floats, u: Floats, b: Floats) -> Duals:
        q, hub_of = np.nonzero(u)
        return Duals(self._commodity, alpha, self._commodity[q], hub_of, u[q, hub_of], b)

    def _margins(self, hubs: Indices, b: Floats) -> Floats:
        """alpha, by corollary 1: what a unit earns on its best route over these hubs, after b."""
        to_first, _, from_second = self._costs
        between, onward = self._onward(hubs, b), from_second[:, hubs]
        least = np.array(
            [
                ((inward[:, None] + between).min(axis=0) + onward).min(axis=1)
                for inward in (to_first + b)[:, hubs]
            ]
        )
        margins: Floats = np.maximum(self._revenue - least[tuple(self._ends)], 0)
        return margins

    def _price(self, hub: int, others: Indices, spare: Floats, u: Floats, b: Floats) -> None:
        """Fill in b and u of one hub, to cover its routes with the others: (35), (54) to (60)."""
        to_first, between, from_second = self._costs
        onward = between[hub, others] + from_second[:, others] + b[others] * self._on_throughput
        inward = to_first[:, others] + b[others] + between[others, hub]
        # Most commodities gain nothing from this hub, even before the others' u is counted.
        as_first = np.add.outer(
            to_first[:, hub], np.minimum(onward.min(axis=1), from_second[:, hub])
        )
        as_second = np.add.outer(inward.min(axis=1), from_second[:, hub])
        q = np.flatnonzero(spare > np.minimum(as_first, as_second)[tuple(self._ends)])
        (origin, destination), taken = self._ends[:, q], u[np.ix_(q, others)]
        last_leg = from_second[destination, hub]
        rest = np.minimum((onward[destination] + taken).min(axis=1), last_leg)
        gain = spare[q] - to_first[origin, hub] - rest
        # As second hub, a commodity uses no room unless capacity is on throughput.
        roomless = np.maximum(spare[q] - (inward[origin] + taken).min(axis=1) - last_leg, 0)
        if self._on_throughput:
            gain, roomless = np.maximum(gain, roomless), np.zeros(len(q))
        b[hub] = _break_ratio(gain - roomless, self._demand[q], self._capacity[hub])
        u[q, hub] = np.maximum(gain - b[hub], roomless)


def _break_ratio(gain: Floats, amount: Floats, capacity: float) -> float:
    """The unit gain of the first item that does not fit a knapsack whole; 0 if all do."""
    gains: Flags = gain > 0
    gain, amount = gain[gains], amount[gains]
    if amount.sum() <= capacity:
        return 0.0
    order = np.argsort(-gain)
    fitting = np.searchsorted(amount[order].cumsum(), capacity, side="right")
    return float(gain[order[min(int(fitting), len(order) - 1)]])
