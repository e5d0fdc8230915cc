"""A quick search on a few of the pairs, for a network to start from.

Cuts cost most while many hubs are live, and only a good network rules hubs out.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Indices
from solvers.multiple_allocation.pair_sample import PairSample
from solvers.problem import Problem
from solvers.search.model import Model
from solvers.search.monitor import Monitor
from solvers.search.tree import Search

_LEAST_NODES = 250
# Only the busiest nodes are tried as hubs, with so many pairs for each.
_MOST_HUBS, _PAIRS_PER_HUB = 300, 10
_GAP = 0.005
_NEARLY = 1 - 1e-9


def is_worth_a_warm_start(problem: Problem, rules: AllowedHubSets) -> bool:
    """Never so for the sampled problem that a warm start solves."""
    if problem.uncertainty is not None or problem.size < _LEAST_NODES:
        return False
    has_choice = len(rules.forced) < rules.maximum and len(rules.candidates) > rules.minimum
    return has_choice and bool(np.count_nonzero(problem.demand) > 3 * _pair_count(problem))


def warm_start_hubs(
    model_of: Callable[[Problem, AllowedHubSets, Monitor], Model],
    problem: Problem,
    rules: AllowedHubSets,
    monitor: Monitor,
    start: Indices,
) -> Indices:
    """An allowed set, as `start` is."""
    sampled = _on_sampled_pairs(problem)
    busiest = np.argsort(-problem.traffic[rules.candidates], kind="stable")[:_MOST_HUBS]
    candidates = np.union1d(rules.candidates[busiest], start)
    rules = replace(rules, candidates=candidates, maximum=min(rules.maximum, len(candidates)))
    part = monitor.for_part(sampled)
    part.gap = _GAP
    Search(model_of(sampled, rules, part), sampled, rules, part, seed=0).run(
        start.tolist(), branches=1
    )
    return start if part.best is None else part.best.hubs


def _on_sampled_pairs(problem: Problem) -> Problem:
    demand, sampled = problem.class_demand, problem.under(None)
    pairs, factor = PairSample.with_demand(demand), np.zeros(problem.distance.shape)
    pairs = pairs.sampled(demand, _pair_count(problem))
    factor.flat[pairs.place] = pairs.factor
    sampled.class_demand = demand * factor
    # No more than the true total, which allowed hubs are known to hold.
    sampled.class_demand *= _NEARLY * demand.sum() / sampled.class_demand.sum()
    return sampled


def _pair_count(problem: Problem) -> int:
    return _PAIRS_PER_HUB * min(problem.size, _MOST_HUBS)
