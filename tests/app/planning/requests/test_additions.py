"""Reading times, promises, direct shipments, sizes and vehicles."""

import itertools
import math

import numpy as np
import pytest

from app.planning.input.faults import BadInputError
from app.planning.requests.problem import problem_of
from app.planning.requests.size import size_of
from app.planning.requests.warnings import warnings_about
from tests.helpers.bad_requests import GONE, changed, faults_of
from tests.helpers.studies import PROFIT
from tests.helpers.timed_network import (
    DIRECT,
    HALF_OR_MORE,
    VEHICLES,
    WITH_EACH_ADDITION,
    sized_request,
    timed_request,
)
from tests.helpers.uncertain_requests import (
    DISTANCE,
    GENERATED,
    HOSE,
    LISTED,
    ON_DEMAND,
    SAMPLED,
    read,
)

PROMISE, MISMATCH = "model.max_transit_time", "unsupported_combination"
B_SIZES = "instance.nodes.1.sizes"
BY_DURATION = {"instance.speed": GONE, "instance.duration": (2 * DISTANCE).tolist()}
DRAWN_DISTANCES = {
    "type": "scenarios",
    "generate": {"count": 2, "distance": {"distribution": "normal", "cv": 0.1}},
}


@pytest.mark.parametrize(
    ("changes", "code", "path"),
    [
        ({PROMISE: 5, "instance.speed": GONE}, "missing_times", PROMISE),
        ({PROMISE: -1}, "negative", PROMISE),
        ({PROMISE: "24"}, "wrong_type", PROMISE),
        ({PROMISE: True}, "wrong_type", PROMISE),
        ({PROMISE: [{"origin": "A"}]}, "wrong_type", PROMISE),
        ({PROMISE: [[1, 1, 1]]}, "wrong_shape", PROMISE),
        ({PROMISE: [[1, 1, 1], [1, 1, None], [1, 1, 1]]}, "wrong_type", f"{PROMISE}[1][2]"),
        ({"instance.duration": DISTANCE.tolist()}, "conflicting_fields", "instance.duration"),
        ({PROMISE: 5, "instance.speed": 0}, "out_of_range", "instance.speed"),
        ({"instance.speed": 1e-300}, "invalid_value", "instance.speed"),
        ({"instance.speed": [1]}, "wrong_type", "instance.speed"),
        ({"instance.speed.transfer": 0}, "out_of_range", "instance.speed.transfer"),
        ({"instance.speed.transfer": GONE}, "missing_field", "instance.speed.transfer"),
        (
            BY_DURATION | {"instance.duration.1.1": 1},
            "nonzero_self_distance",
            "instance.duration[1][1]",
        ),
        (BY_DURATION | {"instance.duration": []}, "missing_duration", "instance.duration"),
        ({"instance.nodes.0.handling_time": -1}, "negative", "instance.nodes[0].handling_time"),
        ({"instance.nodes.1.fixed_cost": 0}, "conflicting_fields", "instance.nodes[1].fixed_cost"),
        ({"instance.nodes.1.capacity": 9}, "conflicting_fields", "instance.nodes[1].capacity"),
        ({B_SIZES: []}, "invalid_value", "instance.nodes[1].sizes"),
        ({f"{B_SIZES}.1.name": "huge"}, "repeated_name", "instance.nodes[1].sizes[1].name"),
        ({"model.direct": {}}, "missing_field", "model.direct.factor"),
        (
            {"model.vehicles": VEHICLES, "model.vehicles.trunk.capacity": 0},
            "out_of_range",
            "model.vehicles.trunk.capacity",
        ),
        ({"model.fixed_costs": False}, "unlimited_hubs", "model.hubs"),
        ({"model.direct": DIRECT}, MISMATCH, "model.direct"),
        ({"model.uncertainty": SAMPLED}, MISMATCH, "model.uncertainty"),
        ({"model.uncertainty": {"type": "x"}}, "unknown_value", "model.uncertainty.type"),
        (
            {"solver": {"method": "cp_sat"}, "model.allocation": "multiple"},
            MISMATCH,
            "solver.method",
        ),
        ({"solver": {"method": "benders"}}, MISMATCH, "solver.method"),
    ],
)
def test_a_fault_is_named_once_with_its_place(changes, code, path):
    faults = faults_of(changed(changes, sized_request()))
    assert [(fault.code, fault.path) for fault in faults] == [(code, f"$.{path}")]


@pytest.mark.parametrize(
    "uncertainty",
    [None, HALF_OR_MORE, GENERATED, LISTED, DRAWN_DISTANCES, SAMPLED, HOSE, ON_DEMAND],
)
@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_just_the_combinations_of_the_table_are_taken(allocation, uncertainty):
    is_single = allocation == "single"
    for promise, direct, sizes, vehicles, capacity in itertools.product([False, True], repeat=5):
        if not (promise or direct or sizes or vehicles):
            continue
        document = (sized_request if sizes else timed_request)(
            allocation=allocation,
            uncertainty=uncertainty,
            max_transit_time=9 if promise else None,
            direct=DIRECT if direct else None,
            vehicles=VEHICLES if vehicles else None,
        )
        document["instance"]["nodes"][2]["capacity"] = 99 if capacity else None
        works = uncertainty in (None, HALF_OR_MORE, GENERATED)
        works &= not (direct and is_single and (sizes or capacity))
        works &= not vehicles or (is_single and uncertainty is None and not direct)
        if works:
            assert len(problem_of(read(document)).additions) == promise + direct + sizes + vehicles
        else:
            with pytest.raises(BadInputError) as refusal:
                read(document)
            assert {fault.code for fault in refusal.value.faults} == {MISMATCH}


@pytest.mark.parametrize(
    ("model", "remedy"),
    [
        (
            {"vehicles": VEHICLES, **PROFIT},
            'Set allocation to "single" and objective to "cost", or',
        ),
        ({"vehicles": VEHICLES, "uncertainty": GENERATED}, "Leave out the uncertainty, or"),
        ({"vehicles": VEHICLES, "direct": DIRECT}, "Leave out direct or vehicles."),
        (
            {"max_transit_time": 9, "uncertainty": LISTED},
            "Let the scenarios change the demand alone",
        ),
        ({"direct": DIRECT, "uncertainty": SAMPLED}, 'Use "scenarios" of demand'),
    ],
)
def test_a_refusal_names_the_nearest_model(model, remedy):
    [fault] = faults_of(timed_request(**model))
    assert fault.remedy.startswith(remedy)


def test_times_without_a_promise_and_no_vehicles_go_with_any_method():
    document = timed_request(vehicles={}) | {"solver": {"method": "cp_sat"}}
    assert problem_of(read(document)).additions == []


@pytest.mark.parametrize("name", WITH_EACH_ADDITION)
def test_a_request_can_be_sent_again(name):
    sent = WITH_EACH_ADDITION[name]
    document = read(sent).as_document()
    assert read(document).as_document() == document
    assert document["model"]["max_transit_time"] == sent["model"].get("max_transit_time")
    assert document["instance"]["speed"] == sent["instance"]["speed"]


def test_a_promised_matrix_counts_as_a_table():
    assert size_of(WITH_EACH_ADDITION["promise"]["model"]).stored_tables == 1
    assert size_of({"max_transit_time": 5}).stored_tables == 0


def test_durations_are_not_scaled_and_may_be_listed_one_way():
    hours = [("A", "B", 1), ("A", "C", 2), ("B", "C", 3), ("C", "B", 4)]
    listed = [{"origin": o, "destination": t, "duration": h} for o, t, h in hours]
    changes = BY_DURATION | {"instance.duration": listed, "instance.distance_scale": 7}
    problem = problem_of(read(changed(changes, timed_request(max_transit_time=9))))
    assert problem.promise.duration.tolist() == [[0, 1, 2], [1, 0, 3], [2, 4, 0]]
    assert (problem.promise.unit, problem.names[1]) == ("h", "Bern (B)")


@pytest.mark.parametrize(
    ("model", "fixed_cost", "capacity"),
    [
        ({}, [50, 4, 100], [9, math.inf, math.inf]),
        ({"fixed_costs": False, "hubs": {"count": 1}}, [0, 0, 0], [9, math.inf, math.inf]),
        ({"capacity": "none"}, [50, 4, 100], None),
    ],
)
def test_sizes_follow_the_models_switches(model, fixed_cost, capacity):
    request = read(sized_request(**model))
    problem = problem_of(request)
    assert request.model.capacity == model.get("capacity", "collected")
    assert problem.fixed_cost.tolist() == fixed_cost
    assert capacity == (None if problem.capacity is None else problem.capacity.tolist())
    assert list(warnings_about(request)) == []


def test_sizes_alone_limit_the_hubs():
    [warning] = warnings_about(
        read(changed({"instance.nodes.2.fixed_cost": GONE}, sized_request()))
    )
    assert warning.endswith('a hub there is free: "C".')


def test_a_pair_at_the_least_demand_may_go_direct_however_its_classes_divide_it():
    classes = [{"name": str(s), "share": s, "revenue": {}} for s in (0.7, 0.2, 0.1)]
    document = timed_request(**PROFIT | {"demand_classes": classes, "direct": DIRECT})
    problem = problem_of(read(document))
    assert problem.demand[0, 2] < 4
    assert np.argwhere(np.isfinite(problem.pair_rules.direct)).tolist() == [[0, 2], [2, 1]]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"instance.speed": GONE}, "The handling times have no effect"),
        ({"model.direct": DIRECT | {"min_demand": 6}}, "between two nodes is 5."),
        (
            {"model.vehicles": VEHICLES, "model.cost_factors": {"transfer": 9}},
            "transfer factor has no",
        ),
    ],
)
def test_what_has_no_effect_gets_a_warning(changes, words):
    [warning] = warnings_about(read(changed(changes, timed_request())))
    assert words in warning
