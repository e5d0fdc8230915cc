"""A good allocation to given hubs that keeps within their capacities."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import copy_into, hot_kernel, inner_kernel, kernel
from solvers.single_allocation.allocation_heuristic import (
    LEAST_SAVING,
    seat_hubs,
    total_cost,
    traffic_by_hub,
)
from solvers.single_allocation.costs import Costs

# Overload is fined, at first by this share of the mean cost of a unit. The fine doubles whenever
# no move pays, so the cheapest ways out are taken first.
_FIRST_FINE = 0.01
_MOST_DOUBLINGS = 16
_MOST_PASSES = 100


class Packing(NamedTuple):
    """Node i is at hub `slot[i]`. `cost[h, i]` is what it would cost at h if all others stayed.

    `excess[h, s]` is the load of hub h beyond its capacity, in row s of the outflows.
    """

    slot: Indices
    cost: Floats
    excess: Floats
    link: Floats


@kernel
def repack(costs: Costs, hubs: Indices, slot: Indices, room_price: float) -> bool:
    """Shift and swap nodes in `slot` until all fit. False if they do not.

    Where it is known what room is worth, the fine starts there, so that a good start is not undone.
    """
    packing = _packing_of(costs, hubs, slot)
    unit_cost = total_cost(costs, hubs, slot) / costs.outflow.sum()
    if unit_cost == 0:
        for cost in packing.cost.ravel():
            unit_cost = max(unit_cost, cost / costs.outflow.sum() if cost < np.inf else 0.0)
    fine, doublings = max(_FIRST_FINE * max(unit_cost, 1e-100), room_price), 0
    for _ in range(_MOST_PASSES):
        if _shift_nodes(costs, hubs, packing, fine) or _swap_nodes(costs, hubs, packing, fine):
            continue
        if packing.excess.max() <= 0 or doublings == _MOST_DOUBLINGS:
            break
        doublings += 1
        fine *= 2 if doublings < _MOST_DOUBLINGS else 1e9
    return fits(costs, hubs, slot)


@kernel
def fits(costs: Costs, hubs: Indices, slot: Indices) -> bool:
    return bool(_excess(costs, hubs, slot).max() <= 0)


@inner_kernel
def _excess(costs: Costs, hubs: Indices, slot: Indices) -> Floats:
    excess = np.empty((len(hubs), len(costs.outflow)))
    for s in range(len(costs.outflow)):
        for h in range(len(hubs)):
            excess[h, s] = -costs.capacity[hubs[h]]
        for i in range(len(slot)):
            excess[slot[i], s] += costs.outflow[s, i]
    return excess


@inner_kernel
def _packing_of(costs: Costs, hubs: Indices, slot: Indices) -> Packing:
    link = seat_hubs(costs, hubs, slot)
    to_hub, from_hub = traffic_by_hub(costs, len(hubs), slot)
    cost = np.empty(to_hub.shape)
    for h in range(len(hubs)):
        copy_into(cost[h], costs.access[hubs[h]])
        for g in range(len(hubs)):
            outward, inward = link[h, g], link[g, h]
            for i in range(len(slot)):
                cost[h, i] += to_hub[g, i] * outward + from_hub[g, i] * inward
    return Packing(slot, cost, _excess(costs, hubs, slot), link)


@inner_kernel
def _shift_nodes(costs: Costs, hubs: Indices, packing: Packing, fine: float) -> bool:
    slot, cost, excess, _ = packing
    outflow, moved = costs.outflow, False
    for i in range(len(slot)):
        home = slot[i]
        if hubs[home] == i:
            continue
        relief = _added_overload(excess, outflow, home, -1, i)
        best, least = home, cost[home, i] * (1 - LEAST_SAVING)
        for h in range(len(hubs)):
            if h == home or cost[h, i] == np.inf:
                continue
            fined = cost[h, i] + fine * (relief + _added_overload(excess, outflow, h, i, -1))
            if fined < least:
                best, least = h, fined
        if best != home:
            _move(costs, packing, i, best)
            moved = True
    return moved


@inner_kernel
def _swap_nodes(costs: Costs, hubs: Indices, packing: Packing, fine: float) -> bool:
    slot, cost, excess, link = packing
    outflow, sent, received = costs.outflow, costs.sent, costs.received
    moved = False
    for i in range(len(slot)):
        home = slot[i]
        # A swap that pays has one node that would rather move, or that sits at a full hub.
        if hubs[home] == i or (excess[home].max() <= 0 and cost[:, i].min() >= cost[home, i]):
            continue
        partner, least = -1, -LEAST_SAVING * cost[home, i]
        all_fit = excess.max() <= 0
        for j in range(len(slot)):
            away = slot[j]
            change = cost[away, i] - cost[home, i] + cost[home, j] - cost[away, j]
            if away == home or change == np.inf or (change >= least and all_fit):
                continue
            change += fine * _added_overload(excess, outflow, home, j, i)
            change += fine * _added_overload(excess, outflow, away, i, j)
            if change < least and hubs[away] != j:
                # Each cost above assumes that the other node stays, and so drops their traffic.
                change += (sent[i, j] + received[i, j]) * (link[home, away] + link[away, home])
                if change < least:
                    partner, least = j, change
        if partner >= 0:
            _move(costs, packing, i, slot[partner])
            _move(costs, packing, partner, home)
            moved = True
    return moved


@hot_kernel
def _added_overload(excess: Floats, outflow: Floats, h: int, coming: int, going: int) -> float:
    """At hub h, if one node comes and one goes. -1 stands for no node."""
    added = 0.0
    for s in range(len(outflow)):
        amount = (coming >= 0) * outflow[s, coming] - (going >= 0) * outflow[s, going]
        added += max(0.0, excess[h, s] + amount) - max(0.0, excess[h, s])
    return added


@inner_kernel
def _move(costs: Costs, packing: Packing, j: int, new: int) -> None:
    slot, cost, excess, link = packing
    sent, received, old = costs.sent, costs.received, slot[j]
    for h in range(len(link)):
        outward, inward = link[h, new] - link[h, old], link[new, h] - link[old, h]
        for i in range(len(slot)):
            cost[h, i] += received[j, i] * outward + sent[j, i] * inward
    for s in range(len(costs.outflow)):
        excess[old, s] -= costs.outflow[s, j]
        excess[new, s] += costs.outflow[s, j]
    slot[j] = new
