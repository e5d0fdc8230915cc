"""Huge numbers that forbid a hub or a link, and other data at the edge."""

import numpy as np
import pytest

from solvers import Budget, Deviations, Hose, HubRules, Problem, solve
from tests.helpers.networks import random_distance


def network(seed, size):
    random = np.random.default_rng(seed)
    demand, distance = random.random((size, size)), random_distance(random, "euclidean", size)
    return random, demand, distance, demand.sum() * random.uniform(0.15, 0.6, size)


@pytest.mark.slow
@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_a_huge_fixed_cost_is_as_good_as_a_closed_hub(allocation):
    for seed in range(25):
        random, demand, distance, capacity = network(seed, 10)
        fixed_cost, largest = (
            30 * capacity / demand.sum() * random.random(10),
            int(capacity.argmax()),
        )
        shared = {"allocation": allocation, "capacity": capacity}
        rules = HubRules(maximum=3, closed=[largest])
        closed = solve(Problem(demand, distance, fixed_cost=fixed_cost, hubs=rules, **shared))
        fixed_cost[largest] = 1e20
        dear = solve(
            Problem(demand, distance, fixed_cost=fixed_cost, hubs=HubRules(maximum=3), **shared)
        )
        assert dear.objective == pytest.approx(closed.objective or 1e20, rel=2e-6)


@pytest.mark.slow
@pytest.mark.parametrize("has_capacities", [False, True])
def test_the_size_of_a_forbidding_distance_does_not_matter(has_capacities):
    for seed in range(12):
        random, demand, distance, capacity = network(seed, 9)
        forbidden = (random.random((9, 9)) < 0.25) & (distance > 0)
        options = {"allocation": "multiple", "capacity": capacity if has_capacities else None}
        modest, *extremes = (
            solve(
                Problem(
                    demand, np.where(forbidden, length, distance), hubs=HubRules.count(3), **options
                )
            )
            for length in (1e5, 1e9, 1e12, 1e30)
        )
        for extreme in extremes:
            assert extreme.status == modest.status
            assert modest.objective > 100 or extreme.objective == pytest.approx(
                modest.objective, rel=2e-6
            )


@pytest.mark.parametrize("overflow", [2, 0.001])
@pytest.mark.parametrize("huge", [1e6, 1e12])
def test_capacities_can_force_flow_onto_forbidden_links(huge, overflow):
    distance = np.array([[0, 1, 1], [1, 0, 1], [huge, 1, 0]])
    demand = np.array([[0, 1, 0], [0, 0, 0], [0, 5, 0]])
    options = {"allocation": "multiple", "capacity": [9, 0, 5 - overflow]}
    solution = solve(Problem(demand, distance, hubs=HubRules.exactly([0, 2]), **options))
    assert solution.status == "optimal"
    assert solution.objective == pytest.approx(6 + overflow * huge)


def test_a_node_that_trades_nothing_may_lie_behind_forbidden_links():
    for seed in range(5):
        random, demand, distance, _ = network(seed, 10)
        hose = Hose(random.random(10) * (np.arange(10) > 0))
        options = {"allocation": "multiple", "hubs": HubRules(maximum=3, closed=[0])}
        near = solve(Problem(demand, distance, uncertainty=hose, **options))
        distance[0, 1:] = distance[1:, 0] = 1e30
        far = solve(Problem(demand, distance, uncertainty=hose, **options))
        assert far.objective == pytest.approx(near.objective, rel=2e-6)


@pytest.mark.slow
@pytest.mark.parametrize("demand_budget", [0, 2])
def test_the_size_of_a_failing_links_deviation_does_not_matter(demand_budget):
    for seed in range(4):
        random, demand, distance, _ = network(seed, 7)
        fails, rise = (random.random((7, 7)) < 0.1) & (distance > 0), random.random((7, 7))
        plain = Problem(demand, distance, allocation="multiple", hubs=HubRules.count(3))
        objectives = []
        for huge in (1e7, 1e12, 1e30):
            links = Deviations(np.where(fails, huge, rise * distance), 3)
            budget = Budget(demand=Deviations(demand, demand_budget), distance=links)
            solution = solve(plain.under(budget))
            assert solution.status == "optimal"
            objectives.append(solution.objective)
        assert objectives == pytest.approx([objectives[0]] * 3, rel=1e-5)


def test_a_huge_joint_rise_that_neither_sort_finds():
    demand, extra_demand, extra_distance = np.zeros((3, 4, 4))
    demand[1, 0], extra_demand[1:, 0], extra_distance[1:, 0] = 1, [2, 1, 1], [1, 1e30, 2e30]
    budget = Budget(demand=Deviations(extra_demand, 1), distance=Deviations(extra_distance, 1))
    problem = Problem(demand, 1 - np.eye(4), allocation="multiple", uncertainty=budget)
    assert solve(problem.on_hubs([0])).objective == pytest.approx(2e30)


def test_no_demand_fits_hubs_that_hold_nothing():
    options = {"allocation": "multiple", "capacity": np.zeros(4), "fixed_cost": [4, 2, 1, 3]}
    assert solve(Problem(np.zeros((4, 4)), 1 - np.eye(4), **options)).objective == 1


def test_a_solution_can_start_the_next_solve():
    _, demand, distance, _ = network(0, 6)
    problem = Problem(demand, distance, hubs=HubRules.count(2))
    first = solve(problem)
    assert np.array_equal(solve(problem, start=first.hubs, time_limit=0).hubs, first.hubs)
