"""Logs and metrics."""

import json
import logging

from prometheus_client.parser import text_string_to_metric_families

from app.service.monitoring.logs import _Lines
from tests.helpers.networks import hard_request, small_request
from tests.helpers.replies import refusal


def figures_of(client):
    families = text_string_to_metric_families(client.get("/metrics").text)
    return {
        " ".join([sample.name.removeprefix("hubloc_"), *sample.labels.values()]): sample.value
        for family in families
        for sample in family.samples
    }


def test_a_server_counts_its_jobs_and_logs_ids_but_no_secrets(alone):
    token = alone.run("keys", "create", "planner")[1].strip()
    alone.client.headers["Authorization"] = f"Bearer {token}"
    server = alone.serve(errors=alone.folder / "log")
    submitted = alone.client.post("/v1/jobs", json=small_request() | {"name": "secret"})
    job = alone.ended(submitted.headers["Location"])
    alone.client.delete(submitted.headers["Location"])
    alone.with_network(alone.submit(hard_request()))
    alone.client.post(f"{alone.submit(small_request())}/cancel")
    alone.submit(small_request())
    alone.client.post("/v1/jobs?secret", json={"secret": 1}, headers={"X-Request-ID": "secret"})
    alone.client.get("/v1/jobs/secret")
    expected = {
        "jobs_queued": 1,
        "jobs_running": 1,
        "jobs_ended_total optimal": 1,
        "jobs_ended_total canceled": 1,
        "jobs_ended_total failed": 0,
        "job_waiting_seconds_count": 2,
        "job_solving_seconds_bucket +Inf": 1,
        "http_seconds_count POST submit_job 202": 4,
    }
    assert figures_of(alone.client).items() >= expected.items()
    server.terminate()
    server.wait()

    text = (alone.folder / "log").read_text()
    assert ("secret" in text, token[-20:] in text) == (False, False)
    lines = [line for line in map(json.loads, text.splitlines()) if line.get("job_id") == job["id"]]
    assert submitted.headers["X-Request-ID"] in {line.get("request_id") for line in lines}
    assert 1 in {line.get("attempt") for line in lines}


def test_a_bug_gives_a_problem_document_and_a_trace_without_its_text(client, monkeypatch, caplog):
    monkeypatch.setattr("app.service.jobs.store.page", lambda *_: {}["sec" + "ret"])
    caplog.handler.setFormatter(_Lines(as_json=True))
    with caplog.at_level(logging.ERROR):
        reply = client.get("/v1/jobs")
    assert refusal(reply) == (500, "internal_error")
    line = json.loads(caplog.text)
    assert (line["error"], line["request_id"]) == ("KeyError", reply.headers["X-Request-ID"])
    assert ("list_jobs" in caplog.text, "secret" in caplog.text) == (True, False)
