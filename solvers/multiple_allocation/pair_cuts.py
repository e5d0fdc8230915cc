"""The cut of each pair of nodes.

Its τ and first prices come from the cheapest flow through the partly open hubs. Only its strength
depends on them, as lifting makes it valid. Where the pair may go direct, τ is at most that cost.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel, kernel, lesser
from solvers.lanes import LANES, store
from solvers.multiple_allocation.conditions import Market
from solvers.multiple_allocation.cut_tables import Sums, Tables
from solvers.multiple_allocation.lifting import AMOUNT, DEADLINE, MARGINAL, Tile, lift
from solvers.multiple_allocation.pair_sample import PairSample
from solvers.multiple_allocation.unit_flow import UnitFlow, send_unit
from solvers.pair_rules import PairRules


class PricingTask(NamedTuple):
    """`lifts`: make the cut, and not only the loads.

    Node t is in column `seat[t] % LANES` of tile `seat[t] // LANES`, and `seated` lists the nodes
    by seat. The pairs are quickest in order of the destination's tile, and then of the origin.
    """

    pairs: PairSample
    block: Indices
    seat: Indices
    seated: Indices
    lifts: bool


@kernel
def add_pairs(
    market: Market,
    rules: PairRules | None,
    open_rules: PairRules | None,
    tables: Tables,
    task: PricingTask,
    unit: UnitFlow,
    tile: Tile,
    sums: Sums,
) -> None:
    """Add the task's pairs to the sums. `open_rules` are the `rules` for the `open_hubs`."""
    waiting = np.empty((LANES, len(market.demand)))
    _add_pairs(market, rules, open_rules, tables, task, unit, tile, sums, waiting)


@hot_kernel
def _add_pairs(
    market: Market,
    rules: PairRules | None,
    open_rules: PairRules | None,
    tables: Tables,
    task: PricingTask,
    unit: UnitFlow,
    tile: Tile,
    sums: Sums,
    waiting: Floats,
) -> None:
    """`waiting` is for the demand of each class of each pair that has no flow yet."""
    (places, factors), size = task.pairs, len(task.seat)
    first, filled = 0, -1
    while first < len(places):
        o = places[first] // size
        number, last = task.seat[places[first] - o * size] // LANES, first
        while last < len(places):
            t = places[last] - o * size
            if t < 0 or t >= size or task.seat[t] // LANES != number:
                break
            factor = factors[last] if len(factors) else 1.0
            _note_demand(market, rules, tables, o, t, factor, waiting, last - first)
            last += 1
        if task.lifts and number != filled:
            _fill_tile(tables, rules, task.seated, number, tile)
            filled = number

        # The class that pays most goes first. All that pay for its flow share its prices.
        while True:
            is_idle = True
            store(tile.pair, MARGINAL, 0, 0.0)
            store(tile.pair, AMOUNT, 0, 0.0)
            for k in range(len(tables.open_hubs.legs.transfer) if task.lifts else 0):
                store(tile.start, k, 0, 0.0)
            for row in range(last - first):
                t = places[first + row] - o * size
                is_idle &= not _send_pair(
                    market, open_rules, tables, task, o, t, waiting, row, unit, tile, sums
                )
            if task.lifts and not is_idle:
                lift(tables, rules, o, task.block[o], tile, sums)
            if is_idle or len(market.demand) == 1:
                break
        first = last


@hot_kernel
def _note_demand(
    market: Market,
    rules: PairRules | None,
    tables: Tables,
    o: int,
    t: int,
    factor: float,
    waiting: Floats,
    row: int,
) -> None:
    """Leave out the classes that pay for no route at all."""
    (demand, revenue), cheapest = market, _direct_cost(rules, o, t)
    for k in range(tables.inward.shape[1] if len(revenue) else 0):
        cheapest = lesser(cheapest, tables.inward[o, k] + tables.legs.distribute[t, k])
    for c in range(len(demand)):
        pays = len(revenue) == 0 or revenue[c, o, t] > cheapest
        waiting[row, c] = factor * demand[c, o, t] if pays else 0.0


@hot_kernel
def _fill_tile(
    tables: Tables, rules: PairRules | None, seated: Indices, number: int, tile: Tile
) -> None:
    for lane in range(min(LANES, len(seated) - number * LANES)):
        t = seated[number * LANES + lane]
        for k in range(len(tile.onward)):
            tile.distribute[k, lane] = tables.legs.distribute[t, k]
            tile.onward[k, lane] = tables.onward[t, k]
            if rules is not None:
                tile.last_time[k, lane] = rules.time.distribute[t, k]


@hot_kernel
def _send_pair(
    market: Market,
    open_rules: PairRules | None,
    tables: Tables,
    task: PricingTask,
    o: int,
    t: int,
    waiting: Floats,
    row: int,
    unit: UnitFlow,
    tile: Tile,
    sums: Sums,
) -> bool:
    """Find the flow of the best class that waits, and put it in the tile. False if none waits."""
    revenue, ceiling = market.revenue, -1.0
    for c in range(waiting.shape[1]):
        if waiting[row, c] > 0:
            ceiling = max(ceiling, revenue[c, o, t] if len(revenue) else tables.dearest)
    if ceiling < 0:
        return False
    ceiling = min(ceiling, _direct_cost(open_rules, o, t))
    marginal = send_unit(tables.open_hubs, open_rules, o, t, ceiling, unit)
    amount, block = 0.0, task.block[o]
    for c in range(waiting.shape[1]):
        earned = revenue[c, o, t] if len(revenue) else 0.0
        if len(revenue) == 0 or earned >= marginal:
            sums.constant[block] += waiting[row, c] * (marginal - earned)
            sums.magnitude[block] += waiting[row, c] * marginal
            amount, waiting[row, c] = amount + waiting[row, c], 0.0
    if tables.bins_per_cost > 0 or len(sums.unit_cost):
        cost = _add_routes(unit, tables.on_throughput, ceiling, amount, sums.load)
        if len(sums.unit_cost):
            sums.unit_cost[o, t] = cost
    if task.lifts:
        lane = task.seat[t] % LANES
        tile.pair[MARGINAL, lane], tile.pair[AMOUNT, lane] = marginal, amount
        if open_rules is not None:
            tile.pair[DEADLINE, lane] = open_rules.deadline[o, t]
        places = unit.price.shape[1]
        for position in range(2, 1 + unit.order[0]):
            k = unit.order[position] - places * (unit.order[position] >= places)
            if k < places:
                tile.start[k, lane] = max(0.0, unit.price[0, k], unit.price[1, k])
    return True


@hot_kernel
def _direct_cost(rules: PairRules | None, o: int, t: int) -> float:
    if rules is None:
        return np.inf
    return float(rules.direct[o, t])


@hot_kernel
def _add_routes(
    unit: UnitFlow, on_throughput: bool, ceiling: float, amount: float, load: Floats
) -> float:
    """Add the flow to the loads, and return what a unit of it costs."""
    places, total = unit.price.shape[1], 0.0
    for position in range(2, 1 + unit.order[0]):
        vertex = unit.order[position]
        k, m = min(vertex, unit.parent[vertex]), max(vertex, unit.parent[vertex]) - places
        if m < places and unit.cost[vertex] < ceiling:
            total += unit.flow[vertex] * unit.cost[vertex]
            load[k] += amount * unit.flow[vertex]
            load[m] += amount * unit.flow[vertex] * (on_throughput and m != k)
    return total
