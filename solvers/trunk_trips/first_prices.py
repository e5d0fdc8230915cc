"""What each node costs at each of the given hubs, before any is placed.

A link with x loads takes ceil(x) trips. With any `share` from 0 to 1, that is charged as share·x,
which is a cost for each unit, and a rest that `empty_room.py` bounds. The share is below 1 only
on links that are likely to carry less than a load: the rest is then a known part of the one trip.

At the cost d for each unit, transfer is quadratic, and a cut makes it linear. Each node's likely
hub is that of its cheapest spokes, and the nodes are ranked by how firmly they hold to theirs. Let
the firmer node of a pair, whose likely hub is g, be at k, and the other at m. Then a unit from the
first costs

    d[k, m]  ≥  d[g, m] + drop[g, k],    where  drop[g, k] = min over all m of d[k, m] - d[g, m],

and likewise the way back. This holds for any distances, likely hubs and ranks. It is exact where
the firmer node stays, so the nodes that are in doubt have nearly their true costs.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel, lesser
from solvers.single_allocation.allocation_heuristic import traffic_by_hub
from solvers.trunk_trips.trip_costs import TripCosts
from solvers.vehicles import TRIP_SLACK

# A link's share falls by this much for each load that it lacks. More would draw flow onto it.
_SHARE_PER_LOAD = 0.5


class Prices(NamedTuple):
    """`share` and `unit` are hubs × hubs. `unit` and `drop` come twice: outward, and the way back.

    `likely` and `firmness` have an entry for each node, and `at_hub` is hubs × nodes.
    """

    share: Floats
    unit: Floats
    drop: Floats
    likely: Indices
    firmness: Floats
    at_hub: Floats

    @classmethod
    def empty(cls, count: int, size: int) -> "Prices":
        share, (unit, drop) = np.empty((count, count)), np.empty((2, 2, count, count))
        by_node = np.empty(size, np.int64), np.empty(size), np.empty((count, size))
        return cls(share, unit, drop, *by_node)


@inner_kernel
def set_prices(costs: TripCosts, hubs: Indices, prices: Prices) -> None:
    plain, likely, count = costs.by_unit, prices.likely, len(hubs)
    for i in range(len(likely)):
        likely[i] = 0
        for h in range(1, count):
            if plain.access[hubs[h], i] < plain.access[hubs[likely[i]], i]:
                likely[i] = h
    for h, k in enumerate(hubs):
        likely[k] = h
    to_hub, from_hub = traffic_by_hub(plain, count, likely)
    _set_shares(costs, hubs, prices, to_hub)
    _set_units(costs, hubs, prices)
    _price_traffic(costs, hubs, prices, to_hub, from_hub)
    _rank(costs, hubs, prices)
    _price_by_cut(costs, hubs, prices)


@hot_kernel
def is_firmer(firmness: Floats, i: int, j: int) -> bool:
    """True for exactly one order of two different nodes."""
    return bool((firmness[i] > firmness[j]) | ((firmness[i] == firmness[j]) & (i < j)))


@inner_kernel
def _set_shares(costs: TripCosts, hubs: Indices, prices: Prices, to_hub: Floats) -> None:
    """Below 1 only where the hubs' own traffic is sure to need a trip."""
    flow = np.zeros((len(hubs), len(hubs)))
    for g in range(len(hubs)):
        for i, h in enumerate(prices.likely):
            flow[h, g] += to_hub[g, i]
    for h, k in enumerate(hubs):
        for g, m in enumerate(hubs):
            is_used = costs.by_unit.sent[k, m] > 2 * TRIP_SLACK * costs.load
            lacking = max(0.0, 1 - flow[h, g] / costs.load) if is_used else 0.0
            prices.share[h, g] = 1 - _SHARE_PER_LOAD * lacking


@inner_kernel
def _set_units(costs: TripCosts, hubs: Indices, prices: Prices) -> None:
    unit, count = prices.unit, len(hubs)
    for h, k in enumerate(hubs):
        for g, m in enumerate(hubs):
            of_trip = prices.share[h, g] * costs.part * costs.trip[k, m]
            unit[0, h, g] = unit[1, g, h] = costs.by_unit.transfer[k, m] + of_trip
    for way in range(2):
        for g in range(count):
            for k in range(count):
                least = np.inf
                for m in range(count):
                    least = min(least, unit[way, k, m] - unit[way, g, m])
                prices.drop[way, g, k] = least


@inner_kernel
def _price_traffic(
    costs: TripCosts, hubs: Indices, prices: Prices, to_hub: Floats, from_hub: Floats
) -> None:
    """A node's spokes, and this traffic with each hub."""
    at_hub, access = prices.at_hub, costs.by_unit.access
    for h, k in enumerate(hubs):
        for i in range(at_hub.shape[1]):
            at_hub[h, i] = access[k, i]
        for g in range(len(hubs)):
            there, back = prices.unit[0, h, g], prices.unit[1, h, g]
            for i in range(at_hub.shape[1]):
                at_hub[h, i] += there * to_hub[g, i] + back * from_hub[g, i]


@inner_kernel
def _rank(costs: TripCosts, hubs: Indices, prices: Prices) -> None:
    """Any ranking is valid. A node's firmness is what a move costs it, over the most that the cut
    can understate of that. From 1 on, its likely hub stays its cheapest under the cut.
    """
    at_hub, access, drop = prices.at_hub, costs.by_unit.access, prices.drop
    for i, g in enumerate(prices.likely):
        firmness, sent, received = np.inf, costs.traffic[0, i], costs.traffic[1, i]
        for h, k in enumerate(hubs):
            if h != g and hubs[g] != i and access[k, i] < np.inf:
                rise = at_hub[h, i] - at_hub[g, i]
                at_worst = sent * drop[0, g, h] + received * drop[1, g, h]
                at_stake = rise - (access[k, i] - access[hubs[g], i]) - at_worst
                firmness = lesser(firmness, rise / at_stake if at_stake > 0 else np.inf)
        prices.firmness[i] = firmness


@inner_kernel
def _price_by_cut(costs: TripCosts, hubs: Indices, prices: Prices) -> None:
    """Firmer partners count as at their likely hubs, and traffic with the others pays the drop."""
    plain, firmness, size = costs.by_unit, prices.firmness, len(prices.likely)
    to_firmer, from_firmer = np.zeros((len(hubs), size)), np.zeros((len(hubs), size))
    with_others = np.empty((2, size))
    for j, g in enumerate(prices.likely):
        sent = received = 0.0
        for i in range(size):
            is_first = is_firmer(firmness, j, i)
            to_firmer[g, i] += plain.received[j, i] * is_first
            from_firmer[g, i] += plain.sent[j, i] * is_first
            sent += plain.sent[j, i] * is_first
            received += plain.received[j, i] * is_first
        with_others[0, j], with_others[1, j] = sent, received
    _price_traffic(costs, hubs, prices, to_firmer, from_firmer)
    for i, g in enumerate(prices.likely):
        for h in range(len(hubs)):
            prices.at_hub[h, i] += with_others[0, i] * prices.drop[0, g, h]
            prices.at_hub[h, i] += with_others[1, i] * prices.drop[1, g, h]
