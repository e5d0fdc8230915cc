"""From request to checked result: every field has its effect, and the check has teeth."""

import json
from dataclasses import replace

import numpy as np
import pytest

from app.files.json_text import parse_json
from app.planning.requests.problem import options_of, problem_of
from app.planning.requests.reading import read_request
from app.planning.results.building import result_of
from app.planning.results.check import CheckError, check_network
from app.planning.results.routing import routes_of
from app.service.settings import Settings
from solvers import solve
from tests.helpers.networks import profit_request, small_request, with_capacities


def read(document):
    return read_request(document, Settings(), stored_network=None)


def solved(document):
    request = read(document)
    return result_of(request, solve(problem_of(request), **options_of(request)))


def with_instance(model=None, **fields):
    request = small_request(**model or {})
    return request | {"instance": request["instance"] | fields}


@pytest.mark.parametrize(
    ("model", "hubs", "objective"),
    [
        ({}, "B", 43),
        ({"hubs": {"count": 2}}, "BC", 110 + 11 + 0.75 * 22),
        ({"hubs": {"min": 2.0}}, "BC", 110 + 11 + 0.75 * 22),
        ({"hubs": {"max": 2}, "fixed_costs": False}, "BC", 11 + 0.75 * 22),
        ({"hubs": {"open": ["A"]}}, "AB", 110 + 22 + 0.75 * 11),
        ({"hubs": {"closed": ["B"]}}, "A", 100 + 10 + 33),
        ({"hubs": {"exactly": ["C"]}}, "C", 100 + 33 + 20),
        ({"cost_factors": {"collection": 2}}, "B", 43 + 6 + 14),
    ],
)
def test_each_rule_has_its_effect(model, hubs, objective):
    result = solved(small_request(**model))
    assert (result.status, result.hubs, result.objective) == ("optimal", list(hubs), objective)


def test_a_non_candidate_is_a_hub_only_when_named_exactly():
    request = small_request()
    request["instance"]["nodes"][1]["candidate"] = False
    assert solved(request).hubs == ["A"]
    assert solved(request | {"model": {"hubs": {"exactly": ["B"]}}}).hubs == ["B"]


def test_an_override_leaves_the_instances_other_factors():
    request = with_instance({"cost_factors": {"transfer": 0}}, cost_factors={"collection": 3})
    assert read(request).factors.model_dump() == {"collection": 3, "transfer": 0, "distribution": 1}


@pytest.mark.parametrize("method", ["auto", "heuristic", "mip", "cp_sat", "benders"])
def test_capacities_apply_by_default(method):
    result = solved(
        with_capacities(small_request(), None, 15, None) | {"solver": {"method": method}}
    )
    assert (result.hubs, result.objective, result.method) == (["B", "C"], 137.5, method)
    assert [(load.load, load.capacity) for load in result.hub_loads] == [(9, 15), (7, None)]


@pytest.mark.parametrize("method", ["auto", "mip", "benders"])
def test_profit_serves_what_pays(method):
    result = solved(profit_request() | {"solver": {"method": method}})
    assert (result.status, result.hubs, result.allocation) == ("optimal", ["B"], None)
    assert result.objective == pytest.approx(80 + 3.75 - 16.5 - 2.5 - 10)
    served = [(entry.name, entry.served_share, entry.revenue) for entry in result.classes]
    assert served == [("express", 1, 80), ("standard", 2.5 / 8, 3.75)]


@pytest.mark.parametrize(
    "hubs", [{}, {"count": 0}, {"exactly": []}, {"closed": ["A", "B", "C"]}], ids=str
)
def test_no_hubs_is_an_answer_for_profit(hubs):
    request = profit_request(hubs=hubs)
    request["model"]["demand_classes"] = [{"name": "all", "revenue": {"per_distance": 1.2}}]
    result = solved(request)
    assert (result.status, result.hubs, result.objective, result.gap) == ("optimal", [], 0, 0)


def test_hub_rules_can_force_a_loss():
    assert solved(profit_request(hubs={"min": 3})).objective < 0


def test_capacities_can_be_set_aside():
    request = small_request(capacity="none")
    request["instance"]["nodes"][1]["capacity"] = 1
    assert solved(request).objective == 43


def test_listed_demand_adds_up_and_listed_distances_serve_both_ways():
    network = read(
        with_instance(
            nodes=[{"id": number, "fixed_cost": 1} for number in (1, "2", 3)],
            demand=[{"origin": 1, "destination": end, "amount": 2.5} for end in (2, "2", 3)],
            distance=[
                {"origin": origin, "destination": destination, "distance": length}
                for origin, destination, length in [(1, 2, 4), (2, 1, 5), (3, 1, 6), (2, 3, 7)]
            ],
            distance_scale=10,
        )
    ).network
    assert network.ids == ["1", "2", "3"]
    assert network.demand.tolist() == [[0, 5, 2.5], [0, 0, 0], [0, 0, 0]]
    assert network.distance.tolist() == [[0, 40, 60], [50, 0, 70], [60, 70, 0]]


def test_great_circles_cross_the_date_line_and_reach_the_pole():
    places = [(0, 179.5), (0, -179.5), (90, 0)]
    nodes = [
        {"id": i, "lat": lat, "lon": lon, "fixed_cost": 1} for i, (lat, lon) in enumerate(places)
    ]
    distance = read(with_instance(nodes=nodes)).network.distance
    assert distance[0].tolist() == pytest.approx([0, 111.195, 10007.56], abs=0.01)
    assert np.array_equal(distance, distance.T)


@pytest.mark.parametrize(
    ("instance", "objective"),
    [
        ({"nodes": [{"id": "A"}], "demand": [[5]]}, 0),
        ({"nodes": [{"id": i, "x": 1, "y": 1} for i in "AB"], "demand": [[0, 1], [1, 0]]}, 0),
        ({"demand": [[0, 2, 0], [3, 0, 0], [0, 0, 0]]}, 15),
        ({"demand": [[0] * 3] * 3}, 10),
        ({"demand": []}, 10),
    ],
    ids=["one_node", "one_place", "idle_node", "zero_demand", "empty_list"],
)
def test_degenerate_networks_are_valid(instance, objective):
    result = solved(with_instance({"hubs": {"count": 1}}, **instance))
    assert (result.status, result.objective) == ("optimal", objective)


def test_a_candidate_without_a_fixed_cost_among_others_gets_a_warning():
    request = small_request()
    del request["instance"]["nodes"][2]["fixed_cost"]
    [warning] = solved(request).warnings
    assert warning.endswith('a hub there is free: "C".')


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_json_is_read_in_any_unicode_encoding(encoding):
    assert parse_json(json.dumps({"id": "Łódź"}, ensure_ascii=False).encode(encoding)) == {
        "id": "Łódź"
    }


@pytest.mark.parametrize(
    ("model", "tampering", "complaint"),
    [
        ({}, {"objective": 43.00001}, "the objective"),
        ({}, {"bound": 44}, "the bound"),
        ({}, {"bound": 42}, "called optimal"),
        ({}, {"allocation": np.array([0, 1, 1])}, "a node that is no hub"),
        ({}, {"hubs": np.array([0, 1])}, "not allocated to itself"),
        ({}, {"hubs": np.array([1, 1])}, "not distinct"),
        ({"hubs": {"count": 2}}, {}, "1 hubs, not 2"),
        ({"hubs": {"min": 2}}, {}, "fewer than 2"),
        ({"hubs": {"max": 1}}, {"hubs": np.array([0, 1])}, "more than 1"),
        ({"hubs": {"open": ["A"]}}, {}, "must be open"),
        ({"hubs": {"closed": ["B"]}}, {}, "must be closed"),
        ({"hubs": {"exactly": ["A"]}}, {}, "not those to evaluate"),
        ({"cost_factors": {"distribution": 2}}, {}, "the objective"),
    ],
)
def test_the_check_refuses_a_wrong_solution(model, tampering, complaint):
    solution = replace(solve(problem_of(read(small_request()))), **tampering)
    with pytest.raises(CheckError, match=complaint):
        result_of(read(small_request(**model)), solution)


def routed(document, tamper):
    request = read(document)
    solution = solve(problem_of(request))
    check_network(request, result_of(request, solution), tamper(routes_of(request, solution)))


@pytest.mark.parametrize(
    ("document", "field", "change", "complaint"),
    [
        (small_request(), "share", -0.001, "carry the demand"),
        (small_request(), "first_hub", -1, "follow the allocation"),
        (small_request(allocation="multiple"), "second_hub", 1, "no hub"),
        (small_request(allocation="multiple"), "share", -1, "no share"),
        (profit_request(), "share", 0.001, "more than the demand"),
        (profit_request(), "share", -0.001, "the load of B"),
    ],
)
def test_the_check_refuses_wrong_routes(document, field, change, complaint):
    with pytest.raises(CheckError, match=complaint):
        routed(document, lambda routes: routes._replace(**{field: getattr(routes, field) + change}))


@pytest.mark.parametrize(("capacity", "holds"), [("collected", 8.9), ("throughput", 15.9)])
def test_the_check_refuses_an_overloaded_hub(capacity, holds):
    """With hubs B and C, B collects 9 and handles all 16."""
    model = {"allocation": "multiple", "hubs": {"exactly": ["B", "C"]}}
    solution = solve(problem_of(read(small_request(**model))))
    tight = with_capacities(small_request(**model, capacity=capacity), None, holds, None)
    with pytest.raises(CheckError, match="hub B carries"):
        result_of(read(tight), solution)


def test_the_check_refuses_a_profit_above_its_bound():
    request = read(profit_request())
    with pytest.raises(CheckError, match="wrong side"):
        result_of(request, replace(solve(problem_of(request)), bound=54.7))
