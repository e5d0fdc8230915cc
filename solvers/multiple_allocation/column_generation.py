"""The best routing over given hubs with capacities, by column generation.

A column sends every pair on its cheapest route at some prices for capacity. A small linear
programme mixes columns so that the loads fit, and its duals are the next prices. Any prices give
a bound: the column's cost, plus the price of its overload.

The programme starts from a routing that always fits. Where rules may leave none, it starts
from an artificial column that serves nothing. That is never part of a result, and its cost rises
until the mix does without it, or the bound shows that no routing fits.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import WORK_PER_CALL, copy_into, dot, inner_kernel, kernel
from solvers.legs import Legs
from solvers.multiple_allocation.cheapest_routes import cost_and_load
from solvers.multiple_allocation.conditions import Conditions, Market
from solvers.multiple_allocation.restricted_master import (
    RestrictedMaster,
    improve_mix,
    master_of_size,
)
from solvers.multiple_allocation.route_listing import RoutingMix, cheapest_mix

# New prices keep this much of the best so far, as the duals alone swing wildly.
_SMOOTHING = 0.7
# The search ends at this gap. A mix may overload a hub, and a bound gives up, these shares.
_GAP, _OVERLOAD, _ROUNDING = 1e-10, 1e-9, 1e-13
# Far more than it takes; the limit only guards against rounding that keeps a gap open.
_ROUNDS_PER_HUB = 400
# Past this many columns, the oldest that is not in use makes way.
_COLUMNS_PER_ROW = 16
# The artificial column first costs this multiple of the cheapest routes, and then rises by it. It
# rises once the bound has come within this share of its part of the mix, unless that is rounding.
_DEARER, _NEARLY_SOLVED, _NO_WEIGHT = 4.0, 0.01, 1e-11


class Routing(NamedTuple):
    """A mix that fits, its cost, a bound on any other, and the prices behind that bound."""

    mix: RoutingMix
    cost: float
    bound: float
    room_price: Floats


class _Progress(NamedTuple):
    """`price[j]` made column j. `best_weight` and `best_price` are the best mix, by row of the
    basis; `bound_price` made the best bound. `figures` holds the numbers named below."""

    price: Floats
    best_weight: Floats
    best_price: Floats
    bound_price: Floats
    figures: Floats


# After the bound and the cost: the best mix's share of the first routing, the columns made
# so far, and 1 where the artificial column stands in for that.
_BOUND, _COST, _START, _COLUMNS, _IS_ARTIFICIAL = range(5)


def best_routing(
    conditions: Conditions,
    capacity: Floats,
    fixed: float,
    guess: Floats,
    target: float,
    should_stop: Callable[[], bool],
    *,
    surely_fits: bool,
) -> Routing | float:
    """The best routing, or only a bound that reaches `target`. `guess` is for the prices.

    Costs include `fixed`. Where all demand must be served, the capacities must add up to it.
    Unless a routing `surely_fits`, the bound is infinite if none does, and a stop may find none.
    """
    market, legs = conditions.market, conditions.legs
    hubs = len(capacity)
    rows = hubs + 1
    master = master_of_size(hubs, _COLUMNS_PER_ROW * rows)
    price = np.zeros((len(master.cost), hubs))
    figures = np.array([-math.inf, math.inf, 1, rows, not surely_fits])
    progress = _Progress(price, np.zeros(rows), np.zeros((rows, hubs)), guess.copy(), figures)
    ceiling = math.inf
    if not surely_fits:
        ceiling = 1.01 * (fixed + market.demand.sum() * conditions.dearest_route) or 1.0
    task = (conditions, capacity, fixed, min(target, ceiling), master, progress)

    _generate(*task, 0)
    if figures[_BOUND] >= target:
        return float(figures[_BOUND])
    if figures[_COST] < math.inf:
        return Routing(cheapest_mix(legs), figures[_COST], figures[_BOUND], progress.bound_price)

    if surely_fits:
        start, start_cost, start_load = _one_hub_routing(market, legs, capacity)
        figures[_COST] = fixed + start_cost
    else:
        start, start_load = np.zeros(legs.collect.shape), np.zeros(hubs)
        start_cost = _DEARER * (master.cost[rows] - fixed) or ceiling
    master.cost[hubs] = fixed + start_cost
    np.divide(start_load - capacity, capacity, out=master.column[hubs, :-1], where=capacity > 0)
    stride = max(1, WORK_PER_CALL // (2 * len(start) ** 2 * (hubs + 10) + 50 * rows**3))
    for _ in range(0, _ROUNDS_PER_HUB * hubs, stride):
        if _generate(*task, min(stride, _ROUNDS_PER_HUB * hubs)) or should_stop():
            break
    if figures[_BOUND] >= ceiling:
        return math.inf
    if figures[_BOUND] >= target or figures[_COST] == math.inf:
        return float(figures[_BOUND])
    used = np.flatnonzero(progress.best_weight)
    mix = RoutingMix(progress.best_weight[used], progress.best_price[used], figures[_START] * start)
    return Routing(mix, float(figures[_COST]), float(figures[_BOUND]), progress.bound_price)


@kernel
def _generate(
    conditions: Conditions,
    capacity: Floats,
    fixed: float,
    target: float,
    master: RestrictedMaster,
    progress: _Progress,
    rounds: int,
) -> bool:
    """Mix and price for some rounds, and say whether that is the end.

    With no rounds, price at the guess and then at 0, which is best if it fits.
    """
    hubs, figures = len(capacity), progress.figures
    price, smoothing = progress.bound_price.copy(), _SMOOTHING
    for turn in range(rounds if rounds else 1 + (dot(price, price) > 0)):
        if rounds:
            moved = improve_mix(master, min(int(figures[_COLUMNS]), len(master.cost)))
            _keep_if_best(master, progress)
            is_stuck = not moved and smoothing == 0
            cost = figures[_COST]
            if cost < np.inf and cost - figures[_BOUND] <= _GAP * abs(cost):
                return True
            if figures[_IS_ARTIFICIAL] and _needs_dearer_artificial(master, figures, is_stuck):
                master.cost[hubs] *= _DEARER
            elif is_stuck:
                return True
            # A column from smoothed prices may be of no use to the mix.
            smoothing = _SMOOTHING if moved else 0.0
        for k in range(hubs):
            if rounds:
                dual = max(0.0, -master.dual[k]) / capacity[k] if capacity[k] > 0 else 0.0
                price[k] = dual + smoothing * (progress.bound_price[k] - dual)
            elif turn:
                price[k] = 0.0
        cost, load = cost_and_load(conditions, conditions.pairs, price)
        overload = _add_column(cost + fixed, load, price, capacity, master, progress)
        if figures[_BOUND] >= target:
            return True
        if not rounds and overload <= 0 and dot(price, price) == 0:
            figures[_COST] = cost + fixed
    return False


@inner_kernel
def _needs_dearer_artificial(master: RestrictedMaster, figures: Floats, is_stuck: bool) -> bool:
    """Whether the best mix at its present cost is about found, and still has some of it."""
    artificial, weight, cost = len(master.basis) - 1, 0.0, 0.0
    for r, j in enumerate(master.basis):
        weight += master.weight[r] if j == artificial else 0.0
        cost += master.weight[r] * master.cost[j]
    is_solved = cost - figures[_BOUND] <= _NEARLY_SOLVED * weight * master.cost[artificial]
    return weight > _NO_WEIGHT and (is_stuck or is_solved) and master.cost[artificial] < 1e290


@inner_kernel
def _add_column(
    cost: float,
    load: Floats,
    price: Floats,
    capacity: Floats,
    master: RestrictedMaster,
    progress: _Progress,
) -> float:
    """Also takes the column's bound. Returns its largest overload."""
    figures, rows = progress.figures, len(master.basis)
    is_basic, j = True, 0
    while is_basic:
        j, is_basic = rows + (int(figures[_COLUMNS]) - rows) % (len(master.cost) - rows), False
        figures[_COLUMNS] += 1
        for basic in master.basis:
            is_basic |= basic == j
    master.cost[j], master.column[j, rows - 1], overload = cost, 1.0, 0.0
    for k in range(len(capacity)):
        master.column[j, k] = (load[k] - capacity[k]) / capacity[k] if capacity[k] > 0 else 0.0
        overload = max(overload, master.column[j, k])
    copy_into(progress.price[j], price)
    used, held = dot(price, load), dot(price, capacity)
    bound = cost + (used - held) - _ROUNDING * (abs(cost) + used + held)
    if bound > figures[_BOUND]:
        figures[_BOUND] = bound
        copy_into(progress.bound_price, price)
    return overload


@inner_kernel
def _keep_if_best(master: RestrictedMaster, progress: _Progress) -> None:
    basis, hubs = master.basis, len(master.basis) - 1
    weight, total, cost = np.empty(len(basis)), 0.0, 0.0
    first_routing = hubs + int(progress.figures[_IS_ARTIFICIAL])
    for r in range(len(basis)):
        weight[r] = max(0.0, master.weight[r]) if basis[r] >= first_routing else 0.0
        total += weight[r]
        cost += weight[r] * master.cost[basis[r]]
    if total == 0 or cost / total >= progress.figures[_COST]:
        return
    for k in range(hubs):
        overload = 0.0
        for r in range(len(basis)):
            overload += weight[r] * master.column[basis[r], k]
        if overload > _OVERLOAD * total:
            return
    progress.figures[_COST], progress.figures[_START] = cost / total, 0.0
    for r in range(len(basis)):
        if basis[r] == hubs:
            progress.figures[_START], weight[r] = weight[r] / total, 0.0
        progress.best_weight[r] = weight[r] / total
        copy_into(progress.best_price[r], progress.price[basis[r]])


def _one_hub_routing(market: Market, legs: Legs, capacity: Floats) -> tuple[Floats, float, Floats]:
    """A routing that always fits: origins × hubs shares, with its cost and loads.

    It serves nothing if it may. Otherwise each origin fills the nearest hubs that have room.
    """
    share, room = np.zeros(legs.collect.shape), capacity.copy()
    if len(market.revenue):
        return share, 0.0, np.zeros(len(capacity))
    demand = market.demand[0]
    outflow = demand.sum(axis=1)
    _fill_nearest(np.argsort(legs.collect, axis=1), outflow, room, share)
    origin, hub = np.nonzero(share)
    cost = outflow[origin] * legs.collect[origin, hub] + (demand @ legs.distribute)[origin, hub]
    return share, float(share[origin, hub] @ cost), outflow @ share


@kernel
def _fill_nearest(nearest: Indices, outflow: Floats, room: Floats, share: Floats) -> None:
    for o in range(len(outflow)):
        left = outflow[o]
        for k in nearest[o]:
            amount = min(left, room[k])
            if amount > 0:
                share[o, k] = amount / outflow[o]
                room[k] -= amount
                left -= amount
