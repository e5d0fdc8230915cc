"""Today's network, and the comparison with it."""

from collections.abc import Callable
from functools import partial

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.check.assignments import check_assignments
from app.planning.results.check.cases import add_up
from app.planning.results.check.claims import check_hubs
from app.planning.results.check.comparing import TOLERANCE, CheckError, require, require_close
from app.planning.results.check.network import check_capacities
from app.planning.results.check.sizes import cheapest_sites
from app.planning.results.check.summary import check_summary, require_quotient
from app.planning.results.check.times import check_promise
from app.planning.results.schemas import Baseline, Result
from solvers.solution import Routes


def check_baseline(request: Request, result: Result) -> None:
    network, model, baseline = request.network, request.model, result.baseline
    today = {node.id: node.current_hub for node in network.nodes if node.current_hub is not None}
    is_due = bool(today) and model.objective == "cost" and model.uncertainty is None
    require(is_due == (baseline is not None), "it has a baseline out of place, or lacks one")
    if baseline is None:
        return
    today |= {hub: hub for hub in today.values()}
    hubs = [node for node in network.ids if today.get(node) == node]
    require(baseline.hubs == hubs, "the hubs of its baseline are not today's")

    hub_of = np.array([network.index[today.get(node, node)] for node in network.ids], np.int32)
    origin, destination = np.array(network.demand.nonzero(), np.int32)
    first = np.zeros_like(origin)
    share, flow = np.ones(len(origin)), network.demand[origin, destination]
    routes = Routes(origin, destination, first, hub_of[origin], hub_of[destination], share)
    loads = np.bincount(routes.first_hub, flow, len(hub_of))
    if model.capacity == "throughput":
        is_transferred = routes.first_hub != routes.second_hub
        loads = loads + np.bincount(routes.second_hub, flow * is_transferred, len(hub_of))
    sites = cheapest_sites(request, hubs, loads[[network.index[hub] for hub in hubs]].tolist())
    figures = add_up(
        request, sites, network.distance[None], routes, first, flow, baseline.breakdown
    )
    parts, amounts = figures.sums_of_only_case()
    for part, amount in parts.items():
        require_close(f"the baseline's {part} part", getattr(baseline.breakdown, part), amount)
    require_close("the baseline's objective", baseline.objective, amounts["cost"])
    check_summary(baseline.summary, amounts, figures.longest_time)

    rules = [
        partial(check_hubs, request, hubs),
        partial(check_capacities, request, sites, figures.loads[0]),
        partial(check_assignments, request, [today], routes),
        partial(check_promise, request, routes, flow, figures.times),
    ]
    is_silent = sum(map(_is_broken, rules)) > len(baseline.violations)
    require(not is_silent, "today's network breaks a rule, but its baseline names none for it")
    _check_changes(baseline, result, today)


def _is_broken(check: Callable[[], None]) -> bool:
    try:
        check()
    except CheckError:
        return True
    return False


def _check_changes(baseline: Baseline, result: Result, today: dict[str, str]) -> None:
    stated = (baseline.opened, baseline.closed, baseline.moved)
    if result.objective is None or result.hubs is None:
        has_none = (*stated, baseline.saving, baseline.saving_share) == (None,) * 5
        return require(has_none, "its baseline is compared with no network")
    saving, before, after = baseline.objective - result.objective, baseline.hubs, result.hubs
    require_close("the saving", baseline.saving, saving, TOLERANCE * baseline.objective)
    share = (baseline.saving, baseline.objective) if baseline.saving else (0.0, 1.0)
    require_quotient("the share saved", baseline.saving_share, *share)
    allocation = result.allocation
    changes = (
        set(after).difference(before),
        set(before).difference(after),
        None if allocation is None else {n for n, hub in today.items() if allocation[n] != hub},
    )
    are_right = tuple(None if nodes is None else set(nodes) for nodes in stated) == changes
    return require(are_right, "its baseline names other changes than there are")
