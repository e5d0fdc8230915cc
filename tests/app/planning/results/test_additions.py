"""The figures that times, direct shipments, sizes and vehicles add to a result."""

from dataclasses import replace

import numpy as np
import pytest

from app.planning.results.building import result_of, solution_of
from app.planning.results.routing import describe, traffic_of
from tests.helpers.bad_requests import GONE, changed
from tests.helpers.studies import PROFIT, random_request
from tests.helpers.timed_network import (
    DIRECT,
    HALF_OR_MORE,
    VEHICLES,
    by_hand,
    by_mip,
    sized_request,
    solved,
    timed_request,
)
from tests.helpers.uncertain_requests import (
    ALL_ON_B,
    DISTANCE,
    HOSE,
    LISTED,
    ON_LINKS,
    SAMPLED,
    A,
    B,
    C,
    read,
)

ON_B, TODAY = {"exactly": ["B"]}, [A, A, C]


def shown(request, solution):
    return result_of(request, solution), describe(request, traffic_of(request, solution))


def times_in(summary):
    return summary.mean_transit_time, summary.longest_transit_time


@pytest.mark.parametrize(
    ("changes", "hours"),
    [
        ({}, [3, 7, 4, 6, 4]),
        ({"instance.speed": 2}, [2.5, 3.5, 2.5, 3.5, 3]),
        (
            {"instance.speed": GONE, "instance.duration": np.triu(DISTANCE).tolist()},
            [3, 5, 2, 2, 2],
        ),
    ],
)
def test_a_route_takes_its_driving_and_handling(changes, hours):
    result, routes = shown(read(changed(changes, timed_request())), by_hand(51, ALL_ON_B))
    assert [route.transit_time for route in routes] == hours
    assert times_in(result.summary) == (np.dot(hours, [2, 4, 3, 2, 5]) / 16, max(hours))


def test_without_flow_there_are_no_times():
    request = read(changed({"instance.demand": []}, timed_request(vehicles=VEHICLES)))
    assert times_in(result_of(request, by_hand(10, ALL_ON_B)).summary) == (None, None)


@pytest.mark.parametrize(
    ("uncertainty", "longest"),
    # A → C at three times its length; C → B at twice; and the nominal A → C.
    [(LISTED, 3 + 2 + 12), (ON_LINKS, 4 + 2 + 2), (SAMPLED, 7), (HOSE, 7)],
)
def test_times_follow_uncertain_distances(uncertainty, longest):
    document = timed_request(allocation="multiple", hubs=ON_B, uncertainty=uncertainty)
    if uncertainty is HOSE:
        document["instance"]["speed"] = {"collection": 0.6, "transfer": 1, "distribution": 0.6}
    assert result_of(*solved(document)).summary.longest_transit_time == pytest.approx(longest)


@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_direct_routes_skip_the_hubs(allocation):
    document = timed_request(direct=DIRECT, allocation=allocation, max_transit_time=6)
    result, routes = shown(*solved(by_mip(document)))
    parts = {"fixed": 10, "collection": 6, "distribution": 5, "handling": 3.5, "direct": 22}
    assert result.breakdown.model_dump() == parts | {"transfer": 0, "revenue": 0}
    assert [
        (one.first_hub, one.second_hub, one.cost, one.distance, one.transit_time) for one in routes
    ] == [
        ("B", "B", 3, 1, 3),
        (None, None, 12, 3, 1.5),
        ("B", "B", 4.5, 1, 4),
        ("B", "B", 7, 3, 6),
        (None, None, 10, 2, 1),
    ]
    direct = [link for link in result.links if link.leg == "direct"]
    assert [(one.origin, one.flow, one.cost) for one in direct] == [("A", 4, 12), ("C", 5, 10)]
    summary = result.summary
    assert (summary.direct, summary.one_hub, *times_in(summary)) == (9 / 16, 7 / 16, 41 / 16, 6)
    assert result.hub_loads[0].load == 7
    assert (result.baseline.objective, result.baseline.summary.direct) == (272.75, 0)


@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_the_nominal_demand_says_who_goes_direct_in_every_scenario(allocation):
    document = timed_request(direct=DIRECT, allocation=allocation, uncertainty=HALF_OR_MORE)
    result = result_of(*solved(by_mip(document)))
    assert [one.objective for one in result.scenarios] == [10 + 36.5 / 2, 10 + 36.5 * 1.5]
    assert (result.breakdown.direct, result.summary.direct) == (22 * 0.75, 9 / 16)


def test_links_cost_their_trips_and_routes_share_them():
    result, routes = shown(read(timed_request(vehicles=VEHICLES)), by_hand(269, TODAY))
    assert [(one.leg, one.trips, one.cost, one.fill) for one in result.links] == [
        ("collection", 2, 2, 3 / 4),
        ("transfer", 2, 10, 4 / 6),
        ("transfer", 3, 15, 7 / 9),
        ("distribution", 4, 4, 7 / 8),
    ]
    assert routes[-1].cost == pytest.approx(5 * (15 / 7 + 4 / 7 + 3))
    assert sum(route.cost for route in routes) == pytest.approx(69)
    assert (result.baseline.breakdown, result.baseline.saving) == (result.breakdown, 0)


def test_a_leg_without_a_vehicle_keeps_its_factor():
    request = read(timed_request(vehicles={"trunk": VEHICLES["trunk"]}))
    links = result_of(request, by_hand(273, TODAY)).links
    assert [(one.trips, one.cost) for one in links] == [(None, 3), (2, 10), (3, 15), (None, 7)]


@pytest.mark.parametrize(("capacity", "trips", "fill"), [(4 - 1e-10, 1, 1), (1e12, 0, None)])
def test_a_hair_past_a_full_vehicle_takes_no_trip(capacity, trips, fill):
    vehicles = {"trunk": {"capacity": capacity, "cost_per_distance": 0}}
    link = result_of(read(timed_request(vehicles=vehicles)), by_hand(248, TODAY)).links[1]
    assert (link.flow, link.trips, link.fill) == (4, trips, fill)


@pytest.mark.parametrize(
    ("model", "size", "capacity", "fixed"),
    [
        ({}, "large", 20, 10),
        ({"fixed_costs": False}, "large", 20, 0),
        ({"capacity": "none"}, "small", None, 4),
        ({"uncertainty": HALF_OR_MORE}, "huge", None, 30),
        ({"uncertainty": HALF_OR_MORE, "fixed_costs": False}, "huge", None, 0),
    ],
)
def test_a_hub_shows_its_size(model, size, capacity, fixed):
    request, solution = solved(by_mip(sized_request(hubs=ON_B, **model)))
    result = result_of(request, solution)
    for [hub] in [result.hub_loads, *(one.hub_loads for one in result.scenarios or [])]:
        assert (hub.size, hub.capacity) == (size, capacity)
    assert result.breakdown.fixed == fixed
    [position] = solution_of(request, result, None).sizes
    assert request.network.nodes[B].sizes[position].name == size


def test_a_size_that_is_larger_than_needed_is_paid_for():
    result = result_of(read(sized_request()), by_hand(71, ALL_ON_B, [0]))
    assert (result.sizes, result.breakdown.fixed) == ({"B": "huge"}, 30)


@pytest.mark.parametrize(
    ("capacities", "fixed", "violations"),
    [
        ((9, 9), 150, []),
        ((5, 9), 180, []),
        ((5, 8), 180, ["A collects 9 parcels, but holds 8."]),
        ((8, 8), 150, ["A collects 9 parcels, but holds 8."]),
    ],
)
def test_todays_hubs_have_the_cheapest_size_that_holds_them(capacities, fixed, violations):
    changes = {f"instance.nodes.0.sizes.{i}.capacity": held for i, held in enumerate(capacities)}
    request = read(changed(changes, sized_request()))
    baseline = result_of(request, by_hand(51, ALL_ON_B, [2])).baseline
    assert (baseline.breakdown.fixed, baseline.violations) == (fixed, violations)


def test_todays_broken_promises_are_named_with_the_latest_first():
    baseline = result_of(*solved(by_mip(timed_request(max_transit_time=5)))).baseline
    assert baseline.violations == [
        "C to Bern (B) takes 7.5 h, but the promise is 5 h.",
        "A to C takes 5.5 h, but the promise is 5 h.",
        "C to A takes 5.5 h, but the promise is 5 h.",
    ]
    assert times_in(baseline.summary) == (82.5 / 16, 7.5)


def test_many_broken_promises_are_counted():
    document = changed({"instance.demand": [[1] * 3] * 3}, timed_request(max_transit_time=0))
    violations = result_of(*solved(by_mip(document))).baseline.violations
    assert violations[5:] == ["4 more pairs take longer than promised."]


MODELS = [
    {"direct": {"factor": 1.1, "min_demand": 0.5}, "capacity": "none", "max_transit_time": 1.3},
    {"vehicles": VEHICLES, "max_transit_time": 1.6},
    {"allocation": "multiple", "direct": {"factor": 1.3}, "capacity": "throughput"},
    PROFIT | {"direct": {"factor": 1.3, "min_demand": 0.5}, "max_transit_time": 0.9},
]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(4))
def test_routes_and_links_add_up_to_the_breakdown(seed, model):
    document = changed({"instance.speed": 1}, random_request(seed, **model))
    for node in document["instance"]["nodes"]:
        node |= {"handling_cost": 0.05, "handling_time": 0.1, "current_hub": "1"}
        if model.get("capacity") != "none":
            cost, held = node.pop("fixed_cost"), node.pop("capacity")
            node["sizes"] = [
                {"name": str(n), "capacity": n * held / 2, "fixed_cost": n * cost} for n in (2, 1)
            ]
    request, solution = solved(by_mip(document))
    result, routes = shown(request, solution)
    transport = sum(link.cost for link in result.links)
    parts = result.breakdown.model_dump(exclude={"fixed", "revenue", "handling"})
    assert transport == pytest.approx(sum(parts.values()))
    assert sum(one.cost for one in routes) == pytest.approx(transport + result.breakdown.handling)
    stored = replace(solution_of(request, result, solution.routes), stopped_by=None)
    assert result_of(request, stored) == result
