"""The part of a single allocation's cost that depends on the pair."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel, kernel
from solvers.legs import Legs
from solvers.problem import Problem
from solvers.route_sums import on_route

# Lateness only steers heuristics. It counts in whole steps, so that its sums are exact: so many to
# the usual promise, and at most so many for one pair.
_STEPS_PER_PROMISE, _MOST_STEPS = 100.0, 1000.0


class PairCosts(NamedTuple):
    """`amount[o, t]` takes the `legs` through its ends' hubs, or goes `direct` if that is cheaper.

    It may take the legs only if their `time` is within `deadline[o, t]`. All other demand must take
    them, in time: `due` is the deadline where there is such demand, and else infinite. `due_back`
    is its transpose. Node i's partners in `amount` are `partner[first[i]:first[i + 1]]`.
    """

    legs: Legs
    time: Legs
    amount: Floats
    direct: Floats
    deadline: Floats
    due: Floats
    due_back: Floats
    first: Indices
    partner: Indices
    steps_per_time: float
    has_promise: bool

    def among(self, hubs: Indices) -> "PairCosts":
        return self._replace(legs=self.legs.among(hubs), time=self.time.among(hubs))


def pair_costs_of(problem: Problem, legs: Legs, promised: Flags | None = None) -> PairCosts | None:
    """None if no demand is concerned. One allocation for several scenarios has more `promised`."""
    if (rules := problem.pair_rules) is None:
        return None
    amount = problem.demand - problem.hub_demand
    due = np.where(problem.hub_demand > 0 if promised is None else promised, rules.deadline, np.inf)
    node, partner = np.nonzero(amount + amount.T)
    if len(promises := due[due < np.inf]) == 0 and len(node) == 0:
        return None
    usual = float(np.median(promises)) if len(promises) else 0.0
    return PairCosts(
        legs,
        rules.time,
        amount,
        np.where(amount > 0, rules.direct, 0),
        rules.deadline,
        due,
        due.T.copy(),
        np.searchsorted(node, np.arange(problem.size + 1)),
        np.ascontiguousarray(partner),
        _STEPS_PER_PROMISE / max(usual, 1e-100),
        len(promises) > 0,
    )


@hot_kernel
def choice_cost(pairs: PairCosts, i: int, k: int, j: int, m: int) -> float:
    """Of the `amount` between node i at hub k and node j at hub m, both ways."""
    return _one_way(pairs, i, k, m, j) + _one_way(pairs, j, m, k, i)


@hot_kernel
def _one_way(pairs: PairCosts, o: int, k: int, m: int, t: int) -> float:
    is_in_time = on_route(pairs.time, o, k, m, t) <= pairs.deadline[o, t]
    by_hubs = on_route(pairs.legs, o, k, m, t) if is_in_time else np.inf
    return float(pairs.amount[o, t] * min(by_hubs, pairs.direct[o, t]))


@hot_kernel
def overdue(pairs: PairCosts, i: int, k: int, j: int, m: int) -> float:
    """By how much the later direction between node i at hub k and node j at hub m is late."""
    outward = on_route(pairs.time, i, k, m, j) - pairs.due[i, j]
    return float(max(outward, on_route(pairs.time, j, m, k, i) - pairs.due_back[i, j]))


@hot_kernel
def in_steps(pairs: PairCosts, late_by: float) -> float:
    steps = 1 + np.floor(min(late_by * pairs.steps_per_time, _MOST_STEPS))
    return float(steps if late_by > 0 else 0.0)


@kernel
def cost_and_lateness(pairs: PairCosts, hub_of: Indices) -> tuple[float, float]:
    cost = lateness = 0.0
    for i, k in enumerate(hub_of):
        for j in pairs.partner[pairs.first[i] : pairs.first[i + 1]]:
            cost += _one_way(pairs, i, k, hub_of[j], j)
        for j in range(len(hub_of) if pairs.has_promise else 0):
            late_by = on_route(pairs.time, i, k, hub_of[j], j) - pairs.due[i, j]
            if late_by > 0:
                lateness += in_steps(pairs, late_by)
    return cost, lateness


@inner_kernel
def add_partner(
    pairs: PairCosts, near: Floats, hubs: Indices, j: int, m: int, sign: int, tables: Floats
) -> None:
    """Count node j at `hubs[m]` in, or out of, what each other node would come to at each hub.

    `tables` is 2 × hubs × nodes, of cost and lateness. `near` is likewise, the times of collection
    and distribution.
    """
    for i in pairs.partner[pairs.first[j] : pairs.first[j + 1]]:
        for h in range(len(hubs)):
            tables[0, h, i] += sign * choice_cost(pairs, i, hubs[h], j, hubs[m])
    for h in range(len(hubs) if pairs.has_promise else 0):
        to_j = pairs.time.transfer[hubs[h], hubs[m]] + near[1, m, j]
        from_j = near[0, m, j] + pairs.time.transfer[hubs[m], hubs[h]]
        own = tables[1, h, j]
        for i in range(tables.shape[2]):
            outward = near[0, h, i] + to_j - pairs.due_back[j, i]
            late_by = max(outward, from_j + near[1, h, i] - pairs.due[j, i])
            tables[1, h, i] += sign * in_steps(pairs, late_by)
        tables[1, h, j] = own
