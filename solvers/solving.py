"""The entry point: a problem in, a solution out."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Literal, get_args

import numpy as np

from solvers.infeasibility import plain_obstacle
from solvers.problem import Allocation, HubRules, Problem
from solvers.rules import Rules, rules_of
from solvers.search.model import Design, Model
from solvers.search.monitor import Monitor, Stopped
from solvers.solution import Solution, no_routes

Method = Literal["auto", "heuristic", "mip", "cp_sat"]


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
    """Find the network of least cost, or of most profit.

    `auto` searches until the network is proved to be within `gap` of the optimum; `heuristic`
    stops short of branching. `mip` and `cp_sat` hand a compact formulation to OR-Tools, and raise
    ValueError on a model that they do not cover or that is too large to build.

    `start` suggests hubs to begin the search with. `canceled` is polled many times a second.
    `on_progress` gets better networks and bounds as they come. A solve that is cut short returns
    the best network so far and a valid bound.

    >>> line = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
    >>> solution = solve(Problem(np.ones((3, 3)), line, hubs=HubRules.count(1)))
    >>> solution.status, solution.hubs.tolist(), solution.objective
    ('optimal', [1], 12.0)
    """
    if method not in get_args(Method):
        raise ValueError(f"method must be one of {get_args(Method)}, not {method!r}")
    if not 0 <= gap < 1:
        raise ValueError(f"gap must be at least 0 and below 1, not {gap}")
    rules = rules_of(problem)
    if (reason := plain_obstacle(problem, rules)) is not None:
        return Solution(status="infeasible", reason=reason, seconds=0.0)
    prepare(problem, method)
    monitor = Monitor(
        problem, gap=gap, time_limit=time_limit, canceled=canceled, on_progress=on_progress
    )
    return _run(problem, rules, monitor, method, seed, start)


def prepare(problem: Problem, method: Method = "auto") -> None:
    """Compile or load what this kind of problem needs, so that no solve spends its time on that."""
    if method in ("mip", "cp_sat"):
        import solvers.formulations.running  # noqa: F401
    else:
        warm_up(problem.allocation, problem.capacity is not None)


@cache
def warm_up(allocation: Allocation, has_capacities: bool, /) -> None:
    # Random distances are far from a metric, which takes the search through all of its steps.
    demand, distance = np.random.default_rng(0).random((2, 8, 8))
    np.fill_diagonal(distance, 0)
    capacity = np.linspace(0.25, 0.4, len(demand)) * demand.sum() if has_capacities else None
    hubs = HubRules.count(3)
    problem = Problem(demand, distance, hubs=hubs, allocation=allocation, capacity=capacity)
    _run(problem, rules_of(problem), Monitor(problem, gap=1e-6), "auto", 0, ())


def _run(
    problem: Problem,
    rules: Rules,
    monitor: Monitor,
    method: Method,
    seed: int,
    start: Collection[int],
) -> Solution:
    # The imports are late, so that describing a problem loads neither Numba nor OR-Tools.
    if rules.may_be_empty:
        monitor.offer(Design(0.0, np.empty(0, np.int64), routes=no_routes))
    try:
        if rules.maximum == 0:
            monitor.raise_bound(monitor.cost)
        elif method == "mip" or method == "cp_sat":
            from solvers.formulations.running import run_formulation

            run_formulation(problem, rules, monitor, method, seed)
        else:
            from solvers.search.tree import Search

            search = Search(_model_of(problem, rules, monitor), problem, rules, monitor, seed)
            search.run(start, branch=method == "auto")
    except Stopped as stop:
        return monitor.solution(stop.reason)
    return monitor.solution()


def _model_of(problem: Problem, rules: Rules, monitor: Monitor) -> Model:
    from solvers.multiple_allocation.model import MultipleAllocation
    from solvers.single_allocation.model import SingleAllocation

    if problem.allocation == "single":
        return SingleAllocation(problem, rules, monitor.check_stop)
    return MultipleAllocation(problem, rules, monitor)
