"""Records what a release offers and stores, for the tests of this folder.

Install the release in a virtual environment of its own, and run from this checkout:

    HUBLOC_TEST_COMMAND=THAT/bin/hubloc python -m tests.promises.recording NAME

It writes tests/promises/releases/NAME. Those files are never edited or recorded again.
"""

import json
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

import redis

from tests.helpers.networks import profit_request, small_request, with_capacities
from tests.helpers.servers import HUBLOC, Deployment, Postgres, Redis, eventually, program

RELEASES = Path(__file__).with_name("releases")
QUEUE = "hubloc"

_NORMAL = {"distribution": "normal", "cv": 0.3}
_TABLE = [[0, 1, 2], [1, 0, 1], [3, 1, 0]]
_SCENARIOS = {
    "type": "scenarios",
    "scenarios": [
        {"name": "quiet", "probability": 0.25, "demand": 0.5},
        {"probability": 0.75, "demand": _TABLE, "distance": _TABLE},
    ],
}
_BUDGETS = {
    "type": "budget",
    "demand": {"deviation": _TABLE, "budget": 2},
    "distance": {"deviation": 0.5, "budget": 1},
}
_SIZES = {"sample_size": 2, "replications": 2, "evaluation_size": 4}
_TWO_HUBS = {"hubs": {"count": 2}}
_MULTIPLE = _TWO_HUBS | {"allocation": "multiple"}
_SOLVED = {
    "single": small_request(**_TWO_HUBS),
    "throughput": with_capacities(small_request(**_MULTIPLE, capacity="throughput"), 9, 9, 12),
    "profit": profit_request(),
    "infeasible": with_capacities(small_request(), 1, 1, 1),
    "benders": small_request() | {"solver": {"method": "benders"}},
    "hose": small_request(
        **_MULTIPLE, uncertainty={"type": "hose", "bounds": {"A": 9, "B": 8, "C": 7}}
    ),
    "budget": small_request(**_MULTIPLE, uncertainty=_BUDGETS),
    "scenarios": small_request(**_TWO_HUBS, uncertainty=_SCENARIOS),
    "scenarios, multiple": small_request(**_MULTIPLE, uncertainty=_SCENARIOS),
    "generated": small_request(
        uncertainty={
            "type": "scenarios",
            "allocation": "fixed",
            "generate": {"count": 2, "demand": _NORMAL},
        }
    ),
    "sampled": small_request(uncertainty={"type": "sampled", "demand": _NORMAL} | _SIZES),
}
_TODAY = {"name": "today", "hubs": ["A"]}
_SWEEP = {"type": "sweep", "vary": [{"setting": "hub_count", "values": [1, 2]}]}
_QUESTIONS = [
    _SWEEP,
    {"type": "compare", "models": [{"name": "plain"}], "designs": [_TODAY]},
    {"type": "simulate", "demand": _NORMAL, "draws": 4, "designs": [_TODAY]},
    {"type": "explain", "next_best": 1},
]
_INSTANCE = {
    "name": "Drei Städte",
    "nodes": [
        {"id": "K", "name": "Köln", "lat": 50.9, "lon": 7, "fixed_cost": 900, "capacity": 40},
        {"id": "M", "name": "München", "lat": 48.1, "lon": 11.6, "fixed_cost": 700},
        {"id": "H", "name": "Hamburg; 'Hafen'", "lat": 53.6, "lon": 10, "candidate": False},
    ],
    "demand": _TABLE,
    "distance": [[0, 570, 430], [575, 0, 790], [425, 780, 0]],
    "distance_scale": 1.1,
    "cost_factors": {"transfer": 0.5},
}
_PARTS = {
    "jobs": ["", "/request", "/result", "/routes", "/events", "/scenarios/2"],
    "studies": [""],
    "instances": ["", "/layout"],
}


def served_interface(client):
    """The arguments of `interface`."""
    return {
        "openapi": client.get("/openapi.json").json(),
        "example_names": [one["name"] for one in client.get("/v1/examples").json()["items"]],
        "metrics": client.get("/metrics").text,
    }


def body_of(reply):
    return reply.json() if "json" in reply.headers["Content-Type"] else reply.text


def _post(client, kind, document, **headers):
    return client.post(f"/v1/{kind}", json=document, headers=headers).raise_for_status().json()


def _finish_work(deployment):
    client = deployment.client
    stored = _post(client, "instances", _INSTANCE)["id"]
    for name, request in (_SOLVED | {"stored instance": {"instance": stored}}).items():
        assert deployment.ended(deployment.submit(request | {"name": name}))["state"] == "succeeded"
    for question in _QUESTIONS:
        study = _post(client, "studies", {"base": small_request(), "question": question})
        assert deployment.ended(f"/v1/studies/{study['id']}")["state"] == "succeeded"


def _leave_work_waiting(client):
    client.post(f"/v1/jobs/{_post(client, 'jobs', small_request())['id']}/cancel")
    request = small_request(uncertainty=_SCENARIOS)
    job = _post(client, "jobs", request, **{"Idempotency-Key": "once"})
    study = _post(client, "studies", {"base": small_request(), "question": {"type": "explain"}})
    return {"request": request, "job": job["id"], "study": study["id"]}


def _replies(client):
    replies = {}
    for kind, parts in _PARTS.items():
        listed = replies[f"/v1/{kind}"] = client.get(f"/v1/{kind}").json()
        for item in listed["items"]:
            for part in parts:
                # The events of a waiting job never end. A study's jobs are like the others.
                is_endless = part == "/events" and item["state"] == "queued"
                if is_endless or (part and item.get("study_id")):
                    continue
                if (reply := client.get(url := f"/v1/{kind}/{item['id']}{part}")).is_success:
                    replies[url] = body_of(reply)
    return replies


def _record(deployment, broker):
    """Fills the database, and returns what a test needs to know of it."""
    client = deployment.client
    deployment.run("migrate")
    _, revoked, said = deployment.run("keys", "create", "revoked")
    deployment.run("keys", "revoke", said.split()[3].rstrip("."))
    key = deployment.run("keys", "create", "planning")[1].strip()
    client.headers["Authorization"] = f"Bearer {key}"
    server = deployment.serve()
    _finish_work(deployment)
    server.terminate()
    server.wait()
    deployment.settings["broker_url"] = broker.url
    deployment.serve()
    waiting = _leave_work_waiting(client)
    with redis.Redis.from_url(broker.url) as queue:
        # For the canceled job, the waiting one and the study's first.
        messages = [json.loads(eventually(lambda: queue.lpop(QUEUE))) for _ in range(3)]
    for message in messages:
        message["headers"]["origin"] = "api"
    known = {"key": key, "revoked_key": revoked.strip(), "waiting": waiting, "messages": messages}
    return known | {"replies": _replies(client)}


def _dump(url):
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
            return "\n".join(connection.iterdump()) + "\n"
    command = [program("pg_dump"), "--inserts", "--no-owner", "--no-privileges", url]
    lines = subprocess.check_output(command, text=True).splitlines(keepends=True)
    # Without comments, and without the commands that only psql knows.
    return "".join(line for line in lines if not line.startswith(("--", "\\", "\n")))


def _line_for_each(entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def main(release):
    release.mkdir(parents=True)
    with ExitStack() as stack:
        scratch = stack.enter_context(tempfile.TemporaryDirectory())
        postgres, broker = stack.enter_context(closing(Postgres())), Redis(scratch)
        stack.callback(broker.stop)
        broker.start()
        urls = {"sqlite": f"sqlite:///{scratch}/hubloc.db", "postgresql": postgres.new_database()}
        for dialect, url in urls.items():
            with closing(Deployment(scratch, database_url=url)) as deployment:
                known = _record(deployment, broker)
                served = json.dumps(served_interface(deployment.client))
            (release / f"{dialect}.sql").write_text(_dump(url), "utf-8")
            (release / f"{dialect}-replies.json").write_text(_line_for_each(known.pop("replies")))
            (release / f"{dialect}.json").write_text(_line_for_each(known))
    command = [Path(HUBLOC).with_name("python"), Path(__file__).with_name("interface.py")]
    (release / "interface.txt").write_bytes(subprocess.check_output(command, input=served.encode()))


if __name__ == "__main__":
    main(RELEASES / sys.argv[1])
