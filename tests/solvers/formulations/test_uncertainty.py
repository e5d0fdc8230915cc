"""The compact formulations under uncertainty, against brute force."""

import math

import numpy as np
import pytest

from solvers import (
    Budget,
    CostFactors,
    Deviations,
    Hose,
    HubRules,
    Problem,
    Scenario,
    Scenarios,
    solve,
)
from solvers.allowed_hub_sets import rules_of
from solvers.formulations.running import formulation_of
from solvers.formulations.size_limits import VARIABLE_LIMITS, too_large
from tests.helpers.networks import DISTANCES
from tests.helpers.random_models import model_id
from tests.helpers.uncertain_models import (
    UNCERTAIN_MODELS,
    random_uncertain,
    uncertain_cost_of,
    uncertain_optimum,
)

COVERED = [model for model in UNCERTAIN_MODELS if model[1] != "both"]
HOSE, HOSE_WITH_CAPACITIES, DEMAND_BUDGET, LINK_BUDGET = COVERED[:4]
LINE = np.array([[0, 1, 3], [1, 0, 2], [3, 2, 0]])


def assert_solves(problem):
    optimum, reports = uncertain_optimum(problem), []
    solution = solve(problem, method="mip", on_progress=reports.append)
    assert solution.status == ("infeasible" if optimum == math.inf else "optimal")
    if optimum < math.inf:
        sign = 1 if problem.revenue is None else -1
        cost = uncertain_cost_of(problem, solution)
        assert cost == pytest.approx(sign * solution.objective, rel=1e-9, abs=0)
        assert cost == pytest.approx(optimum, rel=1e-6, abs=0)
        for report in [*reports, solution]:
            assert sign * report.bound <= optimum + 1e-9 * abs(optimum)
    return solution


@pytest.mark.parametrize("model", COVERED, ids=model_id)
def test_agrees_with_brute_force(model):
    for seed, kind in enumerate(DISTANCES, 30):
        assert_solves(random_uncertain(seed, kind, model))


@pytest.mark.parametrize(("scale", "kind"), [(1e-6, "forbidden_links"), (1e9, "non_metric")])
@pytest.mark.parametrize("model", COVERED, ids=model_id)
def test_the_unit_of_cost_does_not_matter(model, scale, kind):
    assert assert_solves(random_uncertain(2, kind, model, 4, scale)).status == "optimal"


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_the_unit_of_hose_bounds_does_not_matter(scale):
    def in_units(unit):
        bounds, capacity = np.array([[3, 1, 2], [1, 1.5, 1]]) * unit
        options = {"allocation": "multiple", "capacity": capacity, "uncertainty": Hose(bounds)}
        return Problem(np.zeros((3, 3)), LINE, **options)

    solution = solve(in_units(scale), method="mip")
    assert solution.status == "optimal"
    assert solution.objective == pytest.approx(uncertain_optimum(in_units(1)) * scale, 1e-6, 0)


@pytest.mark.parametrize(
    ("model", "seed", "scale"),
    [(HOSE, 306, 1), (DEMAND_BUDGET, 316, 1e-6), (LINK_BUDGET, 365, 1e9)],
)
def test_a_failure_of_the_simplex_method_is_overcome(model, seed, scale):
    assert_solves(random_uncertain(seed, "forbidden_links", model, scale=scale))


def test_a_worst_load_that_the_solver_cannot_see_is_brought_within_the_capacity():
    problem = random_uncertain(20, "euclidean", HOSE_WITH_CAPACITIES)
    problem.capacity = np.array([8131, 0, 19752, 15699, 0.0])
    assert_solves(problem.under(Hose(np.array([36133, 2.5, 0, 1.5e-4, 272166]))))


def test_a_link_that_can_rise_beyond_all_measure_gets_no_sliver():
    problem = random_uncertain(159, "forbidden_links", LINK_BUDGET)
    amount = problem.uncertainty.distance.amount
    amount = amount * 10.0 ** np.random.default_rng(159).choice([0, 0, -4, -9, 5], amount.shape)
    assert_solves(problem.under(Budget(distance=Deviations(amount, 1))))


def test_pairs_that_can_send_nothing_take_their_cheapest_route():
    problem = Problem(
        np.ones((3, 3)),
        LINE,
        hubs=HubRules.exactly([0, 2]),
        allocation="multiple",
        uncertainty=Hose(np.array([4.0, 0, 4])),
    )
    origin, destination, _, first, second, _ = assert_solves(problem).routes
    assert np.transpose([origin, first, second, destination]).tolist() == [
        [0, 0, 0, 1],
        [0, 0, 2, 2],
        [1, 0, 0, 0],
        [1, 2, 2, 2],
        [2, 2, 0, 0],
        [2, 2, 2, 1],
    ]


def test_a_deviation_is_routed_where_there_is_no_nominal_demand():
    budget = Budget(demand=Deviations(np.diag([0.0, 2, 0]), 1))
    options = {"hubs": HubRules.exactly([0, 2]), "allocation": "multiple", "uncertainty": budget}
    assert assert_solves(Problem(np.zeros((3, 3)), LINE, **options)).objective == 4


def test_a_route_that_is_nominally_dominated_avoids_links_that_rise():
    # From 0 to 3, hub 1 alone costs 2, but its last link can rise. Going on over hub 2 costs 3.
    distance = np.array([[0, 1, 9, 9], [9, 0, 1, 1], [9, 9, 0, 1], [9, 9, 9, 0]])
    demand, deviation = np.zeros((2, 4, 4))
    demand[0, 3], deviation[1, 3] = 1, 5
    problem = Problem(
        demand,
        distance,
        factors=CostFactors(transfer=1),
        hubs=HubRules.exactly([1, 2]),
        allocation="multiple",
        uncertainty=Budget(distance=Deviations(deviation, 1)),
    )
    assert assert_solves(problem).objective == pytest.approx(3)


@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_a_scenario_of_probability_zero_must_fit(allocation):
    listed = [Scenario(probability=1), Scenario(demand=2 * np.eye(3), probability=0)]
    options = {"fixed_cost": [50] * 3, "capacity": [4] * 3, "allocation": allocation}
    problem = Problem(np.eye(3), LINE, uncertainty=Scenarios(listed), **options)
    assert len(assert_solves(problem).hubs) == 2


@pytest.mark.parametrize(("is_fixed", "status"), [(False, "optimal"), (True, "infeasible")])
def test_only_a_variable_allocation_follows_the_room(is_fixed, status):
    listed = [Scenario(demand=np.diag(sent), probability=0.5) for sent in ([2, 1, 1], [1, 1, 2])]
    problem = Problem(
        np.eye(3),
        LINE,
        hubs=HubRules.exactly([0, 2]),
        capacity=[2, 0, 2],
        uncertainty=Scenarios(listed, fixed_allocation=is_fixed),
    )
    solution = assert_solves(problem)
    assert (solution.status, solution.allocation) == (status, None)


def test_an_overload_too_small_for_the_solver_is_refused_in_its_own_scenario():
    position = np.array([0, 1, 2, 50])
    listed = [Scenario(demand=np.eye(4) * sent, probability=0.5) for sent in (0.5, 1)]
    problem = Problem(
        np.eye(4),
        abs(position[:, None] - position),
        hubs=HubRules.exactly([0, 3]),
        capacity=[3 * (1 - 3e-10), 0, 0, 10],
        uncertainty=Scenarios(listed),
    )
    allocations = [outcome.allocation.tolist() for outcome in assert_solves(problem).scenarios]
    assert allocations == [[0, 0, 0, 3], [0, 0, 3, 3]]


@pytest.mark.parametrize("model", COVERED, ids=model_id)
def test_the_estimate_of_size_is_never_too_low(model, monkeypatch):
    for seed, kind in enumerate(DISTANCES):
        problem = random_uncertain(seed, kind, model, size=5)
        formulation = formulation_of(problem, rules_of(problem), "mip")
        variables = len(formulation.build(lambda: None, ceiling=100).cost)
        for name in VARIABLE_LIMITS:
            monkeypatch.setitem(VARIABLE_LIMITS, name, variables - 1)
        assert too_large(problem, "mip") is not None


def test_given_hubs_are_the_only_candidates_that_count():
    options = {"allocation": "multiple", "uncertainty": Hose(np.ones(50))}
    problem = Problem(np.ones((50, 50)), 1 - np.eye(50), **options)
    assert "up to 3,123,850 variables" in too_large(problem, "mip")
    assert too_large(problem.on_hubs([3, 7]), "mip") is None


def test_mip_refuses_both_budgets():
    rises = Deviations(LINE, 1)
    budget = Budget(demand=rises, distance=rises)
    with pytest.raises(ValueError, match="on demand or on links, not both"):
        solve(Problem(LINE, LINE, allocation="multiple", uncertainty=budget), method="mip")


def test_cp_sat_refuses_uncertainty():
    with pytest.raises(ValueError, match="takes no uncertainty"):
        solve(Problem(LINE, LINE, uncertainty=Scenarios([Scenario()])), method="cp_sat")
