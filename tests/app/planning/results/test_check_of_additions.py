"""The independent check catches each kind of wrong result with times, sizes and vehicles."""

from dataclasses import replace

import numpy as np
import pytest

from app.planning.results.building import result_of
from app.planning.results.check import CheckError, ScenarioCheck, check_baseline, check_network
from app.planning.results.routing import routes_of, scenario_traffic
from solvers.solution import NO_HUB
from tests.helpers.bad_requests import changed
from tests.helpers.timed_network import (
    DIRECT,
    HALF_OR_MORE,
    VEHICLES,
    WITH_EACH_ADDITION,
    by_hand,
    by_mip,
    sized_request,
    solved,
    timed_request,
)
from tests.helpers.uncertain_requests import ALL_ON_B, A, B, C, read

GOING_DIRECT = timed_request(direct=DIRECT), by_hand(46.5, ALL_ON_B)
BY_VEHICLE = timed_request(vehicles=VEHICLES), by_hand(269, [A, A, C])
IN_A_SIZE = sized_request(), by_hand(51, ALL_ON_B, [2])
FREE = sized_request(fixed_costs=False, hubs={"count": 1}), by_hand(41, ALL_ON_B, [0])
PROMISED = timed_request(max_transit_time=7), by_hand(51, ALL_ON_B)


def check_all(request, solution, result):
    if request.scenarios:
        [(_, traffic)] = scenario_traffic(request, solution.scenarios)
        checker = ScenarioCheck(request, request.model.uncertainty, result)
        checker.check_block(result.scenarios, traffic.routes, traffic.case)
        checker.check_whole(result)
    else:
        check_network(request, result, routes_of(request, solution))
    check_baseline(request, result)


def tampered(result, changes):
    return type(result).model_validate(changed(changes, result.model_dump()))


@pytest.mark.parametrize(
    ("case", "changes", "complaint"),
    [
        (GOING_DIRECT, {"breakdown.direct": 21}, "the direct part"),
        (GOING_DIRECT, {"summary.direct": 0}, "summary's direct"),
        (GOING_DIRECT, {"hub_loads.0.load": 16}, "load of B"),
        (GOING_DIRECT, {"links.4.flow": 4}, "flow on the direct link from C to B"),
        (GOING_DIRECT, {"links.4.cost": 9}, "cost of the direct link"),
        (GOING_DIRECT, {"links.4.leg": "transfer"}, "direct links are not those"),
        (GOING_DIRECT, {"links.0.trips": 1}, "no vehicle"),
        (PROMISED, {"summary.mean_transit_time": 4.8}, "mean_transit_time"),
        (PROMISED, {"summary.longest_transit_time": 6}, "longest_transit_time"),
        (PROMISED, {"summary.longest_transit_time": None}, "longest_transit_time"),
        (BY_VEHICLE, {"links.1.trips": 1}, "has 1 trips, but needs 2"),
        (BY_VEHICLE, {"links.1.trips": 3}, "has 3 trips, but needs 2"),
        (BY_VEHICLE, {"links.1.trips": None}, "has None trips"),
        (BY_VEHICLE, {"links.0.fill": 1}, "fill of the collection link"),
        (BY_VEHICLE, {"links.3.cost": 7}, "cost of the distribution link"),
        (BY_VEHICLE, {"links": []}, "links are not those"),
        (BY_VEHICLE, {"breakdown.transfer": 55 / 3}, "the transfer part"),
        (BY_VEHICLE, {"hub_loads.0.size": "small"}, "not built in one of its sizes"),
        (IN_A_SIZE, {"hub_loads.0.size": None}, "not built in one of its sizes"),
        (IN_A_SIZE, {"hub_loads.0.size": "small"}, "carries 16.0, but holds 10"),
        (IN_A_SIZE, {"hub_loads.0.capacity": 21}, "capacity that is not its own"),
        (IN_A_SIZE, {"breakdown.fixed": 4}, "the fixed part"),
        (FREE, {"hub_loads.0.size": "huge", "hub_loads.0.capacity": None}, "not in the cheapest"),
        (IN_A_SIZE, {"baseline.breakdown.fixed": 150}, "baseline's fixed part"),
        (BY_VEHICLE, {"baseline.breakdown.collection": 3}, "baseline's collection part"),
        (GOING_DIRECT, {"baseline.breakdown.direct": 22}, "baseline's direct part"),
        (PROMISED, {"baseline.summary.longest_transit_time": 7}, "longest_transit_time"),
        (PROMISED, {"baseline.violations": []}, "names none"),
    ],
)
def test_a_wrong_figure_fails(case, changes, complaint):
    request, solution = read(case[0]), case[1]
    wrong = tampered(result_of(request, solution), changes)
    with pytest.raises(CheckError, match=complaint):
        check_all(request, solution, wrong)


@pytest.mark.parametrize(
    ("document", "solution", "complaint"),
    [
        (timed_request(max_transit_time=7 * (1 - 2e-9)), PROMISED[1], "A to C takes 7.0"),
        (WITH_EACH_ADDITION["promise"], PROMISED[1], "A to C takes 7.0, but the promise is 5.5"),
        (sized_request(), by_hand(45, ALL_ON_B, [1]), "but holds 10"),
        (sized_request(), by_hand(51, ALL_ON_B, [0]), "the objective"),
        (sized_request(), by_hand(41, ALL_ON_B, [-1]), "not built in one of its sizes"),
        (BY_VEHICLE[0], by_hand(272.75, [A, A, C]), "the objective"),
    ],
)
def test_a_wrong_solution_fails(document, solution, complaint):
    with pytest.raises(CheckError, match=complaint):
        result_of(read(document), solution)


def test_a_promise_may_be_passed_by_a_hair():
    request = read(timed_request(max_transit_time=7 * (1 - 5e-10)))
    assert result_of(request, PROMISED[1]).summary.longest_transit_time == 7


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"model.direct": None}, "does not allow"),
        ({"model.direct.min_demand": 4.0001}, "direct with a demand of 4"),
        ({"model.max_transit_time": [[9, 9, 1.4], [9] * 3, [9] * 3]}, "A to C takes 1.5"),
    ],
)
def test_a_direct_route_that_is_not_allowed_fails(changes, complaint):
    request, solution = read(GOING_DIRECT[0]), GOING_DIRECT[1]
    stricter = read(changed(changes, timed_request(direct=DIRECT)))
    with pytest.raises(CheckError, match=complaint):
        check_network(stricter, result_of(request, solution), routes_of(request, solution))


@pytest.mark.parametrize(
    ("field", "node", "complaint"),
    [("destination", A, "direct to itself"), ("first_hub", B, "unknown node")],
)
def test_a_malformed_direct_route_fails(field, node, complaint):
    request, solution = read(GOING_DIRECT[0]), GOING_DIRECT[1]
    routes = routes_of(request, solution)
    assert routes.first_hub[1] == NO_HUB
    getattr(routes, field)[1] = node
    with pytest.raises(CheckError, match=complaint):
        check_network(request, result_of(request, solution), routes)


def test_assignments_do_not_bind_a_direct_route():
    document = timed_request(direct={"factor": 9}, assignments={"max_distance": 0})
    document["model"] |= {"allocation": "multiple", "hubs": {"exactly": ["B"]}}
    assert result_of(*solved(by_mip(document))).summary.direct == 1


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"scenarios.1.hub_loads.0.size": "huge"}, "more than one size"),
        ({"summary.longest_transit_time": 7}, "longest_transit_time"),
        ({"summary.mean_transit_time": 3}, "mean_transit_time"),
        ({"links.4.flow": 5}, "flow on the direct link"),
    ],
)
def test_a_wrong_figure_over_scenarios_fails(changes, complaint):
    request, solution = solved(by_mip(WITH_EACH_ADDITION["scenarios"]))
    wrong = tampered(result_of(request, solution), changes)
    with pytest.raises(CheckError, match=complaint):
        check_all(request, solution, wrong)


def test_a_size_must_hold_every_scenario():
    request, solution = solved(by_mip(sized_request(uncertainty=HALF_OR_MORE)))
    outcomes = [one._replace(objective=one.objective - 20) for one in solution.scenarios]
    with pytest.raises(CheckError, match=r"carries 24\.0, but holds 20"):
        result_of(request, replace(solution, sizes=np.array([2]), scenarios=outcomes))
