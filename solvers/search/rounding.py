"""Whole hubs from partly open ones.

A relaxation often spreads one hub over several neighbours, none of which is even half open.
"""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import kernel

# A hub that is open less than this is left as it is. Nor are more than so many gathered.
_LEAST_OPENNESS, _MOST_HUBS = 0.01, 200


def gathered(
    distance: Floats, hubs: Indices, openness: Floats, random: np.random.Generator | None = None
) -> Floats:
    """The same openness in all, with at most one of the hubs that count left partly open.

    Of the two nearest that are partly open, one takes all that it can of the other, again and
    again. That is the more open one, or at `random` with odds that go by their openness.
    """
    listed = np.argsort(-openness, kind="stable")[:_MOST_HUBS]
    listed = listed[openness[listed] >= _LEAST_OPENNESS]
    luck = np.full(len(listed), 0.5) if random is None else random.random(len(listed))
    part, whole = openness[listed], openness.copy()
    _gather(distance, hubs[listed], luck, part)
    whole[listed] = part
    return whole


@kernel
def _gather(distance: Floats, hubs: Indices, luck: Floats, openness: Floats) -> None:
    for chance in luck:
        taker, giver, shortest = -1, -1, np.inf
        for a in range(len(hubs)):
            for b in range(a if 0 < openness[a] < 1 else 0):
                if 0 < openness[b] < 1 and distance[hubs[a], hubs[b]] < shortest:
                    taker, giver, shortest = a, b, distance[hubs[a], hubs[b]]
        if taker < 0:
            return
        both = openness[taker] + openness[giver]
        if openness[taker] < chance * both:
            taker, giver = giver, taker
        openness[taker], openness[giver] = min(both, 1.0), max(both - 1, 0.0)
