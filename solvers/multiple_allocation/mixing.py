"""The linear programme that mixes routings so that their loads fit."""

import numpy as np

from solvers.arrays import Floats
from solvers.linear_programme import add_rows, new_programme, optimise

# HiGHS's tolerances are absolute, so the bound is scaled to this size, and anew once it is far off.
_BOUND_SIZE, _RESCALE_AT = 1e3, 1e4
# HiGHS fails on routings that take forbidden links, so it sees their costs capped.
_FIRST_CAP, _CAP_GROWTH = 1e6, 30.0


class MixingProblem:
    """Its answers only steer: the caller takes costs, loads and bounds from the true figures."""

    def __init__(self, capacity: Floats, bound: float, some_cost: float) -> None:
        self._load_unit = np.where(capacity > 0, capacity, 1.0)
        self._some_cost = some_cost
        self._restart(bound, _FIRST_CAP)

    def solve(
        self, costs: list[float], loads: list[Floats], bound: float
    ) -> tuple[Floats, Floats] | None:
        """The weight of each routing, and the price of each hub's room. The lists may only grow."""
        if bound - self._origin > _RESCALE_AT * self._unit:
            self._restart(bound, _FIRST_CAP)
        rows = np.arange(len(self._load_unit) + 1, dtype=np.int32)
        for j in range(self._programme.getNumCol(), len(costs)):
            cost = min((costs[j] - self._origin) / self._unit, self._cap)
            entries = np.append(loads[j] / self._load_unit, 1.0)
            self._programme.addCol(cost, 0, np.inf, len(rows), rows, entries)
        if (solved := optimise(self._programme)) is None:
            return None
        weight, price = solved[0].clip(min=0), (-solved[1][:-1]).clip(min=0)
        return weight / weight.sum(), price * self._unit / self._load_unit

    def lift_cap(self, costs: list[float], weight: Floats) -> bool:
        """Show more of the true costs, if the mix needs a routing whose cost is capped."""
        dearest = max(costs[j] for j in np.flatnonzero(weight))
        if dearest - self._origin <= self._cap * self._unit:
            return False
        self._restart(self._origin, self._cap * _CAP_GROWTH)
        return True

    def _restart(self, origin: float, cap: float) -> None:
        """Each load is at most 1, in units of its hub's capacity, and the weights add up to 1."""
        self._origin, self._cap = origin, cap
        self._unit = (abs(origin) or abs(self._some_cost) or 1.0) / _BOUND_SIZE
        self._programme = new_programme(tolerance=1e-10)
        lower = np.append(np.full(len(self._load_unit), -np.inf), 1.0)
        add_rows(self._programme, lower, np.zeros((len(lower), 0)), np.ones(len(lower)))
