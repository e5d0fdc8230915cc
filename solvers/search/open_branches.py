"""The branches that wait to be searched."""

import heapq
import itertools
import math
from dataclasses import dataclass, replace

from solvers.arrays import Flags
from solvers.search.model import Relaxation

# Past this much waiting state the search goes depth first, which needs little more.
_MEMORY_BUDGET = 256 * 2**20


@dataclass
class Branch:
    """A part of the search space. `forced` marks the live hubs that all its networks open.

    They have from `minimum` to `maximum` hubs.
    """

    relaxation: Relaxation
    forced: Flags
    bound: float
    minimum: int
    maximum: int

    def restrict(self, keep: Flags, forced: Flags) -> bool:
        """Narrow the branch. False if no network is left in it."""
        if (forced & ~keep).any() or not self.relaxation.restrict(keep, forced):
            return False
        self.forced = forced[keep]
        return True

    def copy(self) -> "Branch":
        return replace(self, relaxation=self.relaxation.copy())


class OpenBranches:
    """Hands out the branch of least bound, so that the global bound keeps rising."""

    def __init__(self) -> None:
        self._by_bound: list[tuple[float, int, Branch]] = []
        self._dive: list[Branch] = []
        self._arrival = itertools.count()
        self._bytes = 0

    def __bool__(self) -> bool:
        return bool(self._by_bound or self._dive)

    @property
    def bound(self) -> float:
        """The least bound of the waiting branches."""
        least = self._by_bound[0][0] if self._by_bound else math.inf
        return min([least, *(branch.bound for branch in self._dive)])

    def push(self, branch: Branch) -> None:
        self._bytes += branch.relaxation.nbytes
        if self._dive or self._bytes > _MEMORY_BUDGET:
            self._dive.append(branch)
        else:
            heapq.heappush(self._by_bound, (branch.bound, -next(self._arrival), branch))

    def pop(self) -> Branch:
        branch = self._dive.pop() if self._dive else heapq.heappop(self._by_bound)[-1]
        self._bytes -= branch.relaxation.nbytes
        return branch
