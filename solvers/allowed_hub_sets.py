"""The hub sets that a problem allows, once capacities and assignments are taken into account."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.coverage import Coverage, coverage_of
from solvers.problem import Problem
from solvers.uncertainty import Hose

# A hub that is exactly full must not overflow because its load was added up in another order.
CAPACITY_SLACK = 1e-10


@dataclass(frozen=True, eq=False)
class AllowedHubSets:
    """Allowed sets hold the `forced` hubs and from `minimum` ≥ 1 to `maximum` of the `candidates`.

    `capacity` is for every node: finite, with slack, and no more than all demand. That of the
    open hubs must add up to `need`. `size_capacity` is the same for each size.
    `may_be_empty`: the set without hubs is allowed as well.
    `coverage` is what the rules on assignments ask, if anything. `promised` marks the pairs that
    must have a route through the hubs in time, in some scenario.
    """

    candidates: Indices
    forced: Indices
    minimum: int
    maximum: int
    may_be_empty: bool
    capacity: Floats
    size_capacity: Floats
    need: float
    coverage: Coverage | None
    promised: Flags | None

    @property
    def forbids_routes(self) -> bool:
        """If not, hubs whose capacities add up to the need can take any demand that may split."""
        return self.coverage is not None or self.promised is not None

    @property
    def possible(self) -> Indices:
        """The candidates, or only the forced hubs where these leave room for no other."""
        return self.forced if len(self.forced) == self.maximum else self.candidates

    def can_serve(self, hubs: Indices) -> bool:
        """False where the hubs plainly hold too little, or leave some node without one."""
        if self.need and self.capacity[hubs].sum() < self.need:
            return False
        return self.coverage is None or self.coverage.is_met_by(hubs)


def outflows_of(problem: Problem) -> Floats:
    """Scenarios × nodes: what must be sent through a hub, where all demand is served."""
    return np.array([future.hub_demand.sum(axis=1) for _, future in problem.futures])


def promised_pairs(problem: Problem) -> Flags | None:
    """None without a promise, and where late demand may go unserved."""
    if problem.promise is None or problem.revenue is not None:
        return None
    return pairs_through_hubs(future for _, future in problem.futures)


def pairs_through_hubs(futures: Iterable[Problem]) -> Flags:
    """Those that need a route through the hubs in some scenario, however unlikely."""
    return np.asarray(reduce(np.logical_or, (one.hub_demand > 0 for one in futures)))


def rules_of(problem: Problem) -> AllowedHubSets:
    given, outflows = problem.hubs, outflows_of(problem)
    outflow, total = outflows.max(axis=0), float(outflows.sum(axis=1).max())
    if isinstance(problem.uncertainty, Hose):
        total = problem.uncertainty.most_demand
    most = total if problem.direct is None else max(one.demand.sum() for _, one in problem.futures)
    size_capacity = np.minimum(problem.size_capacities, most) * (1 + CAPACITY_SLACK)
    capacity = size_capacity[:, -1].copy()
    allowed = capacity >= outflow if problem.allocation == "single" else np.ones(problem.size, bool)
    allowed[list(given.closed)] = False
    if problem.allocation == "single" and problem.spokes is not None:
        allowed &= problem.spokes.is_listed.diagonal()
    candidates = np.flatnonzero(allowed)
    coverage = coverage_of(problem, candidates)
    if coverage is not None and problem.capacity_on == "throughput":
        total = max([total, *(float(load.amount.sum()) for load in coverage.loads)])
    forced = np.unique(np.fromiter(given.open, np.int64))
    serves_all = problem.revenue is None
    return AllowedHubSets(
        candidates=candidates,
        forced=forced,
        minimum=int(max(1, given.minimum, len(forced))),
        maximum=int(min(problem.size if given.maximum is None else given.maximum, len(candidates))),
        may_be_empty=not serves_all and given.minimum == 0 and len(forced) == 0,
        capacity=capacity,
        size_capacity=size_capacity,
        need=total if serves_all and problem.capacity is not None else 0.0,
        coverage=coverage,
        promised=promised_pairs(problem),
    )
