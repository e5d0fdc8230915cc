"""What other systems, proxies and browsers rely on."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from pydantic import ValidationError

from app.service.settings import Settings
from tests.helpers.networks import hard_request, small_request
from tests.helpers.replies import events_in, refusal
from tests.helpers.studies import sweep_study

on_sqlite = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
STUDY = sweep_study(small_request(), "hub_count", [1, 2])
PARTNER = "https://planning.example"


def test_a_stream_that_has_ended_tells_a_reconnect_to_stop(client):
    job_url = client.post("/v1/jobs", json=small_request()).headers["Location"]
    client.post(f"{job_url}/cancel")
    replies = [client.get(f"{job_url}/events", headers={"Last-Event-ID": n}) for n in "0123"]
    assert [reply.status_code for reply in replies] == [200, 200, 204, 204]
    assert [len(list(events_in(reply.iter_lines()))) for reply in replies] == [2, 1, 0, 0]


def test_one_idempotency_key_makes_one_instance_for_each_owner(client, new_key):
    def store(owner, instance=None):
        instance = instance or small_request()["instance"]
        return client.post("/v1/instances", json=instance, headers=owner | {"Idempotency-Key": "1"})

    one, other = new_key()[1], new_key()[1]
    with ThreadPoolExecutor(6) as pool:
        replies = list(pool.map(store, [one] * 6))
    assert len({(reply.status_code, reply.headers["Location"]) for reply in replies}) == 1
    assert client.get("/v1/instances", headers=one).json()["items"] == [replies[0].json()]
    assert store(other).json()["id"] != replies[0].json()["id"]
    changed = small_request()["instance"] | {"name": "other"}
    assert refusal(store(one, changed)) == (422, "idempotency_key_reused")


@pytest.mark.slow
def test_one_idempotency_key_makes_one_import(client):
    def send(instance):
        files = {"files": ("network.json", json.dumps(instance))}
        return client.post("/v1/instances/import", files=files, headers={"Idempotency-Key": "1"})

    instance = small_request()["instance"]
    assert send(instance).raise_for_status().json() == send(instance).json()
    assert refusal(send(instance | {"name": "other"})) == (422, "idempotency_key_reused")
    assert len(client.get("/v1/instances").json()["items"]) == 1


@pytest.mark.parametrize(("kind", "body"), [("jobs", small_request()), ("studies", STUDY)])
def test_only_its_owner_renames_it(client, new_key, kind, body):
    client.headers.update(new_key()[1])
    before = client.post(f"/v1/{kind}", json=body).json()
    url = f"/v1/{kind}/{before['id']}"
    for name in ("Spring, <b>north</b>", None):
        assert client.patch(url, json={"name": name}).json() == before | {"name": name}
        assert client.get(f"/v1/{kind}").json()["items"][0]["name"] == name
    for sent, code in [
        ({}, "missing_field"),
        ({"name": "a", "state": "failed"}, "unknown_field"),
        ({"name": "a\0"}, "invalid_value"),
        ([], "wrong_type"),
    ]:
        assert refusal(client.patch(url, json=sent)) == (422, code)
    assert refusal(client.patch(url, json={"name": "a"}, headers=new_key()[1])) == (
        404,
        "not_found",
    )
    assert client.get(url).json() == before


def test_head_gives_the_head_of_get_and_holds_no_stream_open(service):
    running = service.submit(hard_request(time_limit=3600))
    service.with_network(running)
    for url in ["/", "/healthz", "/v1/examples", "/v1/jobs/abc", "/v1/instances/template"]:
        head, whole = service.client.head(url), service.client.get(url)
        assert (head.status_code, head.content) == (whole.status_code, b"")
        assert head.headers["Content-Length"] == whole.headers["Content-Length"]
    for part, media_type in [("events", "text/event-stream"), ("export?format=csv", "text/csv")]:
        assert (
            service.client.head(f"{running}/{part}").headers["Content-Type"].startswith(media_type)
        )
    assert service.client.delete(running).status_code == 204


@on_sqlite
def test_allow_names_every_method_of_the_path(client):
    expected = {"/": {"GET"}, "/page/main.js": {"GET"}, "/docs": {"GET"}} | {
        re.sub("{.*?}", "1", template): set(map(str.upper, operations))
        for template, operations in client.get("/openapi.json").json()["paths"].items()
    }
    assert expected["/v1/jobs/1"] == {"GET", "PATCH", "DELETE"}
    for path, methods in expected.items():
        reply, heads = client.put(path), {"HEAD"} if "GET" in methods else set()
        assert refusal(reply) == (405, "method_not_allowed")
        assert set(reply.headers["Allow"].split(", ")) == methods | heads


@on_sqlite
@pytest.mark.parametrize("passed_on", ["", "/tools/hubloc"], ids=["stripped", "kept"])
def test_all_works_under_a_root_path(client_with, passed_on):
    client = client_with(root_path="/tools/hubloc")

    def through_the_proxy(method, url, **options):
        assert url.startswith("/tools/hubloc/")
        return client.request(method, passed_on + url.removeprefix("/tools/hubloc"), **options)

    bodies = {"jobs": small_request(), "studies": STUDY, "instances": small_request()["instance"]}
    made = [through_the_proxy("POST", f"/tools/hubloc/v1/{k}", json=v) for k, v in bodies.items()]
    urls = [reply.headers["Location"] for reply in made]
    urls += re.findall(
        r"""["'](/[^"']+)["']""", through_the_proxy("GET", "/tools/hubloc/docs").text
    )
    urls += ["/tools/hubloc/", "/tools/hubloc/page/main.js", "/tools/hubloc/readyz"]
    assert "/tools/hubloc/openapi.json" in urls
    for url in urls:
        assert "oauth2" in url or through_the_proxy("GET", url).status_code == 200
    assert client.get(f"{passed_on}/openapi.json").json()["servers"] == [{"url": "/tools/hubloc"}]
    assert client.put(f"{passed_on}/v1/jobs").headers["Allow"] == "GET, HEAD, POST"
    assert client.get("/tools/hubloc").url.path == "/tools/hubloc/"


@on_sqlite
def test_only_listed_origins_may_call_from_a_page(client_with, new_key):
    client = client_with(cors_origins=(PARTNER,))
    reply = client.post("/v1/jobs", json=small_request(), headers={"Origin": PARTNER})
    assert (reply.status_code, reply.headers["Access-Control-Allow-Origin"]) == (202, PARTNER)
    assert "Location" in reply.headers["Access-Control-Expose-Headers"]
    foreign = client.get("/v1/jobs", headers={"Origin": f"{PARTNER}.test"})
    assert refusal(foreign) == (403, "foreign_origin")
    assert "Access-Control-Allow-Origin" not in foreign.headers

    new_key()
    asks = {"Access-Control-Request-Method": "PATCH"}
    asks["Access-Control-Request-Headers"] = "authorization, idempotency-key"
    preflights = [
        client.options("/v1/jobs/1", headers=asks | {"Origin": origin})
        for origin in (PARTNER, f"{PARTNER}.test")
    ]
    assert [reply.status_code for reply in preflights] == [200, 400]
    keyless = client.get("/v1/jobs", headers={"Origin": PARTNER})
    assert (keyless.status_code, keyless.headers["Access-Control-Allow-Origin"]) == (401, PARTNER)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("root_path", "hubloc/", "/hubloc"),
        ("root_path", "/", ""),
        ("root_path", "/a b", None),
        ("root_path", "/a/../b", None),
        ("root_path", "/v1", None),
        (
            "cors_origins",
            "HTTPS://A.example:443/, http://b:81",
            ("https://a.example", "http://b:81"),
        ),
        ("cors_origins", "*", None),
        ("webhook_hosts", "A.example, [::1]:80", ("a.example", "[::1]:80")),
        ("webhook_hosts", "https://a.example", None),
        ("helpers", "1", None),
    ],
)
def test_settings_are_read_as_operators_write_them(monkeypatch, name, text, value):
    monkeypatch.setenv(f"HUBLOC_{name.upper()}", text)
    if value is None:
        with pytest.raises(ValidationError, match=name):
            Settings()
    else:
        assert getattr(Settings(), name) == value
