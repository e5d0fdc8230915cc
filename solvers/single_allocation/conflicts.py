"""Assignments of two nodes that together would break a promise, as rows with a price.

Take hubs S for node i and hubs T for node j such that every choice from both is late. Then at most
one of the two nodes is in its set. Charge each node half a price in its set, and pay it half a
price outside: no network that keeps the promise pays more than 0, so the bound stays valid.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import hot_kernel, inner_kernel, kernel
from solvers.legs import Legs
from solvers.single_allocation.node_groups import Groups
from solvers.single_allocation.pair_costs import PairCosts, overdue

# Two shares must pass 1 by this much to be worth a row.
_LEAST_EXCESS = 0.01
# New rows in a round for one node. More would pull it the same way, and overshoot.
_MOST_PER_NODE = 6
# A row's price moves this much faster than that of the lighter of its nodes.
_ROW_WEIGHT = 2.0


class Conflicts(NamedTuple):
    """Row r has the two nodes `column[r]`. `sign[r, end, k]` is ½ in that end's set, and else -½.

    Its `price` moves in proportion to its `weight`.
    """

    column: Indices
    sign: Floats
    price: Floats
    weight: Floats

    @classmethod
    def none(cls, hub_total: int) -> "Conflicts":
        return cls(
            np.empty((0, 2), np.int64), np.empty((0, 2, hub_total)), np.empty(0), np.empty(0)
        )

    def among(self, keep: Flags) -> "Conflicts":
        return self._replace(sign=self.sign.compress(keep, axis=2))

    def copy(self) -> "Conflicts":
        return self._replace(price=self.price.copy(), weight=self.weight.copy())

    def renewed(self, new: list["Conflicts"]) -> "Conflicts":
        """The rows that have a price, and then those of the new ones that differ from them."""
        joined = Conflicts._make(map(np.concatenate, zip(self, *new, strict=True)))
        first: dict[bytes, int] = {}
        for r in np.flatnonzero(
            (joined.price > 0) | (np.arange(len(joined.price)) >= len(self.price))
        ):
            first.setdefault(joined.column[r].tobytes() + joined.sign[r].tobytes(), int(r))
        return Conflicts._make(part[list(first.values())] for part in joined)

    def weigh(self, traffic: Floats, node_price: Floats) -> Floats:
        """Set the rows' weights, and return the nodes'. `traffic` has a mean of about 1.

        A small town can force a hub to move, so its prices must grow far beyond its traffic.
        """
        usual = np.abs(node_price).mean() or 1.0
        priced = np.bincount(self.column.ravel(), self.price.repeat(2), len(traffic))
        weight: Floats = traffic + priced / usual
        self.weight[:] = (
            _ROW_WEIGHT * weight[self.column].min(axis=1).clip(min=1) + self.price / usual
        )
        return weight

    def add_to(self, cost: Floats) -> None:
        """`cost` is live hubs × nodes."""
        _add_all(self, cost)


def broken_conflicts(
    pairs: PairCosts, nodes: Groups, is_allowed: Flags, first_column: int
) -> Conflicts:
    """Rows that the shares break most.

    `pairs` are over the live hubs, each node is a group, and `is_allowed` is nodes × live hubs.
    """
    ends, sign = _separate(pairs, nodes, is_allowed)
    return Conflicts(ends + first_column, sign, np.zeros(len(ends)), np.zeros(len(ends)))


@hot_kernel
def charge_conflicts(conflicts: Conflicts, r: int, price: float, cost: Floats) -> None:
    for end in range(2 if price != 0 else 0):
        i = conflicts.column[r, end]
        for k in range(len(cost)):
            cost[k, i] += price * conflicts.sign[r, end, k]


@hot_kernel
def excess_of(conflicts: Conflicts, r: int, share: Floats, opening: Floats) -> float:
    """By how much the shares at the open hubs break row r."""
    i, j, excess = conflicts.column[r, 0], conflicts.column[r, 1], 0.0
    for k in range(len(opening)):
        if opening[k] > 0:
            both = conflicts.sign[r, 0, k] * share[k, i] + conflicts.sign[r, 1, k] * share[k, j]
            excess += opening[k] * both
    return excess


@kernel
def _add_all(conflicts: Conflicts, cost: Floats) -> None:
    for r in range(len(conflicts.price)):
        charge_conflicts(conflicts, r, conflicts.price[r], cost)


@kernel
def _separate(pairs: PairCosts, nodes: Groups, is_allowed: Flags) -> tuple[Indices, Floats]:
    """For each node, the rows with the partners that it conflicts with most."""
    size, hub_total = is_allowed.shape
    most = size * _MOST_PER_NODE
    ends, sign = np.empty((most, 2), np.int64), np.empty((most, 2, hub_total))
    excess, member = np.zeros((size, size)), np.empty((2, hub_total), np.bool_)
    slowest, time = np.empty((2, hub_total)), pairs.time
    for i in range(size):
        _find_slowest(time, nodes, i, slowest)
        for j in range(i):
            may_be_late = False
            for m in nodes.hub[j, : nodes.hub_count[j]]:
                may_be_late |= slowest[0, m] + time.distribute[j, m] > pairs.due[i, j]
                may_be_late |= slowest[1, m] + time.collect[j, m] > pairs.due_back[i, j]
            if may_be_late:
                excess[i, j] = excess[j, i] = _most_broken(pairs, nodes, i, j, member)
    count, rows_of = 0, np.zeros(size, np.int64)
    for _ in range(_MOST_PER_NODE):
        for i in range(size):
            j, best = -1, _LEAST_EXCESS
            for other in range(size):
                if excess[i, other] > best and rows_of[other] < _MOST_PER_NODE:
                    j, best = other, excess[i, other]
            if j < 0 or rows_of[i] == _MOST_PER_NODE:
                continue
            excess[i, j] = excess[j, i] = 0.0
            rows_of[i], rows_of[j] = rows_of[i] + 1, rows_of[j] + 1
            ends[count, 0], ends[count, 1] = max(i, j), min(i, j)
            _most_broken(pairs, nodes, max(i, j), min(i, j), member)
            _widen(pairs, ends[count], is_allowed, member, sign[count])
            count += 1
    return ends[:count], sign[:count]


@hot_kernel
def _find_slowest(time: Legs, nodes: Groups, i: int, slowest: Floats) -> None:
    """From node i to each hub, and back, over any hub that it has a share of."""
    for m in range(len(slowest[0])):
        slowest[0, m] = slowest[1, m] = 0.0
        for s in range(nodes.hub_count[i]):
            k = nodes.hub[i, s]
            slowest[0, m] = max(slowest[0, m], time.collect[i, k] + time.transfer[k, m])
            slowest[1, m] = max(slowest[1, m], time.transfer[m, k] + time.distribute[i, k])


@hot_kernel
def _most_broken(pairs: PairCosts, nodes: Groups, i: int, j: int, member: Flags) -> float:
    """Try, for each hub of i, all hubs of j that are late with it, and all of i's late with those.

    Returns by how much the best two sets pass 1. If they do, it marks them in `member`.
    """
    best = 0.0
    for seed in range(nodes.hub_count[i]):
        in_second, total = 0, -1.0
        for b in range(nodes.hub_count[j]):
            if overdue(pairs, i, nodes.hub[i, seed], j, nodes.hub[j, b]) > 0:
                in_second, total = in_second | 1 << b, total + nodes.share[j, nodes.hub[j, b]]
        in_first = 0
        for a in range(nodes.hub_count[i] if in_second else 0):
            k, is_late = nodes.hub[i, a], True
            for b in range(nodes.hub_count[j]):
                if in_second >> b & 1:
                    is_late &= overdue(pairs, i, k, j, nodes.hub[j, b]) > 0
            if is_late:
                in_first, total = in_first | 1 << a, total + nodes.share[i, k]
        if total > best:
            best = total
            for end, node, chosen in ((0, i, in_first), (1, j, in_second)):
                for k in range(member.shape[1]):
                    member[end, k] = False
                for a in range(nodes.hub_count[node]):
                    member[end, nodes.hub[node, a]] = chosen >> a & 1
    return best


@inner_kernel
def _widen(pairs: PairCosts, ends: Indices, is_allowed: Flags, member: Flags, sign: Floats) -> None:
    """Add hubs to either set, the latest first, for as long as all choices from both are late."""
    i, j, hub_total = ends[0], ends[1], member.shape[1]
    # By how much each hub is late with the least late of the other set. That alone admits it.
    margin = np.empty((2, hub_total))
    for end in range(2):
        for k in range(hub_total):
            sign[end, k] = -0.5
            margin[end, k] = 1e300 if is_allowed[ends[end], k] else -1.0
    while True:
        end, hub, best = -1, -1, 0.0
        for e in range(2):
            for k in range(hub_total):
                merit = np.inf if member[e, k] else margin[e, k]
                if sign[e, k] < 0 < margin[e, k] and merit > best:
                    end, hub, best = e, k, merit
        if end < 0:
            return
        sign[end, hub] = 0.5
        for k in range(hub_total):
            late_by = overdue(pairs, i, hub, j, k) if end == 0 else overdue(pairs, i, k, j, hub)
            margin[1 - end, k] = min(margin[1 - end, k], late_by)
