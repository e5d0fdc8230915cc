"""The best shares of first hubs under a hose with capacities, by generating rows.

By duality, the worst cost is the least Σ bound[i]·λ[i] with λ[o] + λ[t] ≥ the cost of each pair,
and hub k's worst load is the least Σ bound[i]·β[i, k] with β[o, k] + β[t, k] ≥ each pair's share.
Given λ and β, a pair fills its cheapest hubs up to those limits. That works out if

    Σ_k (β[o, k] + β[t, k]) ≥ 1,   and
    λ[o] + λ[t] + Σ_k (τ − cost[k])⁺·(β[o, k] + β[t, k]) ≥ τ   for τ the cost over each hub.

So the programme needs λ and β alone (Merakli and Yaman 2017), and few of these rows bind.

The sums are over the hubs that a pair may use. Where that is not all, no shares may fit, so an
overload is allowed at a high cost. If some is left, it is minimised alone: either that ends it, or
the duals prove that nothing fits.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.linear_programme import add_entries, new_programme, optimise

# The usual cost of a unit is scaled to 1, and the bounds to this total.
_TOTAL_BOUND = 1e3
# HiGHS holds rows to the first. A row is added if it is off by the second, times its size.
_TOLERANCE, _VIOLATION = 1e-10, 3e-10
# What it costs to overload the hubs by all of their capacity, and the share that counts as none.
_OVERLOAD_COST, _NO_OVERLOAD = 100 * _TOTAL_BOUND, 1e-9


class Duals(NamedTuple):
    """As in `HosePrices`, for the listed pairs. They are scaled back into the hose."""

    origin: Indices
    destination: Indices
    demand: Floats
    pair_price: Floats
    room_price: Floats


class HoseProgramme:
    """`cost` is pairs × first hubs. Each pair's nodes, in `ends`, have a positive bound.

    Where shares may not fit, `ceiling` is more than any network costs. Otherwise it is None.
    """

    def __init__(
        self, ends: Indices, cost: Floats, bounds: Floats, capacity: Floats, ceiling: float | None
    ) -> None:
        self._ends, self._ceiling = ends, ceiling
        self._order, self._is_allowed = np.argsort(cost, axis=1), cost < np.inf
        # A hub that a pair may not use gets no entry in its rows, so any finite cost will do.
        cost = np.minimum(cost, cost.max(axis=1, where=self._is_allowed, initial=0)[:, None])
        self._unit = unit = float(cost.min(axis=1).mean()) or float(cost.max()) or 1
        self._scale = _TOTAL_BOUND / bounds.sum()
        self._bounds = bounds * self._scale
        self._cost = cost / unit
        self._sorted_cost = np.take_along_axis(self._cost, self._order, axis=1)
        size, count = len(bounds), len(capacity)
        self._values = np.zeros((size, count + 1))
        # Of each row: its pair, and what multiplies λ and each β.
        self._row_pair, self._row_factor = np.empty(0, np.int64), np.empty((0, count + 1))
        # For each pair: the rows of its hubs by cost, and the last kind, that are not added yet.
        self._is_lacking = np.ones((len(cost), count + 1), bool)
        self._is_lacking[:, :-1] = np.take_along_axis(self._is_allowed, self._order, axis=1)
        self._programme = programme = new_programme(_TOLERANCE)
        columns = np.arange(self._values.size).reshape(size, -1)
        programme.addVars(columns.size, np.zeros(columns.size), np.full(columns.size, np.inf))
        programme.changeColsCost(size, columns[:, 0].astype(np.int32), self._bounds)
        self._held = capacity * self._scale
        rows, part = np.tile(np.arange(count), size), np.outer(self._bounds, 1 / self._held)
        add_entries(programme, -np.ones(count), rows, columns[:, 1:].ravel(), -part.ravel())
        self._overload, self._seeks_fit, self._allows_overload = 0.0, False, ceiling is not None
        if self._allows_overload:
            hub_rows = np.arange(count, dtype=np.int32)
            programme.addCol(_OVERLOAD_COST, 0, np.inf, count, hub_rows, np.ones(count))

    def add_pairs(self, chosen: Flags) -> None:
        """The first rows: all those of some pairs."""
        self._add_rows(*np.nonzero(self._is_lacking & chosen[:, None]))

    def add_violated_rows(self) -> bool:
        """For each node and kind of row, the worst. False if there is none."""
        summed = self._values[self._ends[0]] + self._values[self._ends[1]]
        limit = np.take_along_axis(summed[:, 1:] * self._is_allowed, self._order, axis=1)
        cost = self._sorted_cost
        filled = limit.cumsum(axis=1)
        needed = cost * (1 - filled) + (limit * cost).cumsum(axis=1)
        short = np.column_stack([(needed - summed[:, :1]) / np.maximum(cost, 1), 1 - filled[:, -1]])
        short[~self._is_lacking] = 0
        short[:, :-1] *= not self._seeks_fit
        rank = short[:, :-1].argmax(axis=1)
        chosen = np.zeros(short.shape, bool)
        for kind in (rank, np.full(len(rank), cost.shape[1])):
            amount = short[np.arange(len(kind)), kind]
            pair = self._worst_at_each_node(np.flatnonzero(amount > _VIOLATION), amount)
            chosen[pair, kind[pair]] = True
        self._add_rows(*np.nonzero(chosen))
        return bool(chosen.any())

    def end_overload(self) -> bool:
        """With no row violated: go on to minimise the overload, or then the cost. False if done."""
        has_overload = self._overload > _NO_OVERLOAD
        if not self._allows_overload or has_overload == self._seeks_fit:
            return False
        self._seeks_fit = self._allows_overload = has_overload
        size, width = self._values.shape
        prices = np.arange(size, dtype=np.int32) * width
        self._programme.changeColsCost(size, prices, self._bounds * (not self._seeks_fit))
        if not self._seeks_fit:
            self._programme.changeColBounds(self._values.size, self._overload, self._overload)
        return True

    def solve(self, should_stop: Callable[[], bool]) -> Duals | None:
        if (solved := optimise(self._programme, should_stop)) is None:
            return None
        values, overload = np.split(solved[0].clip(min=0), [self._values.size])
        self._values, self._overload = values.reshape(self._values.shape), float(overload.sum())
        count = len(self._held)
        dual = solved[1].clip(min=0)
        room_price, binding = dual[:count] / self._held, np.flatnonzero(dual[count:])
        pair, place = np.unique(self._row_pair[binding], return_inverse=True)
        price = np.zeros((len(pair), count + 1))
        np.add.at(price, place, dual[count:][binding, None] * self._row_factor[binding])
        used = np.zeros(self._values.shape)
        allowed = np.outer(self._bounds, np.append(1, room_price))
        for end in self._ends[:, pair]:
            np.add.at(used, end, price)
        shrink = np.divide(allowed, used, out=np.ones_like(used), where=used > allowed)
        price *= shrink[self._ends[:, pair]].min(axis=0) / self._scale
        (origin, destination), unit = self._ends.take(pair, axis=1), self._unit
        if self._seeks_fit and self._ceiling is not None:
            # Without demand the bound is linear in the prices. At this scale it shows any overload.
            price[:, 0] = 0
            unit = 10 * self._ceiling / _NO_OVERLOAD * self._scale / _OVERLOAD_COST
        return Duals(
            origin, destination, price[:, 0].copy(), price[:, 1:] * unit, room_price * unit
        )

    def shares(self) -> Floats:
        """Pairs × first hubs, at the last solution. They may add up to less than 1."""
        limit = self._values[self._ends[0], 1:] + self._values[self._ends[1], 1:]
        limit *= self._is_allowed
        filled = np.take_along_axis(limit, self._order, axis=1).cumsum(axis=1).clip(max=1)
        share = np.empty_like(limit)
        np.put_along_axis(share, self._order, np.diff(filled, axis=1, prepend=0), axis=1)
        return share

    def _worst_at_each_node(self, pairs: Indices, amount: Floats) -> Indices:
        """A pair matters as far as its smaller bound lets demand flow."""
        weight = amount[pairs] * self._bounds[self._ends[:, pairs]].min(axis=0)
        pairs = pairs[np.argsort(-weight, kind="stable")]
        firsts = [np.unique(end, return_index=True)[1] for end in self._ends[:, pairs]]
        return pairs[np.concatenate(firsts)]

    def _add_rows(self, pair: Indices, kind: Indices) -> None:
        self._is_lacking[pair, kind] = False
        width = self._values.shape[1]
        is_cost = kind < width - 1
        level = self._sorted_cost[pair, kind * is_cost]
        factor = np.column_stack(
            [np.ones(len(pair)), (level[:, None] - self._cost[pair]).clip(min=0)]
        )
        # Rows over forbidden links would dwarf the others.
        factor /= np.maximum(level, 1)[:, None]
        factor[~is_cost] = np.arange(width) > 0
        factor[:, 1:] *= self._is_allowed[pair]
        row, place = np.nonzero(factor)
        columns = self._ends[:, pair[row]] * width + place
        lower = np.where(is_cost, np.minimum(level, 1), 1)
        add_entries(
            self._programme, lower, np.tile(row, 2), columns.ravel(), np.tile(factor[row, place], 2)
        )
        self._row_pair = np.append(self._row_pair, pair)
        self._row_factor = np.concatenate([self._row_factor, factor])
