"""Single allocation, after Ghaffarinasab and Kara (2018), "Benders decomposition algorithms for
two variants of the single allocation hub location problem": section 4 and algorithm 1.

With D[k, m] for what both directions of a pair i < j cost if i has hub k and j has hub m, any
sigma[k] + pi[m] ≤ D[k, m] gives the cut θ ≥ Σ_k sigma[k] z[i, k] + Σ_m pi[m] z[j, m].
The variants differ in how many pairs one θ stands for: (30), (26) and (19). In (22) each
direction is a pair of its own.
"""

from collections.abc import Iterator

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.benders.allocation_master import AllocationMaster, Transfers
from solvers.formulations.added_rows import Cuts


class PerPair(AllocationMaster):
    _merges_directions = True

    def _amounts(self, demand: Floats) -> Floats:
        return (_merged(demand) if self._merges_directions else demand).ravel()

    def _cuts(self, transfers: Transfers, values: Floats) -> Iterator[Cuts]:
        for i, others, sigma, pi in _duals(transfers, values, merged=self._merges_directions):
            nodes = np.column_stack([np.full(len(others), i), others])
            pairs = i * len(transfers.demand) + others
            yield transfers.cuts(pairs, nodes, np.stack([sigma, pi], axis=1), values)


class PerOrderedPair(PerPair):
    _merges_directions = False


class PerNode(AllocationMaster):
    def _amounts(self, demand: Floats) -> Floats:
        amounts: Floats = _merged(demand).sum(axis=1)
        return amounts

    def _cuts(self, transfers: Transfers, values: Floats) -> Iterator[Cuts]:
        for i, others, sigma, pi in _duals(transfers, values):
            price = np.vstack([sigma.sum(axis=0), pi])
            yield transfers.cuts(np.array([i]), np.append(i, others)[None], price[None], values)


class Aggregated(AllocationMaster):
    def _amounts(self, demand: Floats) -> Floats:
        return np.array([demand.sum()])

    def _cuts(self, transfers: Transfers, values: Floats) -> Iterator[Cuts]:
        price = np.zeros(transfers.allocated.shape)
        for i, others, sigma, pi in _duals(transfers, values):
            price[i] += sigma.sum(axis=0)
            price[others] += pi
        yield transfers.cuts(np.array([0]), np.arange(len(price))[None], price[None], values)


def _merged(demand: Floats) -> Floats:
    return np.triu(demand + demand.T, 1)


def _duals(
    transfers: Transfers, values: Floats, *, merged: bool = True
) -> Iterator[tuple[int, Indices, Floats, Floats]]:
    """Each node i, the other ends of its pairs, and for those pairs sigma and pi by hub. These
    are the later nodes that it trades with if directions are `merged`, and else all it sends to.

    This is algorithm 1 with λ = 0. Any other λ only moves a constant from pi to sigma.
    """
    demand, cost = transfers.demand, transfers.unit_cost
    hub_of = values[transfers.allocated].argmax(axis=1)
    trades = (_merged(demand) if merged else demand) > 0
    has_one_cost = not merged or np.array_equal(cost, cost.T)
    for i in np.flatnonzero(trades.any(axis=1)).tolist():
        others, hub = np.flatnonzero(trades[i]), hub_of[i]
        sent, received = demand[i, others, None], merged * demand[others, i, None]
        # What a unit costs more, each way, if i has hub k instead and the other node has hub m.
        outward, inward = cost - cost[hub], cost.T - cost[:, hub]
        if has_one_cost:
            sigma = (sent + received) * outward.min(axis=1)
        else:
            sigma = np.column_stack(
                [(sent * outward[k] + received * inward[k]).min(axis=1) for k in range(len(cost))]
            )
        yield i, others, sigma, sent * cost[hub] + received * cost[:, hub]
