"""What each hub costs in facility location, once nodes pay to be served."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import copy_into, dot, hot_kernel, inner_kernel, kernel
from solvers.search.knapsack import pack

# Where a packing must fit several scenarios, this many mixes of them are tried at a time.
_MIXES = 3
# The mix moves toward the scenarios that overflow, by this much for each share of overload.
_MIX_STEP, _LARGEST_MIX_STEP = 2.0, 0.3


class FacilityLocation(NamedTuple):
    """Open hub k in one size z, at `fixed[k, z]`, and assign node i to it at `cost[k, i]`.

    An infinite cost rules a choice out.

    Each plan has a copy of the nodes, one after another. Live hub k is node `node[k]`, which it
    must take in each when it opens. It must also take each node that is `settled` and has no other
    hub. In each row s of each plan p, the `outflow[p, s]` of its nodes must fit `capacity[k, z]`;
    `room_price[k, z, p, s]` remembers what a unit of that was last worth.
    """

    cost: Floats
    fixed: Floats
    node: Indices
    settled: Flags
    outflow: Floats
    capacity: Floats
    room_price: Floats


@inner_kernel
def price_hub(
    location: FacilityLocation, k: int, z: int, node_price: Floats, taken: Floats
) -> float:
    """The least that hub k can cost in size z if node i pays it `node_price[i]`, and the nodes.

    Every node is taken once, so Σ node_price + Σ_open hub price bounds any network from below.
    """
    plans, _, size = location.outflow.shape
    price = float(location.fixed[k, z])
    for p in range(plans if price < np.inf else 0):
        first, last = p * size, (p + 1) * size
        price += _price_in_plan(location, k, z, p, node_price[first:last], taken[first:last])
    return price


@inner_kernel
def _price_in_plan(
    location: FacilityLocation, k: int, z: int, p: int, node_price: Floats, taken: Floats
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
        if dot(outflow[s], taken) > location.capacity[k, z]:
            return _price_full_hub(location, k, z, p, cost, settled, node_price, taken)
    location.room_price[k, z, p, :] = 0.0
    return price


@inner_kernel
def _price_full_hub(
    location: FacilityLocation,
    k: int,
    z: int,
    p: int,
    cost: Floats,
    settled: Flags,
    node_price: Floats,
    taken: Floats,
) -> float:
    """`taken` marks the nodes that the hub wants; keep the best that fit.

    What fits every row of the outflows fits any mix of them, so each mix gives a bound.
    """
    outflow, capacity, mix = (
        location.outflow[p],
        location.capacity[k, z],
        location.room_price[k, z, p],
    )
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
    for s in range(len(room)):
        if room[s] < 0:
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
    """Hubs × sizes. The price of a hub is the least of its row."""
    size_price, taken = np.empty(location.fixed.shape), np.empty(len(node_price))
    for k in range(len(size_price)):
        for z in range(len(size_price[k])):
            size_price[k, z] = price_hub(location, k, z, node_price, taken)
    return size_price


@hot_kernel
def estimate_price(location: FacilityLocation, k: int, z: int, node_price: Floats) -> float:
    """A quick lower bound on `price_hub`, which charges for room instead of limiting it."""
    cost, outflow, room_price = location.cost, location.outflow, location.room_price
    plans, rows, size = outflow.shape
    total, own = float(location.fixed[k, z]), location.node[k]
    for p in range(plans if total < np.inf else 0):
        dearest, first = 0, np.uint64(p * size)
        for s in range(rows):
            dearest = s if room_price[k, z, p, s] > room_price[k, z, p, dearest] else dearest
        charge = room_price[k, z, p, dearest]
        total -= charge * location.capacity[k, z]
        for i in range(np.uint64(size)):
            net = cost[k, first + i] - node_price[first + i]
            total += min(0.0, net + charge * outflow[p, dearest, i])
        net = cost[k, p * size + own] - node_price[p * size + own]
        total += max(0.0, net + charge * outflow[p, dearest, own])
    return total
