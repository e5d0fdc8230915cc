"""Listing the routes of a mix of routings."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import copy_into, kernel
from solvers.legs import Legs
from solvers.multiple_allocation.cheapest_routes import (
    find_routes,
    heed_pairs,
    priced_legs,
    room_for_cheapest,
)
from solvers.multiple_allocation.conditions import Conditions
from solvers.pair_rules import PairRules
from solvers.solution import NO_HUB, Routes


class RoutingMix(NamedTuple):
    """`weight[j]` of all demand takes its cheapest route at the prices `room_price[j]`.

    Beside that, `alone[o, k]` of each origin's demand goes through hub k alone.
    """

    weight: Floats
    room_price: Floats
    alone: Floats


def cheapest_mix(legs: Legs) -> RoutingMix:
    """All demand on its cheapest route, with room at no price."""
    size, count = legs.collect.shape
    return RoutingMix(np.ones(1), np.zeros((1, count)), np.zeros((size, count)))


def routes_of(conditions: Conditions, hubs: Indices, mix: RoutingMix) -> Routes:
    # Splits are rare, so the first guess at the number of routes nearly always suffices.
    room = int(np.count_nonzero(conditions.market.demand)) + 4 * len(mix.alone)
    while True:
        origin, destination, demand_class, first, second = np.empty((5, room), np.int32)
        routes = Routes(origin, destination, demand_class, first, second, np.empty(room))
        listed = _list_routes(conditions, conditions.pairs, hubs, mix, routes)
        if listed <= room:
            return Routes._make(column[:listed] for column in routes)
        room = listed


@kernel
def _list_routes(
    conditions: Conditions, pairs: PairRules | None, hubs: Indices, mix: RoutingMix, routes: Routes
) -> int:
    """Fill in as many routes as there is room for, and count them all."""
    (demand, revenue), legs = conditions[:2]
    size, count, parts = demand.shape[1], len(hubs), len(mix.weight)
    from_hub, found = legs.distribute.T.copy(), room_for_cheapest(legs)
    collect, transfer = np.empty((parts, size, count)), np.empty((parts, count, count))
    for j in range(parts):
        priced = priced_legs(conditions, mix.room_price[j])
        copy_into(collect[j].reshape(-1), priced.collect.reshape(-1))
        copy_into(transfer[j].reshape(-1), priced.transfer.reshape(-1))
    # A route is coded as first hub × count + second hub, and a direct one as count².
    direct, first_to = count * count, np.empty(size, np.int64)
    route_of, cost_of = np.empty((size, parts), np.int64), np.empty((size, parts))
    share, used = np.zeros(direct + 1), np.empty(parts + count, np.int64)
    origins, destinations, classes, first_hubs, second_hubs, shares = routes
    listed = 0
    for o in range(size):
        for j in range(parts):
            priced = Legs(collect[j], transfer[j], legs.distribute)
            find_routes(priced, from_hub, o, found)
            if pairs is not None:
                heed_pairs(priced, pairs, o, found, first_to)
            for t in range(size):
                m = int(found.second[t])
                k = found.first[m] if pairs is None else first_to[t]
                route_of[t, j] = direct if k == NO_HUB else k * count + m
                cost_of[t, j] = found.cost[t]
        lone_hubs = np.flatnonzero(mix.alone[o])
        for t in range(size):
            for c in range(len(demand)):
                if demand[c, o, t] == 0:
                    continue
                distinct = 0
                for k in lone_hubs:
                    used[distinct], share[k * count + k] = k * count + k, mix.alone[o, k]
                    distinct += 1
                for j in range(parts):
                    if len(revenue) == 0 or revenue[c, o, t] > cost_of[t, j]:
                        used[distinct] = route_of[t, j]
                        distinct += share[route_of[t, j]] == 0
                        share[route_of[t, j]] += mix.weight[j]
                for position in range(distinct):
                    route = used[position]
                    if listed < len(shares):
                        origins[listed], destinations[listed], classes[listed] = o, t, c
                        first_hubs[listed] = NO_HUB if route == direct else hubs[route // count]
                        second_hubs[listed] = NO_HUB if route == direct else hubs[route % count]
                        shares[listed] = min(1.0, share[route])
                    share[route] = 0.0
                    listed += 1
    return listed
