"""Picks the paper for a problem, and runs the loop on it."""

import math
from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets, rules_of
from solvers.arrays import Indices
from solvers.benders import ghaffarinasab_kara, merakli_yaman
from solvers.benders.cut_reuse import FirstSample
from solvers.benders.decomposition import Decomposition, ModelOf
from solvers.benders.l_shaped import LShaped
from solvers.benders.loop import Loop, LoopCounts
from solvers.benders.pair_duals import closed_hub_prices
from solvers.benders.profit_duals import Subproblem
from solvers.benders.rostami import PerScenarioAndNode
from solvers.benders.taherkhani import ProfitCuts
from solvers.benders.zetina import WorstCaseCuts
from solvers.formulations.hub_rules import narrowed
from solvers.formulations.running import solve_formulation
from solvers.infeasibility.capacities import largest_hubs
from solvers.problem import Problem
from solvers.robust.hose_demand import heaviest_demand
from solvers.search.monitor import Monitor
from solvers.solution import BendersCounts
from solvers.uncertainty import Budget, Hose, Scenarios

_SINGLE_ALLOCATION: dict[str, Callable[[Problem, AllowedHubSets], Decomposition]] = {
    "per_pair": ghaffarinasab_kara.PerPair,
    "per_node": ghaffarinasab_kara.PerNode,
    "aggregated": ghaffarinasab_kara.Aggregated,
    "per_ordered_pair": ghaffarinasab_kara.PerOrderedPair,
}


class Benders:
    """One solve. Under sampling it searches each sample, and `reuses_cuts` of the first."""

    def __init__(self, variant: str, model_of: ModelOf, seed: int, *, reuses_cuts: bool) -> None:
        self._variant, self._model_of, self._seed = variant, model_of, seed
        self._reuses_cuts, self._counts = reuses_cuts, LoopCounts()
        self._first_sample: FirstSample | None = None

    @property
    def counts(self) -> BendersCounts:
        return BendersCounts(self._variant, **vars(self._counts))

    def search(
        self, problem: Problem, rules: AllowedHubSets, monitor: Monitor, start: Collection[int]
    ) -> None:
        rules = narrowed(rules)
        # The masters are scaled to the best network, and a stop should find one.
        model = self._model_of(problem, rules, monitor)
        monitor.offer(model.evaluate(_first_hubs(rules, start), math.inf))
        if monitor.settles(monitor.bound):
            return
        paper = self.decomposition_of(problem, rules, monitor)
        solve_formulation(paper, partial(Loop, paper, self._counts, monitor), monitor, self._seed)

    def decomposition_of(
        self, problem: Problem, rules: AllowedHubSets, monitor: Monitor
    ) -> Decomposition:
        # Subproblems are solved on the solver's thread, which must send no reports.
        variant, quiet = self._variant, monitor.for_part(problem)
        if problem.revenue is not None:
            return self._for_profit(problem, rules, quiet)
        match problem.uncertainty:
            case Hose() as hose:
                model = self._model_of(problem, rules, quiet)
                if variant == "per_pair":
                    return merakli_yaman.PerPair(problem, rules, hose, model)
                return merakli_yaman.Aggregated(problem, rules, hose, model)
            case Budget() as budget:
                model = self._model_of(problem, rules, quiet)
                return WorstCaseCuts(problem, rules, budget, model, quiet.check_stop)
            case Scenarios() if variant == "l_shaped":
                return LShaped(problem, rules, self._model_of, quiet)
            case Scenarios():
                return PerScenarioAndNode(problem, rules)
        return _SINGLE_ALLOCATION[variant](problem, rules)

    def _for_profit(self, problem: Problem, rules: AllowedHubSets, monitor: Monitor) -> ProfitCuts:
        paper = ProfitCuts(problem, rules, monitor, self._variant)
        if self._reuses_cuts and self._first_sample is None:
            futures = [future for _, future in problem.futures]
            self._first_sample = FirstSample(futures)
            # Duals do not carry over to other distances, so there would be nothing to teach.
            if all(future.distance is problem.distance for future in futures):
                paper.teaches = self._first_sample
        else:
            paper.learns_from = self._first_sample
        return paper


def warm_up_cuts(problem: Problem) -> None:
    """Compile or load the kernels of this problem's cuts, on a network of two nodes."""
    ones, both = np.ones((2, 2)), np.arange(2)
    small = Problem(ones, 1 - np.eye(2), allocation="multiple", revenue=ones)
    if problem.revenue is not None:
        subproblem = Subproblem(small, rules_of(small), for_any_demand=True)
        subproblem.duals(both[:1], np.zeros(1), both[1:], True, lambda: None)
    elif isinstance(problem.uncertainty, Hose):
        ends = np.array([both, both[::-1]])
        closed_hub_prices(small.legs, ends, both > 0, ones[0], ones)
        heaviest_demand(ones, ones[0])


def _first_hubs(rules: AllowedHubSets, start: Collection[int]) -> Indices:
    """The start if the rules allow it, and else as few of the largest hubs as will do."""
    hubs = np.union1d(np.intersect1d(list(start), rules.candidates), rules.forced).astype(np.int64)
    if rules.minimum <= len(hubs) <= rules.maximum and rules.capacity[hubs].sum() >= rules.need:
        return hubs
    hubs = largest_hubs(rules)
    enough = 1 + int(np.searchsorted(rules.capacity[hubs].cumsum(), rules.need))
    return np.sort(hubs[: max(rules.minimum, enough)])
