"""Processes die, stop or freeze in mid-job, and every job still has exactly one right ending.

A hard job runs until it is canceled, so the fault always meets it. A small one waits behind it.
"""

import signal
from contextlib import closing

import pytest

from app.service.jobs.broker import Broker
from tests.helpers.networks import hard_request, small_request
from tests.helpers.replies import events_in
from tests.helpers.servers import Deployment, Postgres, eventually, has_ended


@pytest.fixture
def running(stack, redis_server):
    """The stack with its schema and its broker, and short leases."""
    stack.settings["lease_seconds"] = 4
    redis_server.start()
    stack.migrate()
    return stack


def solver_of(worker):
    [solver] = eventually(lambda: [child for child in worker.children() if not has_ended(child)])
    return solver


def states_of(deployment, job_url):
    events = events_in(deployment.client.get(f"{job_url}/events").iter_lines())
    return [data["state"] for _, kind, data in events if kind == "state"]


def assert_solved_once(deployment, job_url):
    assert deployment.ended(job_url)["objective"] == 43
    assert states_of(deployment, job_url) == ["queued", "running", "succeeded"]


def assert_cancel_keeps_a_network_as_good_as(deployment, job_url, earlier, attempts):
    deployment.client.post(f"{job_url}/cancel")
    assert states_of(deployment, job_url) == [*["queued", "running"] * attempts, "canceled"]
    result = deployment.client.get(f"{job_url}/result").json()
    assert (result["status"], result["stopped_by"]) == ("feasible", "canceled")
    assert earlier["bound"] <= result["bound"] < result["objective"] <= earlier["objective"]


def in_mid_job(deployment):
    """The hard job, how it stood, and the small job."""
    hard = deployment.submit(hard_request())
    return hard, deployment.with_network(hard), deployment.submit(small_request())


def test_a_solver_that_keeps_dying_fails_the_job_with_the_cause(alone):
    server = alone.serve()
    hard, _, small = in_mid_job(alone)
    for attempt in (1, 2, 3):
        alone.with_network(hard, attempt)
        solver_of(server).kill()
    assert "3 attempts: the solver process was killed by signal 9" in alone.ended(hard)["error"]
    assert states_of(alone, hard) == [*["queued", "running"] * 3, "failed"]
    assert_solved_once(alone, small)


def test_a_frozen_solver_is_killed_on_cancel_and_its_network_kept(alone):
    server = alone.serve()
    hard, earlier, small = in_mid_job(alone)
    solver = solver_of(server)
    solver.suspend()
    assert_cancel_keeps_a_network_as_good_as(alone, hard, earlier, attempts=1)
    assert has_ended(solver)
    assert_solved_once(alone, small)


def test_a_solver_past_its_memory_is_killed(alone):
    alone.settings["job_memory_mb"] = 1
    solver = solver_of(alone.serve())
    job_url = alone.submit(hard_request())
    assert states_of(alone, job_url) == ["queued", "running", "succeeded"]
    assert alone.client.get(f"{job_url}/result").json()["stopped_by"] == "memory_limit"
    assert has_ended(solver)


def test_a_killed_server_takes_its_solver_along_and_resumes_after_a_restart(alone):
    alone.settings["lease_seconds"] = 4
    server = alone.serve()
    hard, earlier, small = in_mid_job(alone)
    solver = solver_of(server)
    server.kill()
    eventually(lambda: has_ended(solver))
    alone.serve()
    alone.with_network(hard, attempt=2)
    assert_cancel_keeps_a_network_as_good_as(alone, hard, earlier, attempts=2)
    assert_solved_once(alone, small)


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_the_job_of_a_stopped_or_killed_worker_passes_to_the_next(running, how):
    worker = running.start("worker")
    running.serve()
    hard, earlier, small = in_mid_job(running)
    solver = solver_of(worker)
    worker.send_signal(how)
    if how == signal.SIGTERM:
        assert worker.wait() == 0
        assert running.client.get(hard).json()["state"] == "queued"
    eventually(lambda: has_ended(solver))
    running.start("worker")
    running.with_network(hard, attempt=2)
    assert_cancel_keeps_a_network_as_good_as(running, hard, earlier, attempts=2)
    assert_solved_once(running, small)


def test_a_frozen_worker_wakes_to_find_its_job_gone(running):
    worker = running.start("worker")
    running.serve()
    hard, earlier, small = in_mid_job(running)
    solver = solver_of(worker)
    worker.suspend()
    running.start("worker")
    running.with_network(hard, attempt=2)
    worker.resume()
    eventually(lambda: has_ended(solver))
    assert_solved_once(running, small)
    assert_cancel_keeps_a_network_as_good_as(running, hard, earlier, attempts=2)


def test_jobs_run_on_through_a_killed_api_repeated_messages_and_an_emptied_redis(
    running, redis_server
):
    running.start("worker")
    api = running.serve()
    hard, earlier, small = in_mid_job(running)
    api.kill()
    running.serve()
    for job_url in [hard, small] * 2:
        Broker(redis_server.url).publish(job_url.rpartition("/")[2])
    assert_cancel_keeps_a_network_as_good_as(running, hard, earlier, attempts=1)
    assert_solved_once(running, small)

    redis_server.stop()
    unannounced = running.submit(small_request())
    assert running.client.get("/readyz").json()["errors"][0]["code"] == "broker_unavailable"
    redis_server.start()
    assert_solved_once(running, unannounced)


def test_a_worker_whose_job_ends_while_redis_is_away_takes_jobs_once_it_is_back(
    running, redis_server, tmp_path
):
    log = tmp_path / "worker.log"
    running.start("worker", errors=log)
    running.serve()
    hard = running.submit(hard_request())
    earlier = running.with_network(hard)
    redis_server.stop()
    assert_cancel_keeps_a_network_as_good_as(running, hard, earlier, attempts=1)
    # Celery speaks up once it has turned to Redis in vain.
    eventually(lambda: '"logger": "celery.worker' in log.read_text())
    redis_server.start()
    assert_solved_once(running, running.submit(small_request()))


def test_a_restart_of_postgresql_costs_no_attempt(tmp_path, redis_server):
    redis_server.start()
    with closing(Postgres()) as postgres:
        urls = {"database_url": postgres.new_database(), "broker_url": redis_server.url}
        with closing(Deployment(tmp_path, **urls)) as stack:
            stack.migrate()
            worker = stack.start("worker")
            stack.serve()
            hard, earlier, small = in_mid_job(stack)
            solver = solver_of(worker)
            postgres.stop()
            for reply in map(stack.client.get, ["/readyz", hard]):
                assert reply.json()["errors"][0]["code"] == "database_unavailable"
            postgres.start()
            assert_cancel_keeps_a_network_as_good_as(stack, hard, earlier, attempts=1)
            assert_solved_once(stack, small)
            worker.terminate()
            eventually(lambda: has_ended(solver))
