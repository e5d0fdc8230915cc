"""Results under uncertainty come back from both databases as they went in."""

import threading
from dataclasses import replace

import pytest

from app.planning.requests.problem import problem_of
from app.planning.results.building import result_of
from solvers import Solution, solve
from tests.helpers.attempts import new_attempt
from tests.helpers.todays_network import todays_request
from tests.helpers.uncertain_requests import (
    GENERATED,
    LISTED,
    ON_BOTH,
    SAMPLED,
    B,
    C,
    read,
    robust_solution,
    sampled_solution,
    scenario_solution,
    uncertain,
)

# The record's rules do not depend on the database.
on_sqlite = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)


def attempt_on(client, database, document, lease_seconds=60):
    job_id = client.post("/v1/jobs", json=document).json()["id"]
    return f"/v1/jobs/{job_id}", new_attempt(database, job_id, lease_seconds)


def all_routes(client, job_url, limit):
    routes, page = [], {"next_cursor": 0}
    while page["next_cursor"] is not None:
        query = {"limit": limit, "cursor": page["next_cursor"]}
        page = client.get(f"{job_url}/routes", params=query).json()
        routes += page["items"]
    return routes


@pytest.mark.parametrize("hubs", [{}, {"exactly": ["A"]}], ids=["optimal", "infeasible"])
def test_a_carriers_rules_and_baseline_are_stored_whole(client, database, hubs):
    document = todays_request(hubs=hubs, assignments={"max_distance": 1, "allowed": {"A": ["A"]}})
    request = read(document)
    solution = solve(problem_of(request))
    job_url, record = attempt_on(client, database, document)
    record.note(solution)
    record.finish(None, seconds=1)
    result, job = client.get(f"{job_url}/result").json(), client.get(job_url).json()
    assert result == result_of(request, solution).model_dump(mode="json")
    assert result["baseline"]["objective"] == 272.75
    assert job["model"]["assignments"] == request.model.assignments.model_dump()
    stored = client.get(f"/v1/instances/{job['instance_id']}").json()
    assert stored.items() >= request.network.as_document().items()
    assert (
        client.get(f"/v1/instances/{job['instance_id']}/layout").json()["units"]["money"] == "EUR"
    )


def test_each_kind_is_stored_whole_and_deleted_whole(client, database):
    sampled = sampled_solution(read(uncertain(SAMPLED)))
    solutions = [
        (ON_BOTH, robust_solution({(C, B): 7.5}, {(C, B): 4}, load=18.5)),
        (LISTED, scenario_solution(problem_of(read(uncertain(LISTED))))),
        (SAMPLED, sampled),
        (SAMPLED, replace(sampled, allocation=None)),
    ]
    for uncertainty, solution in solutions:
        job_url, record = attempt_on(client, database, uncertain(uncertainty))
        record.note(solution)
        record.finish(None, seconds=1)
        expected = result_of(read(uncertain(uncertainty)), solution).model_dump(mode="json")
        assert client.get(f"{job_url}/result").json() == expected
        assert client.delete(job_url).status_code == 204
    assert (expected["hubs"], expected["hub_loads"], expected["links"]) == (["B"], None, None)
    assert "nominal demand" in expected["warnings"][0]


def test_pages_of_routes_run_across_scenarios_and_blocks(client, database):
    many = GENERATED | {"generate": GENERATED["generate"] | {"count": 300}}
    job_url, record = attempt_on(client, database, uncertain(many))
    solution = scenario_solution(problem_of(record.request))
    record.note(solution)
    record.finish(None, seconds=1)
    routes = all_routes(client, job_url, limit=499)
    assert routes == all_routes(client, job_url, limit=10_000)
    costs = [10.0] * 300
    for route in routes:
        costs[int(route["scenario"]) - 1] += route["cost"]
    assert costs == [outcome.objective for outcome in solution.scenarios]


@on_sqlite
def test_a_job_shows_its_matrices_as_null(client):
    job = client.post("/v1/jobs", json=uncertain(LISTED)).json()
    peak, other = job["model"]["uncertainty"]["scenarios"]
    assert (peak["demand"], other["demand"], other["distance"]) == (2, None, None)


@on_sqlite
def test_the_latest_estimate_is_kept_even_if_an_earlier_looked_better(client, database):
    job_url, record = attempt_on(client, database, uncertain(SAMPLED))
    reports = [sampled_solution(record.request, first) for first in (0, 10)]
    for done, report in enumerate(sorted(reports, key=lambda report: report.objective), 1):
        record.note(replace(report, estimate=replace(report.estimate, replications=done)))
        record.save()
    record.finish(None, seconds=1)
    result, events = client.get(f"{job_url}/result").json(), client.get(f"{job_url}/events").text
    assert result["objective"] == max(report.objective for report in reports)
    assert 0 < events.index('"replications": 1') < events.index('"replications": 2')


@on_sqlite
def test_a_retry_without_a_network_keeps_the_estimate_of_the_attempt_before(client, database):
    job_url, first = attempt_on(client, database, uncertain(SAMPLED), lease_seconds=-1)
    first.note(sampled_solution(first.request))
    first.save()
    before = client.get(f"{job_url}/result").json()
    second = new_attempt(database, job_url.rpartition("/")[2])
    second.note(Solution(status="unknown", reason="No time.", stopped_by="time_limit", seconds=1))
    second.finish(None, seconds=1)
    assert client.get(f"{job_url}/result").json() == before | {"stopped_by": "time_limit"}


@on_sqlite
def test_a_slow_check_does_not_hold_up_a_cancel(monkeypatch, client, database):
    job_url, record = attempt_on(client, database, uncertain(SAMPLED))
    stored, released = sampled_solution(record.request), threading.Event()
    record.note(stored)
    record.save()
    monkeypatch.setattr("worker.network_check.result_of", lambda *_: released.wait())
    monkeypatch.setattr("worker.attempt_record._CHECKING_SECONDS_AFTER_CANCEL", 0)
    monkeypatch.setattr("app.api.routes.jobs._CANCEL_WAIT_SECONDS", 0)
    record.note(sampled_solution(record.request, first_draw=20))
    client.post(f"{job_url}/cancel")
    record.finish("canceled", seconds=1)
    released.set()
    result = client.get(f"{job_url}/result").json()
    assert client.get(job_url).json()["state"] == result["stopped_by"] == "canceled"
    assert result["objective"] == stored.objective
    assert "no time to check" in result["warnings"][0]
