"""Every pair on its cheapest route over given hubs, at given prices for their capacity."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import inner_kernel, kernel, lesser
from solvers.legs import Legs
from solvers.multiple_allocation.conditions import Conditions, Market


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


@kernel
def cost_by_origin(market: Market, legs: Legs, origins: Indices) -> Floats:
    """The transport cost, less revenue, of each of these origins."""
    demand, revenue = market
    from_hub, found = legs.distribute.T.copy(), room_for_cheapest(legs)
    cost, totals = found.cost, np.empty(len(origins))
    for position, o in enumerate(origins):
        find_costs(legs, from_hub, o, found)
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
def cost_and_load(conditions: Conditions, room_price: Floats) -> tuple[float, Floats]:
    """Route at these prices. Returns the true cost less revenue, and the load of each hub."""
    (demand, revenue), legs, _, on_throughput = conditions
    priced = priced_legs(conditions, room_price)
    size, count = legs.collect.shape
    from_hub, found = legs.distribute.T.copy(), room_for_cheapest(legs)
    cost, second, _, first = found
    served, by_second, load = np.empty(size), np.empty(count), np.zeros(count)
    total = 0.0
    for o in range(size):
        find_routes(priced, from_hub, o, found)
        net = 0.0
        for t in range(size):
            served[t] = 0.0 if len(revenue) else demand[0, o, t]
        for c in range(len(revenue)):
            for t in range(size):
                amount = demand[c, o, t] if revenue[c, o, t] > cost[t] else 0.0
                served[t] += amount
                net -= amount * revenue[c, o, t]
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
