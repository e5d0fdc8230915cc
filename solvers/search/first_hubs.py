"""Hubs to start from that leave no node without one, or the proof that there are none."""

import math
from collections.abc import Collection

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.bottlenecks import bottlenecks
from solvers.coverage import Coverage
from solvers.infeasibility.assignments import count_obstacle
from solvers.linear_programme import add_rows, least_integers, new_programme
from solvers.problem import Problem
from solvers.search.monitor import Monitor

# The first hubs hold this much more than is needed, so that the nodes are easy to fit.
FIRST_SURPLUS = 1.2
# Rows and the bound are relaxed by this much, which is far more than HiGHS's errors.
_LEEWAY = 1e-4
# Among more candidates, a proof that needs no programme is worth more than the exact count.
_MANY_HUBS = 300
# After so many, the search takes over from hubs that may still have a bottleneck.
_MOST_PROGRAMMES = 20


class TooFewHubsError(Exception):
    """The rules allow fewer hubs than it takes to serve every node. The message says so."""


def covering_hubs(
    problem: Problem, rules: AllowedHubSets, start: Collection[int], monitor: Monitor
) -> Collection[int]:
    """The start, completed where that can be, and else other hubs. Each node must have some.

    They have room for the loads too, if that is not hard to find. Raises TooFewHubsError.
    """
    if (coverage := rules.coverage) is None:
        return start
    hubs = rules.possible
    forced, capacity = np.isin(hubs, rules.forced), rules.capacity[hubs]
    roomy = capacity / (1.0 if len(start) else FIRST_SURPLUS)
    for kept in (forced | np.isin(hubs, list(start)), forced):
        chosen = _with_room(coverage, hubs, coverage.completed(hubs, kept), roomy, rules.maximum)
        if chosen.sum() <= rules.maximum and not bottlenecks(coverage, hubs, capacity, chosen):
            break
    else:
        chosen = _few_enough(problem, rules, coverage, monitor)
        chosen = _with_room(coverage, hubs, chosen, roomy, rules.maximum)
    return set(hubs[chosen].tolist())


def _few_enough(
    problem: Problem, rules: AllowedHubSets, coverage: Coverage, monitor: Monitor
) -> Flags:
    """Set covering, with a further row for each bottleneck that a solution leaves."""
    hubs = rules.possible
    forced, capacity = np.isin(hubs, rules.forced), rules.capacity[hubs]
    options = coverage.options[:, hubs]
    apart = np.sort(coverage.node[_unmet_and_disjoint(options, forced)])
    if len(hubs) > _MANY_HUBS and (fewest := len(rules.forced) + len(apart)) > rules.maximum:
        raise TooFewHubsError(count_obstacle(problem, rules, fewest, apart))
    rows = _without_supersets(options).astype(np.float64)
    lacks = [np.minimum(capacity / rules.need, 1)] if rules.need else []
    for _ in range(_MOST_PROGRAMMES):
        rows = np.vstack([rows, *lacks])
        if isinstance(chosen := _hubs_or_count(rows, forced, rules.maximum, monitor), int):
            raise TooFewHubsError(count_obstacle(problem, rules, chosen, apart))
        lacks = bottlenecks(coverage, hubs, capacity, chosen)
        if all(lack @ chosen > 1 - 2 * _LEEWAY for lack in lacks):
            break
    return np.asarray(chosen)


def _hubs_or_count(rows: Floats, forced: Flags, most: int, monitor: Monitor) -> Flags | int:
    """At most so many hubs that add up to 1 in each row, or else how many that takes at least."""
    programme = new_programme(tolerance=1e-9)
    programme.addVars(len(forced), forced.astype(float), np.ones(len(forced)))
    add_rows(programme, np.full(len(rows), 1 - _LEEWAY), rows, np.full(len(rows), np.inf))
    # HiGHS asks for a stop only between its steps, and the first can take seconds.
    programme.setOptionValue("time_limit", max(monitor.seconds_left, 0.0))
    bound, values = least_integers(programme, most, monitor.check_stop)
    if values is not None and np.count_nonzero(values > 0.5) <= most:
        return values > 0.5
    if bound - _LEEWAY <= most:
        monitor.check_stop()
        raise ArithmeticError("HiGHS found neither few enough hubs nor a bound")
    return math.ceil(bound - _LEEWAY)


def _without_supersets(options: Flags) -> Flags:
    """A row is met wherever one with only some of its hubs is."""
    rows = np.unique(options, axis=0).astype(np.float32)
    holds = rows @ rows.T == rows.sum(axis=1)
    return np.asarray(rows[holds.sum(axis=1) == 1] > 0)


def _unmet_and_disjoint(options: Flags, chosen: Flags) -> Indices:
    """Rows without a chosen hub, of which no two have a hub in common."""
    unmet = np.flatnonzero(~options[:, chosen].any(axis=1))
    taken, rows = np.zeros(len(chosen), bool), []
    for row in unmet[np.argsort(options[unmet].sum(axis=1), kind="stable")]:
        if not (taken & options[row]).any():
            taken |= options[row]
            rows.append(row)
    return np.array(rows, np.int64)


def _with_room(
    coverage: Coverage, hubs: Indices, chosen: Flags, capacity: Floats, most: int
) -> Flags:
    """Add the hub that relieves the bottlenecks most, for as long as there are some."""
    while chosen.sum() < most and (lacks := bottlenecks(coverage, hubs, capacity, chosen)):
        if not (relief := np.sum(lacks, axis=0) * ~chosen).any():
            break
        chosen[relief.argmax()] = True
    return chosen
