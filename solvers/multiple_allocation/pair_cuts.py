"""The cut of each pair of nodes.

Take any τ, and prices u ≥ 0 with  cost(k, m) + u[k] + u[m] ≥ τ  on every route, counting u once
where k = m. Then a unit costs at least  τ − Σ_open u[k]  whichever hubs are open. Only strength
depends on where τ comes from: the cheapest flow through the partly open hubs.

A late route is no route, and needs no price. Where the pair may go direct, τ is at most that cost.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices, Singles
from solvers.kernel import hot_kernel, kernel, lesser
from solvers.legs import Legs
from solvers.multiple_allocation.conditions import Market
from solvers.multiple_allocation.pair_sample import PairSample
from solvers.multiple_allocation.single_precision import LANES, SinglePrecision, rounded_down
from solvers.multiple_allocation.unit_flow import UnitFlow, send_unit
from solvers.pair_rules import PairRules
from solvers.route_sums import is_late, on_route

# The rows of the scratch array, which has a column for each live hub.
_REACHING, _LEAVING, _PRICE, _ROWS = range(4)


class Tables(NamedTuple):
    """Priced legs over the live hubs, the partly open ones first.

    Nodes × live hubs: `inward` and `onward` are at most the cost from an origin to a second hub,
    and from a first hub to a destination. Nodes × partly open hubs: `open_inward` and `open_onward`
    are the same over those hubs only. No route costs `dearest`. A flow may use the cheapest
    hubs up to `enough` openness in each role.
    """

    legs: Legs
    single: SinglePrecision
    inward: Floats
    onward: Floats
    openness: Floats
    open_inward: Floats
    open_onward: Floats
    dearest: float
    enough: float


class Sums(NamedTuple):
    """What the pairs add up to. `constant` and `saving` are for each block of origins.

    `load` is the flow that uses each hub's capacity. For each hub and bin, `amount` and `worth`
    hold the demand, and demand times price, whose price a dearer capacity would replace.
    `unit_cost` is empty, or takes the cost of each pair's flow.
    """

    constant: Floats
    magnitude: Floats
    saving: Floats
    load: Floats
    amount: Floats
    worth: Floats
    unit_cost: Floats


class PricingTask(NamedTuple):
    """`lifts`: make the cut, and not only the loads. `bins_per_cost` is 0 without capacities."""

    pairs: PairSample
    block: Indices
    lifts: bool
    on_throughput: bool
    bins_per_cost: float


@kernel
def add_pairs(
    market: Market,
    rules: PairRules | None,
    tables: Tables,
    task: PricingTask,
    unit: UnitFlow,
    sums: Sums,
) -> None:
    """Add the task's pairs to the sums."""
    scratch, waiting = np.empty((_ROWS, len(sums.load))), np.empty(len(market.demand))
    single = np.empty((2, tables.single.transfer.shape[2]), np.float32)
    _add_pairs(market, rules, tables, task, unit, sums, scratch, single, waiting)


@hot_kernel
def _add_pairs(
    market: Market,
    rules: PairRules | None,
    tables: Tables,
    task: PricingTask,
    unit: UnitFlow,
    sums: Sums,
    scratch: Floats,
    single: Singles,
    waiting: Floats,
) -> None:
    demand, revenue = market
    classes, size = len(demand), demand.shape[1]
    collect, distribute = tables.legs.collect, tables.legs.distribute
    places, factors = task.pairs
    for position in range(len(places)):
        o, t = divmod(np.int64(places[position]), size)
        block, factor = task.block[o], factors[position] if len(factors) else 1.0
        cheapest = direct = _direct_cost(rules, o, t)
        for k in range(collect.shape[1] if len(revenue) else 0):
            cheapest = min(cheapest, tables.inward[o, k] + distribute[t, k])
        for c in range(classes):
            pays = len(revenue) == 0 or revenue[c, o, t] > cheapest
            waiting[c] = factor * demand[c, o, t] if pays else 0.0

        # The class that pays most goes first. All that pay for its flow share its prices.
        while True:
            top, ceiling = -1, -1.0
            for c in range(classes):
                worth = revenue[c, o, t] if len(revenue) else tables.dearest
                if waiting[c] > 0 and worth > ceiling:
                    top, ceiling = c, worth
            if top < 0:
                break
            ceiling = min(ceiling, direct)
            # Most flows are in time as they are, and prices that hold on late routes too are quick.
            for attempt in range(2):
                heeds_time = attempt == 1
                firsts, seconds = _load_pair(tables, rules, heeds_time, o, t, ceiling, unit)
                marginal, used = send_unit(unit, firsts, seconds, ceiling)
                if rules is None:
                    break
                if not _has_late_route(rules, o, t, unit, used):
                    break
            amount = 0.0
            for c in range(classes):
                earned = revenue[c, o, t] if len(revenue) else 0.0
                if len(revenue) == 0 or earned >= marginal:
                    sums.constant[block] += waiting[c] * (marginal - earned)
                    sums.magnitude[block] += waiting[c] * marginal
                    amount, waiting[c] = amount + waiting[c], 0.0
            if task.bins_per_cost > 0:
                _add_loads(unit, used, amount, task.on_throughput, sums.load)
            for route in range(used if len(sums.unit_cost) else 0):
                a, b = unit.used_first[route], unit.used_second[route]
                sums.unit_cost[o, t] += unit.flow[a, b] * unit.cost[a, b]
            if task.lifts:
                _price_flow_hubs(unit, firsts, seconds, marginal, scratch)
                _lift(
                    tables, rules, heeds_time, task, o, t, marginal, amount, scratch, single, sums
                )


@hot_kernel
def _direct_cost(rules: PairRules | None, o: int, t: int) -> float:
    if rules is None:
        return np.inf
    return float(rules.direct[o, t])


@hot_kernel
def _load_pair(
    tables: Tables,
    rules: PairRules | None,
    heeds_time: bool,
    o: int,
    t: int,
    ceiling: float,
    unit: UnitFlow,
) -> tuple[int, int]:
    """Set up the flow over the most useful first and second hubs, and count them."""
    collect, transfer, distribute = tables.legs
    openness, as_first, as_second = tables.openness, unit.first_label, unit.second_label
    for k in range(len(openness)):
        as_first[k] = collect[o, k] + tables.open_onward[t, k]
        as_second[k] = tables.open_inward[o, k] + distribute[t, k]
    if rules is not None and heeds_time:
        for k in range(len(openness)):
            as_first[k] = as_second[k] = np.inf
        for k in range(len(openness)):
            for m in range(len(openness)):
                cost = np.inf if is_late(rules, o, k, m, t) else on_route(tables.legs, o, k, m, t)
                as_first[k], as_second[m] = min(as_first[k], cost), min(as_second[m], cost)
    firsts = _list_cheapest(
        as_first, openness, ceiling, tables.enough, unit.first_hub, unit.first_room
    )
    seconds = _list_cheapest(
        as_second, openness, ceiling, tables.enough, unit.second_hub, unit.second_room
    )
    for a in range(firsts):
        k = unit.first_hub[a]
        for b in range(seconds):
            m = unit.second_hub[b]
            unit.cost[a, b] = collect[o, k] + transfer[k, m] + distribute[t, m]
            if rules is not None and heeds_time and is_late(rules, o, k, m, t):
                unit.cost[a, b] = np.inf
    return firsts, seconds


@hot_kernel
def _has_late_route(rules: PairRules, o: int, t: int, unit: UnitFlow, used: int) -> bool:
    for route in range(used):
        k, m = unit.first_hub[unit.used_first[route]], unit.second_hub[unit.used_second[route]]
        if is_late(rules, o, k, m, t):
            return True
    return False


@hot_kernel
def _list_cheapest(
    cost: Floats, openness: Floats, ceiling: float, enough: float, hub: Indices, room: Floats
) -> int:
    limit = -1.0
    while True:
        within, following = 0.0, np.inf
        for k in range(len(openness)):
            within += openness[k] * (cost[k] <= limit)
            following = min(following, cost[k] if cost[k] > limit else np.inf)
        if within >= enough or following >= ceiling:
            break
        limit = following
    count = 0
    for k in range(len(openness)):
        hub[count], room[count] = k, openness[k]
        count += cost[k] <= limit
    return count


@hot_kernel
def _add_loads(unit: UnitFlow, used: int, amount: float, on_throughput: bool, load: Floats) -> None:
    for route in range(used):
        a, b = unit.used_first[route], unit.used_second[route]
        k, m = unit.first_hub[a], unit.second_hub[b]
        load[k] += amount * unit.flow[a, b]
        if on_throughput and m != k:
            load[m] += amount * unit.flow[a, b]


@hot_kernel
def _price_flow_hubs(
    unit: UnitFlow, firsts: int, seconds: int, marginal: float, scratch: Floats
) -> None:
    """Start the hubs of the flow at its dual prices, and all others at 0."""
    for k in range(scratch.shape[1]):
        scratch[_PRICE, k], scratch[_REACHING, k], scratch[_LEAVING, k] = 0.0, np.inf, np.inf
    for b in range(seconds):
        scratch[_PRICE, unit.second_hub[b]] = max(0.0, marginal - unit.second_label[b])
    for a in range(firsts):
        k = unit.first_hub[a]
        price = scratch[_PRICE, k]
        for b in range(seconds):
            m = unit.second_hub[b]
            price = max(price, marginal - unit.cost[a, b] - (0.0 if m == k else scratch[_PRICE, m]))
        scratch[_PRICE, k] = price


@hot_kernel
def _lift(
    tables: Tables,
    rules: PairRules | None,
    heeds_time: bool,
    task: PricingTask,
    o: int,
    t: int,
    marginal: float,
    amount: float,
    scratch: Floats,
    single: Singles,
    sums: Sums,
) -> None:
    """Raise each hub's price in turn until it holds on the hub's routes with those before it.

    This alone makes the cut valid. `_REACHING` is the least priced cost of getting to a hub over an
    earlier one, and `_LEAVING` of going on from it over one. A hub that is on no route below
    `marginal` needs no price, and is of no concern to later hubs.

    For closed hubs, which are most, the two are kept in `single` and rounded down. That can only
    raise their prices, and leaves the cut as tight where it is made.

    If it `heeds_time`, the two rows hold instead what each earlier hub costs at its end of a route.
    """
    collect, transfer, distribute = tables.legs
    live, block = np.uint64(collect.shape[1]), task.block[o]
    opened, (single_transfer, unit) = np.uint64(len(tables.openness)), tables.single
    for m in range(single.shape[1]):
        single[_REACHING, m] = single[_LEAVING, m] = np.inf
    for k in range(live):
        first_gain = marginal - collect[o, k] - tables.onward[t, k]
        second_gain = marginal - tables.inward[o, k] - distribute[t, k]
        if max(first_gain, second_gain) <= 0:
            continue
        reaching = scratch[_REACHING, k] if k < opened else unit * single[_REACHING, k]
        leaving = scratch[_LEAVING, k] if k < opened else unit * single[_LEAVING, k]
        alone = distribute[t, k]
        if rules is not None and heeds_time:
            reaching, leaving = _by_earlier_hubs(transfer, rules, o, k, t, scratch)
            alone = np.inf if is_late(rules, o, k, k, t) else alone
        as_first = marginal - collect[o, k] - min(alone, leaving)
        as_second = max(scratch[_PRICE, k], marginal - reaching - distribute[t, k])
        price = max(as_first, as_second)
        sums.saving[block, k] += amount * price

        # A price for room can stand in for all of this price, or for its part as first hub.
        if task.bins_per_cost == 0 or task.on_throughput:
            as_second, replaceable = price, price
        else:
            replaceable = price - as_second
        if task.bins_per_cost > 0 and replaceable > 0:
            slot = int(min(replaceable * task.bins_per_cost, sums.amount.shape[1] - 1))
            sums.amount[k, slot] += amount
            sums.worth[k, slot] += amount * replaceable

        if rules is not None and heeds_time:
            scratch[_REACHING, k] = price + collect[o, k]
            scratch[_LEAVING, k] = as_second + distribute[t, k]
            continue
        if price < first_gain:
            arrived = price + collect[o, k]
            for m in range(k, opened):
                scratch[_REACHING, m] = min(scratch[_REACHING, m], arrived + transfer[k, m])
            _lower_row(single, _REACHING, single_transfer, k, rounded_down(arrived, unit))
        if as_second < second_gain:
            remaining = as_second + distribute[t, k]
            for m in range(k, opened):
                scratch[_LEAVING, m] = min(scratch[_LEAVING, m], remaining + transfer[m, k])
            _lower_row(single, _LEAVING, single_transfer, k, rounded_down(remaining, unit))


@hot_kernel
def _by_earlier_hubs(
    transfer: Floats, rules: PairRules, o: int, k: int, t: int, scratch: Floats
) -> tuple[float, float]:
    """The least priced cost of getting to hub k in time, and of going on from it."""
    reaching = leaving = np.inf
    for m in range(k):
        if not is_late(rules, o, m, k, t):
            reaching = min(reaching, scratch[_REACHING, m] + transfer[m, k])
        if not is_late(rules, o, k, m, t):
            leaving = min(leaving, transfer[k, m] + scratch[_LEAVING, m])
    return reaching, leaving


@hot_kernel
def _lower_row(single: Singles, row: int, transfer: Singles, k: int, start: np.float32) -> None:
    """From hub k on, or from a few before it, so that the loop is all whole vectors."""
    for m in range(np.uint64(k // LANES * LANES), np.uint64(single.shape[1])):
        single[row, m] = lesser(single[row, m], start + transfer[row, k, m])
