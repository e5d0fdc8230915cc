"""The bounds on whole trips between hubs."""

import math

import numpy as np
import pytest

from benchmarks.carrier_additions import with_trunks
from benchmarks.carrier_networks import carrier_network
from solvers import HubRules, Problem, Vehicle, Vehicles, solve
from solvers.allowed_hub_sets import rules_of
from solvers.given_allocation import design_of
from solvers.search.monitor import Monitor
from solvers.search.tree import Search
from solvers.single_allocation.model import SingleAllocation
from solvers.trunk_trips import placement, rising_targets, running
from solvers.trunk_trips.enumeration import Enumeration
from solvers.trunk_trips.model import WholeTrips
from solvers.trunk_trips.trip_costs import trip_costs_of
from tests.helpers.addition_brute_force import Case
from tests.helpers.addition_cases import CASES, judge, random_case
from tests.helpers.networks import allocations_to

WITH_VEHICLES = [name for name in CASES if "vehicles" in name]


def with_a_trunk(name, size, seeds):
    cases = (random_case(name, seed, size=size) for seed in range(seeds))
    return [case for case in cases if case.vehicles.trunk is not None]


def listed_below(target, problem, hubs):
    costs = trip_costs_of(problem, rules_of(problem), problem.vehicles.trunk)
    search, found = Enumeration.of(np.array([hubs]), problem.size), []
    while not search.is_done:
        allocation, _ = search.advance(*costs, target)
        if allocation is not None:
            found.append(tuple(np.compress(problem.traffic, allocation)))
    return sorted(found)


@pytest.mark.parametrize("name", WITH_VEHICLES)
def test_enumeration_lists_just_the_allocations_that_beat_the_target(name):
    listed = 0
    for seed, case in enumerate(with_a_trunk(name, size=7, seeds=40)):
        problem = case.problem
        hubs = np.random.default_rng(seed).permutation(7)[: 2 + seed % 2].tolist()
        # Random hubs seldom keep a tight promise.
        if seed % 3 and (best := solve(problem, method="heuristic").hubs) is not None:
            hubs = best.tolist()
        cost = {tuple(one): design_of(problem, one).cost for one in allocations_to(hubs, 7)}
        levels = sorted({value for value in cost.values() if 0 < value < math.inf})
        for level in levels[:2] + levels[10:11] or [1e30]:
            target = level * (1 + 1e-7)
            below = [allocation for allocation in cost if cost[allocation] < target]
            # Nodes without demand are tried at one hub only.
            below = sorted({tuple(np.compress(problem.traffic, one)) for one in below})
            assert listed_below(target, problem, hubs) == below
            listed += len(below)
    assert listed > 10


@pytest.mark.parametrize("name", WITH_VEHICLES)
@pytest.mark.usefixtures("without_heuristics")
def test_a_target_just_above_the_optimum_does_not_rule_it_out(name, monkeypatch):
    evaluate = WholeTrips.evaluate
    monkeypatch.setattr(WholeTrips, "evaluate", lambda *one: evaluate(*one)._replace(cost=math.inf))
    cases = [case for case in with_a_trunk(name, 6, seeds=80) if 0 < case.optimum < math.inf]
    assert len(cases) > 10
    for case in cases:
        problem, rules = case.problem, rules_of(case.problem)
        part = Monitor(problem, gap=0).for_part(problem, cutoff=case.optimum * (1 + 1e-8))
        plain = SingleAllocation(problem.with_full_trunks(), rules, part)
        costs = trip_costs_of(problem, rules, problem.vehicles.trunk)
        Search(WholeTrips(problem, plain, costs, part, math.inf), problem, rules, part, 0).run(())
        assert part.best.cost == pytest.approx(case.optimum, rel=1e-8)


@pytest.mark.usefixtures("without_heuristics")
def test_a_target_that_is_given_up_is_no_bound(monkeypatch):
    problem = Problem(**with_trunks(1.2, carrier_network(20, 0, {}, hubs=4)))
    optimum = solve(problem).objective
    monkeypatch.setattr(running.TripSolve, "_try_other_hubs", lambda _: None)
    monkeypatch.setattr(rising_targets, "_FIRST_STEP", 0.999)
    monkeypatch.setattr(rising_targets, "_MOST_WORK", 3e6)
    solution = solve(problem)
    assert solution.bound < optimum < 0.99 * solution.objective


@pytest.mark.usefixtures("without_heuristics")
def test_a_trace_of_a_load_crosses_the_dearest_link_for_nothing(monkeypatch):
    monkeypatch.setattr(running.TripSolve, "_try_other_hubs", lambda _: None)
    distance = np.array([[0, 1e12, 1], [1e12, 0, 2], [1, 2, 0]])
    demand = np.array([[0, 5e-10, 0], [0, 0, 0], [1, 0, 0]])
    rules = {"hubs": HubRules.count(2), "fixed_cost": [1, 1, 50]}
    trunk = Vehicles(trunk=Vehicle(capacity=1, cost_per_distance=1))
    solution = judge(Case(Problem(demand, distance, **rules), vehicles=trunk), start=[0, 2])
    assert (solution.hubs.tolist(), solution.objective) == ([0, 1], 3)


def test_nodes_without_demand_and_a_forbidden_link_leave_the_proof_quick(monkeypatch):
    monkeypatch.setattr(rising_targets, "_MOST_WORK", 1e8)
    network = carrier_network(24, 0, {"hubs": HubRules.exactly([0, 1, 2])})
    demand = network["demand"]
    demand[8:] = demand[:, 8:] = demand[2] = demand[:, 2] = 0
    network["distance"][0, 2] = 1e12
    trunk = Vehicle(capacity=demand.sum() / 5, cost_per_distance=demand.sum() / 10)
    assert solve(Problem(**network, vehicles=Vehicles(trunk=trunk))).status == "optimal"


@pytest.mark.parametrize("trips", [6, 1.2])
@pytest.mark.usefixtures("without_heuristics", "report_every_bound")
def test_each_target_that_is_proved_lies_below_the_optimum_of_mip(trips):
    problem, reports = Problem(**with_trunks(trips, carrier_network(9, 3, {}, hubs=4))), []
    ours, theirs = solve(problem, on_progress=reports.append), solve(problem, method="mip")
    assert ours.status == theirs.status == "optimal"
    assert ours.objective == pytest.approx(theirs.objective, rel=2e-6)
    assert max(report.bound for report in reports) <= theirs.objective
    at_full_vehicles = solve(problem.with_full_trunks()).objective
    assert len({one.bound for one in reports if one.bound > at_full_vehicles}) >= 3


@pytest.mark.parametrize(
    ("method", "least", "most"), [("auto", 1.002, 1.1), ("heuristic", 0.98, 1)]
)
def test_without_a_proof_the_solve_ends_by_itself(method, least, most, monkeypatch):
    monkeypatch.setattr(rising_targets, "_MOST_WORK", 1e9)
    problem = Problem(**with_trunks(1.2, carrier_network(50, 0, {}, hubs=8)))
    solution, full = solve(problem, method=method), solve(problem.with_full_trunks())
    assert (solution.status, solution.stopped_by) == ("feasible", None)
    assert solution.objective == pytest.approx(design_of(problem, solution.allocation).cost)
    assert least < solution.bound / full.objective <= most
    assert solution.objective < 0.97 * design_of(problem, full.allocation).cost


@pytest.mark.usefixtures("without_heuristics")
def test_a_search_that_runs_out_of_memory_claims_no_proof(monkeypatch):
    problem = Problem(**with_trunks(1.2, carrier_network(20, 0, {}, hubs=4)))
    optimum = solve(problem).objective
    monkeypatch.setattr(placement, "_MOST_ENTRIES", 0)
    solution = solve(problem)
    assert (solution.status, solution.stopped_by) == ("feasible", None)
    assert solution.bound < optimum <= solution.objective * (1 + 1e-6)


@pytest.mark.parametrize(("doubling", "reached"), [(10, 200), (2, 120)])
def test_targets_rise_only_as_far_as_the_work_allows(doubling, reached):
    """The work doubles with so much cost, from a bound of 100 toward a network of 200."""
    monitor = Monitor(Problem(np.ones((2, 2)), 1 - np.eye(2)), gap=0)
    monitor.bound, monitor.cost = 100, 200

    def prove(target, most_work):
        work = 5e6 * 2 ** ((min(target, 200) - 100) / doubling)
        assert work <= most_work
        monitor.raise_bound(min(target, 200))
        return work

    rising_targets.raise_targets(monitor, prove)
    assert monitor.bound == pytest.approx(reached, abs=3)


def test_whole_trips_end_where_the_bound_passes_the_cost_by_rounding():
    random = np.random.default_rng(131)
    demand, half = random.integers(1, 9, (8, 8)), np.triu(random.integers(1, 20, (8, 8)) / 10, 1)
    vehicles = Vehicles(trunk=Vehicle(capacity=10, cost_per_distance=1))
    problem = Problem(demand, half + half.T, hubs=HubRules.exactly([0]), vehicles=vehicles)
    assert solve(problem).status == "optimal"


def test_a_vehicle_in_single_precision_has_the_same_bound_at_full_vehicles():
    def cost_with(kind):
        trunk = Vehicle(capacity=kind(3), cost_per_distance=kind(7), cost_per_trip=kind(5))
        rules = {"hubs": HubRules.exactly([0, 1]), "vehicles": Vehicles(trunk=trunk)}
        problem = Problem(np.ones((2, 2)), 1 - np.eye(2), **rules)
        return solve(problem.with_full_trunks()).objective

    assert cost_with(np.float32) == cost_with(float) < 2 * (7 + 5) / 3
