"""Once hubs and sizes are decided, scenarios fall apart, and each gets a search of its own."""

import math
from collections import deque
from collections.abc import Callable

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.problem import Problem
from solvers.search.model import Design, Leaf
from solvers.single_allocation.evaluation import Evaluator

# The first few branches close most of a scenario's gap, and one may take very many. So all get a
# short search before any gets a longer one.
_MORE_BRANCHES = 16


class ScenarioSearches:
    """`bounds` are on each scenario's weighted transport cost.

    `search` takes a scenario, the hubs, a cost to beat and a number of branches.
    """

    def __init__(
        self,
        problem: Problem,
        evaluator: Evaluator,
        search: Callable[[Problem, Indices, float, float], Leaf],
        hubs: Indices,
        steps: Indices,
        bounds: Floats,
    ) -> None:
        problem = problem.in_sizes(hubs, steps)
        self._futures, self._evaluator, self._search = problem.futures, evaluator, search
        self._hubs = hubs
        self._bounds = bounds + evaluator.weights * problem.fixed_cost[hubs].sum()
        self._found: dict[int, Design] = {}
        self._waiting = deque((s, 1) for s in range(len(bounds)))

    def advance(self, target: float) -> Leaf:
        """Search as far as the other scenarios' bounds leave room, and pause after a long try."""
        bounds, found = self._bounds, self._found
        while self._waiting:
            if bounds.sum() >= target:
                return Leaf(Design(math.inf, self._hubs), target)
            s, branches = self._waiting.popleft()
            chance, future = self._futures[s]
            cutoff = (target - bounds.sum() + bounds[s]) / chance if chance else math.inf
            cutoff = min(cutoff, found[s].cost) if s in found else cutoff
            leaf = self._search(future, self._hubs, cutoff, branches)
            bounds[s] = max(bounds[s], chance * leaf.bound)
            if leaf.design.allocation is not None:
                found[s] = leaf.design
            if leaf.is_final and s not in found:
                return Leaf(Design(math.inf, self._hubs), target)
            # A scenario of probability 0 only has to fit.
            if not leaf.is_final and (chance > 0 or s not in found):
                self._waiting.append((s, branches * _MORE_BRANCHES))
                if branches > 1:
                    break
        return Leaf(self._design(), float(bounds.sum()), is_final=not self._waiting)

    def _design(self) -> Design:
        if len(self._found) < len(self._futures):
            return Design(math.inf, self._hubs)
        allocations = np.array([self._found[s].allocation for s in range(len(self._found))])
        return self._evaluator.exactly(self._hubs, np.searchsorted(self._hubs, allocations))
