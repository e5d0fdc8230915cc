"""Hub sets on which one allocation must fit several scenarios, and only just does.

The bound sees one mix of the scenarios at a time, so its tree is huge. SCIP's cuts see them all.
"""

import math
from collections import Counter

from solvers.allowed_hub_sets import rules_of
from solvers.arrays import Indices
from solvers.formulations.size_limits import too_large
from solvers.problem import Problem
from solvers.search.model import Design, Leaf
from solvers.search.monitor import Monitor

# SCIP is slow on large networks, so there the tree gets more rounds before it gives way.
_ROUNDS_PER_NODE = 6


class MipFallback:
    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self._problem, self._monitor = problem, monitor
        self._rounds: Counter[bytes] = Counter()
        self._leaves: dict[bytes, Leaf | None] = {}

    def leaf(self, hubs: Indices, target: float) -> Leaf | None:
        """Count a round on these hubs. After too many, this settles all branches that have them."""
        key = hubs.tobytes()
        self._rounds[key] += 1
        if self._rounds[key] == max(1, _ROUNDS_PER_NODE * self._problem.size):
            self._leaves[key] = self._by_scip(hubs, target)
        return self._leaves.get(key)

    def _by_scip(self, hubs: Indices, target: float) -> Leaf | None:
        from solvers.formulations.running import run_formulation

        problem = self._problem.on_hubs(hubs.tolist())
        if too_large(problem, "mip") is not None:
            return None
        part = self._monitor.for_part(problem, target)
        try:
            run_formulation(problem, rules_of(problem), part, "mip", seed=0)
        finally:
            if part.best is not None:
                self._monitor.offer(part.best)
        if not self._monitor.settles(part.bound):
            return None
        return Leaf(part.best or Design(math.inf, hubs), min(part.bound, part.cost))
