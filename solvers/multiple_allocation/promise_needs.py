"""What a promise asks of the hubs, where all demand must be served.

Take a set of hubs such that every timely route of some pair visits one of them. Then one of them
must be open.
"""

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import kernel
from solvers.legs import Legs
from solvers.multiple_allocation.reach_costs import least_over_hubs
from solvers.multiple_allocation.unit_flow import (
    OpenHubs,
    UnitFlow,
    first_padded,
    idle_flow,
    send_unit,
)
from solvers.multiple_allocation.unmet_needs import LEAST_LACK, worst_rows
from solvers.pair_rules import PairRules
from solvers.route_sums import is_late
from solvers.thread_pool import ThreadPool

# Of the pairs that may be late, only the latest are tried in one go.
_MOST_PAIRS = 1000


class PromiseNeeds:
    """Here a leg that is not allowed takes for ever, and only promised pairs have a deadline."""

    def __init__(
        self, legs: Legs, pairs: PairRules, promised: Flags, thread_pool: ThreadPool
    ) -> None:
        time = Legs._make(
            np.where(cost < np.inf, one, np.inf) for cost, one in zip(legs, pairs.time, strict=True)
        )
        self._pairs = PairRules(time, np.where(promised, pairs.deadline, np.inf), pairs.direct)
        self._thread_pool = thread_pool

    def lateness_of(self, hubs: Indices) -> float:
        """By how much all pairs together miss their promise on their quickest routes."""
        quickest = least_over_hubs(self._pairs.time.among(hubs), self._thread_pool)
        deadline = self._pairs.deadline
        return float((quickest[is_missed := quickest > deadline] - deadline[is_missed]).sum())

    def unmet(self, hubs: Indices, openness: Floats) -> Floats:
        """Needs × hubs. Any network adds up to 1 in each row, and `openness` does not."""
        order, opened = np.argsort(-openness, kind="stable"), int(np.count_nonzero(openness))
        pairs, room = self._pairs.among(hubs[order]), openness[order[:opened]]
        origin, destination = self._doubtful(pairs, room)
        rows = np.zeros((len(origin), len(hubs)))
        open_pairs = pairs._replace(time=first_padded(pairs.time, opened))
        free = first_padded(Legs._make(map(np.zeros_like, pairs.time)), opened)
        flow = (OpenHubs(free, free.distribute), open_pairs, idle_flow(room))
        _cover(pairs, origin, destination, *flow, rows)
        rows = np.unique(rows, axis=0)
        return np.asarray(rows[worst_rows(1 - rows[:, :opened] @ room)][:, np.argsort(order)])

    def _doubtful(self, pairs: PairRules, room: Floats) -> tuple[Indices, Indices]:
        """Pairs with some late route between the nearest whole hub's worth at either end."""
        collect, transfer, distribute = pairs.time.among(np.arange(len(room)))
        # The slowest route is the quickest at times below 0. Infinite ones must not cancel.
        ends = [
            np.where(_nearest(one, room), -one.clip(max=1e300), np.inf)
            for one in (collect, distribute)
        ]
        below_zero = Legs(ends[0], -transfer.clip(max=1e300), ends[1])
        slowest = -least_over_hubs(below_zero, self._thread_pool)
        late_by = (slowest - pairs.deadline).ravel()
        doubtful = np.flatnonzero(late_by > 0)
        if len(doubtful) > _MOST_PAIRS:
            doubtful = doubtful[np.argpartition(-late_by[doubtful], _MOST_PAIRS)[:_MOST_PAIRS]]
        return np.divmod(doubtful, len(collect))


def _nearest(time: Floats, room: Floats) -> Flags:
    order = time.argsort(axis=1)
    is_needed = np.empty(time.shape, bool)
    np.put_along_axis(
        is_needed, order, room[order].cumsum(axis=1) - room[order] < 1 - LEAST_LACK, axis=1
    )
    return is_needed


@kernel
def _cover(
    pairs: PairRules,
    origins: Indices,
    destinations: Indices,
    free_hubs: OpenHubs,
    open_pairs: PairRules,
    unit: UnitFlow,
    rows: Floats,
) -> None:
    """For each pair, mark some hub on each of its timely routes: all, if a whole unit gets through.

    The partly open hubs come first, and start from a minimum cut. Then each hub in turn is added if
    it has a timely route alone, or with an earlier one that is not marked, so none is missed.
    """
    opened = len(free_hubs.legs.transfer)
    for r, row in enumerate(rows):
        o, t = origins[r], destinations[r]
        # Where routes are free and what is not sent costs 1, the prices are a minimum cut.
        gets_through = send_unit(free_hubs, open_pairs, o, t, 1.0, unit) < 1
        for k in range(len(row)):
            is_cut = k < opened and unit.price[0, k] + unit.price[1, k] > 0
            is_marked = gets_through or is_cut or not is_late(pairs, o, k, k, t)
            for m in range(0 if is_marked else k):
                if row[m] == 0 and not (is_late(pairs, o, k, m, t) and is_late(pairs, o, m, k, t)):
                    is_marked = True
                    break
            row[k] = is_marked
