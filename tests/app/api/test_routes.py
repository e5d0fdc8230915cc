"""The HTTP routes on both databases, with no worker running."""

import gzip
import json
import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select, text

from app.service.database.tables import metadata
from tests.helpers.networks import small_request
from tests.helpers.replies import refusal


def row_count(database):
    with database.reading() as connection:
        return sum(
            connection.scalar(select(func.count()).select_from(t)) for t in metadata.sorted_tables
        )


def test_an_instance_comes_back_exactly(client):
    instance = small_request()["instance"] | {
        "name": "'); DROP TABLE nodes; -- Łódź",
        "distance": [[0, 0.1, 1 / 3], [1e-9, 0, 2], [3, 1e40, 0]],
    }
    reply = client.post("/v1/instances", json=instance)
    assert (reply.status_code, reply.json()["node_count"], reply.json()["total_demand"]) == (
        201,
        3,
        16,
    )
    stored = client.get(reply.headers["Location"]).json()
    assert stored.items() >= reply.json().items()
    assert all(stored[field] == instance[field] for field in ("name", "demand", "distance"))
    assert stored["nodes"][2].items() >= instance["nodes"][2].items()


def test_an_instance_is_deleted_only_after_its_jobs(client, database):
    instance_url = client.post("/v1/instances", json=small_request()["instance"]).headers[
        "Location"
    ]
    instance_id = instance_url.rpartition("/")[2]
    job_url = client.post("/v1/jobs", json={"instance": instance_id}).headers["Location"]
    assert refusal(client.delete(instance_url)) == (409, "instance_in_use")
    assert [client.delete(url).status_code for url in (job_url, instance_url)] == [204, 204]
    assert row_count(database) == 0
    assert refusal(client.post("/v1/jobs", json={"instance": instance_id})) == (
        422,
        "unknown_instance",
    )


def test_an_inline_instance_is_not_listed_and_goes_with_its_last_job(client, database):
    first = client.post("/v1/jobs", json=small_request()).json()
    second = client.post("/v1/jobs", json={"instance": first["instance_id"]}).json()
    assert client.get("/v1/instances").json() == {"items": [], "next_cursor": None}
    client.delete(f"/v1/jobs/{first['id']}")
    assert client.get(f"/v1/instances/{first['instance_id']}").status_code == 200
    client.delete(f"/v1/jobs/{second['id']}")
    assert row_count(database) == 0


def test_refusals_and_validation_store_nothing(client, database):
    bad = small_request(hubs={"count": 9})
    bad["instance"]["demand"][0][0] = float("nan")
    for path, body in [("jobs", bad), ("validate", bad), ("instances", bad["instance"])]:
        assert refusal(client.post(f"/v1/{path}", content=json.dumps(body))) == (422, "not_finite")
    assert client.post("/v1/validate", json=small_request()).status_code == 200
    assert row_count(database) == 0


def test_validation_fills_in_defaults_and_accepts_its_own_reply(client):
    filled = client.post("/v1/validate", json=small_request()).json()
    assert (filled["model"]["allocation"], filled["model"]["capacity"]) == ("single", "none")
    assert filled["model"]["cost_factors"] == {"collection": 1, "transfer": 0.75, "distribution": 1}
    assert (filled["solver"]["time_limit"], filled["solver"]["gap"]) == (300, 1e-6)
    assert client.post("/v1/validate", json=filled).json() == filled


def test_a_queued_job_is_published_has_no_result_and_can_be_canceled(client):
    reply = client.post("/v1/jobs", json=small_request())
    job_url = reply.headers["Location"]
    assert client.app.state.parts.queue.published == [reply.json()["id"]]
    assert client.get(f"{job_url}?wait=0.05").json()["state"] == "queued"
    assert refusal(client.get(f"{job_url}/result")) == (409, "no_result")
    assert [client.post(f"{job_url}/cancel").json()["state"] for _ in range(2)] == ["canceled"] * 2
    assert refusal(client.get(f"{job_url}/routes")) == (409, "no_result")


def test_jobs_are_listed_newest_first_in_pages(client):
    ids = [client.post("/v1/jobs", json=small_request()).json()["id"] for _ in range(4)]
    client.post(f"/v1/jobs/{ids[1]}/cancel")
    first = client.get("/v1/jobs?limit=2").json()
    last = client.get(f"/v1/jobs?limit=2&cursor={first['next_cursor']}").json()
    assert [job["id"] for job in first["items"] + last["items"]] == ids[::-1]
    assert last["next_cursor"] is None
    assert [job["id"] for job in client.get("/v1/jobs?state=canceled").json()["items"]] == [ids[1]]


def test_one_idempotency_key_makes_one_job(client):
    def submit(request):
        return client.post("/v1/jobs", json=request, headers={"Idempotency-Key": "order 17"})

    with ThreadPoolExecutor(6) as pool:
        assert len({reply.json()["id"] for reply in pool.map(submit, [small_request()] * 6)}) == 1
    assert refusal(submit(small_request(hubs={"count": 2}))) == (422, "idempotency_key_reused")
    assert len(client.get("/v1/jobs").json()["items"]) == 1


def test_every_error_is_a_problem_document(client):
    for path in [
        "jobs/abc",
        "jobs/%00/result",
        "jobs/abc/events",
        "instances/%00",
        "examples/x",
        "x",
    ]:
        assert refusal(client.get(f"/v1/{path}")) == (404, "not_found")
    for query in [
        "jobs?limit=0",
        "jobs?cursor=%00",
        "jobs/abc?wait=nan",
        "jobs/abc/routes?cursor=-1",
    ]:
        assert refusal(client.get(f"/v1/{query}")) == (422, "invalid_parameter")
    assert refusal(client.put("/v1/jobs")) == (405, "method_not_allowed")
    assert refusal(client.post("/v1/jobs", content="{")) == (422, "invalid_json")


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_the_size_limit_holds_for_streamed_and_packed_bodies(client_with):
    client = client_with(max_body_mb=0.01)
    body = json.dumps(small_request()).encode()
    padded = body + b" " * 20_000

    def post(content, **headers):
        return client.post("/v1/validate", content=content, headers=headers)

    packed = {"Content-Encoding": "gzip"}
    assert post(gzip.compress(body), **packed).status_code == 200
    assert refusal(post(gzip.compress(body)[:-9], **packed)) == (422, "invalid_encoding")
    for reply in [post(padded), post(iter([padded])), post(gzip.compress(padded), **packed)]:
        assert refusal(reply) == (413, "limit_exceeded")


@pytest.mark.slow
def test_a_large_body_is_read_in_a_helper_process_with_the_same_answers(client):
    def post(path, document):
        return client.post(f"/v1/{path}", content=json.dumps(document) + " " * 10**6)

    assert post("instances", small_request()["instance"]).json()["total_demand"] == 16
    assert client.get(post("jobs", small_request()).headers["Location"]).json()["state"] == "queued"
    bad = small_request(hubs={"count": 9, "open": ["Z"]})
    assert post("validate", bad).json() == client.post("/v1/validate", json=bad).json()


def test_readiness_notices_another_schema(client, database):
    assert client.get("/readyz").status_code == 200
    with database.writing() as connection:
        connection.execute(text("DELETE FROM alembic_version"))
    assert refusal(client.get("/readyz")) == (503, "schema_mismatch")
    assert client.get("/healthz").status_code == 200


def test_a_jobs_request_can_be_sent_again(client):
    first = client.post("/v1/jobs", json=small_request(hubs={"count": 2})).json()
    request = client.get(f"/v1/jobs/{first['id']}/request").json()
    second = client.post("/v1/jobs", json=request).json()
    assert (second["instance_id"], second["model"]) == (first["instance_id"], first["model"])


def test_a_layout_without_positions_keeps_the_distances_in_proportion(client):
    distance = [[0, 3, 4], [3, 0, 5], [4, 5, 0]]
    instance = {"nodes": [{"id": id} for id in "ABC"], "demand": distance, "distance": distance}
    url = client.post("/v1/instances", json=instance).headers["Location"]
    layout = client.get(f"{url}/layout").json()
    a, b, c = layout["points"]
    assert layout["basis"] == "distances"
    assert math.dist(a, b) / 3 == pytest.approx(math.dist(a, c) / 4)
    assert math.dist(a, b) / 3 == pytest.approx(math.dist(b, c) / 5)
