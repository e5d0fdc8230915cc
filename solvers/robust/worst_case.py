"""The exact worst case of given routes."""

from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.problem import Problem
from solvers.robust.budget_cases import Case, Rises, Rising
from solvers.robust.hose_demand import heaviest_demand
from solvers.robust.paths import Paths
from solvers.search.model import Design
from solvers.solution import Routes, WorstCase
from solvers.uncertainty import Budget, Hose


def robust_design(
    problem: Problem, hubs: Indices, routes: Routes, check_stop: Callable[[], None] = lambda: None
) -> Design:
    """The network at the cost of its worst case. Capacities are left to the caller."""
    paths, uncertainty = Paths.of(problem, routes), problem.uncertainty
    if isinstance(uncertainty, Budget):
        case = Rises(problem, uncertainty).worst_case(paths, routes.share, check_stop)
    else:
        pair_cost = paths.by_pair(routes.share * paths.unit_cost(problem.distance))
        demand = heaviest(problem, pair_cost)
        case = Case(demand, problem.distance, float(demand @ pair_cost))
    return design_at(problem, hubs, routes, case)


def design_at(problem: Problem, hubs: Indices, routes: Routes, worst: Case) -> Design:
    cost = float(problem.fixed_cost[hubs].sum()) + worst.cost
    details = partial(_worst_case, problem, hubs, routes, worst)
    return Design(cost, hubs, routes=lambda: routes, worst_case=details)


def worst_loads(problem: Problem, hubs: Indices, routes: Routes) -> Floats:
    """The most that each hub can be made to collect."""
    paths = Paths.of(problem, routes)
    shares = (paths.by_pair(routes.share * (routes.first_hub == hub)) for hub in hubs)
    return np.array([heaviest(problem, share) @ share for share in shares])


def _worst_case(problem: Problem, hubs: Indices, routes: Routes, worst: Case) -> WorstCase:
    shape, loads = problem.distance.shape, worst_loads(problem, hubs, routes)
    return WorstCase(worst.demand.reshape(shape), worst.distance.reshape(shape), loads)


def heaviest(problem: Problem, worth: Floats) -> Floats:
    """The flat demand that is worth the most."""
    match problem.uncertainty:
        case Hose(bounds=bounds):
            return heaviest_demand(worth.reshape(problem.distance.shape), bounds).ravel()
        case Budget(demand=deviations):
            return Rising.of(problem.demand, deviations).worst(worth.ravel())
    raise AssertionError("only hose and budget have a worst case")
