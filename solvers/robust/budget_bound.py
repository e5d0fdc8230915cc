"""A quick bound on given hubs under budgets.

Let each entry rise by a part of its deviation, with parts that add up to the budget. That is a mean
over cases, so no routes cost less at their worst than the cheapest routes cost there.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import inner_kernel, kernel
from solvers.legs import Legs
from solvers.multiple_allocation.cheapest_routes import find_routes, room_for_cheapest
from solvers.search.model import HubSets

# The first step is long enough to drop a link at once. Later ones shrink, so that ties settle.
_FIRST_STEP, _STEP_DECAY = 2.0, 0.75
_BISECTIONS = 12
# The bound gives up this share, for rounding.
_ROUNDING = 1e-13


class Exposure(NamedTuple):
    """Nominal values and deviations, nodes × nodes, and their budgets.

    `legs` are those at the nominal distances, and each gains its one of `factors` for a length.
    """

    demand: Floats
    extra_demand: Floats
    distance: Floats
    extra_distance: Floats
    legs: Legs
    factors: Floats
    demand_budget: int
    link_budget: int


@kernel
def ascend_each(data: Exposure, fixed: Floats, sets: HubSets, target: float, steps: int) -> None:
    """Raise the bound of each set."""
    hubs, no_rise = np.empty(sets.members.shape[1], np.int64), np.empty((0, 0))
    for row in range(len(sets.bound)):
        count, cost = 0, 0.0
        for k in sets.members[row]:
            if k >= 0:
                hubs[count] = sets.hubs[k]
                count, cost = count + 1, cost + fixed[sets.hubs[k]]
        cost += ascend(data, hubs[:count], target - cost, steps, no_rise)
        sets.bound[row] = max(sets.bound[row], cost)


@kernel
def ascend(data: Exposure, hubs: Indices, target: float, steps: int, best_rise: Floats) -> float:
    """A bound on the transport cost. `best_rise`, unless empty, gets the links' parts behind it.

    Links that carry more than the others rise further, and those that carry less fall back. A pair
    without an allowed route counts for nothing.
    """
    size, count, (collect, transfer, distribute) = len(data.demand), len(hubs), data.legs
    start, end, leaving = _links_of(hubs, size)
    rise, gain = np.ones(len(start)), np.empty(len(start))
    legs = Legs(np.empty((size, count)), np.empty((count, count)), np.empty((size, count)))
    from_hub, found = np.empty((count, size)), room_for_cheapest(legs)
    cost, second = np.empty((size, size)), np.empty((size, size), np.int64)
    first, scratch = np.empty((size, count), np.int64), np.empty(size * size)
    best, step = 0.0, _FIRST_STEP
    for a in range(len(start)):
        rise[a] = data.extra_distance[start[a], end[a]] > 0
    is_final = is_within = rise.sum() <= data.link_budget
    for _ in range(steps + 1):
        for k in range(count):
            for i in range(size):
                a, b, hub = i * count + k, leaving[i, k], hubs[k]
                longer = rise[a] * data.extra_distance[i, hub]
                legs.collect[i, k] = collect[i, hub] + data.factors[0] * longer
                longer = rise[b] * data.extra_distance[hub, i]
                from_hub[k, i] = distribute[i, hub] + data.factors[2] * longer
            for m in range(count):
                i, hub = hubs[k], hubs[m]
                longer = rise[i * count + m] * data.extra_distance[i, hub]
                legs.transfer[k, m] = transfer[i, hub] + data.factors[1] * longer
        total = 0.0
        for o in range(size):
            find_routes(legs, from_hub, o, found)
            for t in range(size):
                unit_cost = found.cost[t] if found.cost[t] < np.inf else 0.0
                cost[o, t], second[o, t] = unit_cost, int(found.second[t])
                scratch[o * size + t] = data.extra_demand[o, t] * unit_cost
                total += data.demand[o, t] * unit_cost
            for m in range(count):
                first[o, m] = found.first[m]
        least = _keep_largest(scratch, data.demand_budget) if data.demand_budget else np.inf
        total += scratch[: data.demand_budget].sum()
        if is_within and total > best:
            best = total
            for a in range(len(start) if len(best_rise) else 0):
                best_rise[start[a], end[a]] = rise[a]
        if is_final or best * (1 - _ROUNDING) >= target:
            break

        gain[:] = 0.0
        for o in range(size):
            for t in range(size):
                extra, m = data.extra_demand[o, t], second[o, t]
                flow = data.demand[o, t] + (extra if extra * cost[o, t] >= least else 0.0)
                gain[o * count + first[o, m]] += data.factors[0] * flow
                gain[hubs[first[o, m]] * count + m] += data.factors[1] * flow
                gain[leaving[t, m]] += data.factors[2] * flow
        for a in range(len(start)):
            gain[a] *= data.extra_distance[start[a], end[a]]
        move_within(rise, gain, step, data.link_budget)
        step, is_within = step / (1 + _STEP_DECAY * step), True
    return best * (1 - _ROUNDING)


@inner_kernel
def _links_of(hubs: Indices, size: int) -> tuple[Indices, Indices, Indices]:
    """The ends of each link at a hub, once. Link i·hubs + k runs from node i to the kth hub, and
    link `leaving[i, k]` runs back."""
    count = len(hubs)
    total = count * (2 * size - count)
    start, end = np.empty(total, np.int64), np.empty(total, np.int64)
    leaving, listed = np.empty((size, count), np.int64), size * count
    for i in range(size):
        own = -1
        for k in range(count):
            own = k if hubs[k] == i else own
        for k in range(count):
            start[i * count + k], end[i * count + k] = i, hubs[k]
            leaving[i, k] = hubs[k] * count + own if own >= 0 else listed
            if own < 0:
                start[listed], end[listed] = hubs[k], i
                listed += 1
    return start, end, leaving


@kernel
def move_within(rise: Floats, gain: Floats, step: float, budget: float) -> None:
    """Move each part by up to `step`: up or down, as its gain is to the level that fits."""
    low, high = np.inf, 0.0
    for a in range(len(gain)):
        low, high = min(low, gain[a] if gain[a] > 0 else np.inf), max(high, gain[a])
    low, high = (low / 16, high * 16) if high > 0 else (1.0, 1.0)
    moved, total = np.empty(len(rise)), 0.0
    for turn in range(_BISECTIONS + 1):
        level, total = np.sqrt(low) * np.sqrt(high) if turn < _BISECTIONS else low, 0.0
        for a in range(len(gain)):
            change = step * (gain[a] - level) / (gain[a] + level)
            moved[a] = min(1.0, max(0.0, rise[a] + change))
            total += moved[a]
        low, high = (level, high) if total > budget else (low, level)
    for a in range(len(rise)):
        rise[a] = moved[a] * (budget / total if total > budget else 1.0)


@inner_kernel
def _keep_largest(values: Floats, count: int) -> float:
    """Reorder so that the `count` largest come first, and return the least of them."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, i, j = values[count - 1], low, high
        while i <= j:
            while values[i] > pivot:
                i += 1
            while values[j] < pivot:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i, j = i + 1, j - 1
        low, high = i if j < count - 1 else low, j if count - 1 < i else high
    return float(values[count - 1])
