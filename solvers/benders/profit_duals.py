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

from solvers.arrays import Flags, Floats, Indices
from solvers.benders.covers import add_least_covers
from solvers.benders.legs import RouteCosts, route_costs
from solvers.problem import Problem
from solvers.rules import Rules
from solvers.transport import transport_of_size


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

    def __init__(self, problem: Problem, rules: Rules, *, for_any_demand: bool) -> None:
        assert problem.revenue is not None
        self._capacity = rules.capacity[rules.candidates]
        self._on_throughput = problem.capacity_on == "throughput"
        to_first, between, from_second = route_costs(
            problem, np.arange(problem.size), rules.candidates
        )
        if problem.capacity is not None:
            no_room = problem.capacity[rules.candidates] == 0
            to_first[:, no_room] = np.inf
            from_second[:, no_room & self._on_throughput] = np.inf
        self._costs = RouteCosts(to_first, between, from_second)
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
        q, hub_of = np.nonzero(u)
        return Duals(self._commodity, alpha, self._commodity[q], hub_of, u[q, hub_of], b)

    def _margins(self, hubs: Indices, b: Floats) -> Floats:
        """alpha, by corollary 1: what a unit earns on its best route over these hubs, after b."""
        to_first, between, from_second = self._costs
        between = (between + b * self._on_throughput)[np.ix_(hubs, hubs)]
        np.fill_diagonal(between, 0)
        onward = from_second[:, hubs]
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
