"""Solve a small problem, and hold everything that the solve says against brute force."""

from functools import partial

import numpy as np
import pytest

from solvers import solve
from tests.helpers.networks import DISTANCES
from tests.helpers.random_models import MODELS, cost_of, optimum_of, random_model
from tests.helpers.uncertain_models import random_uncertain, uncertain_cost_of, uncertain_optimum

# `make quick` takes the first.
SCALES = [1e-6, *(pytest.param(scale, marks=pytest.mark.slow) for scale in (1, 1e9))]


def problems(model, seeds, **options):
    make = random_model if model in MODELS else random_uncertain
    return [make(seed, kind, model, **options) for seed in seeds for kind in DISTANCES]


def solve_and_check(problem, **options):
    if problem.uncertainty is None:
        return solve_against(problem, optimum_of(problem), partial(cost_of, problem), **options)
    optimum = uncertain_optimum(problem)
    return solve_against(problem, optimum, partial(uncertain_cost_of, problem), **options)


def solve_against(problem, optimum, true_cost_of, every_network=False, **options):
    """Whatever its status, a solution must be true to the optimum."""
    reports = []
    solution = solve(problem, on_progress=reports.append, **options)
    if solution.hubs is None:
        assert solution.reason
        assert solution.status == "unknown" or optimum == np.inf
    if solution.status == "infeasible":
        return solution
    sign = 1 if problem.revenue is None else -1
    # With capacities, brute force itself is a linear programme and has its tolerances.
    rounding = (1e-12 if problem.capacity is None else 1e-8) * abs(optimum)
    if sign < 0:
        rounding += 1e-12 * max(np.vdot(f.revenue, f.class_demand) for _, f in problem.futures)
    bounds = [sign * report.bound for report in [*reports, solution]]
    assert max(bounds) <= optimum + rounding, f"a bound of {max(bounds)} passes {optimum}"
    if solution.hubs is None:
        return solution
    assert optimum < np.inf
    for network in [*reports, solution] if every_network else [solution]:
        cost = true_cost_of(network)
        assert sign * network.objective == pytest.approx(cost, rel=1e-9, abs=rounding)
    assert (solution.status == "optimal") == (solution.gap <= options.get("gap", 1e-6))
    return solution


def assert_settles(problem):
    assert solve_and_check(problem, gap=1e-8).status in ("optimal", "infeasible")
