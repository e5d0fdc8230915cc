"""The best network on given hubs under budgets."""

import math

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.kernel import WORK_PER_CALL
from solvers.multiple_allocation.conditions import conditions_of
from solvers.multiple_allocation.route_listing import cheapest_mix, routes_of
from solvers.problem import Problem
from solvers.robust.budget_bound import Exposure, ascend, ascend_each
from solvers.robust.budget_cases import Case, Rises
from solvers.robust.link_programme import LinkProgramme
from solvers.robust.paths import Paths
from solvers.robust.worst_case import design_at
from solvers.search.model import Design, HubSets, Leaf
from solvers.search.monitor import Monitor
from solvers.uncertainty import Budget

_MOST_STEPS, _FEWEST_STEPS = 60, 3
# The search for shares ends at this part of the requested gap.
_GAP_SHARE = 0.5
# Bad cases are sought from so many of those that the programme's bound rests on.
_MOST_STARTS = 8
_ROUTES_PER_BLOCK = 1_000_000
# Against local search's allowance, where links rise.
_EFFORT_OF_ASCENT, _EFFORT_OF_PROGRAMME = 3.0, 150.0


class BudgetEvaluator:
    """If only demand rises, the cheapest routes are best. Against rising links it pays to split."""

    # An ascent takes some thousand times longer than the bound of a set under a hose.
    listable = 5000

    def __init__(
        self, problem: Problem, budget: Budget, rules: AllowedHubSets, monitor: Monitor
    ) -> None:
        self._problem, self._rules, self._monitor, self.effort = problem, rules, monitor, 1.0
        self.rises = Rises(problem, budget)
        demand, links, shape = self.rises.demand, self.rises.distance, problem.distance.shape
        self._served = conditions_of(problem).with_demand(demand.raised(True).reshape(1, *shape))
        self.exposure = Exposure(
            problem.demand,
            demand.amount.reshape(shape),
            problem.distance,
            links.amount.reshape(shape),
            self._served.legs,
            problem.tariff.factors,
            demand.budget,
            links.budget,
        )

    def evaluate(self, hubs: Indices, target: float) -> Design:
        return self._solve(hubs, target, is_exact=False).design

    def screen(self, sets: HubSets, target: float, *, is_new: bool) -> None:
        """Each set has its own ascent, so there is nothing to learn from a solve."""
        fixed, width = self._problem.fixed_cost, sets.members.shape[1]
        steps = self._steps(width)
        stride = max(1, 5 * WORK_PER_CALL // (steps * self._work_per_step(width)))
        for first in range(0, len(sets.bound) if is_new else 0, stride):
            self._monitor.check_stop()
            ascend_each(
                self.exposure, fixed, sets.among(slice(first, first + stride)), target, steps
            )

    def solve(self, hubs: Indices, target: float) -> Leaf:
        """Exact, but gives only a bound once that reaches `target`."""
        return self._solve(hubs, target, is_exact=True)

    def _solve(self, hubs: Indices, target: float, *, is_exact: bool) -> Leaf:
        if not self._rules.can_serve(hubs):
            return Leaf(Design(math.inf, hubs), math.inf)
        problem, size = self._problem, self._problem.size
        fixed = float(problem.fixed_cost[hubs].sum())
        self.effort = _EFFORT_OF_ASCENT if self.rises.distance.budget else 1.0
        steps, alone = self._steps(len(hubs)), HubSets.only(hubs)
        ascend_each(self.exposure, problem.fixed_cost, alone, target, steps)
        bound = float(alone.bound[0])
        if bound >= target:
            return Leaf(Design(math.inf, hubs), bound)
        rise = np.zeros((size, size))
        ascend(self.exposure, hubs, math.inf, steps, rise)
        distance = self.rises.distance.raised(rise.ravel())
        paths = self._cheapest_paths(hubs, distance)
        share = np.ones(len(paths.pair))
        case = self.rises.bad_case(paths, share, distance)
        worst = None
        # The first network is wanted soon, and is the only one without a target.
        is_first = target == math.inf and not is_exact
        may_be_worse = is_exact and self.rises.has_both
        if not is_first and (may_be_worse or not self._closes(fixed + case.cost, bound)):
            self.effort = _EFFORT_OF_PROGRAMME
            programme = LinkProgramme(self._useful_paths(hubs), self.rises, case.demand, distance)
            bound, shares, worst = self._optimise(programme, fixed, bound, target, is_exact)
            if shares is None:
                return Leaf(Design(math.inf, hubs), bound)
            paths, share = shares
            case = self.rises.bad_case(paths, share, distance)
        if fixed + case.cost >= target and not is_exact:
            return Leaf(Design(math.inf, hubs), bound)
        worst = worst or self.rises.worst_case(paths, share, self._monitor.check_stop)
        return Leaf(design_at(problem, hubs, paths.as_routes(share), worst), bound)

    def _optimise(
        self, programme: LinkProgramme, fixed: float, bound: float, target: float, is_exact: bool
    ) -> tuple[float, tuple[Paths, Floats] | None, Case | None]:
        """The bound, the shares unless that reaches `target`, and their worst case if known."""
        monitor, rises = self._monitor, self.rises
        listed: set[bytes] = set()
        while (solved := programme.solve(monitor.should_stop)) is not None:
            monitor.check_stop()
            if (bound := max(bound, fixed + solved[0])) >= target:
                return bound, None, None
            shares, level = programme.shares(), fixed + programme.cost
            if programme.add_cheaper_routes():
                continue
            if not (rises.has_both and is_exact):
                return bound, shares, None
            cases = [rises.bad_case(*shares, distance) for distance in solved[1][-_MOST_STARTS:]]
            if not self._add_cases(programme, cases, fixed, level, listed):
                worst = rises.worst_case(*shares, monitor.check_stop)
                if not self._add_cases(programme, [worst], fixed, level, listed):
                    return bound, shares, worst
        monitor.check_stop()
        return bound, None, None

    def _add_cases(
        self,
        programme: LinkProgramme,
        cases: list[Case],
        fixed: float,
        level: float,
        listed: set[bytes],
    ) -> bool:
        """Those that are new and cost more than `level`. False if there are none."""
        before = len(listed)
        for case in cases:
            risen = (
                case.demand != self.rises.demand.nominal,
                case.distance != self.rises.distance.nominal,
            )
            key = np.packbits(risen).tobytes()
            if key not in listed and not self._closes(fixed + case.cost, level):
                listed.add(key)
                programme.add_case(case)
        return len(listed) > before

    def _steps(self, hubs: int) -> int:
        return min(_MOST_STEPS, max(_FEWEST_STEPS, 4 * WORK_PER_CALL // self._work_per_step(hubs)))

    def _work_per_step(self, hubs: int) -> int:
        return self._problem.size**2 * (hubs + 30)

    def _closes(self, cost: float, bound: float) -> bool:
        return cost - bound <= _GAP_SHARE * self._monitor.gap * cost

    def _cheapest_paths(self, hubs: Indices, distance: Floats) -> Paths:
        problem = self._problem
        legs = problem.tariff.legs_over(distance.reshape(problem.distance.shape)).among(hubs)
        routes = routes_of(self._served._replace(legs=legs), hubs, cheapest_mix(legs))
        return Paths.of(problem, routes)

    def _useful_paths(self, hubs: Indices) -> Paths:
        """All routes but those that cost more, as they are, than another with its links risen."""
        problem, size = self._problem, self._problem.size
        risen = self.rises.distance.raised(True).reshape(size, size)
        tables = [legs.among(hubs) for legs in (self._served.legs, problem.tariff.legs_over(risen))]
        pairs, blocks = np.flatnonzero(self._served.market.demand), []
        for block in np.array_split(pairs, 1 + len(pairs) * len(hubs) ** 2 // _ROUTES_PER_BLOCK):
            self._monitor.check_stop()
            o, t = np.divmod(block, size)
            least, most = (legs.of_routes(o, t) for legs in tables)
            within, k, m = np.nonzero(least <= most.min(axis=(1, 2), keepdims=True))
            blocks.append(np.array([o[within], hubs[k], hubs[m], t[within]]))
        return Paths.through(problem, np.hstack(blocks))
