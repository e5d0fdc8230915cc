"""Each kind of uncertainty, from a request to its result, on a server and on the command line."""

import pytest

from tests.helpers.bad_requests import changed
from tests.helpers.commands import hubloc
from tests.helpers.networks import profit_request, with_capacities
from tests.helpers.uncertain_requests import (
    GENERATED,
    HOSE,
    LISTED,
    ON_BOTH,
    ON_DEMAND,
    ON_LINKS,
    SAMPLED,
    uncertain,
)


def solved(service, document):
    """The result and its routes."""
    job_url = service.submit(document)
    job = service.ended(job_url)
    assert job["state"] == "succeeded", job["error"]
    result, routes = (
        service.client.get(f"{job_url}/{part}").json() for part in ("result", "routes")
    )
    return result, routes["items"]


def total(entries, field):
    return sum(entry[field] for entry in entries)


def for_profit(uncertainty):
    return profit_request(uncertainty=uncertainty)


@pytest.mark.parametrize(
    ("uncertainty", "objective", "load"),
    [(HOSE, 76, 32), (ON_DEMAND, 49, 18.5), (ON_LINKS, 57, 16), (ON_BOTH, 67, 18.5)],
    ids=["hose", "budget_on_demand", "budget_on_links", "budget_on_both"],
)
def test_a_robust_result_is_at_its_worst_case(service, uncertainty, objective, load):
    result, routes = solved(service, uncertain(uncertainty))
    assert (result["status"], result["hubs"]) == ("optimal", ["B"])
    assert result["worst_case"]["nominal_objective"] == pytest.approx(43)
    assert result["hub_loads"][0]["load"] == pytest.approx(load)
    sums = [sum(result["breakdown"].values()), 10 + total(result["links"], "cost")]
    assert [result["objective"], *sums, 10 + total(routes, "cost")] == pytest.approx(
        [objective] * 4
    )


def test_the_worst_case_of_budgets_is_in_the_units_of_the_request(service):
    result, _ = solved(service, changed({"instance.distance_scale": 2}, uncertain(ON_BOTH)))
    assert result["worst_case"] == {
        "nominal_objective": 76,
        "demand": [{"origin": "C", "destination": "B", "amount": 7.5}],
        "distance": [{"origin": "C", "destination": "B", "distance": 4}],
    }


def test_a_hub_that_cannot_hold_the_hose_gets_help(service):
    result, routes = solved(service, with_capacities(uncertain(HOSE), None, 30, None))
    assert result["objective"] > 76
    assert all(hub["load"] <= (hub["capacity"] or 32) + 1e-6 for hub in result["hub_loads"])
    assert total(routes, "share") == pytest.approx(6)


@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_listed_scenarios_give_each_outcome_and_their_mean(service, allocation):
    result, routes = solved(service, uncertain(LISTED, allocation=allocation))
    outcomes = [
        (one["name"], one["objective"], one["hub_loads"][0]["load"]) for one in result["scenarios"]
    ]
    assert outcomes == [("peak", 76, 32), (None, 19, 1)]
    assert result["objective"] == 10 + total(result["links"], "cost") == 76 / 4 + 19 * 3 / 4
    assert result["hub_loads"][0]["load"] == 32
    assert [route["scenario"] for route in routes] == ["peak"] * 5 + ["2"]
    assert (routes[-1]["flow"], routes[-1]["cost"]) == (1, 9)


def test_a_fixed_allocation_serves_all_generated_scenarios(service):
    result, _ = solved(service, uncertain(GENERATED | {"allocation": "fixed"}, hubs={"count": 2}))
    assert [one["allocation"] for one in result["scenarios"]] == [result["allocation"]] * 3
    assert result["objective"] == pytest.approx(total(result["scenarios"], "objective") / 3)


def test_classes_are_means_over_the_scenarios(service):
    result, _ = solved(service, for_profit(LISTED))
    express, standard = result["classes"]
    assert (express["served_share"], express["revenue"]) == pytest.approx((1, 160 / 4 + 5 * 3 / 4))
    assert standard["served_share"] == pytest.approx((5 / 4) / (16 / 4 + 0.5 * 3 / 4))


@pytest.mark.parametrize(
    ("document", "optimistic"), [(uncertain(SAMPLED), "lower"), (for_profit(SAMPLED), "upper")]
)
def test_a_sampled_result_has_limits_and_nominal_routes(service, document, optimistic):
    result, routes = solved(service, document)
    sampling = result["sampling"]
    assert (result["status"], result["hubs"]) == ("feasible", ["B"])
    assert sampling["lower"] <= result["objective"] <= sampling["upper"]
    assert result["bound"] == sampling[optimistic]
    assert (sampling["replications"], sampling["evaluations"], sampling["misfit_share"]) == (
        3,
        20,
        0,
    )
    assert total(routes, "flow") == result["hub_loads"][0]["load"] in (16, 10.5)


def test_sampled_draws_that_do_not_fit_leave_no_limits(service):
    few = SAMPLED | {"sample_size": 1, "replications": 8}
    document = with_capacities(uncertain(few, hubs={"exactly": ["B"]}), 0, 15.9, 0)
    result, routes = solved(service, document)
    assert 0 < result["sampling"]["misfit_share"] < 1
    assert (result["bound"], result["gap"], result["sampling"]["upper"]) == (None, None, None)
    assert (result["hubs"], result["allocation"], routes) == (["B"], None, [])


@pytest.mark.parametrize(
    ("uncertainty", "phrases"),
    [
        (HOSE, ["worst-case cost 76.00", "Nominal cost 43.00, and at worst 76.00 (+76.7%)."]),
        (
            ON_BOTH,
            ["C to B 5.00 7.50", "Distance that rises most Nominal At worst C to B 2.00 4.00"],
        ),
        (
            LISTED | {"scenarios": [{"name": "[/bold] :smile:", "probability": 1, "demand": 2}]},
            ["mean cost 76.00", "[/bold] :smile: 100% 76.00"],
        ),
        (
            GENERATED | {"generate": GENERATED["generate"] | {"count": 12}},
            ["The worst 10 of 12 scenarios"],
        ),
        (
            SAMPLED,
            ["Estimated by sampling", "Replications: 3.", "At 95% confidence", "of the best."],
        ),
    ],
    ids=["hose", "budget", "listed_scenarios", "generated_scenarios", "sampled"],
)
def test_the_summary_explains_each_kind(uncertainty, phrases):
    run = hubloc("solve", "-", document=uncertain(uncertainty))
    assert run.exit_code == 0, run.output
    text = " ".join(run.stdout.split())
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_a_scenario_outside_the_list_is_not_found(service):
    job_url = service.submit(uncertain(LISTED))
    service.ended(job_url)
    replies = [service.client.get(f"{job_url}/scenarios/{number}") for number in (-1, 0, 1, 2, 3)]
    assert [reply.status_code for reply in replies] == [404, 404, 200, 200, 404]
