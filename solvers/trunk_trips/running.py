"""A solve with whole trips: a bound from full vehicles, annealing, and then a higher bound."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Indices
from solvers.given_allocation import design_of
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.search.monitor import Monitor
from solvers.search.tree import Search
from solvers.single_allocation.model import SingleAllocation
from solvers.solution import Solution
from solvers.trunk_trips.annealing import Annealing
from solvers.trunk_trips.enumeration import GivingUp
from solvers.trunk_trips.model import WholeTrips
from solvers.trunk_trips.rising_targets import raise_targets
from solvers.trunk_trips.trip_costs import trip_costs_of
from solvers.vehicles import Vehicle

# The search for a bound goes in stretches that double, while each closes this share of the gap.
_FIRST_BRANCHES, _LEAST_PROGRESS = 8, 0.01
# Moves for each node and hub in a try at other hubs. The last runs take a multiple of that.
_MOVES, _LAST_MULTIPLE, _LAST_RUNS = 500, 10, 3
# Annealing ends after so many tries for each hub, in a row, have not closed that share of the gap.
_TRIES_PER_HUB = 6
# A try takes the best of so many random changes to the hubs, at full vehicles.
_CHANGES = 10


class TripSolve:
    """`_full` watches the search at full vehicles, and passes on what that finds."""

    def __init__(
        self, problem: Problem, rules: AllowedHubSets, monitor: Monitor, trunk: Vehicle, seed: int
    ) -> None:
        self._problem, self._rules, self._monitor, self._seed = problem, rules, monitor, seed
        self._costs, self._pairs = trip_costs_of(problem, rules, trunk)
        self._random = np.random.default_rng(seed)
        self._free = np.setdiff1d(rules.candidates, rules.forced)
        is_free = np.isin(np.arange(problem.size), self._free)
        self._annealing = Annealing(
            self._costs, self._pairs, problem.distance, is_free, self._random, monitor.check_stop
        )
        relaxed = problem.with_full_trunks()
        self._full = monitor.for_part(relaxed, on_progress=self._note)
        self._at_full_vehicles = SingleAllocation(relaxed, rules, self._full)
        self._search = Search(self._at_full_vehicles, relaxed, rules, self._full, seed)

    def run(self, start: Collection[int], *, branches: bool) -> None:
        """Without `branches`, the bound is that of the root at full vehicles."""
        monitor, full = self._monitor, self._full
        try:
            self._search.begin(start)
            # On a large network the bound can take all the time that there is.
            self._anneal(full.best, _MOVES)
            is_done = self._search.resume(1)
            while not is_done and full.best is None:
                is_done = self._search.resume(1)
            self._take(full.solution())
            self._anneal(full.best, _MOVES)
            self._try_other_hubs()
            if branches and not is_done:
                self._raise_bound()
                self._anneal(full.best, _MOVES)
        finally:
            self._take(full.solution())
        if branches and monitor.best is not None and not monitor.settles(monitor.bound):
            with suppress(GivingUp):
                raise_targets(monitor, self._prove)

    def _note(self, report: Solution) -> None:
        """Reports come by the clock. Only the first network is taken, so that runs repeat."""
        self._take(report if self._monitor.best is None else replace(report, allocation=None))

    def _take(self, solution: Solution) -> None:
        if solution.allocation is not None:
            self._monitor.offer(design_of(self._problem, solution.allocation))
        if solution.status == "infeasible":
            self._monitor.raise_bound(math.inf)
        elif solution.bound is not None:
            self._monitor.raise_bound(solution.bound - self._costs.free_traces)

    def _raise_bound(self) -> None:
        monitor, full, branches = self._monitor, self._full, _FIRST_BRANCHES
        while not monitor.settles(before := monitor.bound):
            is_done = self._search.resume(branches)
            self._take(full.solution())
            if is_done or monitor.bound - before < _LEAST_PROGRESS * (monitor.cost - before):
                return
            branches *= 2

    def _try_other_hubs(self) -> None:
        monitor, failures = self._monitor, 0
        while (best := monitor.best) is not None and failures < _TRIES_PER_HUB * len(best.hubs):
            if monitor.settles(monitor.bound):
                return
            monitor.check_stop()
            changed = self._changed(best.hubs)
            designs = [self._at_full_vehicles.evaluate(hubs, best.cost) for hubs in changed]
            self._anneal(min(designs, key=lambda one: one.cost, default=best), _MOVES)
            has_gained = best.cost - monitor.cost > _LEAST_PROGRESS * (best.cost - monitor.bound)
            failures = 0 if has_gained else failures + 1
        for _ in range(_LAST_RUNS):
            self._anneal(monitor.best, _LAST_MULTIPLE * _MOVES)

    def _changed(self, hubs: Indices) -> list[Indices]:
        """A few allowed sets, all with one hub less, or one more, or one elsewhere."""
        rules, random = self._rules, self._random
        leaving, coming = np.intersect1d(hubs, self._free), np.setdiff1d(self._free, hubs)
        kinds = [
            (drops, adds)
            for drops, adds in ((1, 0), (0, 1), (1, 1))
            if rules.minimum <= len(hubs) - drops + adds <= rules.maximum
            and drops <= len(leaving)
            and adds <= len(coming)
        ]
        if not kinds:
            return []
        drops, adds = kinds[random.integers(len(kinds))]
        each = (
            np.union1d(
                np.setdiff1d(hubs, random.choice(leaving, drops)), random.choice(coming, adds)
            )
            for _ in range(_CHANGES if adds else 2)
        )
        return [changed for changed in each if rules.can_serve(changed)]

    def _anneal(self, design: Design | None, moves: int) -> None:
        monitor = self._monitor
        if design is None or design.allocation is None or design.cost == math.inf:
            return
        if monitor.settles(monitor.bound):
            return
        allocation = design.allocation.copy()
        try:
            self._annealing.improve(allocation, moves * len(design.hubs) * len(allocation))
        finally:
            monitor.offer(design_of(self._problem, allocation))

    def _prove(self, target: float, most_work: float) -> float:
        """Search among the networks that cost less than the target. Returns the work."""
        problem, monitor = self._problem, self._monitor
        assert monitor.best is not None
        part = monitor if target >= monitor.cost else monitor.for_part(problem, cutoff=target)
        costs = self._costs, self._pairs
        model = WholeTrips(problem, self._at_full_vehicles, costs, part, most_work)
        try:
            Search(model, problem, self._rules, part, self._seed).run(monitor.best.hubs.tolist())
        finally:
            if part.best is not None:
                monitor.offer(part.best)
            monitor.raise_bound(min(part.bound, part.cost))
        return model.work
