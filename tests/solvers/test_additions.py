"""Promises, direct shipments, sizes and vehicles: every method against brute force."""

import itertools
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solvers import Assignments, HubRules, Problem, Promise, Size, Vehicle, Vehicles, solve
from solvers.support import METHODS_FOR_ADDITIONS
from tests.helpers.addition_brute_force import Case, cost_in
from tests.helpers.addition_cases import CASES, judge, random_case

pytestmark = pytest.mark.usefixtures("report_every_bound")
every_method = pytest.mark.parametrize("method", METHODS_FOR_ADDITIONS)
exact_methods = pytest.mark.parametrize("method", ["auto", "mip"])


@cache
def cases_named(name):
    """One for each kind of distances. A case keeps its optimum, so all methods share the work."""
    return [random_case(name, seed) for seed in range(5)]


@every_method
@pytest.mark.parametrize("name", CASES)
def test_each_addition_alone_and_with_others(name, method):
    cases = cases_named(name)
    found = sum(judge(case, method=method).hubs is not None for case in cases)
    # The heuristic may miss a network that only just fits.
    assert found >= sum(case.optimum < np.inf for case in cases) - (method == "heuristic")


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
@pytest.mark.usefixtures("without_heuristics")
def test_the_tree_alone_settles_them_in_any_unit_of_cost(name):
    for seed, scale in (5, 1e-6), (6, 1e9):
        judge(random_case(name, seed, size=4, scale=scale))


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_auto_and_mip_agree_on_larger_networks(name):
    position = list(CASES).index(name)
    case = random_case(name, 10 + position % 5, size=8 + position % 3)
    ours, theirs = (solve(case.problem, method=method) for method in ("auto", "mip"))
    assert ours.status == theirs.status
    if ours.status != "infeasible":
        assert ours.status == "optimal"
        assert cost_in(case, ours) == pytest.approx(cost_in(case, theirs), rel=2e-6, abs=1e-9)


@pytest.mark.parametrize(
    ("addition", "without", "least"),
    [
        ("promise", None, {"dearer": 40, "forbids": 20}),
        ("direct", None, {"cheaper": 80, "allows": 10}),
        ("sizes", "smallest", {"cheaper": 20, "allows": 20}),
        ("sizes", "largest", {"cheaper": 40}),
        ("vehicles", Vehicles(), {"dearer": 5, "cheaper": 3}),
    ],
)
def test_the_random_cases_depend_on_their_additions(addition, without, least):
    """Or the tests above would pass for a method that ignores one."""
    effects = Counter()
    for name in (name for name in CASES if addition in name):
        for case in cases_named(name):
            other = replace(case, **{addition: without})
            if addition == "sizes":
                pick = min if without == "smallest" else max
                sizes = {k: [pick(own, key=lambda s: s.capacity)] for k, own in case.sizes.items()}
                other = replace(case, sizes=sizes)
            effects[effect_of(case.optimum, other.optimum)] += 1
    assert effects >= Counter(least)


def effect_of(optimum, otherwise):
    if np.isclose(optimum, otherwise, rtol=1e-4):
        return "none"
    if optimum > otherwise:
        return "forbids" if optimum == np.inf else "dearer"
    return "allows" if otherwise == np.inf else "cheaper"


# Three towns on a road, at 0, 100 and 400 km. The first sends 3 to the second, and 6 to the third.
ROAD = np.abs(np.subtract.outer(*[[0.0, 100, 400]] * 2))
SENT = np.array([[0.0, 3, 6], [0, 0, 0], [0, 0, 0]])


@every_method
@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_a_promise_holds_to_a_billionth(allocation, method):
    """The far town is 8 h away, and a hub adds 2."""
    plain = Problem(SENT, ROAD, hubs=HubRules.count(1), allocation=allocation)
    for late_by, is_kept in (0, True), (5e-10, True), (2e-9, False):
        promise = Promise(max_transit_time=10 / (1 + late_by), speed=50, handling_time=2)
        assert (judge(Case(plain, promise), method=method).hubs is not None) == is_kept


@exact_methods
@pytest.mark.parametrize(
    ("allocation", "excess"),
    [*itertools.product(["single", "multiple"], [0, 1e-6]), ("single", 5e-10)],
)
def test_a_load_just_past_a_size_takes_the_next(allocation, excess, method):
    plain = Problem(SENT * (1 + excess), ROAD, hubs=HubRules.exactly([0]), allocation=allocation)
    sizes = [Size(fixed_cost=900), Size(capacity=9, fixed_cost=100)]
    solution = solve(Case(plain, sizes={0: sizes}).problem, method=method)
    assert (solution.status, solution.sizes.tolist()) == ("optimal", [0 if excess else 1])
    assert solution.objective == pytest.approx(2700 * (1 + excess) + (900 if excess else 100))


@exact_methods
@pytest.mark.parametrize("leg", ["trunk", "spoke"])
@pytest.mark.parametrize(("excess", "trips"), [(0, 2), (5e-10, 2), (1.5e-9, 3), (1e-6, 3)])
def test_a_load_just_past_a_vehicle_takes_another_trip(leg, excess, trips, method):
    demand = np.zeros((3, 3))
    demand[0, 2] = 3 * (2 + excess)
    plain = Problem(demand, ROAD, hubs=HubRules.exactly([0, 2] if leg == "trunk" else [0]))
    vehicles = Vehicles(**{leg: Vehicle(capacity=3, cost_per_distance=1, cost_per_trip=50)})
    assert judge(Case(plain, vehicles=vehicles), method=method).objective == trips * 450


@exact_methods
def test_two_loads_that_fit_only_within_a_solver_s_tolerance_do_not_fit(method):
    demand = np.array([[0, 0, 3], [0, 0, 3 * (1 + 1.5e-9)], [50, 0, 0]])
    pinned = Assignments(allowed={1: [0]})
    plain = Problem(demand, ROAD, hubs=HubRules.exactly([0, 2]), assignments=pinned)
    sizes = {0: [Size(capacity=20, fixed_cost=900), Size(capacity=6, fixed_cost=100)]}
    assert judge(Case(plain, sizes=sizes), method=method).sizes.tolist() == [0, -1]
    trucks = Vehicles(trunk=Vehicle(capacity=3, cost_per_trip=50))
    # The spoke, 3 trips there, and 17 back.
    assert judge(Case(plain, vehicles=trucks), method=method).objective == pytest.approx(1300)
