"""What promises, direct shipments, sizes and vehicles add to a programme is counted in advance."""

import math

import numpy as np
import pytest

from solvers import Direct, HubRules, Problem, Promise, solve
from solvers.allowed_hub_sets import rules_of
from solvers.formulations import size_limits
from solvers.formulations.running import formulation_of
from solvers.formulations.size_limits import count_variables, too_large
from tests.helpers.addition_brute_force import Case
from tests.helpers.addition_cases import CASES, random_case


def program_of(problem):
    return formulation_of(problem, rules_of(problem), "mip").build(lambda: None, math.inf)


def has_candidates(problem):
    rules = rules_of(problem)
    return rules.minimum <= rules.maximum and np.isin(rules.forced, rules.candidates).all()


def test_the_count_of_variables_is_never_too_low():
    problems = [random_case(name, seed, size=5).problem for name in CASES for seed in (1, 2)]
    problems = list(filter(has_candidates, problems))
    assert len(problems) > len(CASES)
    for problem in problems:
        assert len(program_of(problem).cost) <= count_variables(problem, "mip")[1]


def test_both_orders_of_two_hubs_can_be_needed_under_a_promise():
    """1 → 2 is dearer than 1 alone, which is late, and 2 → 1 is cheaper than 2 alone."""
    demand, distance, duration = np.zeros((4, 4)), 1 - np.eye(4), 1 - np.eye(4)
    demand[0, 3], distance[2, 3], duration[1, 3] = 1, 9, 2.5
    duration[0, 1], duration[0, 2], duration[2, 1] = 1, 0, 0
    plain = Problem(
        demand, distance, hubs=HubRules.exactly([1, 2]), allocation="multiple", capacity=[1] * 4
    )
    problem = Case(plain, Promise(max_transit_time=3, duration=duration)).problem
    # Two hubs, 2 alone, and both orders.
    assert len(program_of(problem).cost) == 5 <= count_variables(problem, "mip")[1]


@pytest.mark.parametrize("seed", range(5))
def test_the_count_of_entries_for_promises_is_never_too_low(seed, monkeypatch):
    case = random_case("promise-single-cost-scenarios", seed, size=6)
    added = len(program_of(case.problem).entry_row) - len(program_of(case.plain).entry_row)
    assert added > 0
    monkeypatch.setattr(size_limits, "PROMISE_ENTRY_LIMIT", added - 1)
    assert "rows for promises" in too_large(case.problem, "mip")


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ({"promise": Promise(max_transit_time=3, speed=1)}, "up to 3,292,200 entries .* 2,000,000"),
        ({"direct": Direct(factor=2)}, "would have 6,375,600 variables, .* 650,000"),
    ],
)
def test_a_model_that_an_addition_makes_too_large_is_refused(options, sentence):
    square = 1 - np.eye(60)
    assert too_large(Problem(square, square), "mip") is None
    with pytest.raises(ValueError, match=sentence):
        solve(Problem(square, square, **options), method="mip")
