"""Branching on how many hubs of a size a region has.

Neighbours stand in for each other, so deciding one hub hardly moves the bound where a region
wants, say, two and a half large ones. Deciding their number does.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats

# A hub that is open this far is a seed of the regions. A count this far from whole is in doubt.
_LEAST_OPENNESS, _LEAST_DOUBT = 0.03, 0.1
# So many counts are probed.
_MOST_COUNTS = 32


class Counts(NamedTuple):
    """In each row, the `member` sizes that are built add up to `least` or more.

    Columns count each size of each live hub. An upper limit has both signs turned.
    """

    member: Floats
    least: Floats

    @classmethod
    def none(cls, columns: int) -> "Counts":
        return cls(np.empty((0, columns)), np.empty(0))

    def among(self, columns: Flags) -> "Counts":
        return Counts(self.member[:, columns], self.least)

    def with_row(self, member: Floats, least: float) -> "Counts":
        return Counts(np.vstack([self.member, member]), np.append(self.least, least))


def counts_in_doubt(distance: Floats, built: Floats) -> Floats:
    """Counts × columns, of 0 and 1: some sizes and up, in some region. `built` is hubs × sizes."""
    seeds = np.flatnonzero(built.sum(axis=1) >= _LEAST_OPENNESS)
    if len(seeds) == 0:
        return np.empty((0, built.size))
    regions = _clusters(distance[np.ix_(seeds, seeds)])[:, distance[:, seeds].argmin(axis=1)]
    from_step = np.triu(np.ones((built.shape[1],) * 2))
    members = (regions[:, None, :, None] * from_step[:, None]).reshape(-1, built.size)
    count = members @ built.ravel()
    doubt = np.minimum(count % 1, 1 - count % 1)
    # Counts that differ only in what is not in doubt are one question. The widest asks it best.
    is_split = (built.ravel() > _LEAST_OPENNESS) & (built.ravel() < 1 - _LEAST_OPENNESS)
    widest = {
        members[r, is_split].tobytes(): r
        for r in np.argsort(members.sum(axis=1), kind="stable")
        if doubt[r] >= _LEAST_DOUBT
    }
    return members[sorted(widest.values(), key=lambda r: -doubt[r])[:_MOST_COUNTS]]


def _clusters(distance: Floats) -> Flags:
    """Each node alone, and each cluster that joining the two nearest on average makes."""
    size = len(distance)
    between, current = (
        distance + distance.T + np.diag(np.full(size, np.inf)),
        np.eye(size, dtype=bool),
    )
    clusters = list(current.copy())
    for _ in range(size - 1):
        a, b = divmod(int(between.argmin()), size)
        mean = np.average(between[[a, b]], axis=0, weights=current[[a, b]].sum(axis=1))
        between[a] = between[:, a] = mean
        between[b] = between[:, b] = np.inf
        current[a] |= current[b]
        clusters.append(current[a].copy())
    return np.array(clusters)
