"""Branch and bound on hubs."""

import math
from collections.abc import Callable, Collection

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets, rules_of
from solvers.arrays import Flags, Floats, Indices
from solvers.infeasibility import plain_obstacle
from solvers.problem import Problem
from solvers.search.cheapest_hubs import choose_hubs, select
from solvers.search.hub_set_listing import sets_below
from solvers.search.local_search import LocalSearch
from solvers.search.model import Design, Leaf, Model, Screening
from solvers.search.monitor import Monitor, more_than_any_cost
from solvers.search.open_branches import Branch, OpenBranches
from solvers.search.rounding import gathered
from solvers.search.splitting import Splitter
from solvers.search.strategy import strategy_for

# A branch has stalled when its last rounds close less than this share of its gap.
_STALL_SHARE = 0.2
# A hub that the relaxation keeps closed may still be the one that serves a node left over.
_LEAST_MERIT = 0.01
# Among hubs that rounding has closed, the more open go first.
_TIE_BREAK = 0.01
# Hub sets that local search may try. Left to run, it would hold up the bound on large networks.
_FIRST_TRIES, _TRIES_PER_ROUND, _TRIES_PER_LIVE_HUB = 100, 2, 0.3
# The tries of a round have halved after so many rounds without a better network.
_PATIENCE = 20
# Local search opens only hubs that the relaxation opens this far.
_PROMISING = 0.02
# New starts in search of a first network that keeps a promise, and tries to improve it.
_FIRST_ESCAPES, _TIMELY_TRIES = 10, 2000
# Routing over more hubs than this takes longer than the search may.
_MOST_HUBS_AT_ONCE = 200
# The heuristic does not branch, and ends with this much local search instead.
_LAST_TRIES, _LAST_ESCAPES = 2000, 30
# So many hub sets take about as long to bound one by one as a round or two of cuts do.
_FEW_SETS = 120


class Search:
    """One run of the search.

    Every network cheaper than the best known one lies in the current branch, in a waiting branch,
    or in one that is settled. The least of their bounds is the global bound.
    """

    def __init__(
        self, model: Model, problem: Problem, rules: AllowedHubSets, monitor: Monitor, seed: int
    ) -> None:
        self._model, self._problem, self._rules, self._monitor = model, problem, rules, monitor
        self._local = LocalSearch(model, problem, rules, monitor, seed)
        self._strategy = strategy_for(problem)
        self._splitter = Splitter(problem, rules, self._strategy, isinstance(model, Screening))
        self._listable = model.listable if isinstance(model, Screening) else 0
        self._open_branches = OpenBranches()
        self._settled_bound, self._explored, self._idle_rounds = math.inf, 0, 0
        self._last_prices: tuple[float, Floats] = (0.0, np.empty(0))

    def run(self, start: Collection[int], branches: float = math.inf) -> bool:
        """Search to the end, or until so many branches are done. True if it is the end."""
        self.begin(start)
        return self.resume(branches)

    def begin(self, start: Collection[int]) -> None:
        """Look for a first network, and make the root."""
        monitor = self._monitor
        first = self._local.first_design(start)
        monitor.offer(first)
        self._local.allowance = _FIRST_TRIES
        self._local.descend(first.hubs)
        if self._rules.promised is not None and self._problem.allocation == "single":
            self._look_for_timely_network()
        start_from = monitor.best if monitor.best and len(monitor.best.hubs) else first
        self._open_branches.push(self._root(start_from))

    def _look_for_timely_network(self) -> None:
        """Rounding seldom keeps a promise, and without a good network the bound is slow to rise."""
        for _ in range(_FIRST_ESCAPES):
            if self._monitor.best is None:
                self._local.allowance = _FIRST_TRIES
                self._local.escape(attempts=1)
        if (best := self._monitor.best) is not None:
            self._local.allowance = _TIMELY_TRIES
            self._local.descend(best.hubs)
            self._local.allowance = 0

    def resume(self, branches: float) -> bool:
        """Search so many more branches at most. True at the end."""
        monitor, last = self._monitor, self._explored + branches
        while self._open_branches and self._explored < last:
            self._explore(self._open_branches.pop())
            is_in_doubt = self._explored == 1 and self._open_branches and monitor.best is None
            if is_in_doubt and self._fits_no_hubs():
                monitor.raise_bound(math.inf)
                return True
        return not self._open_branches or monitor.settles(monitor.bound)

    def run_heuristic(self, start: Collection[int]) -> None:
        """Search only until there is a bound and a network, and end with local search."""
        if self._strategy.most_solves < math.inf:
            self._listable = 0
        if self.run(start, branches=1) and self._monitor.best is None:
            return
        while self._open_branches and self._monitor.best is None:
            self._explore(self._open_branches.pop())
        if self._open_branches and (best := self._monitor.best) is not None:
            self._local.allowance, self._local.promising = _LAST_TRIES, self._rules.candidates
            self._local.descend(best.hubs)
            self._local.escape(_LAST_ESCAPES)

    def _root(self, start: Design) -> Branch:
        rules = self._rules
        relaxation = self._model.relax(rules.possible, start)
        forced = np.isin(rules.possible, rules.forced)
        return Branch(relaxation, forced, self._monitor.bound, rules.minimum, rules.maximum)

    def _fits_no_hubs(self) -> bool:
        """Under multiple allocation a further hub never hurts, so it is enough to try them all."""
        hubs, problem = self._rules.possible, self._problem
        if problem.allocation == "single" or len(hubs) > _MOST_HUBS_AT_ONCE:
            return False
        leaf = self._model.solve(hubs, math.inf)
        if len(hubs) <= self._rules.maximum:
            self._offer(leaf.design)
        return leaf.bound >= more_than_any_cost(problem)

    def _explore(self, branch: Branch) -> None:
        self._explored += 1
        if self._tighten(branch):
            self._settled_bound = min(self._settled_bound, branch.bound)
        else:
            for part in self._splitter.split(branch, self._monitor.cost):
                self._open_branches.push(part)
        self._publish_bound(math.inf)

    def _tighten(self, branch: Branch) -> bool:
        """Raise the branch's bound. True once it is settled, False if it stalls."""
        monitor, relaxation = self._monitor, branch.relaxation
        bounds: list[float] = []
        stalled = False
        while not monitor.settles(branch.bound):
            monitor.check_stop()
            if branch.forced.all() and (leaf := relaxation.as_leaf(monitor.cost)) is not None:
                self._offer(leaf.design)
                branch.bound = max(branch.bound, leaf.bound)
                self._publish_bound(branch.bound)
                monitor.check_stop()
                return leaf.is_final or monitor.settles(branch.bound)
            if stalled:
                return self._listable > 0 and self._finish_by_list(branch, self._listable)
            self._round(branch)
            self._publish_bound(branch.bound)
            may_list = self._strategy.lists_early and not monitor.settles(branch.bound)
            if may_list and self._finish_by_list(branch, _FEW_SETS):
                return True
            bounds.append(branch.bound)
            if len(bounds) > self._strategy.stall_rounds and not monitor.settles(branch.bound):
                gained = branch.bound - bounds[-1 - self._strategy.stall_rounds]
                if gained < _STALL_SHARE * (monitor.cost - branch.bound):
                    stalled = not (self._search_near(branch) or relaxation.refine())
                    bounds.clear()
        return True

    def _round(self, branch: Branch) -> None:
        monitor, relaxation = self._monitor, branch.relaxation
        tries = _TRIES_PER_ROUND + _TRIES_PER_LIVE_HUB * len(branch.forced)
        self._local.allowance += tries / (1 + self._idle_rounds / _PATIENCE)
        self._idle_rounds += monitor.best is not None
        limits, live_hubs = self._splitter.limits(branch), relaxation.live_hubs
        constant, hub_price = relaxation.tighten(limits, monitor.cost)
        if math.isnan(constant) or np.isnan(hub_price).any():
            # It would fail every comparison below, and so pass for a proof.
            raise ArithmeticError("a bound is not a number")
        selection = select(hub_price, limits)
        branch.bound = max(branch.bound, constant + selection.total)
        if self._strategy.follows_relaxation:
            self._local.promising = live_hubs[relaxation.openness() > _PROMISING]
        if branch.bound < monitor.cost and (chosen := self._most_open(branch)) is not None:
            self._offer(relaxation.suggest(chosen, monitor.cost))
        if monitor.settles(branch.bound):
            return

        # Only what cannot beat the best network is ruled out, so the global bound loses nothing.
        room = monitor.cost - constant
        relaxation.discard(room - selection.if_open)
        if not self._splitter.narrow(branch, selection.if_open < room, selection.if_closed >= room):
            branch.bound = math.inf
        self._last_prices = constant, hub_price[np.isin(live_hubs, relaxation.live_hubs)]

    def _finish_by_list(self, branch: Branch, most: int) -> bool:
        """Solve each hub set that the last round's prices leave, if there are at `most` so many."""
        model, monitor, hubs = self._model, self._monitor, branch.relaxation.live_hubs
        screening = model if isinstance(model, Screening) else None
        sets = sets_below(
            hubs, *self._last_prices, self._splitter.limits(branch), monitor.cost, most
        )
        if sets is None:
            return False
        if (coverage := self._rules.coverage) is not None:
            sets = sets.among(coverage.are_met_by(hubs, sets.members))
        least, listed, solved = monitor.cost, len(sets.bound), 0
        while len(sets.bound):
            if screening is not None:
                screening.screen(sets, monitor.cost, is_new=solved == 0)
            # Solving one set teaches the model about others, so the least bound goes first.
            first = sets.bound.argmin()
            if monitor.settles(bound := float(sets.bound[first])):
                least = min(least, bound)
                break
            self._publish_bound(max(branch.bound, min(least, bound)))
            leaf = model.solve(sets.hubs_of(first), monitor.cost)
            self._offer(leaf.design)
            monitor.check_stop()
            least, sets.bound[first] = min(least, max(bound, leaf.bound)), math.inf
            sets, solved = sets.among(sets.bound < monitor.cost), solved + 1
            if (excess := len(sets.bound) / self._strategy.most_solves) > 1:
                # Branching will be quicker, until lists are so short that few enough remain.
                self._listable = int(listed / excess)
                return False
        branch.bound = max(branch.bound, least)
        return True

    def _offer(self, design: Design) -> None:
        if self._monitor.offer(design):
            self._idle_rounds //= 2
            self._local.descend(design.hubs)

    def _search_near(self, branch: Branch) -> bool:
        """Descend from the hubs that the relaxation opens most. True if the best improves."""
        before = self._monitor.cost
        for random in (None, self._local.random):
            if (chosen := self._most_open(branch, random)) is not None:
                self._local.descend(branch.relaxation.live_hubs[chosen])
        self._local.escape(attempts=1)
        return self._monitor.cost < before

    def _most_open(self, branch: Branch, random: np.random.Generator | None = None) -> Flags | None:
        """The allowed set that is nearest to the relaxed solution, where one is easy to find."""
        limits, opening = self._splitter.limits(branch), np.empty(len(branch.forced))
        hubs, openness = branch.relaxation.live_hubs, branch.relaxation.openness()
        whole = gathered(self._problem.distance, hubs, openness, random)
        total = choose_hubs(0.5 - whole - _TIE_BREAK * openness, limits, opening)
        chosen = (opening > 0.5) | branch.forced
        if (coverage := self._rules.coverage) is not None:
            chosen = coverage.completed(hubs, chosen, openness + _LEAST_MERIT)
        allowed = total < math.inf and limits.minimum <= chosen.sum() <= limits.maximum
        return chosen if allowed and self._rules.can_serve(hubs[chosen]) else None

    def _publish_bound(self, current: float) -> None:
        self._monitor.raise_bound(min(current, self._open_branches.bound, self._settled_bound))


def search_on_hubs(
    model_of: Callable[[Problem, AllowedHubSets, Monitor], Model],
    problem: Problem,
    hubs: Indices,
    target: float,
    monitor: Monitor,
    branches: float = math.inf,
) -> Leaf:
    """`Model.solve` by a search of its own, of so many branches at most."""
    problem = problem.on_hubs(hubs.tolist())
    rules, part = rules_of(problem), monitor.for_part(problem, target)
    if plain_obstacle(problem, rules) is not None:
        return Leaf(Design(math.inf, hubs), target)
    is_done = Search(model_of(problem, rules, part), problem, rules, part, 0).run((), branches)
    if part.best is None:
        return Leaf(Design(math.inf, hubs), target if is_done else min(part.bound, target), is_done)
    return Leaf(part.best, min(part.bound, part.cost), is_done)
