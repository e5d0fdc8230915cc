"""The best routing over given hubs with capacities, by column generation.

A column sends every pair on its cheapest route at some prices for capacity. A small linear
programme mixes columns so that the loads fit, and its duals are the next prices. Any prices give
a bound: the column's cost, plus the price of its overload.

The programme starts from a routing that always fits. Where rules may leave none, it starts
from an artificial column that serves nothing. That is never part of a result, and its cost rises
until the mix does without it, or the bound shows that no routing fits.

One call routes many tables of demand, since a small one takes less time than the call itself.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.kernel import WORK_PER_CALL, copy_into, dot, inner_kernel, kernel
from solvers.multiple_allocation.cheapest_routes import cost_and_load
from solvers.multiple_allocation.conditions import Conditions, Market
from solvers.multiple_allocation.one_hub_routing import fill_nearest_hubs
from solvers.multiple_allocation.restricted_master import (
    RestrictedMaster,
    improve_mix,
    master_of_size,
    restart,
)
from solvers.multiple_allocation.route_listing import RoutingMix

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


class Routings(NamedTuple):
    """For each table of demand: the cost of a mix that fits, a bound on any other, and the prices
    behind that bound. The cost is infinite without such a mix, and the bound if there is none.

    The mix has a `weight` for each row of `mix_price`, and `alone_weight` for the routing `alone`.
    """

    cost: Floats
    bound: Floats
    room_price: Floats
    weight: Floats
    mix_price: Floats
    alone_weight: Floats
    alone: Floats

    def mix(self, table: int) -> RoutingMix:
        used, alone = self.weight[table] > 0, self.alone_weight[table] * self.alone[table]
        return RoutingMix(self.weight[table, used], self.mix_price[table, used], alone)


class _Task(NamedTuple):
    """No routing costs `ceiling`. `guess` follows the mean of the prices found so far."""

    demands: Floats
    capacity: Floats
    fixed: float
    target: float
    ceiling: float
    surely_fits: bool
    guess: Floats


class _Progress(NamedTuple):
    """`price[j]` made column j. `figures` holds the numbers named below."""

    price: Floats
    figures: Floats


# The table at hand, its rounds and columns so far, and the smoothing of its last prices.
_TABLE, _ROUNDS, _COLUMNS, _LAST_SMOOTHING = range(4)
# The first rounds price at the guess, and then at 0, which is best if it fits.
_AT_GUESS, _AT_ZERO = range(2)


def best_routings(
    conditions: Conditions,
    demands: Floats,
    capacity: Floats,
    fixed: float,
    guess: Floats,
    target: float,
    should_stop: Callable[[], bool],
    *,
    surely_fits: bool,
) -> Routings:
    """For each of `demands`, the best routing, or only a bound that reaches `target`.

    `demands` is tables × classes × nodes × nodes, and `guess` is for the prices. Costs include
    `fixed`. Where all demand must be served, the capacities must add up to it. Unless a routing
    `surely_fits`, a stop may find none.
    """
    tables, (size, hubs) = len(demands), conditions.legs.collect.shape
    rows, ceiling = hubs + 1, math.inf
    if not surely_fits:
        most = demands.sum(axis=(1, 2, 3)).max()
        ceiling = float(1.01 * (fixed + most * conditions.dearest_route)) or 1.0
    task = _Task(demands, capacity, fixed, min(target, ceiling), ceiling, surely_fits, guess.copy())
    master = master_of_size(hubs, _COLUMNS_PER_ROW * rows)
    progress = _Progress(np.zeros((len(master.cost), hubs)), np.zeros(4))
    shapes = ((), (), (hubs,), (rows,), (rows, hubs), (), (size, hubs))
    found = Routings._make(np.zeros((tables, *shape)) for shape in shapes)
    stride = max(3, WORK_PER_CALL // (2 * size**2 * (hubs + 10) + 50 * rows**3))
    most_rounds = _ROUNDS_PER_HUB * hubs
    while left := _generate(conditions, task, master, progress, found, stride, most_rounds):
        if should_stop():
            # The tables that are left share one more call's work, so that each has some routing.
            most_rounds = min(most_rounds, stride // left)
    return found


@kernel
def _generate(
    conditions: Conditions,
    task: _Task,
    master: RestrictedMaster,
    progress: _Progress,
    found: Routings,
    rounds: int,
    most_rounds: int,
) -> int:
    """Mix and price for some rounds, up to `most_rounds` for a table. Counts the tables left."""
    figures, guess, price = progress.figures, task.guess, np.empty(len(task.guess))
    for _ in range(rounds):
        table = int(figures[_TABLE])
        market = Market(task.demands[table], conditions.market.revenue)
        own = Conditions(market, conditions.legs, True, conditions.on_throughput, conditions.pairs)
        if _choose_prices(task, master, progress, found, price):
            cost, load = cost_and_load(own, conditions.pairs, price)
            overload = _add_column(cost + task.fixed, load, price, task, master, progress, found)
            turn = figures[_ROUNDS]
            figures[_ROUNDS] += 1
            if turn == _AT_ZERO and overload <= 0:
                found.cost[table], found.weight[table, 0] = cost + task.fixed, 1.0
            elif found.bound[table] < task.target and (turn <= _AT_ZERO or turn <= most_rounds):
                if turn == _AT_ZERO:
                    _add_first_routing(own, task, cost, table, master, found)
                continue
        if found.bound[table] >= task.target:
            found.cost[table] = np.inf
        if found.bound[table] >= task.ceiling:
            found.bound[table] = np.inf
        for k in range(len(guess) if found.cost[table] < np.inf else 0):
            guess[k] += (found.room_price[table, k] - guess[k]) / (table + 1)
        figures[_TABLE], figures[_ROUNDS] = table + 1, _AT_GUESS
        if table + 1 == len(task.demands):
            break
    return len(task.demands) - int(figures[_TABLE])


@inner_kernel
def _choose_prices(
    task: _Task, master: RestrictedMaster, progress: _Progress, found: Routings, price: Floats
) -> bool:
    """Those of the next column. False if the table needs no more."""
    figures, capacity, hubs = progress.figures, task.capacity, len(price)
    table = int(figures[_TABLE])
    if figures[_ROUNDS] == _AT_GUESS:
        restart(master)
        found.cost[table], found.bound[table] = np.inf, -np.inf
        figures[_COLUMNS], figures[_LAST_SMOOTHING] = hubs + 1, _SMOOTHING
        figures[_ROUNDS] = _AT_GUESS if dot(task.guess, task.guess) > 0 else _AT_ZERO
    if figures[_ROUNDS] <= _AT_ZERO:
        for k in range(hubs):
            price[k] = task.guess[k] if figures[_ROUNDS] == _AT_GUESS else 0.0
        return True

    moved = improve_mix(master, min(int(figures[_COLUMNS]), len(master.cost)))
    _keep_if_best(master, progress, task.surely_fits, found)
    is_stuck = not moved and figures[_LAST_SMOOTHING] == 0
    cost, bound = found.cost[table], found.bound[table]
    if cost < np.inf and cost - bound <= _GAP * abs(cost):
        return False
    if not task.surely_fits and _needs_dearer_artificial(master, bound, is_stuck):
        master.cost[hubs] *= _DEARER
    elif is_stuck:
        return False
    # A column from smoothed prices may be of no use to the mix.
    smoothing = figures[_LAST_SMOOTHING] = _SMOOTHING if moved else 0.0
    for k in range(hubs):
        dual = max(0.0, -master.dual[k]) / capacity[k] if capacity[k] > 0 else 0.0
        price[k] = dual + smoothing * (found.room_price[table, k] - dual)
    return True


@inner_kernel
def _needs_dearer_artificial(master: RestrictedMaster, bound: float, is_stuck: bool) -> bool:
    """Whether the best mix at its present cost is about found, and still has some of it."""
    artificial, weight, cost = len(master.basis) - 1, 0.0, 0.0
    for r, j in enumerate(master.basis):
        weight += master.weight[r] if j == artificial else 0.0
        cost += master.weight[r] * master.cost[j]
    is_solved = cost - bound <= _NEARLY_SOLVED * weight * master.cost[artificial]
    return weight > _NO_WEIGHT and (is_stuck or is_solved) and master.cost[artificial] < 1e290


@inner_kernel
def _add_first_routing(
    conditions: Conditions,
    task: _Task,
    cheapest: float,
    table: int,
    master: RestrictedMaster,
    found: Routings,
) -> None:
    """It serves nothing if it may, or is artificial. Otherwise it takes one hub on each route."""
    hubs = len(task.capacity)
    cost, load = 0.0, np.zeros(hubs)
    if not task.surely_fits:
        cost = _DEARER * cheapest if cheapest > 0 else task.ceiling
    elif len(conditions.market.revenue) == 0:
        demand, share = conditions.market.demand[0], found.alone[table]
        cost = fill_nearest_hubs(demand, conditions.legs, task.capacity, share, load)
    _set_column(master, hubs, task.fixed + cost, load, task.capacity)
    if task.surely_fits:
        found.cost[table], found.alone_weight[table] = task.fixed + cost, 1.0


@inner_kernel
def _add_column(
    cost: float,
    load: Floats,
    price: Floats,
    task: _Task,
    master: RestrictedMaster,
    progress: _Progress,
    found: Routings,
) -> float:
    """Also takes the column's bound. Returns its largest overload."""
    figures, rows = progress.figures, len(master.basis)
    is_basic, j, table = True, 0, int(figures[_TABLE])
    while is_basic:
        j, is_basic = rows + (int(figures[_COLUMNS]) - rows) % (len(master.cost) - rows), False
        figures[_COLUMNS] += 1
        for basic in master.basis:
            is_basic |= basic == j
    copy_into(progress.price[j], price)
    used, held = dot(price, load), dot(price, task.capacity)
    bound = cost + (used - held) - _ROUNDING * (abs(cost) + used + held)
    if bound > found.bound[table]:
        found.bound[table] = bound
        copy_into(found.room_price[table], price)
    return _set_column(master, j, cost, load, task.capacity)


@inner_kernel
def _set_column(
    master: RestrictedMaster, j: int, cost: float, load: Floats, capacity: Floats
) -> float:
    """Returns its largest overload."""
    master.cost[j], master.column[j, len(capacity)], overload = cost, 1.0, 0.0
    for k in range(len(capacity)):
        master.column[j, k] = (load[k] - capacity[k]) / capacity[k] if capacity[k] > 0 else 0.0
        overload = max(overload, master.column[j, k])
    return overload


@inner_kernel
def _keep_if_best(
    master: RestrictedMaster, progress: _Progress, surely_fits: bool, found: Routings
) -> None:
    basis, hubs, table = master.basis, len(master.basis) - 1, int(progress.figures[_TABLE])
    weight, total, cost = np.empty(len(basis)), 0.0, 0.0
    first_routing = hubs if surely_fits else hubs + 1
    for r in range(len(basis)):
        weight[r] = max(0.0, master.weight[r]) if basis[r] >= first_routing else 0.0
        total += weight[r]
        cost += weight[r] * master.cost[basis[r]]
    if total == 0 or cost / total >= found.cost[table]:
        return
    for k in range(hubs):
        overload = 0.0
        for r in range(len(basis)):
            overload += weight[r] * master.column[basis[r], k]
        if overload > _OVERLOAD * total:
            return
    found.cost[table], found.alone_weight[table] = cost / total, 0.0
    for r in range(len(basis)):
        if basis[r] == hubs:
            found.alone_weight[table], weight[r] = weight[r] / total, 0.0
        found.weight[table, r] = weight[r] / total
        copy_into(found.mix_price[table, r], progress.price[basis[r]])
