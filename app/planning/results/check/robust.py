"""A robust result: its stated case is possible, costs what it says, and is the worst."""

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.uncertainty import FilledBudget, Hose
from app.planning.results.check.budgets import check_budgets
from app.planning.results.check.cases import Case, run_in
from app.planning.results.check.claims import check_hubs
from app.planning.results.check.comparing import CheckError, require, require_close
from app.planning.results.check.hose import check_hose
from app.planning.results.check.network import check_objective
from app.planning.results.check.sizes import stated_sites
from app.planning.results.check.summary import check_summary
from app.planning.results.schemas import Result, WorstCase
from solvers.solution import Routes


def check_worst_case(
    request: Request, spec: Hose | FilledBudget, result: Result, routes: Routes
) -> None:
    network, hubs = request.network, result.hubs or []
    if result.worst_case is None:
        raise CheckError("it has no worst case")
    check_hubs(request, hubs)
    sites, demand = stated_sites(request, hubs, result.hub_loads), network.demand.copy()
    if isinstance(spec, Hose):
        np.fill_diagonal(demand, 0)
    nominal = Case(demand[None], network.distance)
    usual = run_in(request, sites, [_routed_part(request, spec, nominal, routes)], [None], routes)
    require_close("the nominal objective", result.worst_case.nominal_objective, usual.objective[0])
    stated = _stated_case(request, nominal, result.worst_case)
    figures = run_in(request, sites, [stated], [None], routes)
    parts, amounts = figures.sums_of_only_case()
    check_objective(request, result, parts)
    check_summary(result.summary, amounts, figures.longest_time)

    if isinstance(spec, Hose):
        check_hose(request, spec, result, routes, nominal, stated)
    else:
        check_budgets(request, spec, result, routes, nominal, stated)


def _routed_part(
    request: Request, spec: Hose | FilledBudget, nominal: Case, routes: Routes
) -> Case:
    """A node with a bound of 0 may have nominal demand, but no hub that it may use."""
    if not isinstance(spec, Hose) or request.model.assignments is None:
        return nominal
    is_routed = np.zeros(nominal.distance.shape, bool)
    is_routed[routes.origin, routes.destination] = True
    return nominal._replace(demand=nominal.demand * is_routed)


def _stated_case(request: Request, nominal: Case, worst_case: WorstCase) -> Case:
    index, scale = request.network.index, request.network.distance_scale
    demand, distance = nominal.demand.copy(), nominal.distance.copy()
    for pair in worst_case.demand:
        demand[0, index[pair.origin], index[pair.destination]] = pair.amount
    for link in worst_case.distance:
        distance[index[link.origin], index[link.destination]] = scale * link.distance
    require((demand >= 0).all(), "its worst case has a negative demand")
    return Case(demand, distance)
