"""Whole trips on the trunks, as a model for the search."""

import math

import numpy as np

from solvers.arrays import Flags, Floats, Indices, SmallIndices
from solvers.given_allocation import design_of
from solvers.kernel import kernel, lesser
from solvers.problem import Problem
from solvers.search.model import Design, HubLimits, HubSets, Leaf, PricedBound
from solvers.search.monitor import Monitor
from solvers.single_allocation.bound import Context
from solvers.single_allocation.model import SingleAllocation
from solvers.single_allocation.pair_costs import PairCosts
from solvers.single_allocation.relaxation import AllocationRelaxation
from solvers.trunk_trips.enumeration import Enumeration, GivingUp
from solvers.trunk_trips.trip_costs import TripCosts

# Work counts in array entries of about a nanosecond. A step in Python counts as this many, and a
# round of the relaxation as this many for each assignment and for each pair of nodes.
_WORK_PER_STEP, _WORK_PER_ASSIGNMENT, _WORK_PER_PAIR = 2e5, 300, 50
# The listed hub sets of a branch have at most so many assignments.
_LISTED_ASSIGNMENTS = 20_000_000


class WholeTrips:
    """Branches are bounded at full vehicles, and given hubs solved by enumeration.

    It raises GivingUp once its `work` passes `most_work`.
    """

    # Annealing has done what local search would.
    effort = math.inf

    def __init__(
        self,
        problem: Problem,
        at_full_vehicles: SingleAllocation,
        costs: tuple[TripCosts, PairCosts | None],
        monitor: Monitor,
        most_work: float,
    ) -> None:
        self._problem, self._at_full_vehicles, self._monitor = problem, at_full_vehicles, monitor
        self.costs, self._pairs = costs
        self.listable = _LISTED_ASSIGNMENTS // problem.size
        self.work, self._most_work = 0.0, most_work
        self.last_round: TripRelaxation | None = None

    def evaluate(self, hubs: Indices, target: float) -> Design:
        design = self._at_full_vehicles.evaluate(hubs, target)
        if design.cost == math.inf or design.allocation is None:
            return design
        return design_of(self._problem, design.allocation)

    def solve(self, hubs: Indices, target: float) -> Leaf:
        """Networks go straight to the monitor, whose cost is the target."""
        self._enumerate(hubs[None])
        return Leaf(Design(math.inf, hubs), self.target)

    def screen(self, sets: HubSets, target: float, *, is_new: bool) -> None:
        """All are solved here, as most take less time than a call from Python."""
        # The search lists the sets of a branch straight after a round on it.
        assert self.last_round is not None
        assert self.last_round.live_hubs is sets.hubs
        self.spend(len(sets.members) * self._problem.size * (2 + sets.members.shape[1] / 2))
        members = sets.members[self.last_round.bounds_on(sets.members) < self.target]
        counts = (members >= 0).sum(axis=1)
        for count in np.unique(counts):
            self._enumerate(sets.hubs[members[counts == count, :count]])
        sets.bound[:] = self.target

    def relax(self, candidates: Indices, start: Design) -> "TripRelaxation":
        return TripRelaxation(self, self._at_full_vehicles.context(), candidates, start)

    def spend(self, work: float) -> None:
        self.work += work + _WORK_PER_STEP
        if self.work > self._most_work:
            raise GivingUp

    @property
    def target(self) -> float:
        """What enumeration must beat, and so the bound that it proves.

        It lies a little below the best network, or all that tie with that would be listed.
        """
        monitor = self._monitor
        return monitor.cost * (1 if monitor.best is None else 1 - monitor.gap / 2)

    def _enumerate(self, sets: Indices) -> None:
        search = Enumeration.of(np.ascontiguousarray(sets), self._problem.size)
        while not search.is_done:
            self._monitor.check_stop()
            allocation, work = search.advance(self.costs, self._pairs, self.target)
            if allocation is not None:
                self._monitor.offer(design_of(self._problem, allocation))
                work += _WORK_PER_PAIR * len(allocation) ** 2
            self.spend(work)


class TripRelaxation(AllocationRelaxation):
    def __init__(
        self, model: WholeTrips, context: Context, candidates: Indices, start: Design
    ) -> None:
        super().__init__(context, candidates, start)
        self._model = model

    def tighten(self, limits: HubLimits, target: float) -> PricedBound:
        live, size = self._access.shape
        self._model.spend(size * (_WORK_PER_ASSIGNMENT * live + _WORK_PER_PAIR * size))
        self._model.last_round = self
        constant, hub_price = super().tighten(limits, target)
        return PricedBound(constant - self._model.costs.free_traces, hub_price)

    def bounds_on(self, members: SmallIndices) -> Floats:
        """With each node at its cheapest hub under the cut. `members` are as in `HubSets`."""
        cost, fixed = self._access + self._cut, self._sizes.fixed.min(axis=1)
        bounds = _at_cheapest_hubs(np.ascontiguousarray(cost), fixed, members)
        allowance = self._rounding(self._model.target) + self._model.costs.free_traces
        return bounds - allowance

    def suggest(self, chosen: Flags, target: float) -> Design:
        return Design(math.inf, self.live_hubs[chosen])

    def as_leaf(self, target: float) -> Leaf:
        return self._model.solve(self.live_hubs, target)


@kernel
def _at_cheapest_hubs(cost: Floats, fixed: Floats, members: SmallIndices) -> Floats:
    """`cost` is hubs × nodes."""
    totals, least = np.zeros(len(members)), np.empty(cost.shape[1])
    for row in range(len(members)):
        for i in range(len(least)):
            least[i] = np.inf
        total = 0.0
        for k in members[row]:
            if k >= 0:
                total += fixed[k]
                for i in range(len(least)):
                    least[i] = lesser(least[i], cost[k, i])
        for i in range(len(least)):
            total += least[i]
        totals[row] = total
    return totals
