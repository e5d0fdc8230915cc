"""Steps over all assignments of a branch. Matrices are live hubs × nodes.

Each plan has a copy of the nodes, so `own[k]` lists the columns of hub k's own node.
"""

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import kernel

# Shares below this are set to 0 before they fade into denormal numbers, which are slow.
_NO_SHARE = 1e-30


@kernel
def discard_dear(
    access: Floats,
    cut: Floats,
    node_price: Floats,
    own: Indices,
    settled: Flags,
    slack: Floats,
) -> None:
    """Rule out each assignment whose reduced cost uses up the slack of its hub."""
    kept = np.empty(own.shape[1])
    for k in range(len(own)):
        # A hub's own node, and those settled on it, are already in its price.
        for p in range(len(kept)):
            kept[p] = access[k, own[k, p]]
        room = slack[k]
        for i in range(len(node_price)):
            dear = (access[k, i] + cut[k, i] - node_price[i] >= room) & ~settled[i]
            access[k, i] = np.inf if dear else access[k, i]
        for p in range(len(kept)):
            access[k, own[k, p]] = kept[p]


@kernel
def pin_hubs(access: Floats, own: Indices, forced: Flags) -> bool:
    """Assign each forced hub to itself alone. False if some node has no hub left."""
    hub_total = len(access)
    for k in range(hub_total):
        for p in range(own.shape[1] if forced[k] else 0):
            for other in range(hub_total):
                if other != k:
                    access[other, own[k, p]] = np.inf
    return bool(count_options(access).all())


@kernel
def count_options(access: Floats) -> Indices:
    """The number of hubs that each node may still use."""
    options = np.zeros(access.shape[1], np.int64)
    for k in range(len(access)):
        for i in range(len(options)):
            options[i] += access[k, i] < np.inf
    return options


@kernel
def follow_shares(access: Floats, share: Floats, point: Floats, weight: float) -> None:
    """Move `point` toward `share`, and clear both where the assignment is ruled out."""
    for k in range(len(access)):
        for i in range(access.shape[1]):
            allowed = access[k, i] < np.inf
            share[k, i] = share[k, i] if allowed & (share[k, i] > _NO_SHARE) else 0.0
            mean = point[k, i] + weight * (share[k, i] - point[k, i])
            point[k, i] = max(mean, _NO_SHARE) if allowed else 0.0


@kernel
def blend(cut: Floats, new_cut: Floats, weight: float) -> None:
    """Move `cut` toward `new_cut`. Any mean of cuts is a cut."""
    for k in range(len(cut)):
        for i in range(cut.shape[1]):
            cut[k, i] = (1 - weight) * cut[k, i] + weight * new_cut[k, i]
