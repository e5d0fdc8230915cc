"""The volume algorithm on facility location, with "each node picks one hub" relaxed."""

import numpy as np

from solvers.arrays import Floats
from solvers.kernel import inner_kernel, kernel
from solvers.search.cheapest_hubs import choose_hubs
from solvers.search.model import HubLimits
from solvers.single_allocation.hub_prices import FacilityLocation, estimate_prices, price_hub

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
) -> float:
    """Improve `node_price` and the mean `share` (live hubs × nodes) in place; return the new step.

    A node's price moves in proportion to its `weight`, since its costs scale with its traffic.
    """
    hub_total, size = share.shape
    opening, taken = np.empty(hub_total), np.empty((hub_total, size))
    trial = node_price.copy()
    unassigned = np.ones(size)
    for k in range(hub_total):
        for i in range(size):
            unassigned[i] -= share[k, i]

    best, paid = -np.inf, 0.0
    for i in range(size):
        paid += abs(node_price[i])
    # Old shares fade by one common factor, applied at the end, so only open hubs are touched.
    fade = 1.0
    for iteration in range(iterations):
        bound = _solve_relaxed(location, limits, trial, opening, taken)
        if iteration == 0:
            target = min(target, _FARTHEST_AIM * max(paid, bound) or target)

        fade *= 1 - _MEAN_WEIGHT
        for i in range(size):
            unassigned[i] += _MEAN_WEIGHT * (1 - unassigned[i])
        for k in range(hub_total):
            if opening[k] > 0:
                part = _MEAN_WEIGHT * opening[k]
                for i in range(size):
                    share[k, i] += taken[k, i] * (part / fade)
                    unassigned[i] -= taken[k, i] * part

        if bound > best:
            if iteration > 0:
                step = min(_LARGEST_STEP, step * _STEP_GROWTH)
            best = bound
            for i in range(size):
                node_price[i] = trial[i]
            if best >= target:
                break
        else:
            step = max(_SMALLEST_STEP, step * _STEP_DECAY)

        norm = 0.0
        for i in range(size):
            norm += weight[i] * unassigned[i] ** 2
        length = step * max(target - best, _LEAST_REACH * target) / max(norm, 1e-2)
        for i in range(size):
            trial[i] = node_price[i] + length * weight[i] * unassigned[i]

    for k in range(hub_total):
        for i in range(size):
            share[k, i] *= fade
    return step


@inner_kernel
def _solve_relaxed(
    location: FacilityLocation,
    limits: HubLimits,
    node_price: Floats,
    opening: Floats,
    taken: Floats,
) -> float:
    """The bound at these prices, the hubs that open and, for these only, the nodes that they take.

    Knapsacks are slow, so a hub gets one only if its estimate would open it.
    """
    hub_price, is_exact = np.empty(len(opening)), np.zeros(len(opening), np.bool_)
    estimate_prices(location, node_price, hub_price)
    passes = 0
    while True:
        passes += 1
        total = choose_hubs(hub_price, limits, opening)
        revised = False
        for k in range(len(opening)):
            if (opening[k] > 0 or passes > _MOST_LAZY_PASSES) and not is_exact[k]:
                hub_price[k], is_exact[k] = price_hub(location, k, node_price, taken[k]), True
                revised = True
        if not revised or limits.need == 0:
            return float(node_price.sum() + total)
