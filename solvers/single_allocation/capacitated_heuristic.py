"""A good allocation to given hubs that keeps within their capacities, and keeps promises."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import copy_into, hot_kernel, inner_kernel, kernel, largest
from solvers.single_allocation.allocation_heuristic import (
    LEAST_SAVING,
    seat_hubs,
    total_cost,
    traffic_by_hub,
)
from solvers.single_allocation.costs import Costs
from solvers.single_allocation.pair_costs import (
    PairCosts,
    add_partner,
    choice_cost,
    in_steps,
    overdue,
)

# Overload is fined, at first by this share of the mean cost of a unit. The fine doubles whenever
# no move pays, so the cheapest ways out are taken first.
_FIRST_FINE = 0.01
_MOST_DOUBLINGS = 16
_MOST_PASSES = 100
# A step of lateness is fined like an overload by this share of a node's mean outflow.
_LOAD_PER_STEP = 0.1


class Packing(NamedTuple):
    """Node i is at hub `slot[i]`. `cost[h, i]` is what it would cost at h if all others stayed.

    `excess[h, s]` is the load of hub h beyond its capacity, in row s of the outflows. With pair
    costs, `by_pair` and `near` are those of `add_partner`, and a step of lateness counts as an
    overload of `step_load`.
    """

    slot: Indices
    cost: Floats
    excess: Floats
    link: Floats
    by_pair: Floats
    near: Floats
    step_load: float


@kernel
def repack(
    costs: Costs, pairs: PairCosts | None, hubs: Indices, slot: Indices, room_price: float
) -> bool:
    """Shift and swap nodes in `slot` until all fit and are in time. False if they do not fit.

    Where it is known what room is worth, the fine starts there, so that a good start is not undone.
    """
    packing = _packing_of(costs, pairs, hubs, slot)
    unit_cost = total_cost(costs, hubs, slot) / costs.outflow.sum()
    if unit_cost == 0:
        for cost in packing.cost.ravel():
            unit_cost = max(unit_cost, cost / costs.outflow.sum() if cost < np.inf else 0.0)
    fine, doublings = max(_FIRST_FINE * max(unit_cost, 1e-100), room_price), 0
    for _ in range(_MOST_PASSES):
        if _shift_nodes(costs, pairs, hubs, packing, fine):
            continue
        if _swap_nodes(costs, pairs, hubs, packing, fine):
            continue
        is_sound = largest(packing.excess.ravel()) <= 0
        if pairs is not None:
            for i in range(len(slot)):
                is_sound &= packing.by_pair[1, slot[i], i] == 0
        if is_sound or doublings == _MOST_DOUBLINGS:
            break
        doublings += 1
        fine *= 2 if doublings < _MOST_DOUBLINGS else 1e9
    return fits(costs, hubs, slot)


@kernel
def fits(costs: Costs, hubs: Indices, slot: Indices) -> bool:
    return bool(largest(_excess(costs, hubs, slot).ravel()) <= 0)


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
def _packing_of(costs: Costs, pairs: PairCosts | None, hubs: Indices, slot: Indices) -> Packing:
    link = seat_hubs(costs, hubs, slot)
    to_hub, from_hub = traffic_by_hub(costs, len(hubs), slot)
    cost = np.empty(to_hub.shape)
    for h in range(len(hubs)):
        copy_into(cost[h], costs.access[hubs[h]])
        for g in range(len(hubs)):
            outward, inward = link[h, g], link[g, h]
            for i in range(len(slot)):
                cost[h, i] += to_hub[g, i] * outward + from_hub[g, i] * inward
    shape = (0 if pairs is None else 2, len(hubs), len(slot))
    by_pair, near = np.zeros(shape), np.empty(shape)
    if pairs is not None:
        for h, k in enumerate(hubs):
            for i in range(len(slot)):
                near[0, h, i], near[1, h, i] = pairs.time.collect[i, k], pairs.time.distribute[i, k]
                by_pair[1, h, i] = in_steps(pairs, overdue(pairs, i, k, i, k))
        for j in range(len(slot)):
            add_partner(pairs, near, hubs, j, slot[j], 1, by_pair)
    step_load = _LOAD_PER_STEP * costs.outflow.sum() / costs.outflow.size
    return Packing(slot, cost, _excess(costs, hubs, slot), link, by_pair, near, step_load)


@hot_kernel
def _cost_at(pairs: PairCosts | None, packing: Packing, h: int, i: int, fine: float) -> float:
    """With the fine for lateness, but not that for overload."""
    cost = float(packing.cost[h, i])
    if pairs is not None:
        cost += packing.by_pair[0, h, i] + fine * packing.step_load * packing.by_pair[1, h, i]
    return cost


@inner_kernel
def _shift_nodes(
    costs: Costs, pairs: PairCosts | None, hubs: Indices, packing: Packing, fine: float
) -> bool:
    slot, cost, excess = packing[:3]
    outflow, moved = costs.outflow, False
    for i in range(len(slot)):
        home = slot[i]
        if hubs[home] == i:
            continue
        relief = _added_overload(excess, outflow, home, -1, i)
        best, least = home, _cost_at(pairs, packing, home, i, fine) * (1 - LEAST_SAVING)
        for h in range(len(hubs)):
            if h == home or cost[h, i] == np.inf:
                continue
            overload = relief + _added_overload(excess, outflow, h, i, -1)
            fined = _cost_at(pairs, packing, h, i, fine) + fine * overload
            if fined < least:
                best, least = h, fined
        if best != home:
            _move(costs, pairs, hubs, packing, i, best)
            moved = True
    return moved


@inner_kernel
def _swap_nodes(
    costs: Costs, pairs: PairCosts | None, hubs: Indices, packing: Packing, fine: float
) -> bool:
    slot, _, excess, link = packing[:4]
    outflow, sent, received = costs.outflow, costs.sent, costs.received
    moved = False
    for i in range(len(slot)):
        home = slot[i]
        # A swap that pays has one node that would rather move, or that sits at a full hub.
        at_home, would_move = _cost_at(pairs, packing, home, i, fine), False
        for h in range(len(hubs)):
            would_move |= _cost_at(pairs, packing, h, i, fine) < at_home
        if hubs[home] == i or (largest(excess[home]) <= 0 and not would_move):
            continue
        partner, least = -1, -LEAST_SAVING * at_home
        all_fit = largest(excess.ravel()) <= 0
        for j in range(len(slot)):
            away = slot[j]
            change = _cost_at(pairs, packing, away, i, fine) - at_home
            change += _cost_at(pairs, packing, home, j, fine) - _cost_at(
                pairs, packing, away, j, fine
            )
            if away == home or change == np.inf or (change >= least and all_fit):
                continue
            change += fine * _added_overload(excess, outflow, home, j, i)
            change += fine * _added_overload(excess, outflow, away, i, j)
            if change < least and hubs[away] != j:
                # Each cost above assumes that the other node stays, and so drops their traffic.
                change += (sent[i, j] + received[i, j]) * (link[home, away] + link[away, home])
                if pairs is not None:
                    change += _swap_correction(
                        pairs, i, hubs[home], j, hubs[away], fine * packing.step_load
                    )
                if change < least:
                    partner, least = j, change
        if partner >= 0:
            _move(costs, pairs, hubs, packing, i, slot[partner])
            _move(costs, pairs, hubs, packing, partner, home)
            moved = True
    return moved


@inner_kernel
def _swap_correction(pairs: PairCosts, i: int, k: int, j: int, m: int, step_fine: float) -> float:
    """What the tables miss of the pair itself, if node i at hub k and node j at hub m swap."""
    total = 0.0
    for of_i, of_j, sign in ((m, k, 1), (k, m, 1), (m, m, -1), (k, k, -1)):
        lateness = in_steps(pairs, overdue(pairs, i, of_i, j, of_j))
        total += sign * (choice_cost(pairs, i, of_i, j, of_j) + step_fine * lateness)
    return total


@hot_kernel
def _added_overload(excess: Floats, outflow: Floats, h: int, coming: int, going: int) -> float:
    """At hub h, if one node comes and one goes. -1 stands for no node."""
    added = 0.0
    for s in range(len(outflow)):
        amount = (coming >= 0) * outflow[s, coming] - (going >= 0) * outflow[s, going]
        added += max(0.0, excess[h, s] + amount) - max(0.0, excess[h, s])
    return added


@inner_kernel
def _move(
    costs: Costs, pairs: PairCosts | None, hubs: Indices, packing: Packing, j: int, new: int
) -> None:
    slot, cost, excess, link = packing[:4]
    sent, received, old = costs.sent, costs.received, slot[j]
    for h in range(len(link)):
        outward, inward = link[h, new] - link[h, old], link[new, h] - link[old, h]
        for i in range(len(slot)):
            cost[h, i] += received[j, i] * outward + sent[j, i] * inward
    for s in range(len(costs.outflow)):
        excess[old, s] -= costs.outflow[s, j]
        excess[new, s] += costs.outflow[s, j]
    if pairs is not None:
        add_partner(pairs, packing.near, hubs, j, old, -1, packing.by_pair)
        add_partner(pairs, packing.near, hubs, j, new, 1, packing.by_pair)
    slot[j] = new
