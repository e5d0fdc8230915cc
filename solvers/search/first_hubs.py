"""Hubs to start from that leave no node without one, or the proof that there are none."""

import math
from collections.abc import Callable, Collection

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.coverage import Coverage
from solvers.infeasibility.assignments import count_obstacle
from solvers.linear_programme import add_rows, least_integers, new_programme
from solvers.problem import Problem

# The first hubs hold this much more than is needed, so that the nodes are easy to fit.
FIRST_SURPLUS = 1.2
# The bound on a count of hubs is rounded up, but not from this little above a whole number.
_BOUND_TOLERANCE = 1e-4


class TooFewHubsError(Exception):
    """The rules allow fewer hubs than it takes to serve every node. The message says so."""


def covering_hubs(
    problem: Problem, rules: AllowedHubSets, start: Collection[int], check_stop: Callable[[], None]
) -> Collection[int]:
    """The start, completed where that can be, and else other hubs. Each node must have some."""
    if (coverage := rules.coverage) is None:
        return start
    hubs = rules.possible
    forced = np.isin(hubs, rules.forced)
    for kept in (forced | np.isin(hubs, list(start)), forced):
        if (chosen := coverage.completed(hubs, kept)).sum() <= rules.maximum:
            break
    else:
        chosen = _fewest_hubs(problem, rules, coverage, forced, check_stop)
    surplus = 1.0 if len(start) else FIRST_SURPLUS
    chosen = _with_room(coverage, hubs, chosen, rules.capacity[hubs] / surplus, rules.maximum)
    return set(hubs[chosen].tolist())


def _fewest_hubs(
    problem: Problem,
    rules: AllowedHubSets,
    coverage: Coverage,
    forced: Flags,
    check_stop: Callable[[], None],
) -> Flags:
    """Set covering, as far as it takes to find few enough. Raises TooFewHubsError otherwise."""
    options = coverage.options[:, rules.possible]
    unmet = np.flatnonzero(~options[:, forced].any(axis=1))
    options, spare = options[unmet], rules.maximum - len(rules.forced)
    count, rows = options.shape[1], np.unique(options, axis=0).astype(float)
    programme = new_programme(tolerance=1e-9)
    programme.addVars(count, np.zeros(count), np.ones(count))
    add_rows(programme, np.ones(len(rows)), rows, np.full(len(rows), np.inf))
    bound, values = least_integers(programme, spare, check_stop)
    if values is not None and (chosen := forced | (values > 0.5)).sum() <= rules.maximum:
        return chosen
    if (fewest := math.ceil(bound - _BOUND_TOLERANCE)) <= spare:
        raise ArithmeticError("HiGHS found neither few enough hubs nor a bound")
    apart = np.sort(coverage.node[unmet[_disjoint_rows(options)]])
    raise TooFewHubsError(count_obstacle(problem, rules, len(rules.forced) + fewest, apart))


def _disjoint_rows(options: Flags) -> list[int]:
    taken, rows = np.zeros(options.shape[1], bool), []
    for row in np.argsort(options.sum(axis=1), kind="stable").tolist():
        if not (taken & options[row]).any():
            taken |= options[row]
            rows.append(row)
    return rows


def _with_room(
    coverage: Coverage, hubs: Indices, chosen: Flags, capacity: Floats, most: int
) -> Flags:
    """Add the hub that relieves a bottleneck most, for as long as there is one."""
    if not coverage.loads:
        return chosen
    from solvers.bottlenecks import crowded_nodes, parts_held

    for load in coverage.loads:
        while chosen.sum() < most:
            if (crowded := crowded_nodes(load, hubs[chosen], capacity[chosen])) is None:
                break
            relief = parts_held(load, crowded, hubs, capacity) * ~chosen
            if not relief.any():
                break
            chosen[relief.argmax()] = True
    return chosen
