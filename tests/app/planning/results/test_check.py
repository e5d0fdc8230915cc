"""The independent check accepts right answers under uncertainty, and each of its parts can fail."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from app.planning.requests.problem import problem_of
from app.planning.results.building import result_of
from app.planning.results.check import CheckError, ScenarioCheck, check_worst_case
from app.planning.results.check.rises import Rises, Side, most_found
from app.planning.results.routing import scenario_traffic
from solvers import Routes
from solvers.solution import Outcome
from tests.helpers.networks import with_capacities
from tests.helpers.uncertain_requests import (
    DEMAND,
    HOSE,
    LISTED,
    ON_BOTH,
    ON_DEMAND,
    ON_LINKS,
    SAMPLED,
    A,
    B,
    C,
    read,
    robust_solution,
    sampled_solution,
    scenario_solution,
    uncertain,
)

WORST_IN_HOSE = robust_solution({(A, C): 22}, load=32, start=0 * DEMAND)


@pytest.mark.parametrize(
    ("uncertainty", "solution", "objective"),
    [
        (HOSE, WORST_IN_HOSE, 76),
        (ON_DEMAND, robust_solution({(A, C): 6}, load=18.5), 49),
        (ON_LINKS, robust_solution({}, {(C, B): 4}, load=16), 57),
        (ON_BOTH, robust_solution({(C, B): 7.5}, {(C, B): 4}, load=18.5), 67),
    ],
)
def test_a_true_worst_case_passes(uncertainty, solution, objective):
    result = result_of(read(uncertain(uncertainty)), solution)
    assert (result.objective, result.worst_case.nominal_objective) == (objective, 43)


def without_pair(solution, origin, destination):
    routes = solution.routes
    kept = (routes.origin != origin) | (routes.destination != destination)
    return replace(solution, routes=Routes._make(field[kept] for field in routes))


@pytest.mark.parametrize(
    ("uncertainty", "solution", "complaint"),
    [
        (HOSE, replace(WORST_IN_HOSE, worst_case=None), "no worst case"),
        (HOSE, replace(WORST_IN_HOSE, objective=77), "the objective"),
        (HOSE, robust_solution({(A, C): 21}, load=32, start=0 * DEMAND), "another costs 76"),
        (HOSE, robust_solution({(A, C): 23}, load=32, start=0 * DEMAND), "outside the hose"),
        (HOSE, robust_solution({}, {(A, B): 9}, load=32), "outside the hose"),
        (HOSE, robust_solution({(A, B): -1}, load=32), "negative demand"),
        (HOSE, robust_solution({(A, C): 22}, load=22, start=0 * DEMAND), "load of B"),
        (HOSE, robust_solution({(A, C): 22}, load=33, start=0 * DEMAND), "load of B"),
        (HOSE, without_pair(WORST_IN_HOSE, B, C), "has no routes"),
        (ON_DEMAND, robust_solution({(C, B): 7.5}, load=18.5), "another costs 49"),
        (ON_DEMAND, robust_solution({(A, C): 7}, load=18.5), "other than its deviation"),
        (ON_DEMAND, robust_solution({(A, C): 6, (A, B): 3}, load=18.5), "2 demands on a budget"),
        (ON_DEMAND, robust_solution({(A, C): 6}, load=18), "load of B"),
        (ON_LINKS, robust_solution({}, {(B, C): 4}, load=16), "another costs 57"),
        (ON_LINKS, robust_solution({}, {(B, C): 4, (C, B): 4}, load=16), "2 distances on a"),
        (ON_BOTH, robust_solution({(A, C): 6}, {(C, B): 4}, load=18.5), "another costs 67"),
        (
            ON_DEMAND | {"demand": {"deviation": [[0, 0, 0], [0, 0, 9], [0, 0, 0]], "budget": 1}},
            without_pair(robust_solution(load=16), B, C),
            "has no routes",
        ),
    ],
)
def test_a_wrong_worst_case_fails(uncertainty, solution, complaint):
    with pytest.raises(CheckError, match=complaint):
        result_of(read(uncertain(uncertainty)), solution)


def test_a_hub_must_hold_its_own_worst_load_and_not_only_that_of_the_dearest_case():
    assert result_of(read(with_capacities(uncertain(HOSE), 0, 32, 0)), WORST_IN_HOSE).hubs == ["B"]
    with pytest.raises(CheckError, match="hub B carries"):
        result_of(read(with_capacities(uncertain(HOSE), 0, 31.9, 0)), WORST_IN_HOSE)


def test_a_wrong_nominal_objective_fails():
    request = read(uncertain(HOSE))
    result = result_of(request, WORST_IN_HOSE)
    result.worst_case.nominal_objective += 0.001
    with pytest.raises(CheckError, match="the nominal objective"):
        check_worst_case(request, request.model.uncertainty, result, WORST_IN_HOSE.routes)


@pytest.mark.parametrize("seed", range(25))
def test_the_worst_rise_on_both_budgets_is_that_of_brute_force(seed):
    """Whole numbers make ties, and large joint terms defeat a choice on one side at a time."""
    random, size = np.random.default_rng(seed), 6
    sides = [
        Side(1.0 * random.integers(0, 4, size), random.integers(0, size, 9), random.integers(1, 4))
        for _ in range(2)
    ]
    rises = Rises(*sides, random.integers(1, 2 + seed, 9) / 2)
    choices = [
        [
            np.isin(range(size), chosen)
            for chosen in itertools.combinations(range(size), side.budget)
        ]
        for side in sides
    ]
    worst = max(rises.added_by(*choice) for choice in itertools.product(*choices))
    assert most_found(rises, choices[0][0], choices[1][0]) == worst


def first_outcome(**changes):
    def tamper(solution):
        first, *others = solution.scenarios
        return replace(solution, scenarios=[first._replace(**changes), *others])

    return tamper


@pytest.mark.parametrize(
    ("document", "tamper", "complaint"),
    [
        (uncertain(LISTED), first_outcome(objective=76.001), "objective in scenario 1"),
        (uncertain(LISTED), first_outcome(allocation=np.array([A, B, B])), "not the same in all"),
        (uncertain(LISTED), lambda right: replace(right, objective=47.5), "the objective is"),
        (uncertain(LISTED), lambda right: replace(right, scenarios=None), "0 scenarios, not 2"),
        (
            uncertain(LISTED | {"allocation": "fixed"}),
            lambda right: replace(right, allocation=None),
            "not the same in all",
        ),
        (with_capacities(uncertain(LISTED), 0, 31, 0), lambda right: right, "hub B carries 32"),
    ],
)
def test_wrong_scenarios_fail(document, tamper, complaint):
    request = read(document)
    with pytest.raises(CheckError, match=complaint):
        result_of(request, tamper(scenario_solution(problem_of(request))))


@pytest.mark.parametrize(
    ("part", "field", "complaint"),
    [
        (lambda result: result.scenarios[1].hub_loads[0], "load", "load of B in scenario 2"),
        (lambda result: result.scenarios[1], "probability", "not those asked for"),
        (lambda result: result.hub_loads[0], "load", "load of B is"),
        (lambda result: result.breakdown, "collection", "the collection part"),
    ],
)
def test_a_wrong_figure_of_scenarios_fails(part, field, complaint):
    request = read(uncertain(LISTED))
    solution = scenario_solution(problem_of(request))
    result = result_of(request, solution)
    setattr(part(result), field, 0.5)
    with pytest.raises(CheckError, match=complaint):
        checked_blocks(request, solution, result).check_whole(result)


def checked_blocks(request, solution, result, tamper=lambda traffic: traffic):
    checker = ScenarioCheck(request, request.model.uncertainty, result)
    [(_, traffic)] = scenario_traffic(request, solution.scenarios)
    traffic = tamper(traffic)
    checker.check_block(result.scenarios, traffic.routes, traffic.case)
    return checker


def shifted(**changes):
    def tamper(traffic):
        fields = {name: getattr(traffic.routes, name) + by for name, by in changes.items()}
        return traffic._replace(routes=traffic.routes._replace(**fields))

    return tamper


@pytest.mark.parametrize(
    ("tamper", "complaint"),
    [
        (lambda traffic: traffic.part(0, -1), "do not carry the demand"),
        (lambda traffic: traffic._replace(case=traffic.case[::-1]), "not in the order"),
        (lambda traffic: traffic._replace(case=traffic.case + 1), "unknown node, class or"),
        (shifted(second_hub=1), "follow the allocation"),
        (shifted(demand_class=1), "unknown node, class or"),
        # These two leave each route's flat index as it was.
        (shifted(origin=-1, destination=3), "unknown node, class or"),
        (shifted(origin=1, destination=-3), "unknown node, class or"),
    ],
)
def test_wrong_routes_of_scenarios_fail(tamper, complaint):
    request = read(uncertain(LISTED))
    solution = scenario_solution(problem_of(request))
    with pytest.raises(CheckError, match=complaint):
        checked_blocks(request, solution, result_of(request, solution), tamper)


def test_the_result_must_be_that_whose_scenarios_were_checked():
    request = read(uncertain(LISTED))
    solution = scenario_solution(problem_of(request))
    result = result_of(request, solution)
    with pytest.raises(CheckError, match="some scenarios have no routes"):
        ScenarioCheck(request, request.model.uncertainty, result).check_whole(result)
    checker = checked_blocks(request, solution, result)
    checker.check_whole(result)
    for change in ({"hubs": ["A"]}, {"allocation": None}):
        with pytest.raises(CheckError, match="not that of its scenarios"):
            checker.check_whole(result.model_copy(update=change))


@pytest.mark.parametrize(
    ("claims", "figures", "complaint"),
    [
        ({"status": "optimal"}, {}, "no sample can prove"),
        ({"objective": 44}, {}, "the objective is"),
        ({"bound": 1}, {}, "not the optimistic limit"),
        ({"allocation": np.array([A, B, B])}, {}, "no hub"),
        ({}, {"upper": 1}, "out of order"),
        ({}, {"gap_interval": (0.2, 0.1)}, "gap interval"),
        ({}, {"misfit_share": 0.25}, "share of misfits"),
        ({}, {"first_draw": 8}, "objective of draw 8"),
        ({}, {"first_draw": 9}, "not in its sample"),
        ({}, {"outcomes": {}}, "no draw"),
        ({}, {"outcomes": {7: Outcome(1, np.array([B, B, B]), None)}}, "objective of draw 7"),
        ({}, {"leg_costs": np.ones(3)}, "the objective is"),
    ],
)
def test_a_wrong_estimate_fails(claims, figures, complaint):
    request = read(uncertain(SAMPLED))
    right = sampled_solution(request)
    assert result_of(request, right).sampling.evaluations == 4
    with pytest.raises(CheckError, match=complaint):
        result_of(request, replace(right, estimate=replace(right.estimate, **figures), **claims))


def test_a_draw_that_is_said_to_fit_must_fit():
    request = read(with_capacities(uncertain(SAMPLED), 0, 5, 0))
    with pytest.raises(CheckError, match="hub B carries"):
        result_of(request, replace(sampled_solution(request), allocation=None))
