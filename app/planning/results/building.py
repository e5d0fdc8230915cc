"""The one way from a solution to a result, and back."""

from collections.abc import Callable
from typing import Any

import numpy as np

from app import VERSION
from app.planning.requests.request import Request
from app.planning.requests.uncertainty import FilledBudget, FilledScenarios, Hose, Sampled
from app.planning.requests.warnings import warnings_about, warnings_about_hubs
from app.planning.results import check
from app.planning.results.baseline import baseline_of
from app.planning.results.routing import routes_of, scenario_traffic, traffic_in, traffic_of
from app.planning.results.schemas import Benders, Result, Sampling, ScenarioResult
from app.planning.results.sizes import Sizes, positions_of_sizes, sizes_holding, sizes_of
from app.planning.results.totals import Totals, costs_and_classes, hub_loads
from app.planning.results.worst_case import explain_worst_case, worst_case_from
from solvers import Routes, Solution
from solvers.arrays import Floats, Indices
from solvers.solution import BendersCounts

_NOMINAL_MISFIT = (
    "No way was found to fit the nominal demand into these hubs, so the result has no allocation, "
    "loads, links or routes."
)
_ALL_DIRECT = (
    "All flow goes direct, so the hubs carry nothing. They are open only because a network has at "
    "least one, or the rules ask for more. Check direct's factor against the cost factors."
)
_NOMINAL_OVERLOAD = (
    "The fixed allocation does not fit the nominal demand, so it has no loads or links."
)


def result_of(request: Request, solution: Solution) -> Result:
    """Raises CheckError unless the independent check confirms the solution."""
    result = Result(
        **_claims(solution),
        objective=solution.objective,
        sampling=_sampling(solution),
        method=request.solver.method,
        version=VERSION,
        warnings=list(warnings_about(request)),
    )
    if (hubs := solution.hubs) is not None:
        result.hubs = [request.network.ids[hub] for hub in hubs]
        result.warnings += warnings_about_hubs(request, result.hubs)
        result.allocation = _allocation(request, solution.allocation)
        match request.model.uncertainty:
            case None:
                result = _with_checked_traffic(request, solution, hubs, result)
            case Hose() | FilledBudget() as spec:
                result = _with_worst_case(request, solution, hubs, result)
                check.check_worst_case(request, spec, result, routes_of(request, solution))
            case FilledScenarios() as spec:
                result = _with_checked_scenarios(request, spec, solution, hubs, result)
            case Sampled():
                result = _with_checked_estimate(request, solution, hubs, result)
    if (
        result.hubs
        and result.summary
        and result.summary.direct == 1
        and request.model.objective == "cost"
    ):
        result.warnings.append(_ALL_DIRECT)
    result.baseline = baseline_of(request, result)
    check.check_baseline(request, result)
    check.check_claims(request, result)
    return result


def with_new_bound(request: Request, result: Result, solution: Solution) -> Result:
    """The result of a later solution that has the same network."""
    revised = result.model_copy(update=_claims(solution))
    check.check_claims(request, revised)
    return revised


def solution_of(request: Request, result: Result, routes: Routes | None) -> Solution:
    """The solution that a stored result was made from, less its scenarios and its estimate."""
    index, hub_of = request.network.index, result.allocation
    return Solution(
        status=result.status,
        objective=result.objective,
        bound=result.bound,
        hubs=None
        if result.hubs is None
        else np.array([index[hub] for hub in result.hubs], np.int64),
        allocation=None if hub_of is None else np.array([index[hub_of[node]] for node in index]),
        routes=routes,
        reason=result.reason,
        seconds=result.seconds,
        worst_case=worst_case_from(request, result),
        benders=None if result.benders is None else BendersCounts(**result.benders.model_dump()),
        sizes=positions_of_sizes(request, result),
    )


def _claims(solution: Solution) -> dict[str, Any]:
    names = ("status", "stopped_by", "reason", "bound", "gap", "seconds")
    benders = None if solution.benders is None else Benders(**solution.benders._asdict())
    return {name: getattr(solution, name) for name in names} | {"benders": benders}


def _sampling(solution: Solution) -> Sampling | None:
    if (estimate := solution.estimate) is None:
        return None
    shared = Sampling.model_fields.keys() & vars(estimate).keys()
    fields = {name: getattr(estimate, name) for name in shared}
    fitting = estimate.objectives[~np.isnan(estimate.objectives)]
    # In units of the largest, as the squares of large costs would overflow.
    unit = np.abs(fitting).max(initial=0) or 1
    return Sampling(
        **fields,
        evaluations=len(estimate.objectives),
        standard_deviation=unit * (fitting / unit).std(ddof=1) if len(fitting) > 1 else None,
        percentiles=np.percentile(fitting, range(101)).tolist() if len(fitting) else None,
    )


def _allocation(request: Request, hub_of: Indices | None) -> dict[str, str] | None:
    ids = request.network.ids
    return None if hub_of is None else {ids[node]: ids[k] for node, k in enumerate(hub_of.tolist())}


def _sizes(
    request: Request, solution: Solution, hubs: Indices, loads: Callable[[], Floats]
) -> Sizes:
    """Where all sizes are free or all unlimited, the solver had no choice to make."""
    model = request.model
    is_chosen = model.fixed_costs and model.capacity != "none" and solution.sizes is not None
    if is_chosen or not request.network.has_sizes:
        return sizes_of(request, solution)
    return sizes_holding(request, hubs, loads())


def _highest_loads(request: Request, solution: Solution, hubs: Indices) -> Floats:
    totals, blocks = Totals(request, hubs), scenario_traffic(request, solution.scenarios or [])
    loads = [totals.add(traffic, [0.0] * len(numbers)) for numbers, traffic in blocks]
    return np.asarray(np.concatenate(loads).max(axis=0))


def _with_traffic(
    request: Request, solution: Solution, hubs: Indices, result: Result
) -> tuple[Result, Routes]:
    totals, traffic = Totals(request, hubs), traffic_of(request, solution)
    [loads] = totals.add(traffic)
    sizes = _sizes(request, solution, hubs, lambda: loads)
    fields = totals.fields(sizes) | {"hub_loads": hub_loads(request, hubs, sizes, loads)}
    return result.model_copy(update=fields), traffic.routes


def _with_checked_traffic(
    request: Request, solution: Solution, hubs: Indices, result: Result
) -> Result:
    result, routes = _with_traffic(request, solution, hubs, result)
    check.check_network(request, result, routes)
    return result


def _with_worst_case(request: Request, solution: Solution, hubs: Indices, result: Result) -> Result:
    result, routes = _with_traffic(request, solution, hubs, result)
    if (worst := solution.worst_case) is not None:
        result.worst_case = explain_worst_case(request, hubs, routes, worst)
        result.hub_loads = hub_loads(request, hubs, {}, worst.hub_load)
    return result


def _with_checked_scenarios(
    request: Request, spec: FilledScenarios, solution: Solution, hubs: Indices, result: Result
) -> Result:
    """In one pass, so that a block's draws and routes are made once, and then let go."""
    totals, outcomes, entries = Totals(request, hubs), solution.scenarios or [], request.scenarios
    if len(outcomes) != len(entries):
        raise check.CheckError(f"it has {len(outcomes)} scenarios, not {len(entries)}")
    sizes = _sizes(request, solution, hubs, lambda: _highest_loads(request, solution, hubs))
    result.scenarios, highest = [], np.zeros(len(hubs))
    result.hub_loads = hub_loads(request, hubs, sizes, highest)
    checker = check.ScenarioCheck(request, spec, result)
    for numbers, traffic in scenario_traffic(request, outcomes):
        loads = totals.add(traffic, [entries[number].probability for number in numbers])
        block = [
            ScenarioResult(
                name=entries[number].name,
                probability=entries[number].probability,
                objective=outcomes[number].objective,
                allocation=_allocation(request, outcomes[number].allocation),
                hub_loads=hub_loads(request, hubs, sizes, own_loads),
            )
            for number, own_loads in zip(numbers, loads, strict=True)
        ]
        checker.check_block(block, traffic.routes, traffic.case)
        result.scenarios += block
        highest = np.maximum(highest, loads.max(axis=0))
    result.hub_loads = hub_loads(request, hubs, sizes, highest)
    result = result.model_copy(update=totals.fields(sizes))
    checker.check_whole(result)
    return result


def _with_checked_estimate(
    request: Request, solution: Solution, hubs: Indices, result: Result
) -> Result:
    if (estimate := solution.estimate) is None:
        raise check.CheckError("it has no estimate")
    routes = None
    if solution.allocation is None and solution.routes is None:
        result.warnings.append(_NOMINAL_MISFIT)
    elif not estimate.fits_nominal:
        result.warnings.append(_NOMINAL_OVERLOAD)
    else:
        result, routes = _with_traffic(request, solution, hubs, result)
    costs = (estimate.leg_costs, estimate.handling_cost)
    means = (*costs, estimate.class_revenue, estimate.class_served_share)
    result = result.model_copy(update=costs_and_classes(request, hubs, {}, *means))
    draws = (
        (
            number,
            _allocation(request, outcome.allocation),
            traffic_in(request, [request.drawer(number)], [outcome]).routes,
        )
        for number, outcome in estimate.outcomes.items()
    )
    check.check_sampling(request, result, routes, estimate, draws)
    return result
