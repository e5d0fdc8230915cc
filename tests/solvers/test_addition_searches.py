"""How the search behaves under promises, direct shipments and sizes."""

import itertools

import numpy as np
import pytest

from benchmarks.carrier_additions import with_direct, with_sizes
from benchmarks.carrier_networks import carrier_network
from solvers import Assignments, Direct, HubRules, Problem, Promise, Size, Vehicle, Vehicles, solve
from solvers.multiple_allocation.master import Master
from solvers.search.region_counts import counts_in_doubt

ROAD = np.abs(np.subtract.outer(*[[0.0, 100, 400, 1000]] * 2))
TOWNS = ["Lille", "Arras", "Orléans", "Nice"]


def after(polls):
    """A cancel that ends a solve which takes far more steps than it should."""
    count = itertools.count()
    return lambda: next(count) > polls


def on_the_road(hours, demand=None, **rules):
    promise = Promise(max_transit_time=hours, speed=50, handling_time=1.2, unit="h")
    demand = 1 - np.eye(4) if demand is None else demand
    return Problem(demand, ROAD, names=TOWNS, promise=promise, **rules)


@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_a_pair_that_cannot_be_in_time_is_named(allocation):
    reason = solve(on_the_road(20, allocation=allocation)).reason
    assert reason == (
        "Lille to Nice takes at least 21.2 h, but 20 h are promised. 1 more pair is late too."
    )


def test_the_quickest_route_is_one_that_is_allowed():
    demand = np.zeros((4, 4))
    demand[0, 1] = 1
    rules = {"allocation": "multiple", "assignments": Assignments(allowed={0: [2]})}
    assert solve(on_the_road(5, demand, **rules)).reason == (
        "Lille to Arras takes at least 15.2 h through hubs under the lists of allowed hubs, "
        "but 5 h are promised."
    )
    late = on_the_road(1, demand, direct=Direct(factor=1), **rules)
    assert solve(late).reason.startswith("Lille to Arras takes at least 2 h")


def test_a_promise_that_only_the_search_refutes_names_the_rules():
    hours = np.full((4, 4), 100.0)
    hours[0, 1], hours[2, 3] = 4, 14
    reason = solve(on_the_road(hours, hubs=HubRules.count(1))).reason
    assert (
        reason
        == "No network serves every pair within its promise with 1 hub, under single allocation."
    )


def test_a_promise_that_forbids_nothing_is_not_blamed():
    rules = {"hubs": HubRules.count(3), "capacity": [4.5] * 4}
    assert (
        solve(on_the_road(1e50, **rules)).reason
        == solve(Problem(1 - np.eye(4), ROAD, **rules)).reason
    )


def test_pinned_hubs_that_are_too_small_are_blamed_for_that():
    pinned = Assignments(allowed={0: [0], 1: [0], 2: [2], 3: [2]})
    sizes = dict.fromkeys(range(4), (Size(capacity=2),))
    problem = Problem(1 - np.eye(4), ROAD, hubs=HubRules.count(2), assignments=pinned, sizes=sizes)
    assert solve(problem).reason == "Node 0 sends 3, more than any candidate holds (2)."
    sizes[0] = (Size(capacity=20),)
    given = Problem(
        1 - np.eye(4), ROAD, hubs=HubRules.exactly([0, 2]), assignments=pinned, sizes=sizes
    )
    assert "a hub must hold its own outflow" in solve(given).reason


@pytest.mark.parametrize("method", ["auto", "heuristic", "mip"])
@pytest.mark.parametrize("trunk", [None, Vehicle(capacity=2, cost_per_distance=1)])
@pytest.mark.parametrize("hubs", [HubRules.exactly([0, 1]), HubRules.count(3)])
def test_a_hub_that_sorts_too_slowly_for_its_own_node_cannot_stand_idle(hubs, trunk, method):
    promise = Promise(max_transit_time=2, speed=1, handling_time=[10, 0, 0])
    rules = {"hubs": hubs, "promise": promise, "vehicles": Vehicles(trunk=trunk)}
    assert solve(Problem(np.ones((3, 3)), 1 - np.eye(3), **rules), method=method).status == (
        "infeasible"
    )


def test_forbidden_links_do_not_swamp_the_cut_on_direct_shipments():
    random = np.random.default_rng(0)
    place = random.random((15, 2))
    distance = np.hypot(*(place[:, None] - place).T)
    is_forbidden = np.triu(random.random((15, 15)) < 0.1, 1)
    distance[is_forbidden | is_forbidden.T] = 1e9
    direct = Direct(factor=2, min_demand=0.7)
    problem = Problem(random.random((15, 15)), distance, hubs=HubRules.count(3), direct=direct)
    assert solve(problem, canceled=after(20_000)).status == "optimal"


def test_dear_direct_shipments_do_not_hold_up_the_prices_for_room():
    network = with_sizes(carrier_network(12, 1, {"allocation": "multiple"}, 4))
    solution = solve(Problem(**network, direct=Direct(factor=100)), canceled=after(20_000))
    assert solution.status == "optimal"
    assert solution.objective == pytest.approx(solve(Problem(**network)).objective, rel=2e-6)


def test_the_counts_in_doubt_are_those_of_neighbours():
    # Lille and Arras share one large hub, and Orléans and Nice have two and a half.
    built = np.array([[0, 0.5], [0, 0.5], [0.5, 0.5], [0.5, 0]])
    members = counts_in_doubt(ROAD, built)
    assert np.allclose(members @ built.ravel() % 1, 0.5)
    assert [1, 1, 1, 1, 1, 1, 1, 1] in members.tolist()
    assert [0, 1, 0, 1, 0, 1, 0, 1] in members.tolist()


@pytest.mark.slow
def test_branching_on_counts_agrees_with_mip(monkeypatch):
    probes, probe = [], Master.probe
    monkeypatch.setattr(Master, "probe", lambda *given: probes.append(1) or probe(*given))
    for seed in 0, 3:
        problem = Problem(**with_sizes(carrier_network(12, seed, {"allocation": "multiple"}, 4)))
        ours, theirs = (solve(problem, method=method) for method in ("auto", "mip"))
        assert ours.status == theirs.status == "optimal"
        assert ours.objective == pytest.approx(theirs.objective, rel=2e-6)
    assert probes


@pytest.mark.slow
@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_threads_change_nothing(allocation):
    network = with_direct(0.3, carrier_network(50, 1, {"allocation": allocation}, hubs=8))
    promise = Promise(max_transit_time=network["distance"].max() / 70, speed=75)
    one, two = (solve(Problem(**network, promise=promise), threads=count) for count in (1, 2))
    assert one.status == "optimal"
    assert (one.objective, one.bound) == (two.objective, two.bound)
