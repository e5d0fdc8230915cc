"""Assignments that cannot keep a promise, whichever of their hubs the other nodes take."""

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.min_plus import min_plus
from solvers.single_allocation.pair_costs import PairCosts
from solvers.thread_pool import ThreadPool


def in_time(pairs: PairCosts, hubs: Indices, is_allowed: Flags, thread_pool: ThreadPool) -> Flags:
    """Nodes × `hubs`: what is left of `is_allowed`. Each that goes can take others with it.

    It ends early if a node has no hub left.
    """
    collect, transfer, distribute = pairs.time.among(hubs)
    sides = [
        (collect, transfer.T.copy(), distribute, pairs.due),
        (distribute, transfer, collect, pairs.due_back),
    ]
    left = is_allowed & (collect + distribute <= pairs.due.diagonal()[:, None])
    count = -1
    while count != (count := int(np.count_nonzero(left))):
        for own_spoke, between, other_spoke, due in sides:
            # A node that may not use itself is no hub.
            left &= left[hubs, np.arange(len(hubs))]
            if not left.any(axis=1).all():
                return left
            rest: Floats = min_plus(np.where(left, other_spoke, np.inf), between, thread_pool)
            left &= own_spoke <= min_plus(due, -rest, thread_pool)
    return left
