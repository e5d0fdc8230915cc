"""The hub sets that a problem allows, once capacities and assignments are taken into account."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.coverage import Coverage, coverage_of
from solvers.problem import Problem
from solvers.uncertainty import Hose

# A hub that is exactly full must not overflow because its load was added up in another order.
CAPACITY_SLACK = 1e-10


@dataclass(frozen=True, eq=False)
class AllowedHubSets:
    """Allowed sets hold the `forced` hubs and from `minimum` ≥ 1 to `maximum` of the `candidates`.

    `capacity` is for every node: finite, with slack, and no more than all demand. That of the
    open hubs must add up to `need`. `may_be_empty`: the set without hubs is allowed as well.
    `coverage` is what the rules on assignments ask, if anything.
    """

    candidates: Indices
    forced: Indices
    minimum: int
    maximum: int
    may_be_empty: bool
    capacity: Floats
    need: float
    coverage: Coverage | None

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
    """Scenarios × nodes."""
    return np.array([future.demand.sum(axis=1) for _, future in problem.futures])


def rules_of(problem: Problem) -> AllowedHubSets:
    given, outflows = problem.hubs, outflows_of(problem)
    outflow, total = outflows.max(axis=0), float(outflows.sum(axis=1).max())
    if isinstance(problem.uncertainty, Hose):
        total = problem.uncertainty.most_demand
    stated = np.full(problem.size, np.inf) if problem.capacity is None else problem.capacity
    capacity = np.minimum(stated, total) * (1 + CAPACITY_SLACK)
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
        need=total if serves_all and problem.capacity is not None else 0.0,
        coverage=coverage,
    )
