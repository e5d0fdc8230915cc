"""Branch and bound on hubs."""

import math
from collections.abc import Collection

import numpy as np

from solvers.arrays import Flags
from solvers.problem import Problem
from solvers.search.frontier import Branch, Frontier
from solvers.search.local_search import LocalSearch
from solvers.search.model import Design, HubLimits, Model
from solvers.search.monitor import Monitor, Stopped
from solvers.search.selection import select
from solvers.solution import Solution

# A branch has stalled when this many rounds close less than this share of its gap.
_STALL_ROUNDS = 6
_STALL_SHARE = 0.2
# Hub sets that local search may try. Left to run, it would hold up the bound on large networks.
_FIRST_TRIES, _TRIES_PER_ROUND, _TRIES_PER_LIVE_HUB = 100, 2, 0.3
# The heuristic does not branch, and ends with this much local search instead.
_LAST_TRIES, _LAST_ESCAPES = 2000, 30


class Search:
    """One run of the search.

    Every network cheaper than the best known one lies in the current branch, in a waiting branch,
    or in one that was settled within the gap. The least of their bounds is the global bound.
    """

    def __init__(self, model: Model, problem: Problem, monitor: Monitor, seed: int) -> None:
        self._model = model
        self._monitor = monitor
        self._local = LocalSearch(model, problem, monitor, seed)
        self._frontier = Frontier()
        self._settled_bound = math.inf

    def run(self, start: Collection[int], *, branch: bool) -> Solution:
        """Search to the end or to a stop. Without `branch`, only the root is bounded."""
        monitor = self._monitor
        monitor.raise_bound(self._model.floor)
        monitor.offer(self._local.first_design(start))
        self._local.allowance = _FIRST_TRIES
        try:
            self._local.descend(monitor.best.hubs.tolist())
            self._explore(self._root())
            if not branch and self._frontier:
                self._local.allowance = _LAST_TRIES
                self._local.descend(monitor.best.hubs.tolist())
                self._local.escape(_LAST_ESCAPES)
            while branch and self._frontier:
                self._explore(self._frontier.pop())
        except Stopped as stop:
            return monitor.solution(stop.reason)
        return monitor.solution()

    def _root(self) -> Branch:
        forced = np.array(sorted(self._local.forced), np.int64)
        candidates = forced if len(forced) == self._local.maximum else self._local.candidates
        relaxation = self._model.relax(candidates, self._monitor.best)
        return Branch(relaxation, np.isin(candidates, forced), self._model.floor)

    def _explore(self, branch: Branch) -> None:
        self._tighten(branch)
        if self._monitor.settles(branch.bound):
            self._settled_bound = min(self._settled_bound, branch.bound)
        else:
            for part in self._split(branch):
                self._frontier.push(part)
        self._publish_bound(math.inf)

    def _tighten(self, branch: Branch) -> None:
        """Raise the branch's bound until it is settled or stalls."""
        bounds: list[float] = []
        while not self._monitor.settles(branch.bound):
            self._monitor.check_stop()
            self._round(branch)
            self._publish_bound(branch.bound)
            bounds.append(branch.bound)
            if len(bounds) > _STALL_ROUNDS:
                gained = branch.bound - bounds[-1 - _STALL_ROUNDS]
                if gained < _STALL_SHARE * (self._monitor.cost - branch.bound):
                    if not (self._search_near(branch) or branch.relaxation.refine()):
                        return
                    bounds.clear()

    def _search_near(self, branch: Branch) -> bool:
        """Descend from the hubs that the relaxation opens most. True if the best improves."""
        before = self._monitor.cost
        self._local.descend(branch.relaxation.live_hubs[self._most_open(branch)].tolist())
        self._local.escape(attempts=1)
        return self._monitor.cost < before

    def _most_open(self, branch: Branch) -> Flags:
        return select(0.5 - branch.relaxation.openness(), self._limits(branch)).chosen

    def _limits(self, branch: Branch) -> HubLimits:
        return HubLimits(branch.forced, self._local.minimum, self._local.maximum)

    def _round(self, branch: Branch) -> None:
        monitor, relaxation = self._monitor, branch.relaxation
        self._local.allowance += _TRIES_PER_ROUND + _TRIES_PER_LIVE_HUB * len(branch.forced)
        limits = self._limits(branch)
        constant, hub_price = relaxation.tighten(limits, monitor.cost)
        selection = select(hub_price, limits)
        branch.bound = max(branch.bound, constant + selection.total)

        if monitor.offer(relaxation.suggest(self._most_open(branch))):
            self._local.descend(monitor.best.hubs.tolist())
        if monitor.settles(branch.bound):
            return

        # Only what cannot beat the best network is ruled out, so the global bound loses nothing.
        room = monitor.cost - constant
        relaxation.discard(room - selection.if_open)
        if not self._narrow(branch, selection.if_open < room, selection.if_closed >= room):
            branch.bound = math.inf

    def _narrow(self, branch: Branch, keep: Flags, forced: Flags) -> bool:
        """Restrict the branch as far as the hub counts imply. False if no network is left."""
        kept, opened = np.count_nonzero(keep), np.count_nonzero(forced)
        if kept < self._local.minimum or opened > self._local.maximum:
            return False
        if opened == self._local.maximum:
            keep = keep & forced
        elif kept == self._local.minimum:
            forced = keep | forced
        return branch.restrict(keep, forced)

    def _split(self, branch: Branch) -> list[Branch]:
        """Parts that cover the branch, the most promising last."""
        if branch.forced.all():
            parts = branch.relaxation.split()
            if isinstance(parts, Design):
                self._monitor.offer(parts)
                return []
            return [Branch(part, branch.forced, branch.bound) for part in parts]

        hub = np.where(branch.forced, -1, branch.relaxation.openness()).argmax()
        is_hub = np.arange(len(branch.forced)) == hub
        sides = [
            (branch.copy(), ~is_hub, branch.forced),
            (branch, np.ones_like(is_hub), branch.forced | is_hub),
        ]
        return [side for side, keep, forced in sides if self._narrow(side, keep, forced)]

    def _publish_bound(self, current: float) -> None:
        self._monitor.raise_bound(min(current, self._frontier.bound, self._settled_bound))
