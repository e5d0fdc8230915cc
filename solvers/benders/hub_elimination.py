"""The two tests that rule out hubs: section 4.2 of Taherkhani, Alumur and Hosseini.

Both bound the master with some hub open. The master's first columns are the hubs.
"""

import math
from dataclasses import replace

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.benders.decomposition import MasterSolver
from solvers.benders.linear_relaxation import LinearRelaxation
from solvers.formulations.added_rows import Cuts, with_cuts
from solvers.formulations.program import Program

# The share of the hubs that the second test suspects, and the groups that it tries them in.
_SUSPECTED_SHARE, _GROUPS = 0.75, 6


class HubElimination:
    """Keeps the suspects from one iteration to the next. `dearness` ranks the first of them."""

    def __init__(self, dearness: Floats) -> None:
        self._dearness, self._has_begun = dearness, False
        self._suspects = np.empty(0, np.int64)

    def needless_hubs(
        self, program: Program, target: float, solve: MasterSolver, hubs: Indices, times: Indices
    ) -> Indices:
        """`hubs` were open in the last solution, and each candidate in `times` of them so far."""
        count = len(times)
        was_free = program.lower[:count] < program.upper[:count]
        is_free = was_free & (_bounds_if_open(program, count) < target)
        if len(self._suspects) == 0:
            self._suspect(is_free, times)
        suspects = self._suspects[is_free[self._suspects] & ~np.isin(self._suspects, hubs)]
        self._suspects = suspects
        for group in np.array_split(suspects, min(_GROUPS, len(suspects))) if len(suspects) else []:
            upper = program.upper.copy()
            upper[:count][was_free & ~is_free] = 0
            one_is_open = Cuts.of(np.ones(1), (group, 1.0))
            bound, values, _ = solve(with_cuts(replace(program, upper=upper), [one_is_open]))
            if bound >= target:
                is_free[group] = False
            cleared = ~is_free if values is None else ~is_free | (values[:count] > 0.5)
            self._suspects = self._suspects[~cleared[self._suspects]]
        return np.flatnonzero(was_free & ~is_free)

    def _suspect(self, is_free: Flags, times: Indices) -> None:
        """At first the hubs that are dearest for their capacity, and later the least opened."""
        order = np.lexsort((-self._dearness, times * self._has_begun))
        order, self._has_begun = order[is_free[order]], True
        self._suspects = order[: math.ceil(_SUSPECTED_SHARE * len(order))]


def _bounds_if_open(program: Program, count: int) -> Floats:
    """The relaxation's bound with each of the hubs open."""
    if (bound := LinearRelaxation(program).bound(np.arange(count))) is None:
        return np.full(count, -np.inf)
    least = np.minimum(bound.slope * program.lower[:count], bound.slope * program.upper[:count])
    bounds: Floats = bound.constant + least.sum() - least + bound.slope
    return bounds
