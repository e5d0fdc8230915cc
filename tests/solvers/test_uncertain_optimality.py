"""Under a hose, budgets and scenarios, the search agrees with brute force and with theory."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from solvers import Budget, Deviations, Problem, Scenario, Scenarios, solve
from solvers.robust.budget_evaluation import BudgetEvaluator
from solvers.robust.hose_evaluation import HoseEvaluator
from solvers.search.hub_set_listing import sets_below
from solvers.search.model import HubLimits
from solvers.single_allocation import mip_fallback
from tests.helpers.judging import SCALES, assert_settles, problems, solve_and_check
from tests.helpers.random_models import MODELS, model_id
from tests.helpers.uncertain_models import UNCERTAIN_MODELS

pytestmark = pytest.mark.usefixtures("report_every_bound")
every_model = pytest.mark.parametrize("model", UNCERTAIN_MODELS, ids=model_id)
ROBUST_MODELS = [model for model in UNCERTAIN_MODELS if model[0] != "scenarios"]
FIXED_MODELS = [model for model in UNCERTAIN_MODELS if model[1] == "fixed"]
PLAIN_MULTIPLE = ("multiple", None, "cost")
every_budget = pytest.mark.parametrize(
    "rising", [("demand",), ("distance",), ("demand", "distance")], ids="+".join
)


@pytest.mark.parametrize("scale", SCALES)
@every_model
def test_agrees_with_brute_force(model, scale):
    for problem in problems(model, range(10) if scale == 1 else range(10, 12), scale=scale):
        assert_settles(problem)


@pytest.mark.slow
@pytest.mark.usefixtures("without_heuristics")
@every_model
def test_the_tree_finds_the_optimum_without_heuristics(model):
    for problem in problems(model, range(100, 103), size=5):
        assert_settles(problem)


@pytest.mark.slow
@pytest.mark.usefixtures("without_heuristics")
@pytest.mark.parametrize("model", ROBUST_MODELS, ids=model_id)
def test_the_tree_finds_the_optimum_without_listing_hub_sets(monkeypatch, model):
    monkeypatch.setattr(HoseEvaluator, "listable", 0)
    monkeypatch.setattr(BudgetEvaluator, "listable", 0)
    for problem in problems(model, range(110, 113), size=5):
        assert_settles(problem)


@pytest.mark.usefixtures("without_heuristics")
def test_hub_sets_that_barely_fit_are_settled_by_scip(monkeypatch):
    handed_over, by_scip = [], mip_fallback.MipFallback._by_scip

    def counted(*arguments):
        handed_over.append(by_scip(*arguments))
        return handed_over[-1]

    monkeypatch.setattr(mip_fallback, "_ROUNDS_PER_NODE", 0)
    monkeypatch.setattr(mip_fallback.MipFallback, "_by_scip", counted)
    for problem in problems(FIXED_MODELS[1], range(120, 135), size=5):
        assert_settles(problem)
    assert any(handed_over)


@pytest.mark.slow
@every_model
def test_a_rough_solve_claims_no_more_than_it_proved(model):
    for options, problem in zip(
        itertools.cycle([{"gap": 0.2}, {"method": "heuristic"}]), problems(model, [200], size=5)
    ):
        assert solve_and_check(problem, **options).status != "unknown"


@pytest.mark.slow
@every_model
def test_a_cancel_at_any_moment_leaves_a_valid_state(model):
    stopped = 0
    for turn, problem in enumerate(problems(model, range(300, 304), size=4)):
        answers = iter([False] * (turn % 7) ** 2)
        solution = solve_and_check(problem, canceled=lambda answers=answers: next(answers, True))
        assert (solution.stopped_by == "canceled") == (solution.status in ("feasible", "unknown"))
        stopped += solution.stopped_by == "canceled"
    assert stopped > 0


def optimum(problem):
    """The least cost less revenue; infinite if there is no network."""
    solution = solve(problem, gap=1e-8)
    assert solution.status in ("optimal", "infeasible")
    return np.inf if solution.hubs is None else problem.objective_of(solution.objective)


def dense_deviations(plain, rising):
    random = np.random.default_rng(plain.size)
    return {name: getattr(plain, name) * random.random(plain.distance.shape) for name in rising}


def under_budget(plain, deviations, budget):
    return plain.under(Budget(**{on: Deviations(one, budget) for on, one in deviations.items()}))


@pytest.mark.slow
@every_budget
def test_no_budget_is_nominal_and_a_full_one_raises_everything(rising):
    for plain in problems(PLAIN_MULTIPLE, range(400, 403), size=7):
        deviations = dense_deviations(plain, rising)
        raised = Problem(
            plain.demand + deviations.get("demand", 0),
            plain.distance + deviations.get("distance", 0),
            fixed_cost=plain.fixed_cost,
            factors=plain.factors,
            hubs=plain.hubs,
            allocation="multiple",
        )
        for budget, same in (0, plain), (plain.size**2, raised):
            found = optimum(under_budget(plain, deviations, budget))
            assert found == pytest.approx(optimum(same), rel=2e-8)


@pytest.mark.slow
@every_budget
def test_a_larger_budget_never_costs_less(rising):
    rises = 0
    for plain in problems(PLAIN_MULTIPLE, range(410, 412), size=6):
        deviations = dense_deviations(plain, rising)
        costs = np.array([optimum(under_budget(plain, deviations, b)) for b in (0, 1, 2, 5, 12)])
        assert (costs[1:] >= costs[:-1] * (1 - 2e-8)).all()
        rises += costs[-1] > costs[0] * 1.01
    assert rises > 0


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS, ids=model_id)
def test_one_scenario_is_the_plain_problem(model):
    for plain in problems(model, range(420, 422), size=7):
        expected = pytest.approx(optimum(plain), rel=2e-8)
        for is_fixed in {False, plain.allocation == "single"}:
            assert optimum(plain.under(Scenarios([Scenario()], is_fixed))) == expected


@pytest.mark.slow
@pytest.mark.parametrize("model", FIXED_MODELS, ids=model_id)
def test_variable_allocation_never_costs_more_than_fixed(model):
    savings = 0
    for fixed in problems(model, range(430, 436), size=7):
        variable = fixed.under(replace(fixed.uncertainty, fixed_allocation=False))
        cheaper, dearer = optimum(variable), optimum(fixed)
        assert cheaper <= dearer * (1 + 2e-8)
        savings += cheaper < dearer * 0.999
    assert savings > 0


def test_the_listed_hub_sets_are_those_that_the_prices_leave():
    listed = 0
    for seed in range(300):
        random = np.random.default_rng(seed)
        size = random.integers(1, 8)
        hubs, price = random.permutation(20)[:size], random.normal(0.3, 1, size)
        forced, capacity = random.random(size) < 0.2, random.integers(0, 4, size).astype(float)
        fewest, most = sorted(random.integers(max(1, forced.sum()), size + 1, 2).tolist())
        need, target = float(random.choice([0, 2, 5])), random.normal(11, 2)
        expected = {
            tuple(sorted(hubs[chosen])): 10 + price[chosen].sum()
            for chosen in map(np.array, itertools.product([False, True], repeat=size))
            if fewest <= chosen.sum() <= most and chosen[forced].all()
            if capacity[chosen].sum() >= need and 10 + price[chosen].sum() < target
        }
        limits = HubLimits(forced, fewest, most, capacity, need)
        sets = sets_below(hubs, 10.0, price, limits, target, most=1000)
        found = {tuple(sets.hubs_of(row)): bound for row, bound in enumerate(sets.bound)}
        assert len(sets.bound) == len(expected)
        assert found == pytest.approx(expected)
        if expected:
            assert sets_below(hubs, 10.0, price, limits, target, len(expected) - 1) is None
        listed += len(expected)
    assert listed > 1000
