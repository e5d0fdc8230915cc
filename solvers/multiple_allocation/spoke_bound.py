"""A quick first bound for large networks, whose first real cut takes minutes.

Put the nodes into regions. For two regions, let P[k] be the shortest path of transfers to hub k
from some node far behind the first, and Q[k] that from k to one far beyond the second. With
φ = (P − Q) / 2, the triangle inequality gives  transfer[k, m] ≥ φ[m] − φ[k],  which is nearly tight
for a transfer in that direction. So each end of a route can choose its hub on its own, and that is
plain facility location, with a customer for each node, direction and region.
"""

from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import WORK_PER_CALL, kernel, lesser
from solvers.locality import blocks_of
from solvers.multiple_allocation.cuts import Cuts, Point
from solvers.multiple_allocation.relaxation import LEAST_OPENNESS, Context, HubRelaxation
from solvers.problem import Problem
from solvers.search.cheapest_hubs import choose_hubs
from solvers.search.local_search import LocalSearch
from solvers.search.model import Design, HubLimits, Model
from solvers.search.monitor import Monitor
from solvers.search.rounding import gathered
from solvers.search.size_choice import SizeChoice
from solvers.thread_pool import ThreadPool
from solvers.trials import LARGE_NETWORK

_LEAST_NODES, _ROUNDS = LARGE_NETWORK, 30
_REGIONS = 32
# Local search then tries so many sets, of the hubs in use and so many neighbours of each.
_TRIES, _NEIGHBOURS = 300, 6
# A node to measure from may stray from the line by this share of how far behind it lies.
_FAR_BEHIND = 0.03
_ROUNDING = 1e-13


class _Customers(NamedTuple):
    """`flow[side, i, r]` is what node i sends to region r, or receives from it. Each unit costs
    `spoke[side, i, k]` and φ at the kth hub, and counts for `block[i]`.

    `potential` is regions × regions × hubs, and has φ.
    """

    flow: Floats
    spoke: Floats
    potential: Floats
    region: Indices
    block: Indices


class _SpokeSeparator(NamedTuple):
    """`magnitude` is that of what is summed into each block's cut."""

    customers: _Customers
    magnitude: Floats
    thread_pool: ThreadPool

    @property
    def nbytes(self) -> int:
        return 0

    def cut(self, point: Point, limits: HubLimits) -> tuple[Cuts, "_SpokeSeparator"]:
        return self.cuts_at(point.openness), self

    def cuts_at(self, openness: Floats) -> Cuts:
        customers, blocks, opened = self.customers, len(self.magnitude), np.flatnonzero(openness)
        size, stride = (
            len(customers.block),
            max(1, WORK_PER_CALL // (2 * customers.potential[0].size)),
        )

        def sums_from(first: int) -> tuple[Floats, Floats]:
            sums = np.zeros(blocks), np.zeros((blocks, len(openness)))
            _add_nodes(customers, first, min(first + stride, size), opened, openness[opened], *sums)
            return sums

        parts = zip(*self.thread_pool.map(sums_from, range(0, size, stride)), strict=True)
        constant, saving = (np.sum(part, axis=0) for part in parts)
        return Cuts(np.arange(blocks), constant - _ROUNDING * self.magnitude, saving)

    def among(self, keep: Flags) -> "_SpokeSeparator":
        raise AssertionError("this bound drops no hub")


def wants_spoke_bound(problem: Problem, rules: AllowedHubSets) -> bool:
    is_plain = problem.revenue is None and problem.uncertainty is None and problem.direct is None
    return is_plain and len(rules.forced) < rules.maximum and len(rules.candidates) >= _LEAST_NODES


def warm_up_spokes(problem: Problem, rules: AllowedHubSets) -> None:
    separator = _separator_of(problem, rules, np.zeros(problem.size, np.int64), ThreadPool())
    separator.cuts_at(np.ones(len(rules.candidates)))


def bound_by_spokes(
    model: Model,
    problem: Problem,
    rules: AllowedHubSets,
    monitor: Monitor,
    block: Indices,
    start: Design,
) -> None:
    """Raise the monitor's bound, and offer it the networks that turn up."""
    hubs, separator = rules.candidates, _separator_of(problem, rules, block, monitor.thread_pool)
    floor, sizes = separator.cuts_at(np.ones(len(hubs))).constant, SizeChoice.of(problem, rules)
    context = Context(model.solve, model.evaluate, sizes, floor, problem.distance, rules.coverage)
    relaxation = HubRelaxation(context, separator, hubs, start)
    forced, capacity = np.isin(hubs, rules.forced), rules.capacity[hubs]
    limits = HubLimits(forced, rules.minimum, rules.maximum, capacity, rules.need)
    for _ in range(_ROUNDS):
        monitor.check_stop()
        constant, hub_price = relaxation.tighten(limits, monitor.cost)
        monitor.raise_bound(constant + choose_hubs(hub_price, limits, np.empty(len(hubs))))
    openness = relaxation.openness()
    chosen = hubs[forced | (gathered(problem.distance, hubs, openness) > 0.5)]
    if rules.minimum <= len(chosen) <= rules.maximum:
        local = LocalSearch(model, problem, rules, monitor, seed=0)
        nearest = problem.distance[np.ix_(chosen, hubs)].argsort(axis=1)[:, :_NEIGHBOURS]
        local.promising = np.union1d(hubs[openness > LEAST_OPENNESS], hubs[nearest])
        local.allowance = _TRIES
        local.descend(chosen.tolist())


def _separator_of(
    problem: Problem, rules: AllowedHubSets, block: Indices, thread_pool: ThreadPool
) -> _SpokeSeparator:
    legs, distance, demand = problem.legs, problem.distance, problem.demand
    region = blocks_of(distance, min(_REGIONS, problem.size))
    is_member = region == np.arange(region.max() + 1)[:, None]
    centres = np.where(is_member, is_member @ distance, np.inf).argmin(axis=1)
    potential = _potentials(legs.transfer, centres, rules.candidates)
    spoke = np.array([leg.take(rules.candidates, 1) for leg in (legs.collect, legs.distribute)])
    # A spoke that is not allowed only needs to be dear.
    np.minimum(spoke, legs.dearest_route, out=spoke)
    flow = np.ascontiguousarray([demand @ is_member.T, (is_member @ demand).T])
    largest = spoke.max(axis=2) + legs.transfer.max()
    magnitude = np.bincount(block, (flow.sum(axis=2) * largest).sum(axis=0)).astype(float)
    return _SpokeSeparator(
        _Customers(flow, spoke, potential, region, block), magnitude, thread_pool
    )


def _potentials(transfer: Floats, centres: Indices, hubs: Indices) -> Floats:
    remoteness = transfer[centres].mean(axis=0)
    ends, nearest = [], transfer[remoteness.argmin()]
    for _ in centres:
        ends.append(int((remoteness * nearest).argmax()))
        nearest = np.minimum(nearest, transfer[ends[-1]])

    def from_behind(length: Floats) -> Floats:
        path = np.array([_shortest_paths(length, end) for end in (*ends, *centres)])
        to_centre = path[:, centres]
        best = (to_centre[:, None] - (1 - _FAR_BEHIND) * to_centre[:, :, None]).argmax(axis=0)
        return np.asarray(path[:, hubs][best])

    potential = (from_behind(transfer) - from_behind(transfer.T.copy()).swapaxes(0, 1)) / 2
    potential[np.diag_indices(len(centres))] = 0
    return np.ascontiguousarray(potential)


@kernel
def _shortest_paths(length: Floats, start: int) -> Floats:
    """Dijkstra's method."""
    path: Floats = length[start].copy()
    waiting, toll = path.copy(), np.zeros(len(path))
    for _ in range(len(path)):
        k = 0
        for m in range(len(path)):
            k = m if waiting[m] < waiting[k] else k
        toll[k], reached = np.inf, path[k]
        for m in range(len(path)):
            path[m] = lesser(path[m], reached + length[k, m])
            waiting[m] = path[m] + toll[m]
    return path


@kernel
def _add_nodes(
    customers: _Customers,
    first: int,
    last: int,
    opened: Indices,
    openness: Floats,
    constant: Floats,
    saving: Floats,
) -> None:
    """Any radius gives a cut. The tight one is that within which a whole hub is open."""
    flow, spoke, potential, region, block = customers
    cost = np.empty(len(opened))
    for i in range(first, last):
        for side in range(2):
            for r in range(flow.shape[2]):
                along, sign = (
                    potential[r, region[i]] if side else potential[region[i], r],
                    2.0 * side - 1,
                )
                for a, k in enumerate(opened):
                    cost[a] = spoke[side, i, k] + sign * along[k]
                radius, within = -np.inf, 0.0
                while within < 1:
                    following = np.inf
                    for a in range(len(cost)):
                        following = lesser(following, cost[a] if cost[a] > radius else np.inf)
                    if following == np.inf:
                        break
                    radius, within = following, 0.0
                    for a in range(len(cost)):
                        within += openness[a] * (cost[a] <= radius)
                amount, row = flow[side, i, r], saving[block[i]]
                constant[block[i]] += amount * radius
                for k in range(len(row)):
                    row[k] -= amount * lesser(0.0, spoke[side, i, k] + sign * along[k] - radius)
