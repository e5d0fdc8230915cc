"""Processes die, stop or freeze in mid-job, and the job still ends well."""

import signal

from tests.networks import hard_request, small_request
from tests.servers import eventually, has_ended


def solver_of(worker):
    [solver] = eventually(lambda: [child for child in worker.children() if not has_ended(child)])
    return solver


def assert_cancel_keeps_a_network_as_good_as(deployment, job_url, earlier):
    deployment.client.post(f"{job_url}/cancel")
    assert deployment.ended(job_url)["state"] == "canceled"
    result = deployment.client.get(f"{job_url}/result").json()
    assert (result["status"], result["stopped_by"]) == ("feasible", "canceled")
    assert earlier["bound"] <= result["bound"] < result["objective"] <= earlier["objective"]


def test_a_solver_that_keeps_dying_fails_the_job_with_the_cause(alone):
    server = alone.serve()
    job_url = alone.submit(hard_request())
    for attempt in (1, 2, 3):
        alone.with_network(job_url, attempt)
        solver_of(server).kill()
    job = alone.ended(job_url)
    assert job["state"] == "failed"
    assert "3 attempts: the solver process was killed by signal 9" in job["error"]
    assert alone.ended(alone.submit(small_request()))["objective"] == 43


def test_a_frozen_solver_is_killed_on_cancel_and_its_network_kept(alone):
    server = alone.serve()
    job_url = alone.submit(hard_request())
    earlier = alone.with_network(job_url)
    solver = solver_of(server)
    solver.suspend()
    assert_cancel_keeps_a_network_as_good_as(alone, job_url, earlier)
    assert has_ended(solver)


def test_a_solver_past_its_memory_is_killed(alone):
    alone.settings["job_memory_mb"] = 1
    alone.serve()
    job_url = alone.submit(hard_request())
    assert alone.ended(job_url)["state"] == "succeeded"
    assert alone.client.get(f"{job_url}/result").json()["stopped_by"] == "memory_limit"


def test_a_killed_server_takes_its_solver_along_and_resumes_after_a_restart(alone):
    alone.settings["lease_seconds"] = 3
    server = alone.serve()
    job_url = alone.submit(hard_request())
    earlier = alone.with_network(job_url)
    solver = solver_of(server)
    server.kill()
    eventually(lambda: has_ended(solver))
    alone.serve()
    alone.with_network(job_url, attempt=2)
    assert_cancel_keeps_a_network_as_good_as(alone, job_url, earlier)


def test_a_stopped_worker_hands_its_job_to_the_next(stack, redis_server):
    redis_server.start()
    stack.start("migrate").wait()
    worker = stack.start("worker")
    stack.serve()
    job_url = stack.submit(hard_request())
    earlier = stack.with_network(job_url)
    solver = solver_of(worker)
    worker.send_signal(signal.SIGTERM)
    assert worker.wait() == 0
    assert has_ended(solver)
    assert stack.client.get(job_url).json()["state"] == "queued"
    stack.start("worker")
    stack.with_network(job_url, attempt=2)
    assert_cancel_keeps_a_network_as_good_as(stack, job_url, earlier)


def test_a_job_submitted_while_redis_is_down_runs_once_it_is_back(stack, redis_server):
    stack.settings["lease_seconds"] = 6
    stack.start("migrate").wait()
    stack.start("worker")
    stack.serve()
    job_url = stack.submit(small_request())
    assert stack.client.get("/readyz").json()["errors"][0]["code"] == "broker_unavailable"
    redis_server.start()
    assert stack.ended(job_url)["objective"] == 43
