"""Each fault of an uncertainty is refused at its place, and what is read means what it says."""

import itertools
import json
import math
import pickle
import tracemalloc

import numpy as np
import pytest

from app.planning.requests.problem import problem_of
from app.planning.requests.warnings import warnings_about
from tests.helpers.bad_requests import GONE, changed, faults_of, paths_in
from tests.helpers.networks import hard_request, profit_request, with_capacities
from tests.helpers.uncertain_requests import (
    DEMAND,
    DISTANCE,
    GENERATED,
    HOSE,
    LISTED,
    ON_BOTH,
    ON_DEMAND,
    ON_LINKS,
    SAMPLED,
    read,
    uncertain,
)

MISMATCH = "unsupported_combination"
POISSON = {"distribution": "poisson"}
MATRICES = {
    "type": "budget",
    "demand": {"deviation": DEMAND.tolist(), "budget_share": 0.5},
    "distance": {"deviation": DISTANCE.tolist(), "budget": 2},
}
EVERY_KIND = [HOSE | {"bounds": {"A": 5}}, MATRICES, LISTED, GENERATED, SAMPLED]


def altered(uncertainty, changes):
    paths = {f"model.uncertainty.{path}": value for path, value in changes.items()}
    return changed(paths, uncertain(uncertainty))


def with_classes(uncertainty):
    return changed({"model.uncertainty": uncertainty}, profit_request())


@pytest.mark.parametrize(
    ("uncertainty", "path", "value", "code", "place"),
    [
        (HOSE, "type", "house", "unknown_value", ".type"),
        (HOSE, "type", GONE, "missing_field", ".type"),
        (HOSE, "scale", -1, "negative", ".scale"),
        (HOSE, "bounds", {"A": -1}, "negative", ".bounds.A"),
        (HOSE, "bounds", {"Z": 1}, "unknown_node", ".bounds.Z"),
        (HOSE, "bound", {}, "unknown_field", ".bound"),
        (ON_DEMAND, "demand", GONE, "missing_field", ""),
        (ON_DEMAND, "demand", 0.5, "wrong_type", ".demand"),
        (ON_DEMAND, "demand.budget", GONE, "missing_field", ".demand"),
        (ON_DEMAND, "demand.budget", 1.5, "wrong_type", ".demand.budget"),
        (ON_DEMAND, "demand.budget", -1, "negative", ".demand.budget"),
        (ON_DEMAND, "demand.budget_share", 0.1, "invalid_value", ".demand.budget_share"),
        (ON_DEMAND, "demand.deviation", GONE, "missing_field", ".demand.deviation"),
        (ON_DEMAND, "demand.deviation", -0.5, "negative", ".demand.deviation"),
        (ON_DEMAND, "demand.deviation", "50%", "wrong_type", ".demand.deviation"),
        (ON_DEMAND, "demand.deviation", [{"origin": "A"}], "wrong_type", ".demand.deviation"),
        (MATRICES, "demand.budget_share", 5, "out_of_range", ".demand.budget_share"),
        (MATRICES, "demand.deviation.2", GONE, "wrong_shape", ".demand.deviation"),
        (MATRICES, "demand.deviation.0.1", -1, "negative", ".demand.deviation[0][1]"),
        (
            MATRICES,
            "distance.deviation.1.1",
            1,
            "nonzero_self_distance",
            ".distance.deviation[1][1]",
        ),
        (LISTED, "scenarios", GONE, "missing_field", ""),
        (LISTED, "scenarios", [], "invalid_value", ".scenarios"),
        (LISTED, "generate", GENERATED["generate"], "invalid_value", ".generate"),
        (LISTED, "scenarios.0.probability", 0.24, "out_of_range", ".scenarios"),
        (LISTED, "scenarios.0.probability", -1, "negative", ".scenarios[0].probability"),
        (LISTED, "scenarios.0.demand", math.nan, "not_finite", ".scenarios[0].demand"),
        (LISTED, "scenarios.0.name", "2", "repeated_id", ".scenarios[0].name"),
        (LISTED, "scenarios.1.name", "peak", "repeated_id", ".scenarios[1].name"),
        (
            LISTED,
            "scenarios.1.demand.0.origin",
            "Z",
            "unknown_node",
            ".scenarios[1].demand[0].origin",
        ),
        (LISTED, "scenarios.1.distance.0", [0], "wrong_shape", ".scenarios[1].distance[0]"),
        (GENERATED, "generate.demand", GONE, "missing_field", ".generate"),
        (GENERATED, "generate.count", 10_001, "limit_exceeded", ".generate.count"),
        (GENERATED, "generate.demand.cv", 0.1, "invalid_value", ".generate.demand.cv"),
        (SAMPLED, "demand.cv", GONE, "missing_field", ".demand.cv"),
        (SAMPLED, "demand.distribution", "uniform", "invalid_value", ".demand.cv"),
        (SAMPLED, "demand.distribution", "gauss", "unknown_value", ".demand.distribution"),
        (SAMPLED, "distance", POISSON, MISMATCH, ".distance.distribution"),
        (SAMPLED, "confidence", 95, "out_of_range", ".confidence"),
        (SAMPLED, "sample_size", 10**9, "limit_exceeded", ".sample_size"),
        (SAMPLED, "replications", 333_334, "limit_exceeded", ".replications"),
        (SAMPLED, "evaluation_size", 10**6 + 1, "limit_exceeded", ".evaluation_size"),
    ],
)
def test_one_mistake_gives_one_fault(uncertainty, path, value, code, place):
    [fault] = faults_of(altered(uncertainty, {path: value}))
    assert (fault.code, fault.path) == (code, f"$.model.uncertainty{place}")


@pytest.mark.parametrize(
    ("document", "place", "remedy"),
    [
        (uncertain(HOSE, allocation="single"), "uncertainty", 'Set allocation to "multiple",'),
        (uncertain(HOSE, capacity="throughput"), "uncertainty", 'Set capacity to "collected",'),
        (with_classes(HOSE), "uncertainty", 'Set objective to "cost",'),
        (with_capacities(uncertain(ON_DEMAND), 9, 9, 9), "uncertainty", 'Set capacity to "none",'),
        (with_classes(LISTED | {"allocation": "fixed"}), "uncertainty.allocation", "Set it to"),
    ],
)
def test_a_combination_outside_the_table_gets_the_nearest(document, place, remedy):
    [fault] = faults_of(document)
    assert (fault.code, fault.path) == (MISMATCH, f"$.model.{place}")
    assert fault.remedy.startswith(remedy)


@pytest.mark.parametrize(
    ("uncertainty", "method", "remedy"),
    [
        (ON_BOTH, "mip", 'Use "auto", "heuristic" or "benders".'),
        (ON_LINKS, "benders", 'Use "auto", "heuristic" or "mip".'),
        (SAMPLED, "benders", 'Use "auto" or "heuristic".'),
        (SAMPLED, "mip", 'Use "auto" or "heuristic".'),
        (SAMPLED, "cp_sat", 'Use "auto" or "heuristic".'),
        (LISTED, "cp_sat", 'Use "auto", "heuristic", "mip" or "benders".'),
    ],
)
def test_a_method_that_does_not_apply_gets_those_that_do(uncertainty, method, remedy):
    [fault] = faults_of(uncertain(uncertainty) | {"solver": {"method": method}})
    assert (fault.code, fault.path, fault.remedy) == (MISMATCH, "$.solver.method", remedy)


def test_poisson_refuses_a_mean_that_numpy_cannot_draw():
    [fault] = faults_of(changed({"instance.demand.0.1": 5e18}, uncertain(GENERATED)))
    assert fault.path == "$.model.uncertainty.generate.demand.distribution"


def test_faults_in_every_part_come_together():
    changes = {"seed": -1, "scenarios.0.probability": 2, "scenarios.0.demand": [[1]]}
    document = altered(LISTED, changes | {"scenarios.1.distance.0.1": -1})
    assert {fault.path.removeprefix("$.model.uncertainty.") for fault in faults_of(document)} == {
        "seed",
        "scenarios[0].probability",
        "scenarios[0].demand",
        "scenarios[0].demand[0]",
        "scenarios[1].distance[0][1]",
    }


@pytest.mark.slow
@pytest.mark.parametrize("uncertainty", EVERY_KIND, ids=lambda one: one["type"])
def test_any_damage_gets_a_refusal_that_can_be_sent(uncertainty):
    junk = [GONE, None, True, -1, 10**400, math.nan, "\ud800", [[]], [{}], {"\ud800": 1}]
    for path, value in itertools.product(paths_in(uncertainty), junk):
        faults = faults_of(altered(uncertainty, {path: value}) | {"surplus": 1})
        assert all(json.loads(fault.model_dump_json())["remedy"] for fault in faults)


@pytest.mark.parametrize(
    ("uncertainty", "setting", "enough"),
    [(LISTED, "max_scenarios", 2), (LISTED, "max_numbers", 27), (SAMPLED, "max_draws", 20)],
)
def test_each_limit_is_a_setting(uncertainty, setting, enough):
    assert read(uncertain(uncertainty), **{setting: enough}).model.uncertainty
    [fault] = faults_of(uncertain(uncertainty), **{setting: enough - 1})
    assert f"HUBLOC_{setting.upper()}" in fault.remedy


def test_scenarios_take_no_memory_before_they_are_solved():
    document = hard_request(method="mip")
    document["model"]["uncertainty"] = GENERATED | {"generate": {"count": 400, "demand": POISSON}}
    tracemalloc.start()
    try:
        [fault] = faults_of(document)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert fault.path == "$.solver.method"
    assert peak < 400 * 150**2 * 8 / 10


@pytest.mark.parametrize("uncertainty", EVERY_KIND, ids=lambda one: one["type"])
def test_a_filled_request_can_be_sent_again(uncertainty):
    document = json.loads(json.dumps(read(uncertain(uncertainty)).as_document()))
    assert read(document).as_document() == document
    first, again = (problem_of(read(one)).futures for one in (uncertain(uncertainty), document))
    assert [one.demand.tolist() for _, one in first] == [one.demand.tolist() for _, one in again]


def test_rounded_probabilities_are_normalised():
    thirds = {"type": "scenarios", "scenarios": [{"probability": 0.333333}] * 3}
    assert [p for p, _ in problem_of(read(uncertain(thirds))).futures] == pytest.approx(
        [1 / 3] * 3, rel=1e-12
    )


@pytest.mark.parametrize(("share", "budget"), [(0.05, 5), (0.07, 7), (0.071, 8), (1e-30, 1)])
def test_a_share_of_100_pairs_is_rounded_up(share, budget):
    document = hard_request(size=10)
    document["model"] = uncertain(ON_DEMAND, hubs={"count": 1})["model"]
    document["model"]["uncertainty"]["demand"] = {"deviation": 1, "budget_share": share}
    assert problem_of(read(document)).uncertainty.demand.budget == budget


def test_the_hose_scales_only_default_bounds_and_drops_self_demand():
    request = read(changed({"instance.demand.1.1": 7}, uncertain(HOSE | {"bounds": {"A": 12}})))
    problem = problem_of(request)
    assert (problem.uncertainty.bounds.tolist(), problem.demand.trace()) == ([12, 20, 22], 0)
    assert list(warnings_about(request)) == [
        "Demand from a node to itself is outside the hose, so 7 is dropped."
    ]


def test_the_distance_scale_applies_to_deviations_and_scenarios():
    budget, listed = (
        problem_of(read(changed({"instance.distance_scale": 10}, uncertain(one)))).uncertainty
        for one in (MATRICES, LISTED)
    )
    assert np.array_equal(budget.distance.amount, 10 * DISTANCE)
    assert np.array_equal(listed.listed[1].distance, 30 * DISTANCE)
    assert listed.listed[0].distance is None


@pytest.mark.parametrize(
    ("uncertainty", "changes", "words"),
    [
        (HOSE, {"bounds": {"C": 10}}, 'more than their bound: "C".'),
        (ON_DEMAND, {"demand.budget": 6}, "is 6, but only 5 can rise"),
        (ON_DEMAND, {"demand.deviation": 0}, "none rises"),
        (LISTED, {"scenarios.0.probability": 0, "scenarios.1.probability": 1}, 'them: "peak".'),
        (SAMPLED, {"demand.cv": 1}, "mean demand 8.3% above"),
        (SAMPLED, {"distance.spread": 2}, "mean distance 12.5% above"),
        (SAMPLED, {"replications": 1}, "at least 2"),
    ],
)
def test_what_may_not_be_meant_gets_a_warning(uncertainty, changes, words):
    assert list(warnings_about(read(uncertain(uncertainty)))) == []
    [warning] = warnings_about(read(altered(uncertainty, changes)))
    assert words in warning


@pytest.mark.parametrize(
    ("law", "variance"),
    [
        ({"distribution": "normal", "cv": 0.2}, 1),
        ({"distribution": "uniform", "spread": 0.6}, 3),
        (POISSON, 5),
        (POISSON | {"node_spread": 0.6}, 5 + 25 * (1.12**2 - 1)),
    ],
)
def test_draws_follow_their_distribution_and_classes_move_together(law, variance):
    drawer = read(with_classes({"type": "sampled", "demand": law})).drawer
    demand = np.array([drawer(number).demand for number in range(1000)])
    assert np.array_equal(demand[:, 0], demand[:, 1])
    of_five = demand[:, :, 2, 1].sum(axis=1)
    assert (of_five.mean(), of_five.var()) == pytest.approx((5, variance), rel=0.15)
    assert drawer(0).distance is None


def test_a_draw_follows_from_its_seed_and_number_and_is_never_negative():
    wide = {"demand.cv": 5, "distance.spread": 5}
    drawer, other = (read(altered(SAMPLED, wide | {"seed": seed})).drawer for seed in (0, 1))
    draw = drawer(4)
    assert np.array_equal(pickle.loads(pickle.dumps(drawer))(4).distance, draw.distance)
    assert not np.array_equal(other(4).distance, draw.distance)
    assert not np.array_equal(drawer(5).distance, draw.distance)
    assert min(draw.demand.min(), draw.distance.min()) == 0
