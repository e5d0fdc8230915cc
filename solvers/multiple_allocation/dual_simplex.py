"""Small dense linear programmes, by the dual simplex method on a full tableau.

A library for sparse programmes takes ten times as long on these, and far longer to try a branch.
The answers only steer: the caller works out its bound from the multipliers, whatever they are.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import WORK_PER_CALL, inner_kernel, kernel

# For limits, reduced costs and pivots alike. The caller's costs are of about a thousand.
_TOLERANCE = 1e-9
# A remembered basis gives way where it would take a smaller pivot.
_LEAST_FIRST_PIVOT = 1e-6
# A solve that takes more pivots than this for each row and column is going round in circles.
_PIVOTS_PER_LINE = 5
# A trial ends after so many pivots. They have then shown most of its gain.
_TRIAL_PIVOTS = 25


class Tableau(NamedTuple):
    """Variables are the columns, then the rows' sums, then that of a row on trial.

    Each has two limits. So any basis is dual feasible, with each `nonbasic` variable at the limit
    that its reduced cost favours. `entries` gives the `basic` variables in terms of the others, and
    its last row is the cost.
    """

    entries: Floats
    basic: Indices
    nonbasic: Indices
    lower: Floats
    upper: Floats
    value: Floats


class _Trials(NamedTuple):
    """`costs[r]` takes the cost with Σ members[r]·x at most `counts[r]`, and above it.

    `members` has the first columns only.
    """

    scratch: Tableau
    members: Floats
    counts: Floats
    costs: Floats
    pivots: int = _TRIAL_PIVOTS


class DenseProgramme:
    """Minimise cost·x for  lower ≤ x ≤ upper  and  matrix·x ≥ least.  All of these are finite.

    It starts from the variables that `were_basic`, columns first, and ends once the cost is known
    to pass `cutoff`. `multiplier` is then for each row, and `solution` is None unless optimal.
    """

    def __init__(
        self,
        cost: Floats,
        limits: tuple[Floats, Floats],
        matrix: Floats,
        least: Floats,
        were_basic: Flags,
        cutoff: float,
    ) -> None:
        (rows, columns), self._cutoff = matrix.shape, cutoff
        scale = np.abs(matrix).max(axis=1, initial=0)
        scale[scale == 0] = 1
        entries = np.vstack([matrix / scale[:, None], np.zeros(columns), cost])
        # No row reaches this limit.
        most = np.maximum(entries[:rows].clip(min=0) @ limits[1], least / scale) + 1
        self._tableau = tableau = Tableau(
            entries,
            np.arange(columns, columns + rows + 1),
            np.arange(columns),
            np.concatenate([limits[0], least / scale, [-1.0]]),
            np.concatenate([limits[1], most, [1.0]]),
            np.concatenate([limits[0], least / scale, [0.0]]),
        )
        multiplier = np.zeros(len(tableau.value))
        pivots = min(_PIVOTS_PER_LINE * (rows + columns), 10 * WORK_PER_CALL // entries.size)
        no_trials = _Trials(tableau, np.empty((0, 0)), np.empty(0), np.empty((0, 2)))
        self._cost, is_optimal = _solve(tableau, were_basic, cutoff, pivots, multiplier, no_trials)
        self.multiplier: Floats = (
            np.nan_to_num(multiplier[columns:-1], posinf=0).clip(min=0) / scale
        )
        self.solution = tableau.value[:columns] if is_optimal else None
        self.is_basic = np.zeros(columns + rows, bool)
        self.is_basic[tableau.basic[:-1]] = True

    def gains(self, members: Floats, counts: Floats) -> Floats:
        """Rows × 2: about what the cost gains with a row's sum at most its count, and above it.

        On a large programme it tries only the first rows.
        """
        most = max(1, 5 * WORK_PER_CALL // (_TRIAL_PIVOTS * self._tableau.entries.size))
        members, counts = members[:most], counts[:most]
        costs = np.full((len(counts), 2), self._cost)
        if self.solution is not None:
            tableau, none = self._tableau, np.zeros_like(self.is_basic)
            trials = _Trials(Tableau._make(map(np.empty_like, tableau)), members, counts, costs)
            _solve(tableau, none, self._cutoff, 0, np.empty_like(tableau.value), trials)
        return np.asarray(costs - self._cost).clip(min=0)


@kernel
def _solve(
    tableau: Tableau,
    were_basic: Flags,
    cutoff: float,
    pivots: int,
    multiplier: Floats,
    trials: _Trials,
) -> tuple[float, bool]:
    entries, basic = tableau[:2]
    columns = entries.shape[1]
    for j in range(columns):
        row, largest = -1, _LEAST_FIRST_PIVOT
        for i in range(len(basic) - 1 if were_basic[j] else 0):
            if basic[i] >= columns and not were_basic[basic[i]] and abs(entries[i, j]) > largest:
                row, largest = i, abs(entries[i, j])
        if row >= 0:
            _exchange(tableau, row, j)
    outcome = _improve(tableau, cutoff, pivots, multiplier)
    _try_rows(tableau, trials, cutoff)
    return outcome


@inner_kernel
def _try_rows(tableau: Tableau, trials: _Trials, cutoff: float) -> None:
    trial, members, counts, costs, _ = trials
    (lines, columns), multiplier = tableau.entries.shape, np.empty(len(tableau.value))
    for r in range(len(counts)):
        for side in range(2):
            for v in range(len(trial.value)):
                trial.lower[v], trial.upper[v] = tableau.lower[v], tableau.upper[v]
                trial.value[v] = tableau.value[v]
            for j in range(columns):
                v = trial.nonbasic[j] = tableau.nonbasic[j]
                trial.entries[lines - 1, j] = tableau.entries[lines - 1, j]
                trial.entries[lines - 2, j] = members[r, v] if v < members.shape[1] else 0.0
            for i in range(lines - 2):
                v = trial.basic[i] = tableau.basic[i]
                part = members[r, v] if v < members.shape[1] else 0.0
                for j in range(columns):
                    trial.entries[i, j] = tableau.entries[i, j]
                    trial.entries[lines - 2, j] += part * tableau.entries[i, j]
            trial.basic[-1] = tableau.basic[-1]
            trial.lower[-1] = counts[r] + 1 if side else -1.0
            trial.upper[-1] = columns + 1.0 if side else counts[r]
            costs[r, side] = _improve(trial, cutoff, trials.pivots, multiplier)[0]


@inner_kernel
def _improve(
    tableau: Tableau, cutoff: float, pivots: int, multiplier: Floats
) -> tuple[float, bool]:
    """Returns the bound of the last basis, and whether that is optimal."""
    entries, basic, nonbasic, lower, upper, value = tableau
    reduced, point = entries[-1], np.empty(len(nonbasic))
    ratio, cost, row = np.empty(len(nonbasic)), 0.0, 0
    for turn in range(pivots + 1):
        cost = 0.0
        for j, v in enumerate(nonbasic):
            if abs(reduced[j]) > 2 * _TOLERANCE:
                value[v] = lower[v] if reduced[j] > 0 else upper[v]
            point[j], multiplier[v] = value[v], reduced[j]
            cost += reduced[j] * value[v]
        row, excess = _most_violated(tableau, point, multiplier)
        if row < 0 or cost >= cutoff or turn == pivots:
            break

        # The cost rises at the rate `slope`, less that of each variable that changes its limit.
        sign, slope = (1.0 if excess < 0 else -1.0), abs(excess)
        for j, v in enumerate(nonbasic):
            help_by = sign * entries[row, j] * (1 if point[j] == lower[v] else -1)
            can_help = help_by > _TOLERANCE and upper[v] > lower[v]
            ratio[j] = (abs(reduced[j]) + _TOLERANCE) / help_by if can_help else np.inf
        column, step = -1, 0.0
        while slope > _TOLERANCE:
            column, least = -1, np.inf
            for j in range(len(ratio)):
                if ratio[j] < least:
                    column, least = j, ratio[j]
            if column < 0:
                break
            v, step, ratio[column] = nonbasic[column], least, np.inf
            slope -= abs(entries[row, column]) * (upper[v] - lower[v])
            value[v] = upper[v] if point[column] == lower[v] else lower[v]
        if column < 0:
            # The row cannot be met, so its multiplier lifts the bound as far as is wanted.
            step += (cutoff - cost) / slope
            for j, v in enumerate(nonbasic):
                multiplier[v] -= sign * step * entries[row, j]
            multiplier[basic[row]] = sign * step
            return cutoff, False
        value[basic[row]] = lower[basic[row]] if excess < 0 else upper[basic[row]]
        _exchange(tableau, row, column)
    return cost, row < 0


@inner_kernel
def _most_violated(tableau: Tableau, point: Floats, multiplier: Floats) -> tuple[int, float]:
    """Work out the basic variables. Returns the row that is farthest off, or -1, and by what."""
    entries, basic, _, lower, upper, value = tableau
    row, its_excess, farthest = -1, 0.0, 0.0
    for i, v in enumerate(basic):
        total, norm = 0.0, 1.0
        for j in range(len(point)):
            total += entries[i, j] * point[j]
            norm += entries[i, j] * entries[i, j]
        value[v], multiplier[v] = total, 0.0
        excess = total - min(max(total, lower[v]), upper[v])
        if abs(excess) > _TOLERANCE and excess * excess > farthest * norm:
            row, its_excess, farthest = i, excess, excess * excess / norm
    return row, its_excess


@inner_kernel
def _exchange(tableau: Tableau, row: int, column: int) -> None:
    entries, basic, nonbasic = tableau[:3]
    inverse, pivot_row = 1 / entries[row, column], entries[row]
    pivot_row[column] = -1.0
    for j in range(len(pivot_row)):
        pivot_row[j] *= -inverse
    for i in range(len(entries)):
        factor = entries[i, column]
        if i != row and factor != 0:
            entries[i, column] = 0.0
            for j in range(len(pivot_row)):
                entries[i, j] += factor * pivot_row[j]
    basic[row], nonbasic[column] = nonbasic[column], basic[row]
