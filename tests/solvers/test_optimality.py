"""The search agrees with brute force, and no bound that it reports passes the optimum."""

import numpy as np
import pytest

from solvers import HubRules, Problem, solve
from solvers.multiple_allocation import spoke_bound, warm_start
from solvers.search import open_branches, tree
from tests.helpers.judging import SCALES, assert_settles, problems, solve_and_check
from tests.helpers.networks import random_problem
from tests.helpers.random_models import MODELS, model_id, optimum_of, random_model

pytestmark = pytest.mark.usefixtures("report_every_bound")
every_model = pytest.mark.parametrize("model", MODELS, ids=model_id)


@pytest.mark.parametrize("scale", SCALES)
@every_model
def test_agrees_with_brute_force(model, scale):
    for problem in problems(model, range(30 if scale == 1 else 10), scale=scale):
        assert_settles(problem)


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1e-6, 1e9])
@every_model
def test_scaled_demand_scales_the_objective(model, scale):
    for plain in problems(model, range(50, 54)):
        scaled = Problem(
            plain.class_demand * scale,
            plain.distance,
            fixed_cost=plain.fixed_cost * scale,
            factors=plain.factors,
            hubs=plain.hubs,
            allocation=plain.allocation,
            capacity=None if plain.capacity is None else plain.capacity * scale,
            capacity_on=plain.capacity_on,
            revenue=plain.revenue,
        )
        expected, found = solve(plain, gap=1e-8), solve(scaled, gap=1e-8)
        assert found.status == expected.status
        assert (found.objective or 0) / scale == pytest.approx(expected.objective or 0, rel=2e-8)


@pytest.mark.slow
@pytest.mark.parametrize("memory_budget", [0, 2**30], ids=["depth_first", "best_first"])
@every_model
@pytest.mark.usefixtures("without_heuristics")
def test_the_tree_finds_the_optimum_without_heuristics(monkeypatch, model, memory_budget):
    monkeypatch.setattr(open_branches, "_MEMORY_BUDGET", memory_budget)
    for problem in problems(model, range(100, 106), size=6):
        assert_settles(problem)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"gap": 0.2}, {"method": "heuristic"}], ids=str)
@every_model
def test_a_rough_solve_claims_no_more_than_it_proved(model, options):
    for problem in problems(model, range(200, 203), size=6):
        assert solve_and_check(problem, **options).status != "unknown"


@pytest.mark.slow
@every_model
def test_a_cancel_at_any_moment_leaves_a_valid_state(model):
    stopped = 0
    for polls, problem in enumerate(problems(model, range(300, 305), size=6)):
        answers = iter([False] * polls)
        solution = solve_and_check(problem, canceled=lambda answers=answers: next(answers, True))
        assert (solution.stopped_by == "canceled") == (solution.status in ("feasible", "unknown"))
        stopped += solution.stopped_by == "canceled"
    assert stopped > 0


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS[2:], ids=model_id)
def test_a_warm_start_on_few_pairs_and_hubs_leaves_the_optimum(monkeypatch, model):
    for name, value in ("_LEAST_NODES", 1), ("_MOST_HUBS", 3), ("_PAIRS_PER_HUB", 1):
        monkeypatch.setattr(warm_start, name, value)
    warm_starts, sampled = [], warm_start._on_sampled_pairs
    monkeypatch.setattr(
        warm_start, "_on_sampled_pairs", lambda one: warm_starts.append(one) or sampled(one)
    )
    for problem in problems(model, range(500, 509), size=6):
        assert_settles(problem)
    assert warm_starts


@pytest.mark.slow
@pytest.mark.parametrize("model", [m for m in MODELS[2:] if "cost" in m], ids=model_id)
def test_the_bound_from_the_spokes_holds(monkeypatch, model):
    monkeypatch.setattr(spoke_bound, "_LEAST_NODES", 1)
    monkeypatch.setattr(spoke_bound, "_ROUNDS", 6)
    monkeypatch.setattr(
        tree.Search, "run", lambda self, _: self._root(self._local.first_design(()))
    )
    shares = []
    for problem in problems(model, range(510, 520), size=6):
        if 0 < (optimum := optimum_of(problem)) < np.inf:
            shares.append(solve(problem).bound / optimum)
    assert 0.9 < max(shares) <= 1 + 1e-8


def test_a_time_limit_leaves_a_network():
    solution = solve_and_check(random_problem(1, "non_metric", size=7), time_limit=1e-9)
    assert (solution.status, solution.stopped_by) == ("feasible", "time_limit")


@pytest.mark.parametrize("model", MODELS[2:], ids=model_id)
def test_cuts_by_blocks_of_origins_agree_with_the_path_formulation(model):
    """Networks that are small enough for brute force have a single block."""
    for seed, kind in enumerate(["euclidean", "non_metric"]):
        problem = random_model(400 + seed, kind, model, size=16 if model[1] is None else 9)
        ours, theirs = solve(problem), solve(problem, method="mip")
        assert ours.status == theirs.status
        assert ours.objective == pytest.approx(theirs.objective, rel=2e-6)


@pytest.mark.slow
def test_the_same_problem_gives_the_same_network_among_ties():
    problem = Problem(np.ones((9, 9)), 1 - np.eye(9), hubs=HubRules.count(2))
    assert len({solve(problem).allocation.tobytes() for _ in range(3)}) == 1


def test_the_search_begins_at_the_hubs_it_is_given():
    plain = random_problem(0, "euclidean", size=20)
    problem = Problem(plain.demand, plain.distance, hubs=HubRules.count(3))
    assert solve(problem, start=[17, 4, 9], canceled=lambda: True).hubs.tolist() == [4, 9, 17]
