"""Prices for all live hubs that make a pair's cut valid, for sixteen pairs of one origin at once.

Take any τ, and prices u ≥ 0 with  cost(k, m) + u[k] + u[m] ≥ τ  on every route, counting u once
where k = m. Then a unit costs at least  τ − Σ_open u[k]  whichever hubs are open. A late route is
no route, and needs no price.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel
from solvers.lanes import LANES, Lanes, lanes_below, least, load, most, store, total, where_below
from solvers.multiple_allocation.cut_tables import Sums, Tables
from solvers.pair_rules import PairRules

# The rows of `Tile.pair`.
MARGINAL, AMOUNT, DEADLINE, _REPLACEABLE = range(4)
_FIRST, _SECOND = range(2)


class Tile(NamedTuple):
    """Room for sixteen destinations, one in each column.

    `distribute`, `onward` and `last_time` have a row for each live hub, from the tables of all
    nodes. `pair` has each pair's τ, which is 0 in an idle column, its demand and its deadline.
    `start` has the prices that the partly open hubs begin with. The rest is scratch.
    """

    distribute: Floats
    onward: Floats
    last_time: Floats
    pair: Floats
    start: Floats
    useful_hub: Indices
    arrived: Floats
    remaining: Floats


def tile_of_size(live: int) -> Tile:
    distribute, onward, last_time, start, arrived, remaining = np.zeros((6, live, LANES))
    pair, useful_hub = np.zeros((4, LANES)), np.zeros((2, live), np.int64)
    return Tile(distribute, onward, last_time, pair, start, useful_hub, arrived, remaining)


@hot_kernel
def lift(
    tables: Tables, rules: PairRules | None, o: int, block: int, tile: Tile, sums: Sums
) -> None:
    """Raise each hub's price in turn until it holds on the hub's routes with those before it.

    This alone makes the cut valid. A hub that is on no route below τ once it is priced is of no
    concern to later hubs. The others are listed: as first hubs with the priced cost of having
    `arrived` there, and as second hubs with that of the `remaining` way.
    """
    (collect, transfer, _), inward, back = tables[:3]
    useful, arrived, remaining = tile.useful_hub, tile.arrived, tile.remaining
    marginal, amount = load(tile.pair, MARGINAL, 0), load(tile.pair, AMOUNT, 0)
    firsts = seconds = 0
    for k in range(collect.shape[1]):
        last_leg = load(tile.distribute, k, 0)
        after_collection, before_last_leg = marginal - collect[o, k], marginal - last_leg
        first_gain = after_collection - load(tile.onward, k, 0)
        second_gain = before_last_leg - inward[o, k]
        if not lanes_below(0.0, most(first_gain, second_gain)):
            continue

        as_second = load(tile.start, k, 0)
        if lanes_below(as_second, second_gain):
            for listed in range(firsts):
                j = useful[_FIRST, listed]
                reaching = _in_time(rules, o, j, k, tile, load(arrived, listed, 0) + back[k, j])
                as_second = most(as_second, before_last_leg - reaching)
        price = as_second
        if lanes_below(price, first_gain):
            leaving = _in_time(rules, o, k, k, tile, last_leg)
            for listed in range(seconds):
                m = useful[_SECOND, listed]
                over_m = _in_time(rules, o, k, m, tile, load(remaining, listed, 0) + transfer[k, m])
                leaving = least(leaving, over_m)
            price = most(price, after_collection - leaving)
        sums.saving[block, k] += total(amount * price)

        # A price for room can stand in for all of this price, or for its part as first hub.
        if tables.bins_per_cost == 0 or tables.on_throughput:
            as_second = price
        if tables.bins_per_cost > 0:
            replaceable = price if tables.on_throughput else price - as_second
            if lanes_below(0.0, replaceable):
                store(tile.pair, _REPLACEABLE, 0, replaceable)
                _add_to_bins(tile.pair, tables.bins_per_cost, k, sums.amount, sums.worth)

        useful[_FIRST, firsts] = useful[_SECOND, seconds] = k
        store(arrived, firsts, 0, price + collect[o, k])
        store(remaining, seconds, 0, as_second + last_leg)
        firsts += lanes_below(price, first_gain) > 0
        seconds += lanes_below(as_second, second_gain) > 0


@hot_kernel
def _in_time(rules: PairRules | None, o: int, k: int, m: int, tile: Tile, cost: Lanes) -> Lanes:
    """The cost, but infinite where the route over k and m is late."""
    if rules is None:
        return cost
    time = load(tile.last_time, m, 0) + (rules.time.collect[o, k] + rules.time.transfer[k, m])
    return where_below(load(tile.pair, DEADLINE, 0), time, np.inf, cost)


@hot_kernel
def _add_to_bins(pair: Floats, bins_per_cost: float, k: int, amount: Floats, worth: Floats) -> None:
    for lane in range(LANES):
        replaceable = pair[_REPLACEABLE, lane]
        slot = np.uint64(min(replaceable * bins_per_cost, amount.shape[1] - 1))
        amount[k, slot] += pair[AMOUNT, lane]
        worth[k, slot] += pair[AMOUNT, lane] * replaceable
