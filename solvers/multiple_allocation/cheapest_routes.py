"""Every pair on its cheapest route over given hubs, at given prices for their capacity."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import inner_kernel, kernel, lesser
from solvers.legs import Legs
from solvers.multiple_allocation.conditions import Conditions, Market
from solvers.pair_rules import PairRules
from solvers.route_sums import is_late, on_route
from solvers.solution import NO_HUB


class Cheapest(NamedTuple):
    """From one origin: to node t, `second[t]` is the best second hub, at `cost[t]`. To second
    hub m, `first[m]` is the best first hub, at `inward[m]`."""

    cost: Floats
    second: Floats
    inward: Floats
    first: Indices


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


@inner_kernel
def find_routes(legs: Legs, from_hub: Floats, origin: int, found: Cheapest) -> None:
    """Fill in all of `found`. Among equals, a route through one hub is preferred to a transfer."""
    find_costs(legs, from_hub, origin, found)
    cost, second, inward, first = found
    count = len(inward)
    second[:] = count - 1
    for m in range(count):
        first[m], to_hub = m, inward[m]
        for k in range(count):
            if legs.collect[origin, k] + legs.transfer[k, m] <= to_hub < legs.collect[origin, m]:
                first[m] = k
        # Hub numbers are kept as floats, since their minimum vectorises.
        for t in range(len(cost)):
            second[t] = lesser(second[t], m if to_hub + from_hub[m, t] <= cost[t] else count)


@inner_kernel
def heed_pairs(
    legs: Legs, pairs: PairRules, origin: int, found: Cheapest, first_to: Indices
) -> None:
    """After `find_routes`: replace those that are late, or dearer than going direct.

    The first hub then depends on the destination, and goes into `first_to`. Both hubs are `NO_HUB`
    on a direct route, and where there is no route.
    """
    cost, second, _, first = found
    for t in range(len(cost)):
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
    (demand, revenue), legs, _, on_throughput = conditions[:4]
    priced = priced_legs(conditions, room_price)
    size, count = legs.collect.shape
    from_hub, found = legs.distribute.T.copy(), room_for_cheapest(legs)
    cost, second, _, first = found
    served, by_second, load = np.empty(size), np.empty(count), np.zeros(count)
    total, first_to = 0.0, np.empty(size, np.int64)
    for o in range(size):
        find_routes(priced, from_hub, o, found)
        if pairs is not None:
            heed_pairs(priced, pairs, o, found, first_to)
        net = 0.0
        for t in range(size):
            served[t] = 0.0 if len(revenue) else demand[0, o, t]
        for c in range(len(revenue)):
            for t in range(size):
                amount = demand[c, o, t] if revenue[c, o, t] > cost[t] else 0.0
                served[t] += amount
                net -= amount * revenue[c, o, t]
        if pairs is not None:
            for t in range(size):
                if served[t] == 0:
                    continue
                k, m = first_to[t], int(second[t])
                net += served[t] * (cost[t] if k == NO_HUB else on_route(legs, o, k, m, t))
                if k != NO_HUB:
                    load[k] += served[t]
                    load[m] += served[t] if on_throughput and k != m else 0.0
            total += net
            continue
        by_second[:] = 0.0
        for t in range(size):
            hub = np.uint64(second[t])
            by_second[hub] += served[t]
            net += served[t] * (from_hub[hub, t] if served[t] > 0 else 0.0)
        for m in range(count):
            if by_second[m] > 0:
                k = first[m]
                net += by_second[m] * (legs.collect[o, k] + legs.transfer[k, m])
                load[k] += by_second[m]
                load[m] += by_second[m] if on_throughput and k != m else 0.0
        total += net
    return total, load


@kernel
def unlimited_loads(conditions: Conditions) -> Floats:
    """With every pair on its cheapest route."""
    return cost_and_load(conditions, conditions.pairs, np.zeros(len(conditions.legs.transfer)))[1]
