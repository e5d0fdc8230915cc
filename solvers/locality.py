"""Nodes in groups and in an order that keep neighbours together."""

import numpy as np

from solvers.arrays import Floats, Indices


def blocks_of(distance: Floats, count: int) -> Indices:
    """Up to `count` groups of nearby nodes, by halving the largest along its longest line."""
    block = np.zeros(len(distance), np.int64)
    for new in range(1, count):
        members = _along_longest_line(
            distance, np.flatnonzero(block == np.bincount(block).argmax())
        )
        block[members[len(members) // 2 :]] = new
    return block


def in_runs(distance: Floats, length: int) -> Indices:
    """All nodes, in an order in which each run of this `length` lies close together.

    Within a run, each node is the nearest to the one before that is left.
    """

    def runs_of(members: Indices) -> list[Indices]:
        members = _along_longest_line(distance, members)
        if len(members) <= length:
            return [members]
        half = length * max(1, round(len(members) / length / 2))
        return runs_of(members[:half]) + runs_of(members[half:])

    order: list[int] = []
    for run in runs_of(np.arange(len(distance))):
        left = run.tolist()
        while left:
            order.append(left.pop(int(distance[order[-1], left].argmin()) if order else 0))
    return np.array(order)


def _along_longest_line(distance: Floats, members: Indices) -> Indices:
    one_end = members[distance[members[0], members].argmax()]
    other_end = members[distance[one_end, members].argmax()]
    along = distance[one_end, members] - distance[other_end, members]
    return members[np.argsort(along, kind="stable")]
