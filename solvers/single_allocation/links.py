"""The distances between live hubs, and the shortest paths over them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import kernel, lesser

# Array entries to work through between two checks for a stop: some tens of milliseconds.
WORK_PER_CALL = 50_000_000


class Links(NamedTuple):
    """Live hubs × live hubs. `path` obeys the triangle inequality and never exceeds `direct`.

    The reverse tables are the transposes, kept so that kernels read along rows.
    """

    direct: Floats
    direct_reverse: Floats
    path: Floats
    path_reverse: Floats

    def among(self, keep: Flags) -> "Links":
        """The same tables for fewer hubs. Paths may now run through dropped hubs."""
        return Links(*(table[keep].compress(keep, axis=1) for table in self))


def links_between(distance: Floats, hubs: Indices, check_stop: Callable[[], None]) -> Links:
    direct = distance[np.ix_(hubs, hubs)]
    path = direct.copy()
    stride = max(1, WORK_PER_CALL // path.size)
    for first in range(0, len(hubs), stride):
        check_stop()
        _shorten_paths(path, first, min(first + stride, len(hubs)))
    return Links(direct, direct.T.copy(), path, path.T.copy())


@kernel
def _shorten_paths(path: Floats, first: int, last: int) -> None:
    """Floyd-Warshall, for the intermediate hubs from `first` to before `last`."""
    size = len(path)
    for via in range(first, last):
        onward = path[via].copy()
        for k in range(size):
            to_via = path[k, via]
            for m in range(size):
                path[k, m] = lesser(path[k, m], to_via + onward[m])
