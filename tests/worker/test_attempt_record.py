"""What an attempt may and may not write."""

import threading
from contextlib import closing
from dataclasses import replace

import pytest
from sqlalchemy.exc import DBAPIError

from app.planning.requests.problem import problem_of
from app.planning.results.check import CheckError
from app.service.jobs import lifecycle
from app.service.jobs.lifecycle import LeaseLostError
from solvers import solve
from tests.helpers.attempts import new_attempt
from tests.helpers.networks import profit_request, small_request
from tests.helpers.servers import eventually
from worker import network_check
from worker.attempt_record import AttemptRecord
from worker.lease_keeper import LeaseKeeper
from worker.messages import Task
from worker.network_check import NetworkCheck
from worker.solver_process import SolverProcess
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
    def with_free_hubs(request, start):
        model = request.model.model_copy(update={"fixed_costs": False})
        return Task(replace(request, model=model), start)

    monkeypatch.setattr("worker.supervisor.Task", with_free_hubs)
    with closing(Supervisor(settings, database, print, threading.Event())) as supervisor:
        supervisor.run(job_id)
    job = client.get(f"/v1/jobs/{job_id}").json()
    assert job["state"] == "failed"
    assert "independent check" in job["error"]
    assert client.get(f"/v1/jobs/{job_id}/result").status_code == 409


@pytest.mark.slow
def test_a_large_network_is_checked_in_a_helper_and_its_time_is_said(
    client, database, job_id, monkeypatch
):
    monkeypatch.setattr(network_check, "_MOST_PAIRS_IN_A_THREAD", 0)
    monkeypatch.delattr(network_check, "result_of")
    record = new_attempt(database, job_id)
    solution = solve(problem_of(record.request))
    record.note(replace(solution, objective=44))
    with pytest.raises(CheckError):
        record.save()
    record.note(solution)
    record.finish(None, seconds=1)
    assert client.get(f"/v1/jobs/{job_id}").json()["checking_seconds"] > 0
    result = client.get(f"/v1/jobs/{job_id}/result").json()
    assert (result["status"], result["objective"], len(result["links"])) == ("optimal", 43, 4)


@pytest.mark.slow
@pytest.mark.parametrize("earlier_hubs", [None, ["A"]])
def test_a_check_past_the_jobs_memory_keeps_what_was_checked(
    client, database, job_id, monkeypatch, earlier_hubs
):
    record = new_attempt(database, job_id, memory_mb=1)
    problem = problem_of(record.request)
    if earlier_hubs:
        record.note(solve(problem, start=[0], time_limit=0))
        record.save()
    monkeypatch.setattr(network_check, "_MOST_PAIRS_IN_A_THREAD", 0)
    record.note(solve(problem))
    record.finish(None, seconds=1)
    assert client.get(f"/v1/jobs/{job_id}").json()["state"] == "succeeded"
    result = client.get(f"/v1/jobs/{job_id}/result").json()
    assert (result["stopped_by"], result["hubs"]) == ("memory_limit", earlier_hubs)
    assert result["status"] == ("feasible" if earlier_hubs else "unknown")
    assert "could not be checked" in (result["reason"] or result["warnings"][-1])


@pytest.mark.slow
def test_a_solver_that_is_done_makes_room_for_the_last_check(
    client, settings, database, job_id, monkeypatch
):
    def slowly(*arguments):
        eventually(lambda: killed)
        return usual(*arguments)

    killed, usual, kill = [], network_check.result_of, SolverProcess.kill
    monkeypatch.setattr(network_check, "result_of", slowly)
    monkeypatch.setattr(SolverProcess, "kill", lambda solver: killed.append(kill(solver)))
    monkeypatch.setattr(AttemptRecord, "save_if_due", lambda _: None)
    monkeypatch.setattr(NetworkCheck, "memory_bytes", settings.job_memory_mb * 2**20)
    with closing(Supervisor(settings, database, print, threading.Event())) as supervisor:
        supervisor.run(job_id)
    assert client.get(f"/v1/jobs/{job_id}").json()["status"] == "optimal"
