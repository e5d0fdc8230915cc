"""Branching on how many hubs a region has, or how many of some size.

Neighbours stand in for each other, so deciding one hub hardly moves the bound where a region
wants, say, two and a half. Deciding their number does.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats

# A hub that is open this far is a seed of the regions. A count this far from whole is in doubt.
_LEAST_OPENNESS, _LEAST_DOUBT = 0.03, 0.1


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
        return Counts(self.member.compress(columns, axis=1), self.least)

    def decide(self, members: Floats, counts: Floats) -> Flags:
        """For each row of `members`, whether one of these keeps it within its count, or above."""
        outside = np.abs(self.member) @ (1 - members).T
        missing = members.sum(axis=1) - np.abs(self.member) @ members.T
        is_upper, least = self.member.sum(axis=1, keepdims=True) < 0, self.least[:, None]
        is_within, is_above = (missing == 0) & (-least <= counts), (outside == 0) & (least > counts)
        return np.asarray(np.where(is_upper, is_within, is_above).any(axis=0))

    def with_row(self, member: Floats, least: float) -> "Counts":
        return Counts(np.vstack([self.member, member]), np.append(self.least, least))


def counts_in_doubt(distance: Floats, built: Floats) -> Floats:
    """Counts × columns, of 0 and 1: some sizes and up, in some region. `built` is hubs × sizes.

    The most promising come first: those far from whole, in a region far from its neighbours.
    """
    seeds = np.flatnonzero(built.sum(axis=1) >= _LEAST_OPENNESS)
    if len(seeds) == 0:
        return np.empty((0, built.size))
    clusters, remoteness = _clusters(distance[np.ix_(seeds, seeds)])
    regions = clusters[:, distance[:, seeds].argmin(axis=1)]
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
    promise = doubt * remoteness.repeat(built.shape[1])
    return members[sorted(widest.values(), key=lambda r: -promise[r])]


def _clusters(distance: Floats) -> tuple[Flags, Floats]:
    """Each node alone, and each cluster that joining the two nearest on average makes.

    Also how far each is from the cluster that it joins.
    """
    size = len(distance)
    between = distance + distance.T + np.diag(np.full(size, np.inf))
    clusters, remoteness = np.eye(2 * size - 1, size, dtype=bool), np.ones(2 * size - 1)
    number, count = list(range(size)), [1] * size
    for new in range(size, len(clusters)):
        a, b = divmod(int(between.argmin()), size)
        remoteness[number[a]] = remoteness[number[b]] = remoteness[new] = between[a, b]
        mean = (count[a] * between[a] + count[b] * between[b]) / (count[a] + count[b])
        between[a] = between[:, a] = mean
        between[b] = between[:, b] = np.inf
        clusters[new] = clusters[number[a]] | clusters[number[b]]
        number[a], count[a] = new, count[a] + count[b]
    return clusters, remoteness
