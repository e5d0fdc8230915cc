"""What each hub costs in facility location, once nodes pay to be served."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import inner_kernel, kernel
from solvers.search.knapsack import pack


class Location(NamedTuple):
    """Open hubs at `fixed[k]`, and assign node i to hub k at `cost[k, i]` (infinite: ruled out).

    Live hub k is node `node[k]`, which it must take when it opens. It must also take each node
    that is `settled` and has no other hub. The `outflow` of its nodes must fit its `capacity`;
    `room_price[k]` remembers what a unit of that was last worth.
    """

    cost: Floats
    fixed: Floats
    node: Indices
    settled: Flags
    outflow: Floats
    capacity: Floats
    room_price: Floats


@inner_kernel
def price_hub(location: Location, k: int, node_price: Floats, taken: Floats) -> float:
    """The least that hub k can cost if it is paid `node_price[i]` for each node, and the nodes.

    Every node is taken once, so Σ node_price + Σ_open hub price bounds any network from below.
    """
    cost, outflow, own = location.cost[k], location.outflow, location.node[k]
    price, load = location.fixed[k], 0.0
    for i in range(len(cost)):
        must = (i == own) | (location.settled[i] & (cost[i] < np.inf))
        takes = must | (cost[i] < node_price[i])
        taken[i] = takes
        price += cost[i] - node_price[i] if takes else 0.0
        load += outflow[i] if takes else 0.0
    location.room_price[k] = 0.0
    return (
        price if load <= location.capacity[k] else _price_full_hub(location, k, node_price, taken)
    )


@inner_kernel
def _price_full_hub(location: Location, k: int, node_price: Floats, taken: Floats) -> float:
    """`taken` marks the nodes that the hub wants; keep the best that fit."""
    cost, outflow = location.cost[k], location.outflow
    optional, gain, weight = np.empty(len(cost), np.int64), np.empty(len(cost)), np.empty(len(cost))
    count, price, room = 0, location.fixed[k], location.capacity[k]
    for i in range(len(cost)):
        if taken[i] and (location.settled[i] or i == location.node[k]):
            price += cost[i] - node_price[i]
            room -= outflow[i]
        elif taken[i]:
            optional[count], gain[count], weight[count] = i, node_price[i] - cost[i], outflow[i]
            count += 1
    if room < 0:
        return np.inf
    packed = np.empty(count)
    location.room_price[k] = pack(gain[:count], weight[:count], room, packed)
    for item in range(count):
        taken[optional[item]] = packed[item]
        price -= packed[item] * gain[item]
    return float(price)


@kernel
def price_hubs(location: Location, node_price: Floats) -> Floats:
    hub_price, taken = np.empty(len(location.fixed)), np.empty(len(node_price))
    for k in range(len(hub_price)):
        hub_price[k] = price_hub(location, k, node_price, taken)
    return hub_price


@inner_kernel
def estimate_prices(location: Location, node_price: Floats, hub_price: Floats) -> None:
    """Quick lower bounds on the hub prices, which charge for room instead of limiting it."""
    cost, outflow = location.cost, location.outflow
    for k in range(len(hub_price)):
        charge, own = location.room_price[k], location.node[k]
        total = location.fixed[k] - charge * location.capacity[k]
        for i in range(len(node_price)):
            total += min(0.0, cost[k, i] + charge * outflow[i] - node_price[i])
        hub_price[k] = total + max(0.0, cost[k, own] + charge * outflow[own] - node_price[own])
