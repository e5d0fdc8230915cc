"""The choice of a size for each hub, and the room that it gives."""

import numpy as np

from solvers.allowed_hub_sets import CAPACITY_SLACK
from solvers.arrays import Floats, Indices
from solvers.formulations.program import SMALLEST_ENTRY, ProgramBuilder
from solvers.problem import Problem


class HubSizes:
    """u[k, s] = 1 builds hub k in step s > 0 of its sizes, at that step's surcharge.

        Σ_s u[k, s] ≤ y[k]        room[k] = capacity[k, 0] · y[k] + Σ_s gain[k, s] · u[k, s]

    The gain is what the step holds beyond the first. Without sizes there is one step, and no u.
    """

    _columns: Indices

    def __init__(self, problem: Problem, candidates: Indices) -> None:
        self._table, self._candidates = problem.sizes, candidates
        surcharge = np.zeros((0, 1)) if self._table is None else self._table.surcharge[candidates]
        self._hub, upgrade = np.nonzero(surcharge[:, 1:] < np.inf)
        self._step = upgrade + 1
        self._surcharge = surcharge[self._hub, self._step]

    @property
    def count(self) -> int:
        """The number of columns."""
        return len(self._hub)

    def add_columns(self, builder: ProgramBuilder, is_open: Indices) -> int:
        """Returns the most that they add up to."""
        self._columns = builder.add_binaries(self._surcharge)
        hubs, row = np.unique(self._hub, return_inverse=True)
        only_if_open = builder.add_rows(len(hubs), upper=0)
        builder.add_entries(only_if_open[row], self._columns)
        builder.add_entries(only_if_open, is_open[hubs], -1)
        return len(hubs)

    def add_room(
        self, builder: ProgramBuilder, rows: Indices, hubs: Indices, room: Floats
    ) -> Floats:
        """Take the gains off a row for each of these hubs. `room` is hubs × steps, in its units.

        Returns the room of each first step, which the caller takes off for y[k].
        """
        column, position = np.nonzero(self._hub[:, None] == hubs)
        gain = room[position, self._step[column]] - room[position, 0]
        builder.add_entries(rows[position], self._columns[column], -_rounded_up(gain))
        return _rounded_up(room[:, 0])

    def columns_above(self, hub: int, step: int) -> Indices:
        columns: Indices = self._columns[(self._hub == hub) & (self._step > step)]
        return columns

    def chosen(self, values: Floats) -> Indices:
        """The step of each candidate in a solution."""
        steps, is_chosen = np.zeros(len(self._candidates), np.int64), values[self._columns] > 0.5
        steps[self._hub[is_chosen]] = self._step[is_chosen]
        return steps

    def cheapest(self, positions: Indices, load: Floats) -> Indices | None:
        """The steps that hold the loads of these candidates. None without sizes."""
        if self._table is None:
            return None
        needed = load[positions] / (1 + CAPACITY_SLACK)
        return self._table.steps_for(self._candidates[positions], needed)


def _rounded_up(room: Floats) -> Floats:
    return np.where(room > 0, np.maximum(room, SMALLEST_ENTRY), 0)
