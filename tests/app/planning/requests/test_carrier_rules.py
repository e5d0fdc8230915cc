"""Reading handling costs, assignments and current hubs, and classes beside listed scenarios."""

import numpy as np
import pytest

from app.planning.requests.problem import problem_of
from app.planning.requests.warnings import warnings_about
from app.planning.results.building import result_of
from solvers import solve
from tests.helpers.bad_requests import GONE, changed, faults_of
from tests.helpers.networks import profit_request
from tests.helpers.todays_network import todays_request
from tests.helpers.uncertain_requests import DEMAND, SAMPLED, read

RULES = "model.assignments"


@pytest.mark.parametrize(
    ("changes", "code", "path"),
    [
        ({RULES: {"allowed": {"X": ["A"]}}}, "unknown_node", f"{RULES}.allowed.X"),
        ({RULES: {"allowed": {"A": ["B", "X"]}}}, "unknown_node", f"{RULES}.allowed.A[1]"),
        ({RULES: {"forbidden": {"X": []}}}, "unknown_node", f"{RULES}.forbidden.X"),
        ({RULES: {"forbidden": {"A": [7]}}}, "unknown_node", f"{RULES}.forbidden.A[0]"),
        ({RULES: {"allowed": {"A": []}}}, "invalid_value", f"{RULES}.allowed.A"),
        ({RULES: {"allowed": {"A": "B"}}}, "wrong_type", f"{RULES}.allowed.A"),
        ({RULES: {"allowed": {"A": [None]}}}, "wrong_type", f"{RULES}.allowed.A[0]"),
        (
            {RULES: {"allowed": {"A": ["B", "C"]}, "forbidden": {"A": ["A", "C"]}}},
            "contradictory_assignments",
            f"{RULES}.forbidden.A[1]",
        ),
        ({RULES: {"max_distance": -1}}, "negative", f"{RULES}.max_distance"),
        ({RULES: {"max_dist": 1}}, "unknown_field", f"{RULES}.max_dist"),
        ({"instance.nodes.1.handling_cost": -1}, "negative", "instance.nodes[1].handling_cost"),
        ({"instance.nodes.1.current_hub": "a"}, "unknown_node", "instance.nodes[1].current_hub"),
        ({"instance.nodes.1.current_hub": 1.5}, "wrong_type", "instance.nodes[1].current_hub"),
        ({"instance.nodes.1.current_hub": GONE}, "missing_field", "instance.nodes[1].current_hub"),
        (
            {"instance.nodes.2.current_hub": "B"},
            "invalid_current_hub",
            "instance.nodes[2].current_hub",
        ),
        ({"instance.units": {"money": 5}}, "wrong_type", "instance.units.money"),
        (
            {
                "model.allocation": "multiple",
                "model.uncertainty": SAMPLED | {"allocation": "fixed"},
            },
            "unsupported_combination",
            "model.uncertainty.allocation",
        ),
    ],
)
def test_a_fault_is_named_once_with_its_place(changes, code, path):
    faults = faults_of(changed(changes, todays_request()))
    assert [(fault.code, fault.path) for fault in faults] == [(code, f"$.{path}")]


def test_a_request_can_be_sent_again():
    rules = {"allowed": {"A": ["B"]}, "forbidden": {"C": ["A"]}, "max_distance": 2}
    again = read(read(todays_request(assignments=rules)).as_document())
    assert again.model.assignments.model_dump() == rules
    assert (again.network.units.money, again.network.handling_cost.tolist()) == ("EUR", [1, 0.5, 2])


def test_the_longest_distance_is_after_the_scale_and_may_be_met_exactly():
    document = todays_request(hubs={"exactly": ["A"]}, assignments={"max_distance": 0.3})
    request = read(changed({"instance.distance_scale": 0.1}, document))
    assert request.network.distance.max() > 0.3
    assert result_of(request, solve(problem_of(request))).status == "optimal"


def test_an_allowed_hub_that_is_no_candidate_gets_a_warning():
    document = todays_request(assignments={"allowed": {"A": ["B", "C"]}})
    assert list(warnings_about(read(document))) == []
    [warning] = warnings_about(read(changed({"instance.nodes.2.candidate": False}, document)))
    assert warning.endswith('are not candidates: "C".')


def with_own_classes(scenario_demand):
    """Express has the demand from A, and standard the rest."""
    listed = [{"probability": 1, "demand": scenario_demand}]
    document = profit_request(uncertainty={"type": "scenarios", "scenarios": listed})
    parts = DEMAND * [[1], [0], [0]], DEMAND * [[0], [1], [1]]
    for entry, part in zip(document["model"]["demand_classes"], parts, strict=True):
        entry |= {"share": None, "demand": part.tolist()}
    return document, np.array(parts)


@pytest.mark.parametrize("instance_demand", [DEMAND.tolist(), []])
@pytest.mark.parametrize("multiple", [2.0, np.arange(9.0).reshape(3, 3)])
def test_classes_with_their_own_demand_move_with_a_scenario(instance_demand, multiple):
    document, parts = with_own_classes((multiple * DEMAND).tolist() if np.ndim(multiple) else 2)
    request = read(changed({"instance.demand": instance_demand}, document))
    [(_, future)] = problem_of(request).futures
    assert future.class_demand == pytest.approx(parts * multiple)
    result = result_of(request, solve(problem_of(request)))
    assert (result.status, result.warnings) == ("optimal", [])


def test_demand_that_belongs_to_no_class_gets_a_warning():
    document, _ = with_own_classes([{"origin": "B", "destination": "C", "amount": 1}])
    [warning] = warnings_about(read(document))
    assert "where no class has any" in warning
