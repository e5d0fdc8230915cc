"""The entry point: a problem in, a solution out."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, get_args

from solvers.allowed_hub_sets import AllowedHubSets, rules_of
from solvers.arrays import Floats, Indices
from solvers.benders.size_limits import master_too_large
from solvers.benders.variants import chosen_variant
from solvers.infeasibility import plain_obstacle
from solvers.kernel_notices import one_wait
from solvers.kernel_sharing import run_without_waiting
from solvers.problem import Problem
from solvers.sampling.runs import Runs
from solvers.sampling.sampler import Sampler, Solvers
from solvers.search.model import Design, Model
from solvers.search.monitor import Monitor, Stopped
from solvers.solution import BendersCounts, Solution
from solvers.trials import Trial, trials_for
from solvers.uncertainty import Budget, Hose, Sampled
from solvers.without_hubs import without_hubs

Method = Literal["auto", "heuristic", "mip", "cp_sat", "benders"]
# Searches a problem that allows some hub, from a start, and reports through the monitor.
_Search = Callable[[Problem, AllowedHubSets, Monitor, Collection[int]], None]
_FORMULATED = ("mip", "cp_sat")
_finished_trials: set[Trial] = set()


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

    >>> from solvers import HubRules
    >>> line = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
    >>> solution = solve(Problem([[1, 1, 1]] * 3, line, hubs=HubRules.count(1)))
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


def prepare(
    problem: Problem,
    method: Method = "auto",
    warm_up_by: Callable[[Sequence[Trial]], None] | None = None,
) -> None:
    """Compile or load what this kind of problem needs, so that no solve spends its time on that."""
    if method in _FORMULATED:
        import solvers.formulations.running  # noqa: F401
    else:
        (warm_up_by or warm_up)(list(trials_for(problem, with_benders=method == "benders")))


def warm_up(trials: Sequence[Trial]) -> None:
    """First it compiles the kernels that no other process has started on, and then it waits."""
    with one_wait():
        for trial in trials:
            if trial not in _finished_trials and run_without_waiting(partial(_run_trial, trial)):
                _finished_trials.add(trial)
        for trial in trials:
            if trial not in _finished_trials:
                _run_trial(trial)
                _finished_trials.add(trial)


def _run_trial(trial: Trial) -> None:
    problem = trial.problem()
    rules, monitor = rules_of(problem), Monitor(problem, gap=1e-6)
    match trial.part:
        case "search":
            _run(problem, monitor, ())
        case "benders":
            from solvers.benders.running import warm_up_cuts

            warm_up_cuts(problem)
        case "draws":
            _on_demands(problem, rules.candidates, problem.class_demand[None], monitor)
        case "listing":
            from solvers.search.hub_set_listing import warm_up_listing

            warm_up_listing(_model_of(problem, rules, monitor), rules.candidates)
        case "spokes":
            from solvers.multiple_allocation.spoke_bound import warm_up_spokes

            warm_up_spokes(problem, rules)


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
    if isinstance(problem.uncertainty, Hose | Budget):
        from solvers.robust.model import RobustAllocation

        return RobustAllocation(problem, rules, monitor)
    if problem.allocation == "single":
        from solvers.single_allocation.dear_transfers import DearTransfers
        from solvers.single_allocation.model import SingleAllocation

        model = DearTransfers if problem.tariff.transfer_damping < 1 else SingleAllocation
        return model(problem, rules, monitor)
    from solvers.multiple_allocation.model import MultipleAllocation

    return MultipleAllocation(problem, rules, monitor)
