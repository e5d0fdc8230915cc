"""The search agrees with brute force, and no bound that it reports passes the optimum."""

import numpy as np
import pytest

from solvers import HubRules, Problem, solve
from solvers.search import frontier, local_search, monitor, tree
from solvers.single_allocation.relaxation import AllocationRelaxation
from tests.networks import DISTANCES, allowed_hub_sets, brute_force, costs_of, random_problem

ROUNDING = 1e-12


@pytest.fixture(autouse=True)
def report_every_bound(monkeypatch):
    monkeypatch.setattr(monitor, "_SECONDS_BETWEEN_BOUND_REPORTS", 0)


def solve_and_check(problem, optimum, **options):
    reports = []
    solution = solve(problem, on_progress=reports.append, **options)
    bounds = [report.bound for report in [*reports, solution]]
    assert max(bounds) <= optimum * (1 + ROUNDING)
    assert tuple(solution.hubs) in set(allowed_hub_sets(problem))
    assert np.array_equal(np.unique(solution.allocation), solution.hubs)
    assert np.array_equal(solution.allocation[solution.hubs], solution.hubs)
    true_cost = costs_of(problem, solution.allocation[None])[0]
    assert solution.objective == pytest.approx(true_cost, rel=ROUNDING, abs=0)
    return solution


def assert_finds_the_optimum(problem):
    optimum = brute_force(problem)
    solution = solve_and_check(problem, optimum, gap=0)
    assert solution.status == "optimal"
    assert solution.objective == pytest.approx(optimum, rel=1e-9, abs=0)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
@pytest.mark.parametrize("kind", DISTANCES)
def test_agrees_with_brute_force(kind, scale):
    for seed in range(40):
        assert_finds_the_optimum(random_problem(seed, kind, scale=scale))


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_scaled_demand_scales_the_cost(scale):
    for seed in range(20):
        plain = random_problem(seed, "asymmetric")
        scaled = Problem(
            plain.demand * scale,
            plain.distance,
            fixed_cost=plain.fixed_cost * scale,
            factors=plain.factors,
            hubs=plain.hubs,
        )
        assert_finds_the_optimum(scaled)


@pytest.mark.parametrize("memory_budget", [0, 2**30], ids=["depth_first", "best_first"])
@pytest.mark.parametrize("kind", DISTANCES)
def test_the_tree_finds_the_optimum_without_heuristics(monkeypatch, kind, memory_budget):
    """Heuristics solve small networks outright, which would hide a bound that cuts off too much."""
    monkeypatch.setattr(local_search.LocalSearch, "descend", lambda *_: None)
    monkeypatch.setattr(AllocationRelaxation, "suggest", lambda self, _: self._last_suggestion[1])
    monkeypatch.setattr(tree, "_STALL_ROUNDS", 2)
    monkeypatch.setattr(frontier, "_MEMORY_BUDGET", memory_budget)
    for seed in range(100, 115):
        assert_finds_the_optimum(random_problem(seed, kind, size=7))


@pytest.mark.parametrize("options", [{"gap": 0.2}, {"method": "heuristic"}], ids=str)
@pytest.mark.parametrize("kind", DISTANCES)
def test_a_rough_solve_claims_no_more_than_it_proved(kind, options):
    for seed in range(200, 215):
        problem = random_problem(seed, kind, size=7)
        solution = solve_and_check(problem, brute_force(problem), **options)
        assert (solution.status == "optimal") == (solution.gap <= options.get("gap", 1e-6))


@pytest.mark.parametrize("polls", [0, 3, 30, 60])
def test_a_cancel_at_any_moment_leaves_a_network_and_a_valid_bound(polls):
    stopped = 0
    for seed in range(300, 315):
        problem = random_problem(seed, "non_metric", size=7)
        answers = iter([False] * polls)
        solution = solve_and_check(
            problem, brute_force(problem), canceled=lambda answers=answers: next(answers, True)
        )
        assert (solution.status, solution.stopped_by) in [
            ("optimal", None),
            ("feasible", "canceled"),
        ]
        stopped += solution.stopped_by == "canceled"
    assert stopped > 0


def test_a_time_limit_leaves_a_network():
    problem = random_problem(1, "non_metric", size=7)
    solution = solve_and_check(problem, brute_force(problem), time_limit=1e-9)
    assert (solution.status, solution.stopped_by) == ("feasible", "time_limit")


def test_the_same_problem_gives_the_same_network_among_ties():
    problem = Problem(np.ones((9, 9)), 1 - np.eye(9), hubs=HubRules.count(2))
    assert len({solve(problem).allocation.tobytes() for _ in range(3)}) == 1


def test_the_search_begins_at_the_hubs_it_is_given():
    plain = random_problem(0, "euclidean", size=20)
    problem = Problem(plain.demand, plain.distance, hubs=HubRules.count(3))
    assert solve(problem, start=[17, 4, 9], canceled=lambda: True).hubs.tolist() == [4, 9, 17]
