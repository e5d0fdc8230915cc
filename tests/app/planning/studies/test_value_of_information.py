"""Both values of information, against brute force."""

import numpy as np
import pytest

from app.planning.requests.problem import problem_of
from app.planning.requests.reading import read_request
from app.planning.studies.questions import answer
from app.planning.studies.reading import read_study
from app.planning.studies.single_scenario import in_one_future
from app.planning.studies.steps import Outcome, Step, impossible
from app.service.settings import Settings
from solvers import Scenario
from tests.helpers.commands import hubloc
from tests.helpers.networks import small_request, with_capacities
from tests.helpers.random_models import optimum_of
from tests.helpers.studies import NORMAL, PROFIT, random_request, table_of, words_in_chart
from tests.helpers.uncertain_models import uncertain_optimum

QUESTION = {"type": "value_of_information"}
VALUES = ("value_of_stochastic_solution", "value_of_perfect_information")
OWN_DEMAND = {"name": "own", "demand": np.eye(5)[::-1].tolist(), "revenue": {"per_unit": 1}}
PART = {"name": "part", "share": 0.6, "revenue": {"per_distance": 2}}


def listed(seed, **choices):
    random = np.random.default_rng(seed)
    demand, distance = random.random((2, 5, 5)) * [[[1.5]], [[1]]]
    scenarios = [
        {"name": "usual", "probability": 0.2},
        {"probability": 0.3, "demand": 0.3},
        {"probability": 0, "demand": 1.1},
        {"probability": 0.25, "demand": (demand * np.eye(5)[:, seed, None] * 2).tolist()},
        {"probability": 0.25, "distance": (4 * distance * (1 - np.eye(5))).tolist()},
    ]
    return {"type": "scenarios", "scenarios": scenarios, **choices}


def generated(seed):
    draws = {
        "count": 3,
        "demand": {"distribution": "poisson", "node_spread": 0.9},
        "distance": NORMAL,
    }
    return {"type": "scenarios", "generate": draws, "seed": seed}


def by_brute_force(base, hubs_for_the_mean):
    """Costs, less revenue: of the best hubs, for the mean, of those hubs, and in each scenario."""
    problem = problem_of(read_request(base, Settings(), None))
    futures = problem.futures
    mean = Scenario(
        demand=sum(chance * one.class_demand for chance, one in futures),
        distance=sum(chance * one.distance for chance, one in futures),
    )
    hubs, at_the_mean = list(map(int, hubs_for_the_mean)), problem.in_scenario(mean)
    assert optimum_of(at_the_mean.on_hubs(hubs)) == pytest.approx(optimum_of(at_the_mean))
    alone = [(chance, optimum_of(one)) for chance, one in futures if chance > 0]
    tried = uncertain_optimum(problem.on_hubs(hubs))
    return uncertain_optimum(problem), optimum_of(at_the_mean), tried, alone


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "uncertainty"),
    [
        ({"capacity": "none"}, listed),
        ({"capacity": "none", "hubs": {"count": 2}}, lambda seed: listed(seed, allocation="fixed")),
        ({"allocation": "multiple", "hubs": {"count": 3}}, generated),
        ({"hubs": {"min": 3}}, listed),
        ({"capacity": "none"}, generated),
        (PROFIT | {"demand_classes": [PART]}, listed),
        (PROFIT | {"demand_classes": [PART]}, generated),
        (PROFIT | {"demand_classes": [PART, OWN_DEMAND]}, generated),
    ],
)
def test_both_values_agree_with_brute_force(model, uncertainty):
    sign, found = -1 if "objective" in model else 1, []
    for seed in range(4):
        base = random_request(seed, **model, uncertainty=uncertainty(seed))
        base["instance"]["distance_scale"] = 1.5
        table = table_of(base, **QUESTION)
        best, mean, tried, alone = by_brute_force(base, table["rows"][1]["hubs"])
        costs = [best, mean, tried, *(cost for _, cost in alone)]
        assert [row["objective"] for row in table["rows"]] == pytest.approx(
            [None if cost == np.inf else sign * cost for cost in costs]
        )
        assert [row["probability"] for row in table["rows"][3:]] == [chance for chance, _ in alone]
        foresight = sum(chance * cost for chance, cost in alone)
        values = [None if tried == np.inf else tried - best, best - foresight]
        assert [table[name] for name in VALUES] == pytest.approx(values, abs=1e-6)
        found.append([value or 0 for value in values])
    assert (np.max(found, axis=0) > 1e-3).all()


def peaked(**model):
    scenarios = [{"probability": 0.9}, {"name": "peak", "probability": 0.1, "demand": 2}]
    return small_request(uncertainty={"type": "scenarios", "scenarios": scenarios}, **model)


def test_hubs_for_the_mean_that_do_not_fit_leave_no_figure_and_say_why():
    base = with_capacities(peaked(), 40, 20, 1)
    table = table_of(base, **QUESTION)
    assert [
        (row["case"], row["scenario"], row["status"], row["hubs"]) for row in table["rows"]
    ] == [
        ("best", None, "optimal", ["A", "B"]),
        ("mean", None, "optimal", ["B"]),
        ("mean_in_scenarios", None, "infeasible", ["B"]),
        ("foresight", "1", "optimal", ["B"]),
        ("foresight", "peak", "optimal", ["A", "B"]),
    ]
    # On a usual day A with B costs 140.25, and B alone 43.
    assert [table[name] for name in VALUES] == [None, pytest.approx(0.9 * 97.25)]
    assert "has no limit" in table["warnings"][0]
    assert any(text.startswith("no limit") for text in words_in_chart(QUESTION["type"], table))
    run = hubloc("study", "-", "--value-of-information", document=base)
    assert "Value of perfect information: 87.5" in run.stdout


@pytest.mark.parametrize(("status", "values"), [("feasible", [None, None]), ("optimal", [5, 0])])
def test_open_gaps_give_a_range_and_without_proof_no_figure(status, values):
    outline = read_study({"base": peaked(), "question": QUESTION}, Settings(), None).outline
    outcomes = {}
    while steps := answer(outline, outcomes)[1]:
        for step in steps:
            cost, hubs = (105, ["A"]) if step.changes or step.future is not None else (100, ["B"])
            own_status = "optimal" if step.future == "mean" else status
            outcomes[step.key] = Outcome(
                "succeeded", status=own_status, objective=cost, bound=90, hubs=hubs
            )
    table = answer(outline, outcomes)[0]
    assert [getattr(table, name) for name in VALUES] == values
    assert [warning.partition("put it ")[2] for warning in table.warnings] == [
        "from 0 to 10.",
        "from 0 to 15.",
    ]


def test_hubs_for_the_mean_that_are_not_proved_give_no_verdict():
    outline = read_study({"base": peaked(), "question": QUESTION}, Settings(), None).outline
    proved = Outcome("succeeded", status="optimal", objective=9, bound=9, hubs=["B"])
    outcomes = {step.key: proved for step in answer(outline, {})[1]}
    outcomes[Step("", future="mean").key] = proved._replace(status="feasible", hubs=["A"])
    [last] = answer(outline, outcomes)[1]
    table = answer(outline, outcomes | {last.key: impossible("They overflow.")})[0]
    assert [getattr(table, name) for name in VALUES] == [None, 0]
    [warning] = table.warnings
    assert warning.endswith("the hubs for the mean may not be the best.")


def test_the_price_of_holding_a_scenario_that_never_comes_is_named():
    base = with_capacities(peaked(), 40, 20, 1)
    usual, peak = base["model"]["uncertainty"]["scenarios"]
    usual["probability"], peak["probability"] = 1, 0
    table = table_of(base, **QUESTION)
    assert table["value_of_perfect_information"] == pytest.approx(97.25)
    assert table["rows"][0]["warnings"][-1].endswith("includes what that costs.")


@pytest.mark.parametrize("classes", [[PART], [PART, OWN_DEMAND]])
def test_the_request_of_one_future_can_be_sent_again(classes):
    base = random_request(0, **PROFIT | {"demand_classes": classes}, uncertainty=generated(0))
    alone = in_one_future(read_request(base, Settings(), None), 1)
    again = read_request(alone.as_document(), Settings(), None)
    [(_, one)], [(_, other)] = problem_of(alone).futures, problem_of(again).futures
    assert np.array_equal(one.class_demand, other.class_demand)
    assert np.array_equal(one.distance, other.distance)
