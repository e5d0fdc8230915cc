"""The cut on the handling within transfers.

Between hubs k and m a unit pays (h[k] + h[m]) / 2, or nothing where k = m. So charge each end of a
pair half of its hub's h, and for each hub let one of the two ends take all of h off again. Where
both use that hub this is exact, and otherwise too low: it is valid whichever end is chosen.

It is tight where the end with the smaller share of the hub is chosen. Cutting handling together
with the distances is as tight there, but makes every hub without a share look too cheap.
"""

import numpy as np

from solvers.arrays import Floats, Singles
from solvers.kernel import WORK_PER_CALL, kernel
from solvers.single_allocation.costs import Costs
from solvers.single_allocation.cuts import Cut
from solvers.thread_pool import ThreadPool

# Nearness to a hub counts as up to this much of a share, and so orders the nodes that have none.
_NEARNESS = 0.01


def without_handling(transfer: Floats, handling: Floats) -> Floats:
    if not handling.any():
        return transfer
    rest: Floats = (transfer - np.add.outer(handling / 2, handling / 2)).clip(min=0)
    return rest


def handling_cut(
    costs: Costs, handling: Floats, share: Floats, length: Floats, thread_pool: ThreadPool
) -> Cut:
    """For the live hubs. `share` and `length` are hubs × nodes; a share of 0 is ruled out."""
    appeal = np.where(share > 0, share - _NEARNESS * length / (length.max() or 1), -1)
    rank = np.empty(share.shape, np.float32)
    np.put_along_axis(rank, appeal.argsort(axis=1), np.arange(share.shape[1]), axis=1)
    size, stride = share.shape[1], max(1, 4 * WORK_PER_CALL // share.size)

    def part(first: int) -> Floats:
        nodes = slice(first, first + stride)
        return _charged_units(costs.sent[nodes] + costs.received[nodes], rank, first)

    units = np.vstack(list(thread_pool.map(part, range(0, size, stride))))
    return Cut((units * handling).T, float(4 * costs.sent.sum() * handling.max()))


@kernel
def _charged_units(traffic: Floats, rank: Singles, first: int) -> Floats:
    """Nodes from `first` on × hubs: half of all traffic, less that with nodes of a higher rank."""
    units = np.empty((len(traffic), len(rank)))
    for i in range(len(traffic)):
        for k in range(len(rank)):
            own, total = rank[k, first + i], 0.0
            for j in range(traffic.shape[1]):
                total += -traffic[i, j] if rank[k, j] > own else traffic[i, j]
            units[i, k] = total / 2
    return units
