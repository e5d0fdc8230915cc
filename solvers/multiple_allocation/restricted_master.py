"""The linear programme that mixes routings so that their loads fit, by the simplex method.

It is tiny and solved thousands of times a second, too often for a library called from Python. Its
answers only steer: the caller takes costs, loads and bounds from the true figures.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import dot, inner_kernel

# A column enters if it saves this share of what its reduced cost was summed from.
_LEAST_SAVING = 1e-13
# Smaller pivots are rounding. A weight may go this far below 0 for the sake of a larger pivot.
_LEAST_PIVOT, _LEEWAY = 1e-9, 1e-13
_MOST_PIVOTS_PER_ROW = 20


class RestrictedMaster(NamedTuple):
    """Minimise Σ cost[j]·weight[j] over weights ≥ 0, with Σ weight[j]·column[j] = (0, …, 0, 1).

    A routing's column is the overload of each hub, as a share of its capacity, and then 1. The
    first columns are each hub's spare room, and the next is a routing that fits. `basis` lists the
    columns in use; `weight` has an entry for each of them, and `dual` for each row.
    """

    cost: Floats
    column: Floats
    basis: Indices
    weight: Floats
    dual: Floats


def master_of_size(hubs: int, columns: int) -> RestrictedMaster:
    rows = hubs + 1
    column = np.zeros((columns, rows))
    column[:rows] = np.eye(rows)
    return RestrictedMaster(
        np.zeros(columns), column, np.arange(rows), np.zeros(rows), np.zeros(rows)
    )


@inner_kernel
def restart(master: RestrictedMaster) -> None:
    """Go back to the first columns."""
    for r in range(len(master.basis)):
        master.basis[r] = r


@inner_kernel
def improve_mix(master: RestrictedMaster, count: int) -> bool:
    """Optimise over the first `count` columns, from the last basis. True if the basis changes."""
    cost, column, basis, weight, dual = master
    rows = len(basis)
    inverse, direction = np.empty((rows, rows)), np.empty(rows)
    pivots = 0
    for pivots in range(_MOST_PIVOTS_PER_ROW * rows):
        if pivots % rows == 0:
            _invert(master, inverse, direction)
        # Costs differ by little, so their common part is taken out before it can round.
        origin = cost[basis[0]]
        for r in range(rows):
            weight[r], dual[r] = inverse[r, rows - 1], 0.0
            origin = cost[basis[r]] if basis[r] >= rows - 1 and weight[r] * rows > 0.5 else origin
        for r in range(rows):
            net = cost[basis[r]] - origin * column[basis[r], rows - 1]
            for i in range(rows):
                dual[i] += net * inverse[r, i]
        entering = _entering(master, count, origin)
        dual[rows - 1] += origin
        if entering < 0:
            break
        for r in range(rows):
            direction[r] = dot(inverse[r], column[entering])
        leaving = _leaving(weight, direction)
        if leaving < 0:
            break
        _pivot(inverse, direction, leaving)
        basis[leaving] = entering
    for r in range(rows):
        weight[r] = inverse[r, rows - 1]
    return pivots > 0


@inner_kernel
def _entering(master: RestrictedMaster, count: int, origin: float) -> int:
    cost, column, basis, _, dual = master
    entering, least = -1, 0.0
    for j in range(count):
        reduced = cost[j] - origin * column[j, len(basis) - 1] - dot(dual, column[j])
        if reduced < least:
            size, is_basic = abs(cost[j]), False
            for i in range(len(basis)):
                size += abs(dual[i] * column[j, i])
                is_basic |= basis[i] == j
            if reduced < -_LEAST_SAVING * size and not is_basic:
                entering, least = j, reduced
    return entering


@inner_kernel
def _leaving(weight: Floats, direction: Floats) -> int:
    """Harris's ratio test: the largest pivot among the weights that reach 0 about first."""
    longest = np.inf
    for r in range(len(weight)):
        if direction[r] > 0:
            longest = min(longest, (max(weight[r], 0.0) + _LEEWAY) / direction[r])
    leaving, largest = -1, _LEAST_PIVOT
    for r in range(len(weight)):
        if direction[r] > largest and weight[r] <= longest * direction[r]:
            leaving, largest = r, direction[r]
    return leaving


@inner_kernel
def _invert(master: RestrictedMaster, inverse: Floats, direction: Floats) -> None:
    """Pivot the basis in afresh, each column on its largest entry. This reorders `basis`."""
    basis, rows = master.basis, len(master.basis)
    listed = basis.copy()
    for r in range(rows):
        basis[r] = -1
        for i in range(rows):
            inverse[r, i] = r == i
    for j in listed:
        row = -1
        for r in range(rows):
            direction[r] = dot(inverse[r], master.column[j])
            if basis[r] < 0 and (row < 0 or abs(direction[r]) > abs(direction[row])):
                row = r
        # Were the basis singular, the weights would be wrong, but they stay finite.
        if direction[row] != 0:
            _pivot(inverse, direction, row)
        basis[row] = j


@inner_kernel
def _pivot(inverse: Floats, direction: Floats, row: int) -> None:
    for i in range(len(direction)):
        inverse[row, i] /= direction[row]
    for r in range(len(direction)):
        factor = 0.0 if r == row else direction[r]
        for i in range(len(direction)):
            inverse[r, i] -= factor * inverse[row, i]
