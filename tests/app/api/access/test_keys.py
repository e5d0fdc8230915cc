"""Who gets in, and what they see."""

import re

import pytest
from sqlalchemy import select

from app.service.access import keys
from app.service.access.caller import KEYLESS
from app.service.database.tables import api_keys
from tests.helpers.networks import small_request
from tests.helpers.replies import refusal

OPEN_ROUTES = {"/healthz", "/readyz"}


def routes_of(client):
    paths = client.get("/openapi.json").json()["paths"]
    return [(method, path) for path in paths.keys() - OPEN_ROUTES for method in paths[path]]


def stored_things(client, key):
    """By the part of a path that names their kind."""
    bodies = {"instances": small_request()["instance"], "jobs": small_request()}
    bodies["studies"] = {"base": small_request(), "question": {"type": "explain"}}
    return {
        kind: client.post(f"/v1/{kind}", json=body, headers=key).json()["id"]
        for kind, body in bodies.items()
    }


def test_every_route_refuses_no_key_a_revoked_key_and_another_owner(client, database, new_key):
    (_, own), (_, other), (revoked_id, revoked) = new_key(), new_key(), new_key()
    ids = stored_things(client, own)
    with database.writing() as connection:
        keys.revoke(connection, revoked_id)
    routes = routes_of(client)
    assert len(routes) >= 28
    for method, path in routes:
        kind = path.split("/")[-1 if path == "/metrics" else 2]
        url = re.sub("{id}|{name}", ids.get(kind, "europe"), path).replace("{number}", "1")

        def call(headers, method=method, url=url):
            return client.request(method, url, params={"format": "csv"}, headers=headers)

        assert refusal(call({})) == (401, "missing_key"), path
        assert refusal(call(revoked)) == (401, "invalid_key"), path
        assert call({}).headers["WWW-Authenticate"] == "Bearer"
        if "{id}" in path:
            assert refusal(call(other)) == (404, "not_found"), path
    borrowed = {"instance": ids["instances"]}
    for path in ("/v1/jobs", "/v1/validate"):
        assert refusal(client.post(path, json=borrowed, headers=other)) == (422, "unknown_instance")
    study = {"base": borrowed, "question": {"type": "explain"}}
    assert refusal(client.post("/v1/studies", json=study, headers=other)) == (
        422,
        "unknown_instance",
    )
    assert client.get(f"/v1/jobs?study={ids['studies']}", headers=other).json()["items"] == []
    for kind, thing in ids.items():
        assert client.get(f"/v1/{kind}", headers=other).json()["items"] == []
        assert thing in client.get(f"/v1/{kind}", headers=own).text
    assert client.get(f"/v1/jobs/{ids['jobs']}", headers=own).json()["state"] == "queued"


def test_two_owners_may_use_one_idempotency_key(client, new_key):
    owners = [new_key()[1] | {"Idempotency-Key": "1"} for _ in range(2)]
    ids = [
        client.post("/v1/jobs", json=small_request(), headers=h).json()["id"] for h in owners * 2
    ]
    assert ids[:2] == ids[2:]
    assert ids[0] != ids[1]


def test_the_first_key_shuts_the_server_for_good(client_with, database, new_key):
    client = client_with()
    job_url = client.post("/v1/jobs", json=small_request()).headers["Location"]
    key_id, heir = new_key(KEYLESS)
    assert refusal(client.get(job_url)) == (401, "missing_key")
    assert client.get(job_url, headers=heir).is_success
    with database.writing() as connection:
        keys.revoke(connection, key_id)
        assert heir["Authorization"][-40:] not in str(connection.execute(select(api_keys)).all())
    assert refusal(client_with(open_to_anyone=True).get(job_url)) == (401, "missing_key")


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_without_keys_other_sites_are_refused(client, client_with, new_key):
    def post(client=client, **headers):
        return client.post("/v1/validate", json=small_request(), headers=headers)

    for host in ("localhost:8000", "127.0.0.1", "[::1]:80", "LOCALHOST"):
        assert post(host=host, origin=f"http://{host}").is_success
    for host in ("site.test", "127.0.0.1.site.test", "site.test@localhost", "localhost/a", "[", ""):
        assert refusal(post(host=host)) == (403, "foreign_host")
    for origin in ("http://site.test", "null", "http://localhost:3000"):
        assert refusal(post(origin=origin)) == (403, "foreign_origin")
    assert post(client_with(open_to_anyone=True), host="site.test").is_success
    assert post(host="site.test", **new_key()[1]).is_success


def test_the_commands_make_share_list_and_revoke_keys(alone):
    def as_owner_of(token):
        return alone.client.get("/v1/jobs", headers={"Authorization": f"Bearer {token.strip()}"})

    # A name that cannot be resolved: even without the refusal, nothing would listen.
    status, _, errors = alone.run("serve", "--host", "a..b")
    assert (status, "--open-to-anyone" in errors) == (2, True)
    alone.serve()
    alone.submit(small_request())
    _, first, advice = alone.run("keys", "create", "[b]planner")
    assert ("--adopt" in advice, as_owner_of(first).json()["items"]) == (True, [])
    heir = alone.run("keys", "create", "heir", "--adopt")[1]
    heir_id = heir.split("_")[1]
    successor = alone.run("keys", "create", "next", "--shares-with", heir_id)[1]
    assert alone.run("keys", "revoke", heir_id)[0] == 0
    assert (as_owner_of(heir).status_code, len(as_owner_of(successor).json()["items"])) == (401, 1)
    listing = alone.run("keys", "list")[1]
    assert ("[b]planner" in listing, heir_id in listing, first[-20:] in listing) == (
        True,
        True,
        False,
    )
