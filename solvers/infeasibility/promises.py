"""Why no network keeps the promise."""

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.infeasibility.assignments import rule_words
from solvers.legs import Legs
from solvers.pair_rules import TIME_SLACK, PairRules, direct_times
from solvers.problem import Problem
from solvers.wording import figures, with_unit


def promise_obstacle(problem: Problem, rules: AllowedHubSets) -> str | None:
    """A pair that is late even on its quickest route over all the hubs that may open."""
    if (promised := rules.promised) is None or (pairs := problem.pair_rules) is None:
        return None
    time = _allowed_times(problem, pairs).among(rules.possible)
    # Most pairs are in time by the hubs nearest to their ends, which is quick to see.
    first, last = time.collect.argmin(axis=1), time.distribute.argmin(axis=1)
    by_nearest = time.collect.min(axis=1)[:, None] + time.transfer[np.ix_(first, last)]
    in_doubt = promised & (by_nearest + time.distribute.min(axis=1) > pairs.deadline)
    quickest = _quickest(time, in_doubt)
    if not (is_late := in_doubt & (quickest > pairs.deadline)).any():
        return None
    worst = np.where(is_late, quickest - pairs.deadline, -1).argmax()
    origin, destination = divmod(int(worst), problem.size)
    taken = min(quickest[origin, destination], _direct_time(problem, origin, destination))
    least, most = figures(taken, pairs.deadline.flat[worst] / (1 + TIME_SLACK), fewest_digits=3)
    how = "" if problem.spokes is None else f" through hubs {rule_words(problem)}"
    others = np.count_nonzero(is_late) - 1
    return (
        f"{problem.names[origin]} to {problem.names[destination]} takes at least "
        f"{_in_unit(problem, least)}{how}, but {_in_unit(problem, most)} are promised."
        + (" 1 more pair is late too." if others == 1 else "")
        + (f" {others:,} more pairs are late too." if others > 1 else "")
    )


def forbids_a_route(problem: Problem, rules: AllowedHubSets) -> bool:
    """False where the promise is too long to matter."""
    if (pairs := problem.pair_rules) is None or rules.promised is None:
        return False
    return bool((pairs.deadline[rules.promised] < pairs.time.dearest_route).any())


def joint_obstacle(problem: Problem, rules: AllowedHubSets) -> str:
    """The reason where only a search could tell. It names each rule that may be to blame."""
    limits = np.unique(np.asarray(problem.promise.max_transit_time if problem.promise else []))
    promise = "its promise" if len(limits) != 1 else _in_unit(problem, f"{limits[0]:,.10g}")
    hubs = "1 hub" if rules.maximum == 1 else f"{rules.maximum} hubs"
    if len(rules.forced) == rules.maximum:
        hubs = "the given hubs"
    elif rules.minimum < rules.maximum:
        hubs = f"at most {hubs}" if rules.maximum < len(rules.candidates) else "any allowed hubs"
    conditions = [
        f"with {hubs}",
        "under single allocation" if problem.allocation == "single" else "",
        "" if problem.capacity is None else "within the capacities",
        rule_words(problem),
    ]
    return f"No network serves every pair within {promise} {', '.join(filter(None, conditions))}."


def _allowed_times(problem: Problem, pairs: PairRules) -> Legs:
    """Infinite on the spokes that may carry no flow."""
    time, spokes = pairs.time, problem.spokes
    if spokes is None:
        return time
    collect = np.where(spokes.may_collect, time.collect, np.inf)
    return Legs(collect, time.transfer, np.where(spokes.may_distribute, time.distribute, np.inf))


def _quickest(time: Legs, pairs: Flags) -> Floats:
    """Nodes × nodes, and 0 but for these pairs. Without kernels, as the API loads this module."""
    quickest = np.zeros(pairs.shape)
    for origin in np.flatnonzero(pairs.any(axis=1)):
        inward = (time.collect[origin, :, None] + time.transfer).min(axis=0)
        destinations: Indices = np.flatnonzero(pairs[origin])
        quickest[origin, destinations] = (inward + time.distribute[destinations]).min(axis=1)
    return quickest


def _direct_time(problem: Problem, origin: int, destination: int) -> float:
    """Infinite unless the pair is large enough to go direct."""
    direct, promise = problem.direct, problem.promise
    if direct is None or promise is None or origin == destination:
        return np.inf
    if problem.demand[origin, destination] < direct.min_demand:
        return np.inf
    return float(direct_times(promise, problem.distance)[origin, destination])


def _in_unit(problem: Problem, figure: str) -> str:
    return with_unit(figure, problem.promise.unit if problem.promise else None)
