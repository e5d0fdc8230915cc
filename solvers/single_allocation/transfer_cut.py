"""The cut on the transfer cost of all plans together."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.problem import Problem
from solvers.single_allocation.allocation_plans import Plan
from solvers.single_allocation.costs import Costs
from solvers.single_allocation.cuts import Cut, CutGenerator
from solvers.single_allocation.handling_cut import handling_cut, without_handling
from solvers.single_allocation.hub_distances import HubDistances, links_between
from solvers.single_allocation.node_groups import group_nodes
from solvers.thread_pool import ThreadPool

# A node without traffic still needs a price that can move.
_LEAST_WEIGHT = 0.01


class _Layer(NamedTuple):
    weight: float
    costs: Costs
    cuts: CutGenerator
    table: int


class TransferCut:
    """`weight` is each node's traffic over the mean, for one plan after another.

    A branch keeps one table of links for each distinct matrix of distances. These leave out
    the `handling` at each hub, which has a cut of its own.
    """

    def __init__(
        self, problem: Problem, plans: list[Plan], traffic: Floats, thread_pool: ThreadPool
    ) -> None:
        self.weight = np.maximum(traffic / (traffic.mean() or 1), _LEAST_WEIGHT).ravel()
        self._by_plan = self.weight.reshape(traffic.shape)
        self._heaviest_first = np.argsort(-self._by_plan, kind="stable")
        # A charge for each transfer is one of half as much at either hub, as handling is.
        handling = self._handling = problem.handling_cost + problem.tariff.per_transfer
        self._thread_pool, self._uses_options = thread_pool, problem.has_carrier_rules
        distances = {id(one.transfer): one.transfer for plan in plans for _, one in plan.layers}
        self._distances = [without_handling(table, handling) for table in distances.values()]
        place = {key: position for position, key in enumerate(distances)}
        symmetric = {key: np.array_equal(table, table.T) for key, table in distances.items()}
        damping = problem.tariff.transfer_damping
        self._layers = [
            [
                _Layer(
                    plan.weight * weight,
                    one,
                    CutGenerator(
                        one.sent, one.received, symmetric[id(one.transfer)], thread_pool, damping
                    ),
                    place[id(one.transfer)],
                )
                for weight, one in plan.layers
            ]
            for plan in plans
        ]

    def links_between(self, hubs: Indices) -> list[HubDistances]:
        check_stop = self._thread_pool.check_stop
        return [links_between(distance, hubs, check_stop) for distance in self._distances]

    def cut_at(
        self,
        hubs: Indices,
        point: Floats,
        settled: Flags,
        tolerance: float,
        links: list[HubDistances],
        forced: Flags,
    ) -> Cut:
        plans, size = len(self._layers), len(self._by_plan[0])
        tamed, handling = [one.tamed(forced) for one in links], self._handling[hubs]
        by_node, magnitude = np.zeros((plans, size, len(point))), 0.0
        for p, layers in enumerate(self._layers):
            columns = slice(p * size, (p + 1) * size)
            share, order = np.ascontiguousarray(point[:, columns]), self._heaviest_first[p]
            groups = group_nodes(share, settled[columns], self._by_plan[p], order, tolerance)
            is_allowed = share > 0 if self._uses_options else None
            for weight, costs, cuts, table in layers:
                parts = [cuts.cut_at(groups, tamed[table], is_allowed)]
                if handling.any():
                    length = self._distances[table][hubs]
                    parts.append(handling_cut(costs, handling, share, length, self._thread_pool))
                for cut in parts:
                    by_node[p] += weight * cut.matrix.T
                    magnitude += weight * cut.magnitude
        return Cut(by_node.reshape(-1, len(point)).T, magnitude)
