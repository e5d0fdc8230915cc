"""Studies of promises, direct shipments, sizes and vehicles."""

import numpy as np
import pytest

from app.planning.input.faults import BadInputError
from app.planning.limits import Limits
from app.planning.requests.problem import problem_of
from app.planning.studies.questions import answer
from app.planning.studies.reading import read_study
from app.planning.studies.single_scenario import in_one_future
from app.planning.studies.steps import Outcome
from tests.helpers.bad_requests import changed
from tests.helpers.studies import PROFIT, sweep_of, sweep_study, table_of
from tests.helpers.timed_network import (
    DIRECT,
    HALF_OR_MORE,
    VEHICLES,
    WITH_EACH_ADDITION,
    sized_request,
    timed_request,
)
from tests.helpers.uncertain_requests import DEMAND, GENERATED, SAMPLED, read

MISMATCH = "unsupported_combination"
SIMULATE = {"type": "simulate", "demand": {"distribution": "uniform", "spread": 0.9}, "draws": 40}


def column(table, name):
    return [row[name] for row in table["rows"]]


def first_round(study, limits):
    checked = read_study(study, limits, None)
    return list(checked.source.requests(answer(checked.outline, {})[1]))


def faults_in(study, **limits):
    with pytest.raises(BadInputError) as refusal:
        first_round(study, Limits(**limits))
    return [(fault.code, fault.path) for fault in refusal.value.faults]


def test_a_sweep_prices_each_hour_of_a_promise():
    # Less than 7 h takes all three hubs: 210, and 24.75 for transfer and 38 for handling.
    table = sweep_of(timed_request(), ("max_transit_time", 9, 1, 7, 6.5))
    assert table["columns"][:4] == ["point", "status", "objective", "price_of_time"]
    assert column(table, "objective") == [51, None, 51, 272.75]
    assert column(table, "price_of_time") == [None, None, 0, (272.75 - 51) / 0.5]
    too_tight = table["rows"][1]
    assert (too_tight["state"], too_tight["status"]) == ("succeeded", "infeasible")
    assert too_tight["reason"]


def test_prices_skip_rows_without_a_network_and_keep_to_their_line():
    study = sweep_study(timed_request(**PROFIT), "model.max_transit_time", [1, 2, 5])
    study["question"]["vary"].append({"setting": "hub_count", "values": [1, 2]})
    outline = read_study(study, Limits(), None).outline
    profits = [10, 20, None, 21, 18, 27]
    statuses = ["optimal", "feasible", "unknown", "optimal", "optimal", "optimal"]
    outcomes = {
        step.key: Outcome("succeeded", status=status, objective=profit)
        for step, status, profit in zip(answer(outline, {})[1], statuses, profits, strict=True)
    }
    rows = answer(outline, outcomes)[0].rows
    assert [row.price_of_time for row in rows] == [2, 1, None, 2, None, None]
    assert [len(row.warnings) for row in rows] == [0, 1, 0, 0, 0, 0]


def test_a_sweep_multiplies_a_promised_matrix():
    table = sweep_of(WITH_EACH_ADDITION["promise"], ("max_transit_time", 0.1, 2))
    assert column(table, "objective") == [None, 51]
    assert "price_of_time" not in table["columns"]


@pytest.mark.parametrize(
    ("setting", "objectives", "sizes"),
    [
        ("fixed_cost_scale", [51, 61], ["large"] * 2),
        ("capacity_scale", [51, 45], ["large", "small"]),
    ],
)
def test_scales_reach_the_sizes(setting, objectives, sizes):
    base = changed(
        {"instance.nodes.2.fixed_cost": 0, "model.hubs": {"exactly": ["B"]}}, sized_request()
    )
    table = sweep_of(base, (setting, 2, 1))
    assert column(table, "objective") == objectives[::-1]
    assert column(table, "sizes") == [{"B": size} for size in sizes[::-1]]


@pytest.mark.parametrize(
    ("base", "setting", "place"),
    [
        (timed_request(vehicles=VEHICLES), "transfer", "vary[0].setting"),
        (timed_request(vehicles=VEHICLES), "model.cost_factors.collection", "vary[0].setting"),
        (timed_request(uncertainty=SAMPLED), "max_transit_time", "vary[0].values"),
    ],
)
def test_a_sweep_without_effect_or_model_is_refused(base, setting, place):
    assert faults_in(sweep_study(base, setting, [1, 2])) == [(MISMATCH, f"$.question.{place}")]


@pytest.mark.parametrize("name", ["promise", "direct", "vehicles"])
def test_a_simulation_of_what_cannot_be_sampled_is_refused(name):
    study = {"base": WITH_EACH_ADDITION[name], "question": SIMULATE}
    assert faults_in(study) == [(MISMATCH, "$.question.type")]


def test_a_compared_model_outside_the_table_is_refused():
    question = {"type": "compare", "models": [{"name": "x", "model": {"uncertainty": SAMPLED}}]}
    faults = faults_in({"base": sized_request(), "question": question})
    assert faults == [(MISMATCH, "$.question.models[0].model.uncertainty")]


def test_promised_matrices_and_durations_count_towards_the_limit():
    study = sweep_study(WITH_EACH_ADDITION["promise"], "max_transit_time", [1, 2])
    assert faults_in(study, max_numbers=17) == [("limit_exceeded", "$.question")]
    by_duration = {"instance.speed": None, "instance.duration": [[0] * 3] * 3}
    study = sweep_study(changed(by_duration, timed_request()), "demand_scale", [2])
    assert faults_in(study, max_numbers=26) == [("limit_exceeded", "$.question")]


def test_a_compared_design_keeps_its_sizes():
    models = [{"name": "usual"}, {"name": "peak", "model": {"uncertainty": HALF_OR_MORE}}]
    designs = [
        {"name": "open", "hubs": ["B"]},
        {"name": "small", "hubs": ["B"], "sizes": {"B": "small"}},
    ]
    table = table_of(sized_request(), type="compare", models=models, designs=designs)
    assert column(table, "objective") == [51, None, 71, 60.75, 51, 60.75, None, None]
    sizes = [one["B"] for one in column(table, "sizes")]
    assert sizes == ["large", "large", "huge", "huge", "large", "huge", "small", "small"]


def test_a_simulated_design_keeps_its_sizes():
    base = sized_request()
    [own] = table_of(base, **SIMULATE)["rows"]
    designs = [{"name": size, "hubs": ["B"], "sizes": {"B": size}} for size in ("large", "huge")]
    large, huge = table_of(base, **SIMULATE, designs=designs)["rows"]
    assert (own["sizes"], own["objective"]) == ({"B": "large"}, large["objective"])
    assert huge["overflow_share"] == 0 < own["overflow_share"] < 1
    steady = SIMULATE | {"demand": {"distribution": "normal", "cv": 0}}
    assert column(table_of(base, **steady, designs=designs), "objective") == [51, 71]


@pytest.mark.parametrize(
    ("sizes", "code", "place"),
    [
        ({}, "missing_field", ""),
        ({"B": "vast"}, "unknown_value", ".B"),
        ({"B": "huge", "C": "small"}, "unknown_value", ".C"),
        ({"B": "huge", "A": "small"}, "contradictory_hub_rules", ".A"),
        ({"B": "huge", "X": "small"}, "unknown_node", ".X"),
    ],
)
def test_a_designs_faulty_sizes_are_refused_with_their_place(sizes, code, place):
    question = SIMULATE | {"designs": [{"name": "x", "hubs": ["B", "C"], "sizes": sizes}]}
    faults = faults_in({"base": sized_request(), "question": question})
    assert faults == [(code, f"$.question.designs[0].sizes{place}")]


def test_the_sizes_for_the_mean_are_run_in_the_scenarios():
    table = table_of(sized_request(uncertainty=HALF_OR_MORE), type="value_of_information")
    assert column(table, "objective") == [60.75, 40.75, None, 24.5, 91.5]
    assert table["value_of_stochastic_solution"] is None
    assert table["value_of_perfect_information"] == 60.75 - 0.75 * 24.5 - 0.25 * 91.5


def test_free_sizes_are_not_carried_over_from_the_mean():
    base = sized_request(uncertainty=HALF_OR_MORE, fixed_costs=False, hubs={"count": 1})
    assert table_of(base, type="value_of_information")["value_of_stochastic_solution"] == 0


def test_an_explanation_sizes_each_network_for_itself():
    table = table_of(sized_request(), type="explain", force=["A"], next_best=0)
    # With A, its own 6 units are too many for its small size, and leave 10 for B.
    assert column(table, "sizes") == [{"B": "large"}, None, {"A": "large", "B": "small"}]


def with_classes(uncertainty, second_class):
    classes = [{"demand": (DEMAND / 2).tolist()}, second_class]
    named = [one | {"name": str(i), "revenue": {"per_unit": 9}} for i, one in enumerate(classes)]
    return timed_request(
        **PROFIT | {"demand_classes": named}, direct=DIRECT, uncertainty=uncertainty
    )


@pytest.mark.parametrize("future", [0, 1, "mean"])
@pytest.mark.parametrize("uncertainty", [HALF_OR_MORE, GENERATED])
@pytest.mark.parametrize("second_class", [None, {"share": 0.5}, {"demand": (DEMAND / 2).tolist()}])
def test_one_future_keeps_the_pairs_that_may_go_direct(second_class, uncertainty, future):
    plain = timed_request(direct=DIRECT, uncertainty=uncertainty)
    request = read(with_classes(uncertainty, second_class) if second_class else plain)
    whole, alone = problem_of(request), problem_of(in_one_future(request, future))
    assert np.array_equal(alone.pair_rules.direct, whole.pair_rules.direct)
    mean = sum(chance * one.class_demand for chance, one in whole.futures)
    expected = mean if future == "mean" else whole.futures[future][1].class_demand
    assert alone.futures[0][1].class_demand == pytest.approx(expected)


def test_a_future_that_no_table_can_give_is_refused():
    base = changed({"instance.demand.0.1": 0}, with_classes(HALF_OR_MORE, {"share": 0.5}))
    study = {"base": base, "question": {"type": "value_of_information"}}
    assert faults_in(study) == [(MISMATCH, "$.question")]
