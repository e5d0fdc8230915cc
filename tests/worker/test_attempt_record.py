"""What an attempt may and may not write."""

import threading
from contextlib import closing
from dataclasses import replace

import pytest
from sqlalchemy.exc import DBAPIError

from app.planning.requests.problem import problem_of
from app.service.jobs import lifecycle
from app.service.jobs.lifecycle import LeaseLostError
from solvers import solve
from tests.helpers.attempts import new_attempt
from tests.helpers.networks import profit_request, small_request
from tests.helpers.servers import eventually
from worker.lease_keeper import LeaseKeeper
from worker.supervisor import Supervisor


@pytest.fixture
def job_id(client):
    return client.post("/v1/jobs", json=small_request()).json()["id"]


def test_a_second_message_claims_nothing(database, job_id):
    assert new_attempt(database, job_id) is not None
    assert new_attempt(database, job_id) is None


def test_an_attempt_that_lost_its_lease_cannot_write(client, database, job_id):
    late = new_attempt(database, job_id, lease_seconds=-1)
    assert new_attempt(database, job_id) is not None
    late.note(solve(problem_of(late.request)))
    with pytest.raises(LeaseLostError):
        late.finish(None, seconds=1)
    job = client.get(f"/v1/jobs/{job_id}").json()
    assert (job["state"], job["attempt"], job["objective"]) == ("running", 2, None)


@pytest.mark.parametrize("settings", ["postgresql"], indirect=True)
def test_an_attempt_that_freezes_within_a_write_loses_its_lock_and_its_lease(database, job_id):
    with database.writing() as connection:
        frozen = LeaseKeeper(database, lifecycle.claim(connection, job_id, 0.1), 0.1)
    successors = []
    with pytest.raises(DBAPIError):
        frozen.write(
            lambda _: successors.append(eventually(lambda: new_attempt(database, job_id, 60)))
        )
    assert len(successors) == 1
    with pytest.raises(LeaseLostError):
        frozen.write(print)


def test_a_retry_keeps_a_better_network_of_the_attempt_before(client, database, job_id):
    first = new_attempt(database, job_id, lease_seconds=-1)
    problem = problem_of(first.request)
    first.note(replace(solve(problem), status="feasible", bound=40))
    first.save()
    second = new_attempt(database, job_id)
    second.note(solve(problem, start=[0], time_limit=0))
    second.finish(None, seconds=1)
    result = client.get(f"/v1/jobs/{job_id}/result").json()
    assert (result["hubs"], result["objective"], result["bound"]) == (["B"], 43, 40)


def test_a_retry_of_a_profit_job_keeps_the_higher_profit_and_its_routes(client, database):
    job_id = client.post("/v1/jobs", json=profit_request()).json()["id"]
    first = new_attempt(database, job_id, lease_seconds=-1)
    problem = problem_of(first.request)
    first.note(replace(solve(problem), status="feasible", bound=60))
    first.save()
    routes = client.get(f"/v1/jobs/{job_id}/routes").json()["items"]
    second = new_attempt(database, job_id)
    second.note(solve(problem, start=[0], time_limit=0))
    second.finish(None, seconds=1)
    result = client.get(f"/v1/jobs/{job_id}/result").json()
    assert (result["objective"], result["bound"], len(routes)) == (54.75, 60, 7)
    assert client.get(f"/v1/jobs/{job_id}/routes").json()["items"] == routes


def test_a_job_without_a_worker_is_canceled_at_once(client, database, job_id):
    new_attempt(database, job_id, lease_seconds=-1)
    assert client.post(f"/v1/jobs/{job_id}/cancel").json()["state"] == "canceled"


def test_a_kill_before_any_network_gives_an_unknown_result(client, database, job_id):
    new_attempt(database, job_id).finish("memory_limit", seconds=1)
    result = client.get(f"/v1/jobs/{job_id}/result").json()
    assert (result["status"], result["hubs"], result["objective"]) == ("unknown", None, None)
    assert "memory limit" in result["reason"]


def test_a_wrong_answer_fails_the_job(monkeypatch, client, settings, database, job_id):
    def with_free_hubs(request):
        problem = problem_of(request)
        problem.fixed_cost = 0 * problem.fixed_cost
        return problem

    monkeypatch.setattr("worker.supervisor.problem_of", with_free_hubs)
    with closing(Supervisor(settings, database, print, threading.Event())) as supervisor:
        supervisor.run(job_id)
    job = client.get(f"/v1/jobs/{job_id}").json()
    assert job["state"] == "failed"
    assert "independent check" in job["error"]
    assert client.get(f"/v1/jobs/{job_id}/result").status_code == 409
