"""A study's life on a server."""

import csv
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from xml.etree import ElementTree

import pytest
from sqlalchemy import update

from app.service import expiry
from app.service.database.records import now
from app.service.database.tables import studies as studies_table
from app.service.studies.lifecycle import advance
from tests.helpers.networks import hard_request, profit_request, small_request, with_capacities
from tests.helpers.replies import refusal
from tests.helpers.servers import eventually
from worker.supervisor_pool import SupervisorPool

EXPLAIN = {"type": "explain", "next_best": 2}


def sweep(setting="hub_count", values=(1, 2, 3)):
    return {"type": "sweep", "vary": [{"setting": setting, "values": list(values)}]}


def submit(client, question, base=None, **details):
    study = {"base": base or small_request(), "question": question}
    return client.post("/v1/studies", json=study, **details)


def test_every_example_ends_in_a_table_a_file_and_a_chart(service):
    operation = service.client.get("/openapi.json").json()["paths"]["/v1/studies"]["post"]
    examples = operation["requestBody"]["content"]["application/json"]["examples"]
    assert len(examples) == 5
    for kind, example in examples.items():
        url = service.client.post("/v1/studies", json=example["value"]).headers["Location"]
        study = service.ended(url)
        assert (study["type"], study["state"]) == (kind, "succeeded")
        rows = study["table"]["rows"]
        jobs = service.client.get("/v1/jobs", params={"study": study["id"]}).json()["items"]
        assert len(jobs) == study["job_count"] == study["jobs_ended"]
        objectives = {job["id"]: job["objective"] for job in jobs}
        assert all(row["objective"] == objectives[row["job_id"]] > 0 for row in rows)
        for row in rows:
            result = service.client.get(f"/v1/jobs/{row['job_id']}/result").json()
            assert row["seconds"] == result["seconds"]
            assert set(row["warnings"]) >= set(result["warnings"])
        lines = csv.DictReader(service.client.get(f"{url}/export?format=csv").text.splitlines())
        assert [float(line["objective"]) for line in lines] == [row["objective"] for row in rows]
        chart = ElementTree.fromstring(service.client.get(f"{url}/export?format=svg").content)
        assert study["name"] in chart.itertext()


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_a_fault_is_refused_at_its_place_and_nothing_is_stored(client):
    nobody = [{"name": "old", "hubs": ["A", "Z"]}]
    hose = {"name": "hose", "model": {"uncertainty": {"type": "hose"}}}
    normal, idle_variants = {"distribution": "normal"}, sweep("solver.variant", ["per_node"])
    idle_variants["vary"] += sweep("solver.method", ["auto", "mip"])["vary"]
    for question, code, path in [
        ([], "wrong_type", ""),
        ({"type": "sweeps"}, "unknown_value", ".type"),
        (sweep("hubs"), "unknown_value", ".vary[0].setting"),
        (sweep("hose_scale"), "unsupported_combination", ".vary[0].setting"),
        (sweep("capacity_scale"), "unsupported_combination", ".vary[0].setting"),
        (sweep("model.hubs.cuont"), "unknown_field", ".vary[0].values"),
        (sweep(values=[1, 1.5]), "wrong_type", ".vary[0].values"),
        (sweep(values=[4]), "contradictory_hub_rules", ".vary"),
        (sweep("demand_scale", [-1]), "negative", ".vary[0].values"),
        (sweep("demand_scale", [1e50]), "out_of_range", ".vary"),
        ({"type": "compare", "designs": nobody}, "unknown_node", ".designs[0].hubs[1]"),
        (
            {"type": "compare", "models": [hose]},
            "unsupported_combination",
            ".models[0].model.uncertainty",
        ),
        ({"type": "compare", "models": [{"name": "a"}] * 2}, "repeated_id", ".models[1].name"),
        ({"type": "simulate", "demand": normal}, "missing_field", ".demand.cv"),
        (sweep(values=[1, "two"]), "wrong_type", ".vary[0].values[1]"),
        (sweep("solver.method", ["auto", None]), "wrong_type", ".vary[0].values[1]"),
        (sweep("solver.method", ["simplex"]), "unknown_value", ".vary[0].values"),
        (sweep("solver.variant", ["pareto"]), "unsupported_combination", ".vary[0].values"),
        (idle_variants, "unsupported_combination", ".vary"),
        ({"type": "value_of_information"}, "unsupported_combination", ".type"),
        ({"type": "explain", "force": ["Z"]}, "unknown_node", ".force[0]"),
    ]:
        [fault] = submit(client, question).json()["errors"]
        assert (fault["code"], fault["path"]) == (code, f"$.question{path}")
    faults = submit(client, {}, small_request(hubs={"count": -1})).json()["errors"]
    assert [fault["path"] for fault in faults] == ["$.base.model.hubs.count", "$.question.type"]
    assert [client.get(f"/v1/{kind}").json()["items"] for kind in ("jobs", "studies")] == [[], []]


def test_limits_hold_for_all_of_a_studys_jobs_together(client_with, new_key):
    for limit, question in [
        ({"max_study_jobs": 2}, sweep()),
        ({"max_numbers": 30}, sweep("demand_scale")),
    ]:
        assert refusal(submit(client_with(**limit), question)) == (422, "limit_exceeded")
    reply = submit(client_with(max_queued_jobs=2), sweep(), headers=new_key()[1])
    assert refusal(reply) == (429, "queue_full")


def test_more_scenarios_than_a_study_has_jobs_for_are_refused_at_once(client_with):
    scenarios = {"type": "scenarios", "scenarios": [{"probability": 0.5}] * 2}
    question, base = {"type": "value_of_information"}, small_request(uncertainty=scenarios)
    assert refusal(submit(client_with(max_study_jobs=4), question, base)) == (422, "limit_exceeded")
    assert submit(client_with(max_study_jobs=5), question, base).status_code == 202


def test_stored_rows_have_the_figures_of_their_jobs(service):
    draws = {"distribution": "normal", "cv": 1}
    sizes = {"sample_size": 2, "replications": 2, "evaluation_size": 5}
    base = profit_request(uncertainty={"type": "sampled", "demand": draws, **sizes})
    url = submit(service.client, sweep("solver.variant", ["pareto"]), base).headers["Location"]
    [row] = service.ended(url)["table"]["rows"]
    result = service.client.get(f"/v1/jobs/{row['job_id']}/result").json()
    for field in ("warnings", "classes", "benders", "seconds"):
        assert row[field] == result[field]
        assert row[field]
    assert row["sampling"].items() <= result["sampling"].items()
    assert row["point"] == {"solver.variant": "pareto"}


def test_a_table_from_before_there_were_warnings_opens_and_says_if_it_misleads(client, database):
    rises = {"type": "budget", "demand": {"deviation": [[0, 5, 1]] * 3, "budget": 1}}
    draws = {"type": "sampled", "demand": {"distribution": "normal", "cv": 0.3}}
    row = {"point": {"deviation": 1.0}, "state": "succeeded", "objective": 7.0, "hubs": ["B"]}
    stored = {"columns": ["point", "objective"], "rows": [row], "hub_counts": None}
    for question, base, notices in [
        (sweep("deviation"), small_request(allocation="multiple", uncertainty=rises), 1),
        (sweep("cv"), with_capacities(small_request(uncertainty=draws), 9, 20, 9), 1),
        (sweep("cv"), small_request(uncertainty=draws), 0),
    ]:
        url = submit(client, question, base).headers["Location"]
        with database.writing() as connection:
            connection.execute(update(studies_table).values(state="succeeded", answer=stored))
        table = client.get(url).json()["table"]
        assert table["rows"][0].items() >= row.items()
        assert ["earlier version" in warning for warning in table["warnings"]] == [True] * notices
        for format in ("csv", "xlsx", "svg"):
            assert client.get(f"{url}/export?format={format}").status_code == 200


def test_repeats_of_a_submit_make_one_study(client):
    once = {"headers": {"Idempotency-Key": "1"}}
    with ThreadPoolExecutor(4) as pool:
        ids = set(pool.map(lambda _: submit(client, sweep(), **once).json()["id"], range(4)))
    assert (len(ids), len(client.get("/v1/jobs").json()["items"])) == (1, 3)
    assert refusal(submit(client, EXPLAIN, **once)) == (422, "idempotency_key_reused")


def test_a_study_goes_only_as_a_whole(client, database, monkeypatch):
    deleted, expired = (submit(client, sweep("demand_scale")).json() for _ in range(2))
    job_url = f"/v1/jobs/{deleted['table']['rows'][0]['job_id']}"
    assert refusal(client.delete(job_url)) == (409, "job_in_study")
    assert client.get("/v1/jobs?study=none").json()["items"] == []
    instances = {job["instance_id"] for job in client.get("/v1/jobs").json()["items"]}
    assert client.delete(f"/v1/studies/{deleted['id']}").status_code == 204
    canceled = client.post(f"/v1/studies/{expired['id']}/cancel").json()
    assert (
        {canceled["state"]} == {row["state"] for row in canceled["table"]["rows"]} == {"canceled"}
    )
    monkeypatch.setattr(expiry, "now", lambda: now() + timedelta(days=2))
    assert expiry.expire(database, 1) == 1
    assert client.get("/v1/jobs").json()["items"] == []
    assert {client.get(f"/v1/instances/{one}").status_code for one in instances} == {404}


def test_a_round_is_added_once_and_a_study_past_its_limit_says_so(
    client, database, settings, monkeypatch
):
    studies = [submit(client, EXPLAIN).json()["id"] for _ in range(2)]
    # As if the worker died each time between the end of a job and the next round.
    monkeypatch.setattr("worker.supervisor_pool.advance", lambda *_: [])
    supervisors = SupervisorPool(settings, database, lambda _: None)
    supervisors.work()
    supervisors.close()
    with ThreadPoolExecutor(4) as pool:
        added = pool.map(lambda _: advance(database, settings, studies[0]), range(4))
        assert sorted(map(len, added)) == [0, 0, 0, 2]
    advance(database, settings.model_copy(update={"max_study_jobs": 2}), studies[1])
    failed = client.get(f"/v1/studies/{studies[1]}").json()
    assert (failed["state"], failed["table"]["rows"][0]["objective"]) == ("failed", 43)
    assert "HUBLOC_MAX_STUDY_JOBS" in failed["error"]


def test_studies_go_on_after_all_processes_are_killed_and_a_cancel_keeps_networks(
    stack, redis_server
):
    stack.settings["lease_seconds"] = 4
    redis_server.start()
    stack.migrate()
    processes = [stack.start("worker"), stack.serve()]
    hard = submit(stack.client, sweep(values=[11, 12]), hard_request()).headers["Location"]
    small = submit(stack.client, EXPLAIN).headers["Location"]
    eventually(lambda: stack.client.get(hard).json()["table"]["rows"][0]["objective"])
    for process in processes:
        process.kill()
    stack.start("worker")
    stack.serve()
    stack.client.post(f"{hard}/cancel")
    canceled = stack.ended(hard)
    assert (canceled["state"], len(canceled["table"]["rows"][0]["hubs"])) == ("canceled", 11)
    rows = stack.ended(small)["table"]["rows"]
    assert [row["hubs"] for row in rows] == [["B"], ["A"], ["B", "C"], ["A", "B"]]
