"""The volume algorithm on facility location, with "each node picks one hub" relaxed."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import copy_into, dot, inner_kernel, kernel
from solvers.search.cheapest_hubs import choose_hubs
from solvers.search.model import HubLimits
from solvers.single_allocation.conflicts import Conflicts, charge_conflicts, excess_of
from solvers.single_allocation.hub_prices import FacilityLocation, estimate_price, price_hub

# The weight of the newest solution in the running mean of hub shares.
_MEAN_WEIGHT = 0.05
# The step grows after a better bound and shrinks otherwise, within these limits.
_STEP_GROWTH, _STEP_DECAY = 1.1, 0.97
_LARGEST_STEP, _SMALLEST_STEP = 2.0, 1e-3
# Steps aim at least this far above the bound, or they would vanish just short of the target.
_LEAST_REACH = 1e-5
# Without a good network yet, the target is far too high to aim at. So steps aim no higher than
# this multiple of the bound, or of what the nodes pay.
_FARTHEST_AIM = 1.5
# If estimates mislead the choice of hubs this often, pricing all hubs exactly is quicker.
_MOST_LAZY_PASSES = 8


class CountPrices(NamedTuple):
    """The rows of `Counts`, each with its Lagrangian multiplier, which moves by `weight`."""

    member: Floats
    least: Floats
    price: Floats
    weight: float


@kernel
def ascend(
    location: FacilityLocation,
    limits: HubLimits,
    weight: Floats,
    target: float,
    iterations: int,
    step: float,
    node_price: Floats,
    share: Floats,
    size_share: Floats,
    conflicts: Conflicts | None,
    counts: CountPrices,
) -> float:
    """Improve the prices of nodes, conflicts and counts in place, and return the new step.

    The mean `share` (live hubs × nodes) and `size_share` (live hubs × sizes) follow. The location's
    costs must hold the prices of conflicts and counts at the start, and are spoilt at the end.

    A node's price moves in proportion to its `weight`, since its costs scale with its traffic.
    """
    hub_total, size = share.shape
    opening, taken = np.empty(hub_total), np.empty((hub_total, size))
    trial = node_price.copy()
    unassigned = np.ones(size)
    for k in range(hub_total):
        for i in range(size):
            unassigned[i] -= share[k, i]

    built = np.empty(hub_total, np.int64)
    if conflicts is not None:
        charged, excess = conflicts.price.copy(), np.empty(len(conflicts.price))
        for r in range(len(excess)):
            excess[r] = excess_of(conflicts, r, share, np.ones(hub_total))

    steps = size_share.shape[1]
    count_trial, lack = counts.price.copy(), counts.least.copy()
    for r in range(len(lack)):
        for k in range(hub_total):
            for z in range(steps):
                lack[r] -= counts.member[r, k * steps + z] * size_share[k, z]

    best, paid = -np.inf, 0.0
    for i in range(size):
        paid += abs(node_price[i])
    # Old shares fade by one common factor, applied at the end, so only open hubs are touched.
    fade = 1.0
    for iteration in range(iterations):
        bound = _solve_relaxed(location, limits, trial, opening, built, taken)
        bound += dot(count_trial, counts.least)
        if iteration == 0:
            target = min(target, _FARTHEST_AIM * max(paid, bound) or target)

        fade *= 1 - _MEAN_WEIGHT
        for i in range(size):
            unassigned[i] += _MEAN_WEIGHT * (1 - unassigned[i])
        for k in range(hub_total):
            if opening[k] > 0:
                part = _MEAN_WEIGHT * opening[k]
                size_share[k, built[k]] += part / fade
                for i in range(size):
                    share[k, i] += taken[k, i] * (part / fade)
                    unassigned[i] -= taken[k, i] * part
        if conflicts is not None:
            for r in range(len(excess)):
                excess[r] += _MEAN_WEIGHT * (excess_of(conflicts, r, taken, opening) - excess[r])
        for r in range(len(lack)):
            lack[r] += _MEAN_WEIGHT * (counts.least[r] - lack[r])
            for k in range(hub_total):
                lack[r] -= _MEAN_WEIGHT * opening[k] * counts.member[r, k * steps + built[k]]

        if bound > best:
            if iteration > 0:
                step = min(_LARGEST_STEP, step * _STEP_GROWTH)
            best = bound
            for i in range(size):
                node_price[i] = trial[i]
            copy_into(counts.price, count_trial)
            if conflicts is not None:
                copy_into(conflicts.price, charged)
            if best >= target:
                break
        else:
            step = max(_SMALLEST_STEP, step * _STEP_DECAY)

        norm = 0.0
        for i in range(size):
            norm += weight[i] * unassigned[i] ** 2
        if conflicts is not None:
            for r in range(len(excess)):
                can_move = excess[r] > 0 or conflicts.price[r] > 0
                norm += conflicts.weight[r] * excess[r] ** 2 * can_move
        for r in range(len(lack)):
            norm += counts.weight * lack[r] ** 2 * (lack[r] > 0 or counts.price[r] > 0)
        length = step * max(target - best, _LEAST_REACH * target) / max(norm, 1e-2)
        for i in range(size):
            trial[i] = node_price[i] + length * weight[i] * unassigned[i]
        for r in range(len(lack)):
            price = max(0.0, counts.price[r] + length * counts.weight * lack[r])
            for k in range(hub_total):
                for z in range(steps):
                    member = counts.member[r, k * steps + z]
                    location.fixed[k, z] -= (price - count_trial[r]) * member
            count_trial[r] = price
        if conflicts is not None:
            for r in range(len(excess)):
                price = max(0.0, conflicts.price[r] + length * conflicts.weight[r] * excess[r])
                charge_conflicts(conflicts, r, price - charged[r], location.cost)
                charged[r] = price

    for k in range(hub_total):
        for z in range(size_share.shape[1]):
            size_share[k, z] *= fade
        for i in range(size):
            share[k, i] *= fade
    return step


@inner_kernel
def _solve_relaxed(
    location: FacilityLocation,
    limits: HubLimits,
    node_price: Floats,
    opening: Floats,
    built: Indices,
    taken: Floats,
) -> float:
    """The bound at these prices, the hubs that open and, for these only, their sizes and nodes.

    Knapsacks are slow, so a hub gets one only if its estimate would open it.
    """
    hub_price, is_exact = np.empty(len(opening)), np.zeros(len(opening), np.bool_)
    estimate, scratch = np.empty(location.fixed.shape), np.empty(len(node_price))
    for k in range(len(opening)):
        built[k] = 0
        for z in range(len(estimate[k])):
            estimate[k, z] = estimate_price(location, k, z, node_price)
            built[k] = z if estimate[k, z] < estimate[k, built[k]] else built[k]
        hub_price[k] = estimate[k, built[k]]
    passes = 0
    while True:
        passes += 1
        total = choose_hubs(hub_price, limits, opening)
        revised = False
        for k in range(len(opening)):
            if (opening[k] > 0 or passes > _MOST_LAZY_PASSES) and not is_exact[k]:
                first, is_exact[k], revised = built[k], True, True
                hub_price[k] = price_hub(location, k, first, node_price, taken[k])
                for z in range(len(estimate[k])):
                    if z != first and estimate[k, z] < hub_price[k]:
                        price = price_hub(location, k, z, node_price, scratch)
                        if price < hub_price[k]:
                            hub_price[k], built[k] = price, z
                            copy_into(taken[k], scratch)
        if not revised or limits.need == 0:
            return float(node_price.sum() + total)
