"""The entry point: a problem in, a solution out."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Literal, get_args

import numpy as np

from solvers.problem import HubRules, Problem
from solvers.search.monitor import Monitor
from solvers.solution import Solution

Method = Literal["auto", "heuristic"]


def solve(
    problem: Problem,
    *,
    method: Method = "auto",
    time_limit: float | None = None,
    gap: float = 1e-6,
    seed: int = 0,
    start: Collection[int] = (),
    canceled: Callable[[], bool] | None = None,
    on_progress: Callable[[Solution], None] | None = None,
) -> Solution:
    """Find the single-allocation network of least cost.

    `auto` searches until the network is proved to be within `gap` of the optimum; `heuristic`
    stops short of branching. `start` suggests hubs to begin with. `canceled` is polled many times
    a second. `on_progress` gets each better network, and better bounds as they come. A solve that
    is cut short still returns a network and a valid bound.

    >>> line = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
    >>> solution = solve(Problem(np.ones((3, 3)), line, hubs=HubRules.count(1)))
    >>> solution.status, solution.hubs.tolist(), solution.objective
    ('optimal', [1], 12.0)
    """
    if method not in get_args(Method):
        raise ValueError(f"method must be one of {get_args(Method)}, not {method!r}")
    if not 0 <= gap < 1:
        raise ValueError(f"gap must be at least 0 and below 1, not {gap}")
    warm_up()
    monitor = Monitor(gap=gap, time_limit=time_limit, canceled=canceled, on_progress=on_progress)
    return _search(problem, monitor, branch=method == "auto", seed=seed, start=start)


@cache
def warm_up() -> None:
    """Compile the kernels or load them from disk, so that no solve spends its time on that."""
    # Random distances are far from a metric, which takes the search through all of its steps.
    demand, distance = np.random.default_rng(0).random((2, 12, 12))
    np.fill_diagonal(distance, 0)
    _search(Problem(demand, distance, hubs=HubRules.count(3)), Monitor(gap=0))


def _search(
    problem: Problem,
    monitor: Monitor,
    *,
    branch: bool = True,
    seed: int = 0,
    start: Collection[int] = (),
) -> Solution:
    # Imported late, so that describing a problem does not load Numba.
    from solvers.search.tree import Search
    from solvers.single_allocation.model import SingleAllocation

    model = SingleAllocation(problem, monitor.check_stop)
    return Search(model, problem, monitor, seed).run(start, branch=branch)
