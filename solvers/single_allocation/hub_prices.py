"""What each hub costs in facility location, once nodes pay to be served."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import copy_into, dot, inner_kernel, kernel
from solvers.search.knapsack import pack

# Where a packing must fit several scenarios, this many mixes of them are tried at a time.
_MIXES = 3
# The mix moves toward the scenarios that overflow, by this much for each share of overload.
_MIX_STEP, _LARGEST_MIX_STEP = 2.0, 0.3


class FacilityLocation(NamedTuple):
    """Open hubs at `fixed[k]`, and assign node i to hub k at `cost[k, i]` (infinite: ruled out).

    Each plan has a copy of the nodes, one after another. Live hub k is node `node[k]`, which it
    must take in each when it opens. It must also take each node that is `settled` and has no other
    hub. In each row s of each plan p, the `outflow[p, s]` of its nodes must fit its `capacity`;
    `room_price[k, p, s]` remembers what a unit of that was last worth.
    """

    cost: Floats
    fixed: Floats
    node: Indices
    settled: Flags
    outflow: Floats
    capacity: Floats
    room_price: Floats


@inner_kernel
def price_hub(location: FacilityLocation, k: int, node_price: Floats, taken: Floats) -> float:
    """The least that hub k can cost if it is paid `node_price[i]` for each node, and the nodes.

    Every node is taken once, so Σ node_price + Σ_open hub price bounds any network from below.
    """
    plans, _, size = location.outflow.shape
    price = float(location.fixed[k])
    for p in range(plans):
        first, last = p * size, (p + 1) * size
        price += _price_in_plan(location, k, p, node_price[first:last], taken[first:last])
    return price


@inner_kernel
def _price_in_plan(
    location: FacilityLocation, k: int, p: int, node_price: Floats, taken: Floats
) -> float:
    size, own, outflow = len(taken), location.node[k], location.outflow[p]
    cost = location.cost[k, p * size : (p + 1) * size]
    settled = location.settled[p * size : (p + 1) * size]
    price = 0.0
    for i in range(size):
        must = (i == own) | (settled[i] & (cost[i] < np.inf))
        takes = must | (cost[i] < node_price[i])
        taken[i] = takes
        price += cost[i] - node_price[i] if takes else 0.0
    for s in range(len(outflow)):
        if dot(outflow[s], taken) > location.capacity[k]:
            return _price_full_hub(location, k, p, cost, settled, node_price, taken)
    location.room_price[k, p, :] = 0.0
    return price


@inner_kernel
def _price_full_hub(
    location: FacilityLocation,
    k: int,
    p: int,
    cost: Floats,
    settled: Flags,
    node_price: Floats,
    taken: Floats,
) -> float:
    """`taken` marks the nodes that the hub wants; keep the best that fit.

    What fits every row of the outflows fits any mix of them, so each mix gives a bound.
    """
    outflow, capacity, mix = location.outflow[p], location.capacity[k], location.room_price[k, p]
    optional, gain = np.empty(len(cost), np.int64), np.empty(len(cost))
    room, count, base = np.full(len(outflow), capacity), 0, 0.0
    for i in range(len(cost)):
        if taken[i] and (settled[i] or i == location.node[k]):
            base += cost[i] - node_price[i]
            for s in range(len(room)):
                room[s] -= outflow[s, i]
        elif taken[i]:
            optional[count], gain[count] = i, node_price[i] - cost[i]
            count += 1
    if room.min() < 0:
        return np.inf
    weight, packed, best, worth = np.empty(count), np.empty(count), -np.inf, 0.0
    kept = np.empty(len(room))
    for _ in range(_MIXES if len(room) > 1 else 1):
        total = mix.sum()
        weight[:] = 0.0
        for s in range(len(room)):
            mix[s] = mix[s] / total if total > 0 else 1 / len(room)
            for item in range(count):
                weight[item] += mix[s] * outflow[s, optional[item]]
        marginal = pack(gain[:count], weight, dot(mix, room), packed)
        price = base - dot(packed, gain)
        if price > best:
            best, worth = price, marginal
            copy_into(kept, mix)
            for item in range(count):
                taken[optional[item]] = packed[item]
        for s in range(len(room) if len(room) > 1 else 0):
            overload = -room[s]
            for item in range(count):
                overload += packed[item] * outflow[s, optional[item]]
            if overload > 0:
                mix[s] += min(_LARGEST_MIX_STEP, _MIX_STEP * overload / capacity)
    # A mix that leaves room to spare must still be remembered.
    scale = max(worth, 1e-100) / kept.sum()
    for s in range(len(room)):
        mix[s] = kept[s] * scale
    return best


@kernel
def price_hubs(location: FacilityLocation, node_price: Floats) -> Floats:
    hub_price, taken = np.empty(len(location.fixed)), np.empty(len(node_price))
    for k in range(len(hub_price)):
        hub_price[k] = price_hub(location, k, node_price, taken)
    return hub_price


@inner_kernel
def estimate_prices(location: FacilityLocation, node_price: Floats, hub_price: Floats) -> None:
    """Quick lower bounds on the hub prices, which charge for room instead of limiting it."""
    cost, outflow, room_price = location.cost, location.outflow, location.room_price
    plans, rows, size = outflow.shape
    for k in range(len(hub_price)):
        total, own = location.fixed[k], location.node[k]
        for p in range(plans):
            dearest, first = 0, np.uint64(p * size)
            for s in range(rows):
                dearest = s if room_price[k, p, s] > room_price[k, p, dearest] else dearest
            charge = room_price[k, p, dearest]
            total -= charge * location.capacity[k]
            for i in range(np.uint64(size)):
                net = cost[k, first + i] - node_price[first + i]
                total += min(0.0, net + charge * outflow[p, dearest, i])
            net = cost[k, p * size + own] - node_price[p * size + own]
            total += max(0.0, net + charge * outflow[p, dearest, own])
        hub_price[k] = total
