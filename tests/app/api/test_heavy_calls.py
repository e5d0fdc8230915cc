"""Requests that are small to send and large to answer cost the API process next to nothing."""

import errno
import gzip
import json
import socket
import tempfile
from contextlib import ExitStack, closing

import anyio
import psycopg
import pytest

from app.api.http import runner
from app.api.http.spool import Spool
from app.planning.studies import step_requests
from app.service import costs
from app.service.access.caller import KEYLESS, Caller
from app.service.instances import store as instance_store
from app.service.jobs import store as job_store
from app.service.studies import store as study_store
from app.service.upload import Upload
from tests.helpers.attempts import solved_here
from tests.helpers.networks import line_of_nodes, small_request
from tests.helpers.replies import refusal
from tests.helpers.servers import eventually, has_ended
from tests.helpers.studies import NORMAL, sweep_study
from tests.helpers.uncertain_requests import LISTED, uncertain

on_sqlite = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
PADDING = " " * 2**21


def with_scenarios(instance, count, **scenario):
    listed = [{"probability": 1 / count, **scenario}] * count
    uncertainty = {"type": "scenarios", "scenarios": listed}
    return {"instance": instance, "model": {"uncertainty": uncertainty}}


def stored(client, size):
    return client.post("/v1/instances", json=line_of_nodes(size)).json()["id"]


@on_sqlite
def test_a_body_is_judged_by_its_work_and_not_by_its_size(client, database, settings):
    def is_quick(document, padding=b""):
        body = Upload(gzip.compress(json.dumps(document).encode()) + padding, True, 128)
        return (
            costs.of_body(Caller(KEYLESS, False, database, settings), body) <= costs.QUICK_SECONDS
        )

    medium, small = stored(client, 150), small_request()
    generate = {"type": "scenarios", "generate": {"count": 2, "demand": NORMAL}}
    many = generate | {"generate": {"count": 10_000, "demand": NORMAL}}
    classes = [{"name": str(k), "demand": [], "revenue": {}} for k in range(50)]
    light = [
        small,
        small["instance"],
        {"instance": medium},
        sweep_study(small, "hub_count", [1, 2]),
    ]
    heavy = [
        line_of_nodes(1000),
        with_scenarios(medium, 50, demand=[]),
        with_scenarios(medium, 50, demand=[]) | {"base": small},
        {"instance": medium, "model": {"demand_classes": classes}},
        small_request(uncertainty=many),
        small_request(hubs={"open": [0] * 10_000}),
        line_of_nodes(1) | {"demand": [[0]] * 10_000},
        line_of_nodes(2) | {"demand": [{}] * 300_000},
        sweep_study(small, "solver.seed", range(1000)),
        sweep_study({"instance": medium}, "demand_scale", range(30)),
        sweep_study(small_request(uncertainty=generate), "scenario_count", [10_000]),
    ]
    assert list(map(is_quick, light + heavy)) == [True] * len(light) + [False] * len(heavy)
    assert not is_quick(small, padding=bytes(2**17))


@pytest.mark.slow
def test_a_model_of_many_listed_scenarios_is_never_loaded_by_the_api(client, monkeypatch):
    request = with_scenarios(small_request()["instance"], 5000)
    monkeypatch.delattr(job_store, "Job")
    monkeypatch.delattr(study_store, "get")
    job = client.post("/v1/jobs", json=request)
    url = job.headers["Location"]
    assert (job.status_code, job.json()) == (202, client.get(url).json())
    assert client.patch(url, json={"name": "new"}).json()["name"] == "new"
    assert client.post(f"{url}/cancel").json()["state"] == "canceled"
    assert len(client.get(f"{url}/request").json()["model"]["uncertainty"]["scenarios"]) == 5000
    for part in ("result", "routes", "scenarios/1", "export?format=csv"):
        assert refusal(client.get(f"{url}/{part}")) == (409, "no_result")
    study = client.post("/v1/studies", json=sweep_study(request, "hub_count", [1]))
    assert client.get(study.headers["Location"]).json()["job_count"] == 1


@pytest.mark.slow
def test_empty_scenarios_on_a_large_network_come_back_as_short_as_they_came(
    client_with, monkeypatch
):
    client = client_with(max_body_mb=1)
    request = with_scenarios(stored(client, 500), 50, demand=[])
    pair = {"origin": "7", "destination": "3", "amount": 2.5}
    request["model"]["uncertainty"]["scenarios"][0] = {"probability": 0.02, "demand": [pair]}
    # The helper has its own.
    monkeypatch.delattr(instance_store, "load")
    job_url = client.post("/v1/jobs", json=request).headers["Location"]
    filled = client.post("/v1/validate", json=request).json()
    tables = [one["demand"] for one in filled["model"]["uncertainty"]["scenarios"]]
    assert tables == [[pair]] + [[]] * 49
    assert client.get(f"{job_url}/request").json() == filled
    assert client.post("/v1/validate", json=filled).json() == filled


@on_sqlite
def test_tables_that_fit_into_a_body_stay_matrices(client):
    filled = client.post("/v1/validate", json=with_scenarios(line_of_nodes(9), 1, demand=[])).json()
    assert filled["model"]["uncertainty"]["scenarios"][0]["demand"] == [[0] * 9] * 9


@pytest.mark.parametrize(
    ("study", "most_numbers"),
    [
        (sweep_study({"instance": line_of_nodes(20)}, "demand_scale", range(2, 8)), 6 * 2 * 400),
        (sweep_study(with_scenarios(line_of_nodes(2), 4), "solver.seed", range(3)), 3 * 4 * 250),
        (
            sweep_study(with_scenarios(line_of_nodes(20), 2, demand=[]), "solver.seed", range(3)),
            3 * 2 * (250 + 400),
        ),
    ],
)
@on_sqlite
def test_a_study_past_its_limit_is_refused_before_any_job_is_made(
    client_with, monkeypatch, study, most_numbers
):
    monkeypatch.setattr(runner, "QUICK_SECONDS", 1000)
    assert client_with(max_numbers=most_numbers).post("/v1/studies", json=study).is_success
    monkeypatch.delattr(step_requests.StepRequests, "request")
    reply = client_with(max_numbers=most_numbers - 1).post("/v1/studies", json=study)
    assert refusal(reply) == (422, "limit_exceeded")


@pytest.mark.slow
def test_a_helper_gives_the_answers_of_a_thread(client, database, monkeypatch):
    job = solved_here(client, database, uncertain(LISTED))
    instance = f"/v1/instances/{client.get(job).json()['instance_id']}"
    study = client.post("/v1/studies", json=sweep_study(small_request(), "hub_count", [1]))
    urls = [instance, f"{instance}/layout", study.headers["Location"]]
    urls += [f"{job}/{part}" for part in ("request", "result", "routes?limit=3", "routes?hub=Z")]
    urls += [f"{job}/scenarios/{number}" for number in (1, 9)]

    def answers():
        replies = [*map(client.get, urls), client.head(urls[0])]
        return [(one.status_code, one.headers["Content-Type"], one.content) for one in replies]

    in_a_thread = answers()
    monkeypatch.setattr(runner, "QUICK_SECONDS", -1)
    monkeypatch.delattr(instance_store, "load")
    assert answers() == in_a_thread
    assert {status for status, _, _ in in_a_thread} == {200, 404, 422}
    again = client.post("/v1/studies", json=sweep_study(small_request(), "hub_count", [1, 2]))
    assert (again.status_code, again.json()["job_count"]) == (202, 2)
    assert len(client.app.state.parts.queue.published) == 4


@pytest.mark.slow
@on_sqlite
def test_a_call_past_a_cap_is_refused_and_stores_nothing(client_with):
    client = client_with(helper_memory_mb=1)
    reply = client.post("/v1/instances", json=line_of_nodes(2000))
    assert refusal(reply) == (422, "limit_exceeded")
    assert client.get("/v1/instances").json()["items"] == []


@pytest.mark.slow
@on_sqlite
@pytest.mark.parametrize("folder", ["", "missing"])
def test_a_large_body_leaves_no_file_and_needs_no_folder(client, monkeypatch, tmp_path, folder):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch / folder))
    for text, status in [(json.dumps(small_request()), 200), ("{", 422)]:
        assert client.post("/v1/validate", content=text + PADDING).status_code == status
    assert len(client.get(f"/v1/instances/{stored(client, 700)}").json()["demand"]) == 700
    assert list(scratch.iterdir()) == []


@pytest.mark.slow
@on_sqlite
def test_a_reply_too_large_to_spool_is_passed_on_whole(client, client_with):
    url = f"/v1/instances/{stored(client, 1000)}"
    spooled, passed_on = client.get(url), client_with(max_body_mb=2).get(url)
    assert passed_on.content == spooled.content
    assert ["Content-Length" in one.headers for one in (spooled, passed_on)] == [True, False]


def test_a_disk_that_fills_up_loses_no_byte():
    def write(data):
        if room:
            return usual(data[: room.pop()])
        raise OSError(errno.ENOSPC, "No space left on device")

    with closing(Spool()) as spool:
        spool.add(b"on ")
        spool.spill()
        usual, room, spool._file.write = spool._file.write, [2], write
        spool.add(b"the disk")
        assert spool.content() == b"on the disk"


def test_no_owner_holds_all_helpers_and_work_stops_when_its_caller_has_gone(stack):
    stack.migrate()
    heavy, other = (stack.run("keys", "create", name)[1].strip() for name in ("heavy", "other"))
    server, address = stack.serve(), ("127.0.0.1", stack.client.base_url.port)
    body = gzip.compress((json.dumps(small_request()["instance"]) + PADDING).encode())
    head = f"POST /v1/instances HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {heavy}\r\n"
    head += f"Content-Encoding: gzip\r\nContent-Length: {len(body)}\r\n\r\n"
    with psycopg.connect(stack.settings["database_url"]) as blocker, ExitStack() as calls:

        def blocked():
            return blocker.execute("SELECT count(*) FROM pg_locks WHERE NOT granted").fetchone()[0]

        blocker.execute("LOCK TABLE nodes")
        for _ in range(6):
            calls.enter_context(socket.create_connection(address)).sendall(head.encode() + body)
        eventually(lambda: blocked() >= 2)
        stack.client.headers["Authorization"] = f"Bearer {other}"
        reply = stack.client.post("/v1/validate", content=json.dumps(small_request()) + PADDING)
        assert (reply.status_code, blocked()) == (200, 2)
        helpers = server.children()
        calls.close()
        eventually(lambda: sum(map(has_ended, helpers)) >= 2)
    stack.client.headers["Authorization"] = f"Bearer {heavy}"
    reply = stack.client.post("/v1/instances", content=body, headers={"Content-Encoding": "gzip"})
    assert stack.client.get("/v1/instances").json()["items"] == [reply.json()]


@pytest.mark.slow
@on_sqlite
@pytest.mark.parametrize("stalls_at", ["receive", 0, 1, 2])
def test_a_caller_who_stalls_gives_their_share_back(client, monkeypatch, stalls_at):
    """A reply of one part takes three messages."""

    async def receive():
        if not bodies:
            await anyio.sleep_forever()
        return bodies.pop()

    async def send(message):
        if len(sent) == stalls_at:
            await anyio.sleep_forever()
        sent.append(message)

    monkeypatch.setattr(runner, "_READING_SECONDS", 0.05)
    monkeypatch.setattr("app.api.http.body._SILENT_SECONDS", 0.05)
    text = (json.dumps(small_request()) + PADDING).encode()
    bodies = [{"type": "http.request", "body": text, "more_body": stalls_at == "receive"}]
    scope = {"type": "http", "method": "POST", "path": "/v1/validate", "query_string": b""}
    sent, scope["headers"] = [], [(b"host", b"localhost")]
    client.portal.call(client.app, scope, receive, send)
    assert sent[0]["status"] == 400 if stalls_at == "receive" else len(sent) == stalls_at
    share = client.app.state.parts.shares.of[KEYLESS]
    assert (share.large_bodies.value, share.large_replies.value) == (8, 8)


def test_readers_who_pause_or_leave_hold_no_helper(alone):
    alone.settings |= {"helpers": 2}
    server = alone.serve()
    url = f"/v1/instances/{stored(alone.client, 2000)}"
    processes = set(server.children())
    with alone.client.stream("GET", url) as paused:
        assert len(alone.client.get(f"{url}/layout").json()["points"]) == 2000
    assert alone.client.head(url).headers["Content-Length"] == paused.headers["Content-Length"]
    assert alone.client.get(f"{url}/layout").is_success
    assert not any(map(has_ended, processes))


@pytest.mark.slow
def test_a_large_study_is_canceled_and_deleted_in_a_few_statements(client, statements, monkeypatch):
    study = sweep_study(small_request(), "solver.seed", range(1000))
    url = client.post("/v1/studies", json=study).headers["Location"]
    assert len(client.app.state.parts.queue.published) < 100
    statements.clear()
    monkeypatch.delattr(runner.Runner, "helper")
    canceled = client.post(f"{url}/cancel").json()
    assert len(statements) < 50
    assert (canceled["state"], canceled["jobs_ended"]) == ("canceled", 1000)
    events = client.get(f"/v1/jobs/{canceled['table']['rows'][-1]['job_id']}/events")
    assert 'id: 2\nevent: state\ndata: {"state": "canceled"}' in events.text
    assert 'hubloc_jobs_ended_total{outcome="canceled"} 1000.0' in client.get("/metrics").text
    statements.clear()
    assert client.delete(url).status_code == 204
    assert len(statements) < 50
    assert client.get("/v1/jobs").json()["items"] == []
