"""Sweeps over a carrier's numbers, and designs that carry their allocation."""

import pytest

from app.planning.input.faults import BadInputError
from app.planning.limits import Limits
from app.planning.studies.reading import read_study
from tests.helpers.networks import small_request, with_capacities
from tests.helpers.studies import sweep_of, sweep_study, table_of
from tests.helpers.todays_network import TODAY, todays_request
from tests.helpers.uncertain_requests import SAMPLED

AS_IT_IS = {"name": "today", "hubs": ["A", "C"], "allocation": TODAY}
# B is better off with A, so this is not what its hubs alone would give.
DETOUR = {"name": "detour", "hubs": ["A", "C"], "allocation": {"B": "C"}}


def faults_in(study):
    with pytest.raises(BadInputError) as refusal:
        read_study(study, Limits(), None)
    return [(fault.code, fault.path) for fault in refusal.value.faults]


def test_a_sweep_over_the_longest_distance_keeps_the_lists():
    base = todays_request(hubs={"max": 2}, assignments={"forbidden": {"B": ["B"]}})
    rows = sweep_of(base, ("max_distance", 0.5, 1, 3))["rows"]
    assert [row["hubs"] for row in rows] == [None, ["A", "C"], ["A"]]
    assert [row["objective"] for row in rows] == [None, 272.75, 100 + 43 + 16]
    assert rows[0]["status"] == "infeasible"


def test_a_sweep_scales_the_handling_costs():
    rows = sweep_of(todays_request(), ("handling_cost_scale", 0, 1, 3))["rows"]
    assert [row["objective"] for row in rows] == [43, 51, 67]
    without = sweep_study(small_request(), "handling_cost_scale", [1, 2])
    assert faults_in(without) == [("unsupported_combination", "$.question.vary[0].setting")]


def test_a_design_with_an_allocation_is_compared_as_it_is():
    models = [
        {"name": "single"},
        {"name": "multiple", "model": {"allocation": "multiple"}},
        {"name": "near", "model": {"assignments": {"max_distance": 1}}},
    ]
    table = table_of(todays_request(), type="compare", models=models, designs=[AS_IT_IS, DETOUR])
    today, detour = table["rows"][-6:-3], table["rows"][-3:]
    assert [row["objective"] for row in today] == [272.75] * 3
    # Hubs; B's spokes; 11 units between A and C; handling for those, and for 5 units at C.
    assert [row["objective"] for row in detour] == [200 + 20 + 24.75 + 33 + 10] * 3
    assert [len(row["warnings"]) for row in today + detour] == [0, 0, 0, 0, 0, 1]
    assert "Bern (B) lies 2 km from its hub C, but the limit is 1." in detour[2]["warnings"][0]


def test_a_base_that_runs_benders_still_takes_an_allocation():
    base = small_request() | {"solver": {"method": "benders"}}
    assert table_of(base, type="compare", designs=[AS_IT_IS])["rows"][-1]["objective"] == 234.75


def test_a_simulated_allocation_does_not_follow_the_draws():
    designs = [DETOUR, {"name": "free", "hubs": ["A", "C"]}]
    question = {"type": "simulate", "demand": {"distribution": "normal", "cv": 0}, "draws": 5}
    rows = table_of(todays_request(), designs=designs, **question)["rows"]
    assert [row["objective"] for row in rows] == [287.75, 272.75]

    # With B, hub C collects 10. A has room for B, but the given allocation may not use it.
    rows = table_of(with_capacities(todays_request(), 9, 0, 9), designs=designs, **question)["rows"]
    assert [row["overflow_share"] for row in rows] == [1, 0]


def test_an_allocation_that_overflows_is_still_run_under_a_fixed_sampled_model():
    base = with_capacities(
        todays_request(uncertainty=SAMPLED | {"allocation": "fixed"}), 99, 99, 10
    )
    row = table_of(base, type="compare", designs=[DETOUR])["rows"][-1]
    assert 0 < row["overflow_share"] < 1


@pytest.mark.parametrize(
    ("allocation", "code", "place"),
    [
        ({"B": "A", "X": "A"}, "unknown_node", ".X"),
        ({"B": "X"}, "unknown_node", ".B"),
        ({"B": "B"}, "contradictory_assignments", ".B"),
        ({"B": "A", "A": "C"}, "contradictory_assignments", ".A"),
        ({}, "missing_field", ""),
    ],
)
def test_a_faulty_allocation_is_refused_with_its_place(allocation, code, place):
    question = {"type": "compare", "designs": [AS_IT_IS | {"allocation": allocation}]}
    faults = faults_in({"base": todays_request(), "question": question})
    assert faults == [(code, f"$.question.designs[0].allocation{place}")]
