"""What promises and direct shipments add to the bound, for all plans together."""

from collections.abc import Iterator

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.single_allocation.allocation_plans import Plan
from solvers.single_allocation.conflicts import Conflicts, broken_conflicts
from solvers.single_allocation.cuts import Cut
from solvers.single_allocation.direct_cut import direct_cut
from solvers.single_allocation.late_assignments import in_time
from solvers.single_allocation.node_groups import group_nodes
from solvers.single_allocation.pair_costs import PairCosts
from solvers.thread_pool import ThreadPool


class PairBound:
    """Matrices are live hubs × nodes, with a copy of the nodes for each plan."""

    def __init__(self, plans: list[Plan], thread_pool: ThreadPool) -> None:
        self._plans, self._thread_pool = plans, thread_pool
        self.has_promise = any(plan.pairs and plan.pairs.has_promise for plan in plans)

    def drop_late(self, hubs: Indices, access: Floats) -> None:
        for _, pairs, columns in self._with_pairs():
            if pairs.has_promise:
                part = access[:, columns]
                part[~in_time(pairs, hubs, _by_node(part < np.inf), self._thread_pool).T] = np.inf

    def cut_at(self, hubs: Indices, point: Floats, target: float) -> tuple[Cut, list[Conflicts]]:
        """The cut on what may go direct, and the conflicts that the point breaks.

        The point is 0 only where an assignment is ruled out.
        """
        matrix, magnitude, conflicts = np.zeros(point.shape), 0.0, []
        for weight, all_pairs, columns in self._with_pairs():
            pairs, share = all_pairs.among(hubs), np.ascontiguousarray(point[:, columns])
            size, is_allowed = share.shape[1], _by_node(share > 0)
            # At a tolerance below 0, each node is a group of its own.
            nodes = group_nodes(share, np.zeros(size, bool), np.ones(size), np.arange(size), -1.0)
            if len(pairs.partner):
                cut = direct_cut(_tamed(pairs, target), nodes, is_allowed, self._thread_pool)
                matrix[:, columns], magnitude = (
                    weight * cut.matrix,
                    magnitude + weight * cut.magnitude,
                )
            if pairs.has_promise:
                conflicts.append(broken_conflicts(pairs, nodes, is_allowed, columns.start))
        return Cut(matrix, magnitude), conflicts

    def _with_pairs(self) -> Iterator[tuple[float, PairCosts, slice]]:
        for p, plan in enumerate(self._plans):
            if plan.pairs is not None:
                size = len(plan.pairs.due)
                yield plan.weight, plan.pairs, slice(p * size, (p + 1) * size)


def _tamed(pairs: PairCosts, target: float) -> PairCosts:
    """A huge direct cost would swamp the cut, and a cut for a lower one holds for it too."""
    most = np.divide(target, pairs.amount, out=pairs.direct.copy(), where=pairs.amount > 0)
    return pairs._replace(direct=np.minimum(pairs.direct, most))


def _by_node(flags: Flags) -> Flags:
    return np.ascontiguousarray(flags.T)
