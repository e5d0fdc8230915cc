"""The entry point: a problem in, a solution out."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache, partial
from typing import Any, Literal, get_args

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets, rules_of
from solvers.arrays import Floats, Indices
from solvers.benders.size_limits import master_too_large
from solvers.benders.variants import chosen_variant
from solvers.infeasibility import plain_obstacle
from solvers.pair_rules import Direct, Promise
from solvers.problem import Allocation, HubRules, Problem
from solvers.sampling.runs import Runs
from solvers.sampling.sampler import Sampler, Solvers
from solvers.search.model import Design, Model
from solvers.search.monitor import Monitor, Stopped
from solvers.sizes import Size
from solvers.solution import BendersCounts, Solution
from solvers.uncertainty import Budget, Deviations, Hose, Sampled, Scenario, Scenarios
from solvers.vehicles import Vehicle, Vehicles
from solvers.without_hubs import without_hubs

Method = Literal["auto", "heuristic", "mip", "cp_sat", "benders"]
# Searches a problem that allows some hub, from a start, and reports through the monitor.
_Search = Callable[[Problem, AllowedHubSets, Monitor, Collection[int]], None]
_FORMULATED = ("mip", "cp_sat")
_TRIAL_NODES, _TRIAL_PROMISE = 8, Promise(max_transit_time=1.8, speed=1)


def solve(
    problem: Problem,
    *,
    method: Method = "auto",
    variant: str | None = None,
    time_limit: float | None = None,
    gap: float = 1e-6,
    seed: int = 0,
    threads: int = 1,
    start: Collection[int] = (),
    canceled: Callable[[], bool] | None = None,
    on_progress: Callable[[Solution], None] | None = None,
) -> Solution:
    """Find the network of least cost, or of most profit.

    `auto` searches until the network is proved to be within `gap` of the optimum; `heuristic`
    stops short of branching. `mip` and `cp_sat` hand a compact formulation to OR-Tools, and
    `benders` runs a `variant` of a published decomposition. These three raise ValueError on a model
    that they do not cover or that is too large to build. Only `auto` and `heuristic` use more than
    one of the `threads`.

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
    if threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    counts = _counts_for(problem, method, variant)
    sampled = problem.uncertainty if isinstance(problem.uncertainty, Sampled) else None
    if sampled and method in _FORMULATED:
        raise ValueError(f"{method} does not cover sampling; auto and heuristic do")
    # Draws may fit where the nominal demand does not, but a node without a hub has none in any.
    certain = problem.without_capacities() if sampled else problem
    if (reason := plain_obstacle(certain, rules_of(certain))) is not None:
        return Solution(status="infeasible", reason=reason, seconds=0.0, benders=counts)
    prepare(problem, method)
    search: _Search = partial(_search, method=method, seed=seed)
    benders = None
    if counts is not None:
        from solvers.benders.running import Benders

        benders = Benders(counts.variant, _model_of, seed, reuses_cuts=sampled is not None)
        search = benders.search

    def counted(solution: Solution) -> Solution:
        return solution if benders is None else replace(solution, benders=benders.counts)

    report = None if on_progress is None else lambda solution: on_progress(counted(solution))
    monitor = Monitor(
        problem,
        gap=gap,
        time_limit=time_limit,
        canceled=canceled,
        on_progress=report,
        threads=threads if method in ("auto", "heuristic") else 1,
    )
    run = partial(_run, search=search)
    if sampled is None:
        return counted(run(problem, monitor, start))
    if certain.spokes is not None:
        covered = _run(certain, monitor.for_part(certain), start, search=lambda *_: None)
        if covered.status == "infeasible":
            return covered
    sampler = Sampler(problem, sampled, Solvers(run, _on_hubs, _on_demands), monitor, report)
    return counted(sampler.run(start))


def _counts_for(problem: Problem, method: Method, variant: str | None) -> BendersCounts | None:
    """The counts before any work. Raises ValueError unless the variant can solve the problem."""
    if method != "benders":
        if variant is not None:
            raise ValueError(f"a variant is for the method benders, not for {method}")
        return None
    variant = chosen_variant(problem, variant)
    if (reason := master_too_large(problem, variant)) is not None:
        raise ValueError(reason)
    return BendersCounts(variant)


def prepare(problem: Problem, method: Method = "auto") -> None:
    """Compile or load what this kind of problem needs, so that no solve spends its time on that."""
    if method in _FORMULATED:
        import solvers.formulations.running  # noqa: F401

        return
    if method == "benders":
        from solvers.benders.running import warm_up_cuts

        warm_up_cuts(problem)
    if isinstance(problem.uncertainty, Hose | Budget):
        _warm_up_robust(isinstance(problem.uncertainty, Hose))
    else:
        warm_up(problem.allocation, problem.capacity is not None)
    trunk = problem.vehicles.trunk
    if problem.allocation == "single" and (problem.handling_cost.any() or trunk):
        warm_up_handling()
    if problem.pair_rules is not None:
        warm_up_pair_rules(problem.allocation)
    if problem.sizes is not None and problem.allocation == "multiple":
        warm_up_sizes(problem.pair_rules is not None)
    if trunk is not None:
        warm_up_trips(problem.promise is not None)
    if problem.allocation == "multiple" and isinstance(problem.uncertainty, Scenarios | Sampled):
        warm_up_futures(isinstance(problem.uncertainty, Sampled), problem.capacity is not None)


@cache
def warm_up(allocation: Allocation, has_capacities: bool, /) -> None:
    _run(trial_problem(allocation, has_capacities), None, ())


@cache
def _warm_up_robust(is_hose: bool) -> None:
    problem = trial_problem("multiple", has_capacities=False)
    hose, budget = Hose(problem.traffic), Budget(distance=Deviations(problem.distance, 3))
    _run(problem.under(hose if is_hose else budget), None, ())


@cache
def warm_up_handling() -> None:
    problem = trial_problem("single", has_capacities=False)
    problem.handling_cost = np.full(problem.size, 0.1)
    _run(problem, None, ())


@cache
def warm_up_pair_rules(allocation: Allocation) -> None:
    rules = {"promise": _TRIAL_PROMISE, "direct": Direct(factor=2.0, min_demand=0.9)}
    for has_capacities in {False, allocation == "multiple"}:
        _run(trial_problem(allocation, has_capacities, **rules), None, ())


@cache
def warm_up_sizes(has_pair_rules: bool) -> None:
    # A size of capacity 0 is first tried as if room were unlimited.
    warm_up("multiple", False)
    sizes = dict.fromkeys(range(_TRIAL_NODES), (Size(capacity=8), Size(fixed_cost=1)))
    promise = _TRIAL_PROMISE if has_pair_rules else None
    _run(trial_problem("multiple", has_capacities=False, sizes=sizes, promise=promise), None, ())


@cache
def warm_up_trips(has_promise: bool) -> None:
    vehicles = Vehicles(trunk=Vehicle(capacity=2, cost_per_distance=1))
    promise = _TRIAL_PROMISE if has_promise else None
    _run(
        trial_problem("single", has_capacities=False, vehicles=vehicles, promise=promise), None, ()
    )


@cache
def warm_up_futures(is_sampled: bool, has_capacities: bool) -> None:
    problem = trial_problem("multiple", has_capacities)
    if has_capacities:
        _run(problem.under(Scenarios([Scenario(probability=0.5)] * 2)), None, ())
    if is_sampled:
        hubs, monitor = np.arange(problem.size), Monitor(problem, gap=1e-6)
        _on_demands(problem, hubs, problem.class_demand[None], monitor)


def trial_problem(allocation: Allocation, has_capacities: bool, **rules: Any) -> Problem:
    # Random distances are far from a metric, which takes the search through all of its steps.
    demand, distance = np.random.default_rng(0).random((2, _TRIAL_NODES, _TRIAL_NODES))
    np.fill_diagonal(distance, 0)
    capacity = np.linspace(0.25, 0.4, len(demand)) * demand.sum() if has_capacities else None
    hubs = HubRules.count(3)
    return Problem(demand, distance, hubs=hubs, allocation=allocation, capacity=capacity, **rules)


def _search(
    problem: Problem,
    rules: AllowedHubSets,
    monitor: Monitor,
    start: Collection[int],
    *,
    method: Method = "auto",
    seed: int = 0,
) -> None:
    # The imports are late, so that describing a problem loads neither Numba nor OR-Tools.
    if method == "mip" or method == "cp_sat":
        from solvers.formulations.running import run_formulation

        run_formulation(problem, rules, monitor, method, seed)
    elif (trunk := problem.vehicles.trunk) is not None:
        from solvers.trunk_trips.running import TripSolve

        TripSolve(problem, rules, monitor, trunk, seed).run(start, branches=method == "auto")
    else:
        from solvers.search.tree import Search

        search = Search(_model_of(problem, rules, monitor), problem, rules, monitor, seed)
        (search.run if method == "auto" else search.run_heuristic)(start)


def _run(
    problem: Problem, monitor: Monitor | None, start: Collection[int], *, search: _Search = _search
) -> Solution:
    from solvers.search.first_hubs import TooFewHubsError, covering_hubs

    rules, monitor = rules_of(problem), monitor or Monitor(problem, gap=1e-6)
    if (reason := plain_obstacle(problem, rules)) is not None:
        return Solution(status="infeasible", reason=reason, seconds=0.0)
    if rules.may_be_empty:
        monitor.offer(without_hubs(problem))
    try:
        if rules.maximum == 0:
            monitor.raise_bound(monitor.cost)
        else:
            search(problem, rules, monitor, covering_hubs(problem, rules, start, monitor))
    except Stopped as stop:
        return monitor.solution(stop.reason)
    except TooFewHubsError as obstacle:
        return Solution(status="infeasible", reason=str(obstacle), seconds=monitor.seconds)
    return monitor.solution()


def _on_hubs(problem: Problem, hubs: Indices, monitor: Monitor) -> Design:
    if len(hubs) == 0:
        return without_hubs(problem)
    problem = problem.on_hubs(hubs.tolist())
    if plain_obstacle(problem, rules := rules_of(problem)) is not None:
        return Design(math.inf, hubs)
    return _model_of(problem, rules, monitor).solve(hubs, math.inf).design


def _on_demands(problem: Problem, hubs: Indices, demands: Floats, monitor: Monitor) -> Runs:
    from solvers.sampling.stacked_routing import run_demands

    return run_demands(problem, hubs, demands, monitor)


def _model_of(problem: Problem, rules: AllowedHubSets, monitor: Monitor) -> Model:
    from solvers.multiple_allocation.model import MultipleAllocation
    from solvers.robust.model import RobustAllocation
    from solvers.single_allocation.dear_transfers import DearTransfers
    from solvers.single_allocation.model import SingleAllocation
    from solvers.single_allocation.transfer_cut import damping_of

    if isinstance(problem.uncertainty, Hose | Budget):
        return RobustAllocation(problem, rules, monitor)
    if problem.allocation == "single":
        return (DearTransfers if damping_of(problem) < 1 else SingleAllocation)(problem, rules, monitor)
    return MultipleAllocation(problem, rules, monitor)
