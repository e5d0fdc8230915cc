"""The routing of one pair within reserved room, and its dual: algorithms 1 and 2 of Merakli and
Yaman. `ends` is 2 × pairs, and the other arrays have a row for each pair."""

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import kernel
from solvers.legs import Legs

# The master's tolerance lets the reserved shares fall short of 1 by less than this.
_SHORTFALL = 1e-8
# κ: the part of a route's missing price that its first hub takes, where both hubs are closed.
_FIRST_HUB_SHARE = 0.5


def first_hub_costs(costs: Legs, ends: Indices, hubs: Indices) -> Floats:
    """The unit cost with each of the open hubs first, and the best of them second."""
    onward = (costs.transfer[np.ix_(hubs, hubs)] + costs.distribute[:, None, hubs]).min(axis=2)
    cost: Floats = costs.collect[:, hubs][ends[0]] + onward[ends[1]]
    return cost


def marginal_cost(cost: Floats, reserved: Floats) -> Floats:
    """rho: the cost of the last first hub that a pair needs, if it fills the cheapest first."""
    pairs, order = np.arange(len(cost)), cost.argsort(axis=1)
    routed = reserved[pairs[:, None], order].cumsum(axis=1)
    last = np.minimum((routed < 1 - _SHORTFALL).sum(axis=1), cost.shape[1] - 1)
    rho: Floats = cost[pairs, order[pairs, last]]
    return rho


@kernel
def closed_hub_prices(costs: Legs, ends: Indices, is_open: Flags, rho: Floats, u: Floats) -> Floats:
    """v ≥ 0, and 0 at open hubs, so that no route k → m costs below rho − u[k] − v[k] − v[m].

    A route with one hub has its v once. Routes between open hubs are covered by u already.
    """
    to_first, between, from_second = costs
    count = len(is_open)
    prices = np.zeros((len(rho), count))
    for pair in range(len(rho)):
        inward, outward, v = to_first[ends[0, pair]], from_second[ends[1, pair]], prices[pair]
        for k in range(count):
            if is_open[k]:
                continue
            least = inward[k] + outward[k]
            for m in range(count):
                if is_open[m]:
                    least = min(least, inward[k] + between[k, m] + outward[m])
                    least = min(least, u[pair, m] + inward[m] + between[m, k] + outward[k])
            v[k] = max(0.0, rho[pair] - least)
        for k in range(count):
            if is_open[k] or inward[k] + v[k] >= rho[pair]:
                continue
            for m in range(count):
                missing = rho[pair] - inward[k] - between[k, m] - outward[m] - v[k] - v[m]
                if missing > 0 and m != k and not is_open[m]:
                    v[k] += _FIRST_HUB_SHARE * missing
                    v[m] += (1 - _FIRST_HUB_SHARE) * missing
    return prices
