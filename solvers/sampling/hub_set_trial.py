"""One choice of hubs, run on one draw after another. Only sums are kept of the draws."""

import math
from typing import NamedTuple

import numpy as np

from solvers.problem import Problem
from solvers.sampling.confidence_limits import Mean, mean_of
from solvers.sampling.runs import Runs, Totals
from solvers.solution import Estimate, Outcome, relative_gap

# So many draws are kept in full, for whoever checks the result.
_KEPT_OUTCOMES = 3


class Replication(NamedTuple):
    """A bound on the cost of one sample, infinite if nothing fits, and its optimum if proved."""

    bound: float
    optimum: float | None


class Choice(NamedTuple):
    """What is decided before a draw is known: the hubs, and the allocation if it is fixed."""

    hubs: tuple[int, ...]
    allocation: tuple[int, ...] | None = None


class Trial:
    """`costs` has an entry for each draw from `first_draw` on; infinite where it does not fit."""

    def __init__(self, problem: Problem, choice: Choice, first_draw: int) -> None:
        self.choice, self.first_draw = choice, first_draw
        self.costs: list[float] = []
        self._problem = problem
        self._outcomes: dict[int, Outcome] = {}
        self._totals = Totals.zero(problem)

    @property
    def next_draw(self) -> int:
        return self.first_draw + len(self.costs)

    @property
    def has_fitted(self) -> bool:
        return bool(self._outcomes)

    def add(self, runs: Runs) -> None:
        for draw, cost in enumerate(runs.costs):
            if cost < math.inf and len(self._outcomes) < _KEPT_OUTCOMES:
                self._outcomes[self.next_draw + draw] = runs.outcome(draw)
        self.costs += runs.costs
        self._totals = self._totals.plus(runs.totals)

    def rank(self, draws: int) -> tuple[int, float]:
        """On the first draws: how many do not fit, then the mean cost of the rest."""
        fitting = [cost for cost in self.costs[:draws] if cost < math.inf]
        return draws - len(fitting), sum(fitting) / max(1, len(fitting))

    def estimate(
        self, replications: list[Replication], confidence: float
    ) -> tuple[float, Estimate]:
        """The mean objective, and its limits.

        A sample's optimum is on average below the true one, and this network's mean is above it.
        Each limit fails with half of 1 − confidence, so both hold together at `confidence`.
        """
        problem, costs, totals = self._problem, np.array(self.costs), self._totals
        fitting = costs[costs < math.inf]
        own = mean_of(fitting, confidence)
        bounds = [replication.bound for replication in replications]
        is_bounded = max(bounds, default=math.inf) < math.inf
        best = mean_of(np.array(bounds), confidence) if is_bounded else None
        optima = [one.optimum for one in replications if one.optimum is not None]
        are_proved = 0 < len(optima) == len(replications)
        lower = upper = interval = None
        # An infeasible replication shows that some draws do not fit, though none of these did.
        if len(fitting) == len(costs) and math.inf not in bounds:
            lower, upper, interval = _limits(own, best)
        if problem.revenue is not None:
            lower, upper = (None if limit is None else 0.0 - limit for limit in (upper, lower))
        elif lower is not None:
            lower = max(lower, 0.0)
        sign = 1 if problem.revenue is None else -1
        return problem.objective_of(own.value), Estimate(
            lower=lower,
            upper=upper,
            gap_interval=interval,
            confidence=confidence,
            replications=len(replications),
            replication_mean=problem.objective_of(sum(optima) / len(optima))
            if are_proved
            else None,
            misfit_share=1 - len(fitting) / len(costs),
            first_draw=self.first_draw,
            objectives=np.where(costs < math.inf, sign * costs + 0.0, np.nan),
            outcomes=dict(self._outcomes),
            leg_costs=totals.leg_costs / len(fitting),
            handling_cost=totals.handling_cost / len(fitting),
            class_revenue=totals.revenue / len(fitting),
            class_served_share=np.minimum(
                totals.served / np.where(totals.demand, totals.demand, 1), 1
            ),
        )


def _limits(
    own: Mean, best: Mean | None
) -> tuple[float | None, float | None, tuple[float, float] | None]:
    """Of the cost. The gap starts at 0, as sampling cannot show that a network is not the best."""
    upper = None if own.margin is None else own.value + own.margin
    if best is None or best.margin is None:
        return None, upper, None
    lower = min(best.value - best.margin, own.value)
    if own.margin is None:
        return lower, None, None
    widest = own.value - best.value + math.hypot(own.margin, best.margin)
    size = max(abs(own.value), abs(lower))
    return lower, upper, (0.0, max(widest / size if size else 0.0, relative_gap(own.value, lower)))
