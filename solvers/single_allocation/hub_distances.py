"""The distances between live hubs, as costs of a transfer, and the shortest paths over them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import WORK_PER_CALL, kernel, lesser

# Lower, and the bound is too weak to keep off forbidden links; higher, and cuts get noisy.
_CEILING_OVER_LONGEST_PATH = 1.5


class HubDistances(NamedTuple):
    """Live hubs × live hubs. `path` obeys the triangle inequality and never exceeds `direct`.

    The reverse tables are the transposes, kept so that kernels read along rows.
    """

    direct: Floats
    direct_reverse: Floats
    path: Floats
    path_reverse: Floats

    def among(self, keep: Flags) -> "HubDistances":
        """The same tables for fewer hubs. Paths may now run through dropped hubs."""
        return HubDistances(*(table[keep].compress(keep, axis=1) for table in self))

    def tamed(self, forced: Flags) -> "HubDistances":
        """The same tables with huge distances lowered, except between forced hubs.

        Users forbid a link by a huge distance. A trace of share on it would swamp a cut, and a cut
        for lower distances holds for the true ones too.
        """
        ceiling = _CEILING_OVER_LONGEST_PATH * self.path.max()
        if self.direct.max() <= ceiling:
            return self
        direct = np.where(np.outer(forced, forced), self.direct, self.direct.clip(max=ceiling))
        return self._replace(direct=direct, direct_reverse=direct.T.copy())


def links_between(distance: Floats, hubs: Indices, check_stop: Callable[[], None]) -> HubDistances:
    direct = distance[np.ix_(hubs, hubs)]
    path = direct.copy()
    stride = max(1, WORK_PER_CALL // path.size)
    for first in range(0, len(hubs), stride):
        check_stop()
        _shorten_paths(path, first, min(first + stride, len(hubs)))
    return HubDistances(direct, direct.T.copy(), path, path.T.copy())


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
