"""The volume algorithm on facility location, with "each node picks one hub" relaxed."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import kernel
from solvers.search.model import HubLimits
from solvers.search.selection import choose_hubs

# The weight of the newest solution in the running mean of hub shares.
_MEAN_WEIGHT = 0.05
# The step grows after a better bound and shrinks otherwise, within these limits.
_STEP_GROWTH, _STEP_DECAY = 1.1, 0.97
_LARGEST_STEP, _SMALLEST_STEP = 2.0, 1e-3
# Steps aim at least this far above the bound, or they would vanish just short of the target.
_LEAST_REACH = 1e-5


class Location(NamedTuple):
    """Open hubs at `fixed[k]`, and assign node i to hub k at `cost[k, i]` (infinite: ruled out).

    Live hub k is node `node[k]`, which is assigned to itself when it opens.
    """

    cost: Floats
    fixed: Floats
    node: Indices


@kernel
def price_hubs(location: Location, node_price: Floats, hub_price: Floats) -> None:
    """The least that each hub can cost, if it is paid `node_price[i]` for each node it takes.

    Every node is taken once, so Σ node_price + Σ_open hub_price bounds any network from below.
    """
    cost = location.cost
    for k in range(len(hub_price)):
        total = 0.0
        for i in range(len(node_price)):
            total += min(0.0, cost[k, i] - node_price[i])
        own = location.node[k]
        hub_price[k] = location.fixed[k] + total + max(0.0, cost[k, own] - node_price[own])


@kernel
def ascend(
    location: Location,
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
    hub_price, chosen = np.empty(hub_total), np.empty(hub_total, np.bool_)
    trial = node_price.copy()
    unassigned = np.ones(size)
    for k in range(hub_total):
        for i in range(size):
            unassigned[i] -= share[k, i]

    best = -np.inf
    # Old shares fade by one common factor, applied at the end, so only open hubs are touched.
    fade = 1.0
    for iteration in range(iterations):
        price_hubs(location, trial, hub_price)
        bound = trial.sum() + choose_hubs(hub_price, limits, chosen)

        fade *= 1 - _MEAN_WEIGHT
        for i in range(size):
            unassigned[i] += _MEAN_WEIGHT * (1 - unassigned[i])
        for k in range(hub_total):
            if chosen[k]:
                own = location.node[k]
                for i in range(size):
                    taken = _MEAN_WEIGHT if (location.cost[k, i] < trial[i]) | (i == own) else 0.0
                    share[k, i] += taken / fade
                    unassigned[i] -= taken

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
