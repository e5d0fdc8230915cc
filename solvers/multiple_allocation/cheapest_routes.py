"""Every pair on its cheapest route over given hubs, at given prices for their capacity."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel, kernel, lesser
from solvers.legs import Legs
from solvers.multiple_allocation.conditions import Conditions, Market
from solvers.pair_rules import PairRules
from solvers.route_sums import is_late, on_route
from solvers.solution import NO_HUB

# Compiled loops take this many nodes at a time, and any that are left over one by one.
_VECTOR = 16
# The pairs of several origins are summed in one loop. So many stay in the processor's first cache.
_PAIRS_PER_BLOCK = 700
# Sums by hub are kept in this many parts, so that an addition need not wait for the one before.
_LANES = 4


class Cheapest(NamedTuple):
    """From one origin: to node t, `second[t]` is the best second hub, at `cost[t]`. To second
    hub m, `first[m]` is the best first hub, at `inward[m]`."""

    cost: Floats
    second: Floats
    inward: Floats
    first: Indices


class Flows(NamedTuple):
    """Sums over routes. `cost` is that of collection, transfer, distribution and direct shipments.

    `between` is the flow by first and second hub. `revenue` and `served` are for each class, and
    empty where all demand must be served.
    """

    cost: Floats
    between: Floats
    revenue: Floats
    served: Floats


@inner_kernel
def room_for_cheapest(legs: Legs) -> Cheapest:
    size, count = legs.collect.shape
    return Cheapest(np.empty(size), np.empty(size), np.empty(count), np.empty(count, np.int64))


@inner_kernel
def find_costs(legs: Legs, from_hub: Floats, origin: int, found: Cheapest) -> None:
    """Fill in `cost` and `inward`. `from_hub` is `legs.distribute`, transposed."""
    cost, _, inward, _ = found
    transfer = legs.transfer
    inward[:] = np.inf
    for k in range(len(inward)):
        collect = legs.collect[origin, k]
        for m in range(len(inward)):
            inward[m] = lesser(inward[m], collect + transfer[k, m])
    cost[:] = np.inf
    for m in range(len(inward)):
        to_hub = inward[m]
        for t in range(len(cost)):
            cost[t] = lesser(cost[t], to_hub + from_hub[m, t])


@hot_kernel
def find_routes(legs: Legs, from_hub: Floats, origin: int, found: Cheapest) -> None:
    """Fill in all of `found`. Among equals, a route through one hub is preferred to a transfer."""
    cost, second, inward, first = found
    collect, transfer, _ = legs
    count, size = from_hub.shape
    for m in range(count):
        least, hub = collect[origin, m], m
        for k in range(count):
            by_k = collect[origin, k] + transfer[k, m]
            hub, least = k if by_k < least else hub, lesser(least, by_k)
        inward[m], first[m] = least, hub
    to_hub = inward[0]
    for t in range(size):
        cost[t], second[t] = to_hub + from_hub[0, t], 0.0
    for m in range(1, count):
        to_hub = inward[m]
        for t in range(size):
            by_m = to_hub + from_hub[m, t]
            # Hub numbers are kept as floats, and chosen by a maximum, since that vectorises.
            second[t] = -lesser(-second[t], -m if by_m < cost[t] else 0.0)
            cost[t] = lesser(cost[t], by_m)


@inner_kernel
def heed_pairs(
    legs: Legs, pairs: PairRules, origin: int, found: Cheapest, first_to: Indices
) -> None:
    """After `find_routes`: replace those that are late, or dearer than going direct.

    The first hub then depends on the destination, and goes into `first_to`. Both hubs are `NO_HUB`
    on a direct route, and where there is no route.
    """
    cost, second, _, first = found
    for t in range(len(legs.distribute)):
        m = int(second[t])
        k = first[m]
        if cost[t] <= pairs.direct[origin, t] and is_late(pairs, origin, k, m, t):
            cost[t] = np.inf
            for a in range(len(first)):
                for b in range(len(first)):
                    price = on_route(legs, origin, a, b, t)
                    is_better = price < cost[t] or (price == cost[t] and a == b)
                    if is_better and not is_late(pairs, origin, a, b, t):
                        cost[t], k, m = price, a, b
        if pairs.direct[origin, t] < cost[t] or cost[t] == np.inf:
            cost[t], k, m = pairs.direct[origin, t], NO_HUB, NO_HUB
        first_to[t], second[t] = k, m


@kernel
def cost_by_origin(market: Market, legs: Legs, pairs: PairRules | None, origins: Indices) -> Floats:
    """The transport cost, less revenue, of each of these origins."""
    demand, revenue = market
    from_hub, found = legs.distribute.T.copy(), room_for_cheapest(legs)
    cost, totals = found.cost, np.empty(len(origins))
    first_to = np.empty(len(cost), np.int64)
    for position, o in enumerate(origins):
        if pairs is None:
            find_costs(legs, from_hub, o, found)
        else:
            find_routes(legs, from_hub, o, found)
            heed_pairs(legs, pairs, o, found, first_to)
        total = 0.0
        if len(revenue) == 0:
            for t in range(len(cost)):
                total += demand[0, o, t] * (cost[t] if demand[0, o, t] > 0 else 0.0)
        for c in range(len(revenue)):
            for t in range(len(cost)):
                total += demand[c, o, t] * min(0.0, cost[t] - revenue[c, o, t])
        totals[position] = total
    return totals


@inner_kernel
def priced_legs(conditions: Conditions, room_price: Floats) -> Legs:
    """`Legs.priced`, for kernels."""
    legs = conditions.legs
    collect, transfer = legs.collect.copy(), legs.transfer.copy()
    for k in range(len(room_price)):
        for o in range(len(collect)):
            collect[o, k] += room_price[k]
        for m in range(len(room_price) if conditions.on_throughput else 0):
            transfer[k, m] += room_price[m] if m != k else 0.0
    return Legs(collect, transfer, legs.distribute)


@inner_kernel
def cost_and_load(
    conditions: Conditions, pairs: PairRules | None, room_price: Floats
) -> tuple[float, Floats]:
    """Route at these prices. Returns the true cost less revenue, and the load of each hub."""
    count, classes = len(room_price), len(conditions.market.revenue)
    flows = Flows(np.zeros(4), np.zeros((count, count)), np.zeros(classes), np.zeros(classes))
    priced = priced_legs(conditions, room_price)
    add_flows(conditions.market, priced, pairs, conditions.legs, 1.0, flows)
    total, load = 0.0, np.zeros(count)
    for leg in range(len(flows.cost)):
        total += flows.cost[leg]
    for c in range(classes):
        total -= flows.revenue[c]
    for k in range(count):
        for m in range(count):
            load[k] += flows.between[k, m]
            load[m] += flows.between[k, m] if conditions.on_throughput and k != m else 0.0
    return total, load


class _Block(NamedTuple):
    """Room for the pairs of some origins, one origin after another. `first` has a row for each."""

    cost: Floats
    second: Floats
    served: Floats
    first_to: Indices
    first: Indices
    inward: Floats
    by_second: Floats


@inner_kernel
def add_flows(
    market: Market, priced: Legs, pairs: PairRules | None, legs: Legs, weight: float, flows: Flows
) -> None:
    """Send `weight` of all demand on the routes that are cheapest if `priced`, and pay `legs`."""
    size, count = legs.collect.shape
    # An origin's routes spill over into the next one's room, which is filled in after it.
    from_hub = np.zeros((count, size + -size % _VECTOR))
    for m in range(count):
        for t in range(size):
            from_hub[m, t] = priced.distribute[t, m]
    origins = max(1, _PAIRS_PER_BLOCK // size)
    room = origins * size + _VECTOR
    block = _Block(
        np.empty(room),
        np.empty(room),
        np.empty(room),
        np.empty(room, np.int64),
        np.empty((origins, count), np.int64),
        np.empty(count),
        np.zeros((count, _LANES)),
    )
    demand = market.demand.reshape((len(market.demand), size * size))
    revenue = market.revenue.reshape((len(market.revenue), size * size))
    for start in range(0, size, origins):
        end = min(size, start + origins)
        _route_block(priced, pairs, from_hub, start, end, block)
        _serve_block(demand, revenue, start * size, end * size, weight, block, flows)
        _carry_block(legs, pairs, start, end, block, flows)


@hot_kernel
def _route_block(
    priced: Legs, pairs: PairRules | None, from_hub: Floats, start: int, end: int, block: _Block
) -> None:
    for o in range(start, end):
        at = (o - start) * len(priced.collect)
        found = Cheapest(block.cost[at:], block.second[at:], block.inward, block.first[o - start])
        find_routes(priced, from_hub, o, found)
        if pairs is not None:
            heed_pairs(priced, pairs, o, found, block.first_to[at:])


@hot_kernel
def _serve_block(
    demand: Floats,
    revenue: Floats,
    start: int,
    end: int,
    weight: float,
    block: _Block,
    flows: Flows,
) -> None:
    """For these pairs of the flat tables. A class is served where it pays for its route."""
    cost, served, wanted = block.cost, block.served, demand[0][start:end]
    for pair in range(len(wanted)):
        served[pair] = 0.0 if len(revenue) else weight * wanted[pair]
    for c in range(len(revenue)):
        wanted, worth, total, earned = demand[c][start:end], revenue[c][start:end], 0.0, 0.0
        for pair in range(len(wanted)):
            amount = wanted[pair] * (weight if worth[pair] > cost[pair] else 0.0)
            served[pair] += amount
            total += amount
            earned += amount * worth[pair]
        flows.served[c] += total
        flows.revenue[c] += earned


@hot_kernel
def _carry_block(
    legs: Legs, pairs: PairRules | None, start: int, end: int, block: _Block, flows: Flows
) -> None:
    """A leg that is not allowed costs nothing as long as nothing takes it."""
    (size, count), by_second = legs.collect.shape, block.by_second
    collection = transfer = distribution = direct = 0.0
    for o in range(start, end):
        at = (o - start) * size
        served, second = block.served[at:], block.second[at:]
        if pairs is not None:
            for t in range(size):
                k, m, amount = block.first_to[at + t], int(second[t]), served[t]
                if amount > 0 and k == NO_HUB:
                    direct += amount * pairs.direct[o, t]
                elif amount > 0:
                    collection += amount * legs.collect[o, k]
                    transfer += amount * legs.transfer[k, m]
                    distribution += amount * legs.distribute[t, m]
                    flows.between[k, m] += amount
            continue
        last_legs = 0.0
        for t in range(size):
            hub, amount = np.uint64(np.int32(second[t])), served[t]
            last = legs.distribute[t, hub]
            by_second[hub, t & (_LANES - 1)] += amount
            last_legs += amount * (last if amount > 0 else 0.0)
        distribution += last_legs
        for m in range(count):
            k, amount = block.first[o - start, m], 0.0
            for lane in range(_LANES):
                amount, by_second[m, lane] = amount + by_second[m, lane], 0.0
            if amount > 0:
                collection += amount * legs.collect[o, k]
                transfer += amount * legs.transfer[k, m]
                flows.between[k, m] += amount
    flows.cost[0] += collection
    flows.cost[1] += transfer
    flows.cost[2] += distribution
    flows.cost[3] += direct


@kernel
def unlimited_loads(conditions: Conditions) -> Floats:
    """With every pair on its cheapest route."""
    return cost_and_load(conditions, conditions.pairs, np.zeros(len(conditions.legs.transfer)))[1]
