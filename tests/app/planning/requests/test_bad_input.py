"""Each kind of bad input is refused with its code and place, and no fault hides another."""

import itertools
import json
import math
import re
from collections import Counter

import pytest

from app.files.json_text import parse_json
from app.planning.input.faults import BadInputError
from tests.helpers.bad_requests import GONE, changed, faults_of, paths_in
from tests.helpers.networks import hard_request, profit_request, small_request

LINE = [[0, 1, 3], [1, 0, 2], [3, 2, 0]]
NO_POSITIONS = [{"id": name, "fixed_cost": 1} for name in "ABC"]
RULES = "contradictory_hub_rules"


def pairs(field, *entries):
    return [dict(zip(["origin", "destination", field], entry, strict=True)) for entry in entries]


@pytest.mark.parametrize(
    ("path", "value", "code", "place"),
    [
        ("instance.demand.0.1", math.nan, "not_finite", "instance.demand[0][1]"),
        ("instance.demand.0.1", math.inf, "not_finite", "instance.demand[0][1]"),
        ("instance.demand.2.1", -1, "negative", "instance.demand[2][1]"),
        ("instance.demand.2.1", 1e300, "out_of_range", "instance.demand[2][1]"),
        ("instance.demand.2.1", "5", "wrong_type", "instance.demand[2][1]"),
        ("instance.demand.2.1", True, "wrong_type", "instance.demand[2][1]"),
        ("instance.demand.2.1", None, "wrong_type", "instance.demand[2][1]"),
        ("instance.demand.1", [1, 2], "wrong_shape", "instance.demand[1]"),
        ("instance.demand.1", GONE, "wrong_shape", "instance.demand"),
        ("instance.demand", GONE, "missing_field", "instance.demand"),
        ("instance.demand", 7, "wrong_type", "instance.demand"),
        (
            "instance.demand",
            pairs("amount", ("A", "Z", 1)),
            "unknown_node",
            "instance.demand[0].destination",
        ),
        (
            "instance.demand",
            pairs("amount", ("A", "B", -1)),
            "negative",
            "instance.demand[0].amount",
        ),
        (
            "instance.distance",
            [[0, 1, 3], [1, 9, 2], LINE[2]],
            "nonzero_self_distance",
            "instance.distance[1][1]",
        ),
        (
            "instance.distance",
            pairs("distance", ("A", "B", 1)),
            "missing_distance",
            "instance.distance",
        ),
        ("instance.distance_scale", 0, "out_of_range", "instance.distance_scale"),
        ("instance.nodes", NO_POSITIONS, "missing_distance", "instance.distance"),
        ("instance.nodes", [], "invalid_value", "instance.nodes"),
        ("instance.nodes.1", NO_POSITIONS[1], "missing_position", "instance.nodes[1]"),
        (
            "instance.nodes.1",
            {"id": "B", "lat": 1, "lon": 1},
            "mixed_positions",
            "instance.nodes[1]",
        ),
        ("instance.nodes.1.y", GONE, "missing_field", "instance.nodes[1].y"),
        ("instance.nodes.2.id", "A", "repeated_id", "instance.nodes[2].id"),
        ("instance.nodes.2.id", "\x00", "invalid_value", "instance.nodes[2].id"),
        ("instance.nodes.2.fixed_cost", math.nan, "not_finite", "instance.nodes[2].fixed_cost"),
        ("instance", GONE, "missing_field", "instance"),
        ("model.hubs", {"count": 4}, RULES, "model.hubs"),
        ("model.hubs", {"count": 0}, RULES, "model.hubs.count"),
        ("model.hubs", {"count": 1.5}, "wrong_type", "model.hubs.count"),
        ("model.hubs", {"min": 3, "max": 2}, RULES, "model.hubs.max"),
        ("model.hubs", {"min": 3, "count": 2}, RULES, "model.hubs.count"),
        ("model.hubs", {"count": 3, "max": 2}, RULES, "model.hubs.max"),
        ("model.hubs", {"max": 1, "open": ["A", "B"]}, RULES, "model.hubs.max"),
        ("model.hubs", {"open": ["A"], "closed": ["A"]}, RULES, "model.hubs.open[0]"),
        ("model.hubs", {"closed": ["A", "B", "C"]}, RULES, "model.hubs"),
        ("model.hubs", {"exactly": ["A"], "count": 1}, RULES, "model.hubs.count"),
        ("model.hubs", {"exactly": []}, RULES, "model.hubs.exactly"),
        ("model.hubs", {"exactly": ["A", "A"]}, "repeated_id", "model.hubs.exactly[1]"),
        ("model.hubs", {"closed": ["Z"]}, "unknown_node", "model.hubs.closed[0]"),
        ("model.fixed_costs", False, "unlimited_hubs", "model.hubs"),
        ("model.allocation", "both", "unknown_value", "model.allocation"),
        ("model.uncertainty", {"type": "hose"}, "unsupported_combination", "model.uncertainty"),
        ("model.capacity", "throughput", "unsupported_combination", "model.capacity"),
        ("solver.variant", "per_pair", "unsupported_combination", "solver.variant"),
        ("solver.threads", 0, "out_of_range", "solver.threads"),
        ("solver.time_limit", 86401, "limit_exceeded", "solver.time_limit"),
        ("solver.gap", 1, "out_of_range", "solver.gap"),
    ],
)
def test_one_mistake_gives_one_fault(path, value, code, place):
    [fault] = faults_of(changed({path: value}))
    assert (fault.code, fault.path) == (code, f"$.{place}")


@pytest.mark.parametrize(
    ("path", "value", "code", "place"),
    [
        ("allocation", "single", "unsupported_combination", "objective"),
        ("objective", "cost", "unsupported_combination", "demand_classes"),
        ("demand_classes", GONE, "missing_field", "demand_classes"),
        ("demand_classes", [], "invalid_value", "demand_classes"),
        ("demand_classes.1.name", "express", "repeated_id", "demand_classes[1].name"),
        ("demand_classes.1.share", 0.6, "out_of_range", "demand_classes"),
        ("demand_classes.1.share", -1, "negative", "demand_classes[1].share"),
        ("demand_classes.1.share", GONE, "missing_field", "demand_classes[1].share"),
        ("demand_classes.1.demand", LINE, "invalid_value", "demand_classes[1].share"),
        ("demand_classes.1.revenue", 5, "wrong_type", "demand_classes[1].revenue"),
        ("demand_classes.1.revenue", GONE, "missing_field", "demand_classes[1].revenue"),
        ("demand_classes.1.revenue", LINE[:2], "wrong_shape", "demand_classes[1].revenue"),
        ("demand_classes.1.revenue.per_km", 1, "unknown_field", "demand_classes[1].revenue.per_km"),
    ],
)
def test_one_mistake_in_a_profit_model_gives_one_fault(path, value, code, place):
    [fault] = faults_of(changed({f"model.{path}": value}, profit_request()))
    assert (fault.code, fault.path) == (code, f"$.model.{place}")


def test_cp_sat_names_the_methods_for_multiple_allocation():
    [fault] = faults_of(changed({"model.allocation": "multiple", "solver.method": "cp_sat"}))
    assert (fault.path, fault.remedy) == ("$.solver.method", 'Use "auto", "heuristic" or "mip".')


@pytest.mark.parametrize("method", ["mip", "cp_sat"])
def test_a_formulation_too_large_to_build_is_refused_at_once(method):
    [fault] = faults_of(hard_request(method=method))
    assert (fault.code, fault.path) == ("limit_exceeded", "$.solver.method")


def test_classes_count_toward_the_limit_on_numbers():
    [fault] = faults_of(profit_request(), max_numbers=35)
    assert fault.message == "The classes hold 36 numbers, and the limit is 35."


def test_faults_of_every_layer_come_together():
    request = changed(
        {
            "instance.nodes.0": {"id": "A", "lat": 91, "lon": 0},
            "instance.nodes.1": {"id": "B", "lat": 0, "lon": 0, "fixed_cost": -1},
            "instance.nodes.2": {
                "id": "B",
                "lat": 0,
                "lon": 1,
                "candidate": False,
                "colour": "red",
            },
            "instance.demand": [[0, math.nan, -2], [1], [0, 0, 0]],
            "model.hubs": {"min": 2, "max": 1, "open": ["Q"]},
            "solver.time_limit": "soon",
        }
    )
    assert {(fault.code, fault.path) for fault in faults_of(request)} == {
        ("out_of_range", "$.instance.nodes[0].lat"),
        ("negative", "$.instance.nodes[1].fixed_cost"),
        ("unknown_field", "$.instance.nodes[2].colour"),
        ("repeated_id", "$.instance.nodes[2].id"),
        ("not_finite", "$.instance.demand[0][1]"),
        ("negative", "$.instance.demand[0][2]"),
        ("wrong_shape", "$.instance.demand[1]"),
        (RULES, "$.model.hubs.max"),
        ("unknown_node", "$.model.hubs.open[0]"),
        ("wrong_type", "$.solver.time_limit"),
    }


def test_a_misspelt_field_gets_the_nearest_name_and_no_fault_that_follows_from_it():
    [fault] = faults_of(changed({"model.fixed_costs": False, "model.hubs.cuont": 2}))
    assert fault.remedy.startswith('Did you mean "count"?')


def test_a_node_that_must_open_must_be_a_candidate():
    [fault] = faults_of(changed({"instance.nodes.0.candidate": False, "model.hubs.open": ["A"]}))
    assert fault.message == '"A" must be open, but is not a candidate.'


def test_listed_distances_must_agree_with_themselves():
    listed = pairs(
        "distance", ("A", "B", 1), ("A", "C", 3), ("B", "C", 2), ("A", "B", 4), ("C", "C", 1)
    )
    faults = faults_of(changed({"instance.distance": listed}))
    assert [fault.code for fault in faults] == ["repeated_pair", "nonzero_self_distance"]


def test_too_many_nodes_are_refused_with_the_limit():
    [fault] = faults_of(small_request(), max_nodes=2)
    assert fault.message == "There are 3 nodes, and the limit is 2."


def test_a_flood_of_faults_is_counted():
    nodes = [{"id": i, "x": i, "y": 0, "fixed_cost": 1} for i in range(50)]
    faults = faults_of({"instance": {"nodes": nodes, "demand": [[-1] * 50] * 50}})
    assert (len(faults), faults[-1].message) == (1001, "1,500 more cells are faulty.")


@pytest.mark.parametrize(
    ("path", "entry"),
    [
        ("instance.demand", {"origin": "A", "destination": "B", "amout": 1}),
        ("instance.demand", {"origin": "A", "destination": "Z", "amount": 1}),
        ("instance.distance", [0]),
        ("model.hubs.open", None),
    ],
)
def test_checking_stops_at_the_limit_on_faults(path, entry):
    faults = faults_of(changed({path: [entry] * 5000}))
    assert faults[-1].code == "more_faults"
    assert re.search(r"\[(999|1000)]", faults[-1].path)
    assert max(Counter(fault.code for fault in faults).values()) == 1000


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (b"", "line 1, column 1"),
        (b'{\n"a": 1,}', "line 2"),
        (b'{\n"a": "Z\xfcrich"}', "Line 2 is not UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"count": 1, "count": 2}', '"count" is given twice'),
    ],
    ids=["empty", "comma", "code_page", "deep", "repeat"],
)
def test_what_is_not_json_is_explained(text, complaint):
    with pytest.raises(BadInputError, match=complaint):
        parse_json(text)


@pytest.mark.slow
def test_any_damage_gets_a_refusal_that_can_be_sent():
    junk = [
        GONE,
        None,
        True,
        -1,
        10**400,
        0.5,
        math.nan,
        "",
        "\ud800",
        [],
        [[]],
        [{}],
        {},
        {"\ud800": 1},
    ]
    rich = {
        "instance.distance": pairs("distance", ("A", "B", 1), ("A", "C", 3), ("B", "C", 2)),
        "model.hubs": {"count": 2, "open": ["A"]},
        "model.demand_classes": [{"name": "x", "demand": LINE, "revenue": LINE}],
        "model.uncertainty": {
            "type": "scenarios",
            "scenarios": [{"probability": 1, "demand": LINE}],
        },
    }
    for path, value in itertools.product(paths_in(changed(rich)), junk):
        if (path, type(value)) != ("instance", str):
            request = changed({path: value}, changed(rich)) | {"surplus": 1}
            assert all(
                json.loads(fault.model_dump_json())["remedy"] for fault in faults_of(request)
            )
