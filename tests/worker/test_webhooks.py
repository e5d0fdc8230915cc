"""The end of a job or a study is posted, signed, and only where the operator allows."""

import base64
import json
import socket
import threading
from contextlib import ExitStack, closing
from datetime import timedelta

import pytest
from sqlalchemy import select, update
from standardwebhooks import Webhook

from app.service import expiry
from app.service.database.records import now
from app.service.database.tables import jobs, webhooks
from app.service.webhooks import store
from tests.helpers.networks import small_request
from tests.helpers.receivers import HANG, Receiver
from tests.helpers.replies import refusal
from tests.helpers.servers import eventually
from tests.helpers.studies import sweep_study
from worker import webhook_sender
from worker.webhook_sender import WebhookSender

on_sqlite = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
KEY = base64.b64encode(bytes(range(100, 132))).decode()
SECRET = f"whsec_{KEY}"


@pytest.fixture
def receiver():
    with closing(Receiver()) as receiver:
        yield receiver


@pytest.fixture
def notify(receiver):
    return {"notify": {"url": f"http://{receiver.address}/hook?token=private", "secret": SECRET}}


@pytest.fixture
def client(client_with, receiver):
    return client_with(webhook_hosts=(receiver.address,))


@pytest.fixture
def start_sender(settings, database, receiver, monkeypatch):
    monkeypatch.setattr(webhook_sender, "_LOOK_SECONDS", 0.02)
    monkeypatch.setattr(store, "RETRY_SECONDS", (0, 0))
    with ExitStack() as stack:

        def start(hosts=(receiver.address,)):
            own = settings.model_copy(update={"webhook_hosts": hosts})
            stack.enter_context(closing(WebhookSender(own, database)))

        yield start


def canceled_job(client, notify):
    url = client.post("/v1/jobs", json=small_request() | notify).headers["Location"]
    client.post(f"{url}/cancel")
    return url


def settled(client, url):
    eventually(lambda: client.get(url).json()["notify"]["state"] != "pending")
    return client.get(url).json()["notify"]


def verified(post):
    _, headers, body = post
    return Webhook(SECRET).verify(body, headers)


def test_each_end_is_posted_once_however_many_send(
    client, database, receiver, notify, start_sender
):
    study = sweep_study(small_request(), "hub_count", [1, 2], **notify)
    waiting = client.post("/v1/jobs", json=small_request() | notify).json()
    study_url = client.post("/v1/studies", json=study).headers["Location"]
    client.post(f"{study_url}/cancel")
    urls = [study_url, *(canceled_job(client, notify) for _ in range(5))]
    for _ in range(3):
        start_sender()
    for url in urls:
        delivery = settled(client, url)
        assert (delivery["state"], delivery["attempts"], delivery["error"]) == (
            "delivered",
            1,
            None,
        )
    notices = sorted(map(verified, receiver.posts), key=lambda notice: notice["data"]["id"])
    assert [notice["type"] for notice in notices] == ["study.canceled"] + ["job.canceled"] * 5
    for url, notice in zip(urls, notices, strict=True):
        assert notice["data"].items() <= client.get(url).json().items()
        assert notice["timestamp"] == notice["data"]["finished_at"]
    assert client.get(f"/v1/jobs/{waiting['id']}").json()["notify"]["attempts"] == 0
    with database.reading() as connection:
        assert connection.scalars(select(webhooks.c.secret)).all().count(SECRET) == 1


@pytest.mark.parametrize(
    ("statuses", "state", "attempts", "error"),
    [
        ([500, 404], "delivered", 3, None),
        ([307, 302, 308], "failed", 3, "The receiver answered 308. Redirects are not followed."),
        ([410], "failed", 1, "The receiver answered 410."),
    ],
)
def test_a_failed_post_is_tried_again_under_the_same_id(
    client, receiver, notify, start_sender, statuses, state, attempts, error
):
    receiver.statuses = list(statuses)
    start_sender()
    delivery = settled(client, canceled_job(client, notify))
    assert (delivery["state"], delivery["attempts"], delivery["error"]) == (state, attempts, error)
    assert [path for path, _, _ in receiver.posts] == ["/hook?token=private"] * attempts
    assert (
        len({(post[1]["webhook-id"], json.dumps(verified(post))) for post in receiver.posts}) == 1
    )


def test_the_pauses_grow_from_a_short_one():
    assert store.RETRY_SECONDS[0] < 10
    assert list(store.RETRY_SECONDS) == sorted(set(store.RETRY_SECONDS))


@on_sqlite
def test_a_receiver_that_hangs_holds_up_no_other_owner(
    client, receiver, notify, start_sender, new_key, monkeypatch
):
    monkeypatch.setattr(store, "reply_seconds", lambda _: 3600)
    monkeypatch.setattr(webhook_sender, "_POSTS_OF_AN_OWNER_AT_ONCE", 1)
    receiver.statuses = [HANG]
    client.headers.update(new_key()[1])
    for _ in range(2):
        canceled_job(client, notify)
    start_sender()
    eventually(lambda: receiver.posts)
    client.headers.update(new_key()[1])
    assert settled(client, canceled_job(client, notify))["state"] == "delivered"
    assert len(receiver.posts) == 2


@on_sqlite
def test_a_receiver_that_never_answers_is_given_up(
    client, receiver, notify, start_sender, monkeypatch
):
    monkeypatch.setattr(store, "reply_seconds", lambda _: 0.05)
    receiver.statuses = [HANG] * 3
    start_sender()
    assert "did not answer" in settled(client, canceled_job(client, notify))["error"]


@on_sqlite
def test_a_name_lookup_that_never_ends_is_given_up(client_with, start_sender, monkeypatch):
    def hanging(*_, **__):
        released.wait()
        raise socket.gaierror

    released, client = threading.Event(), client_with(webhook_hosts=("localhost",))
    monkeypatch.setattr(socket, "getaddrinfo", hanging)
    monkeypatch.setattr(store, "reply_seconds", lambda _: 0.05)
    start_sender(hosts=("localhost",))
    try:
        url = canceled_job(client, {"notify": {"url": "http://localhost/", "secret": SECRET}})
        assert "did not answer" in settled(client, url)["error"]
    finally:
        released.set()


def test_attempts_that_break_off_are_counted_and_a_late_success_holds(
    client, database, notify, monkeypatch
):
    monkeypatch.setattr(store, "RETRY_SECONDS", (0,))
    monkeypatch.setattr(store, "reply_seconds", lambda _: -60)
    url = canceled_job(client, notify)
    with database.writing() as connection:
        [(_, webhook_id)] = store.due(connection)
        first, second, third = (store.claim(connection, webhook_id) for _ in range(3))
    assert (third, settled(client, url)["state"]) == (None, "failed")
    with database.writing() as connection:
        store.settle(connection, first, None, is_final=True)
        store.settle(connection, second, "Too late.", is_final=False)
    delivery = settled(client, url)
    assert (delivery["state"], delivery["attempts"], delivery["error"]) == ("delivered", 2, None)


def test_old_work_is_kept_while_its_end_may_still_be_posted(client, database, notify, monkeypatch):
    monkeypatch.setattr(expiry, "first_id_at", lambda _: "g")
    url = canceled_job(client, notify)
    for days, status in [(1, 200), (9, 404)]:
        with database.writing() as connection:
            connection.execute(update(jobs).values(finished_at=now() - timedelta(days=days)))
        expiry.expire(database, 0.5)
        assert client.get(url).status_code == status


@on_sqlite
def test_a_host_that_left_the_list_gets_nothing(client, receiver, notify, start_sender):
    start_sender(hosts=("localhost",))
    assert "HUBLOC_WEBHOOK_HOSTS" in settled(client, canceled_job(client, notify))["error"]
    assert receiver.posts == []


@on_sqlite
def test_only_listed_hosts_are_taken(client_with):
    """Nothing is posted here: /v1/validate stores nothing."""

    def status_of(url, *hosts):
        request = small_request() | {"notify": {"url": url, "secret": SECRET}}
        reply = clients[hosts].post("/v1/validate", json=request)
        return "taken" if reply.is_success else refusal(reply)[1]

    listed = ("a.example", "b.example:443", "[::1]:81")
    clients = {hosts: client_with(webhook_hosts=hosts) for hosts in [(), listed]}
    assert status_of("https://a.example/") == "host_not_allowed"
    for outcome, urls in {
        "taken": ["http://a.example:8080/x?y", "HTTPS://B.example", "http://[::1]:81/@c.example"],
        "host_not_allowed": [
            *("http://b.example/", "https://x.a.example/", "https://a.example.c.example/"),
            *("https://c.example/a.example", "http://[::1]/"),
        ],
        "invalid_value": [
            *("https://a.example@c.example/", "https://c.example\\@a.example/", "a.example"),
            *("https://u:p@a.example/", "ftp://a.example/", "https://a.example:99999/"),
            *("https://a.example/a b", "https://a.example/\n", "https://a.example#@c.example"),
        ],
    }.items():
        assert {url: status_of(url, *listed) for url in urls} == dict.fromkeys(urls, outcome)


@on_sqlite
def test_no_refusal_quotes_the_secret(client, notify):
    url = notify["notify"]["url"]
    for sent in [
        SECRET,
        [SECRET],
        {"url": SECRET, "secret": url},
        {"url": url, "secert": SECRET},
        {"url": url, SECRET: 1},
        {"url": url, "secret": KEY},
        {"url": url, "secret": [SECRET]},
        {"url": url, "secret": f"{SECRET}!"},
        {"url": url, "secret": SECRET * 9},
        {"url": url, "secret": "whsec_"},
    ]:
        job = small_request() | {"notify": sent}
        study = sweep_study(small_request(), "hub_count", [1], notify=sent)
        for reply in (client.post("/v1/jobs", json=job), client.post("/v1/studies", json=study)):
            assert reply.json()["errors"][0]["path"].startswith("$.notify")
            assert KEY[:10] not in reply.text
    misplaced = client.post(
        "/v1/studies", json=sweep_study(small_request() | notify, "transfer", [1])
    )
    assert [fault["path"] for fault in misplaced.json()["errors"]] == ["$.base.notify"]


def test_delivery_survives_a_crash_and_the_secret_stays_unseen(
    stack, redis_server, receiver, notify
):
    stack.settings["webhook_hosts"] = receiver.address
    receiver.statuses = [503]
    redis_server.start()
    stack.migrate()
    logs = [stack.folder / f"{name}.log" for name in ("worker", "api", "restarted")]
    processes = [stack.start("worker", errors=logs[0]), stack.serve(errors=logs[1])]
    job_url = stack.submit(small_request() | notify)
    eventually(lambda: stack.client.get(job_url).json()["notify"]["error"])
    for process in processes:
        process.kill()
        process.wait()
    stack.serve(errors=logs[2])
    assert settled(stack.client, job_url)["state"] == "delivered"
    notice = verified(receiver.posts[-1])
    assert (notice["type"], notice["data"]["objective"]) == ("job.succeeded", 43)
    seen = [stack.client.get(job_url + part).text for part in ("", "/request", "/events")]
    seen.append(stack.client.post("/v1/validate", json=small_request() | notify).text)
    log = "".join(path.read_text() for path in logs)
    assert "The webhook was delivered" in log
    assert "private" not in log
    assert KEY[:10] not in "".join([*seen, log, repr(receiver.posts)])
