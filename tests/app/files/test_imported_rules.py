"""Assignments, current hubs, handling costs and units, from files into a request."""

import json

import pytest

from tests.helpers.commands import hubloc
from tests.helpers.small_network import LANES, places

FILES = {
    "nodes.csv": places("id,lat,lon,Handling cost,Current hub", "{t},{lat},{lon},0.{k},Brill"),
    "demand.csv": LANES,
    "assignments.csv": "node,hub,rule\nAston,Brill,allowed\nEly,Crewe,allowed\nEly,Ely,forbidden",
    "units.csv": "quantity,unit\ndemand,totes",
}
RULES = {"allowed": {"Aston": ["Brill"], "Ely": ["Crewe"]}, "forbidden": {"Ely": ["Ely"]}}


def test_an_import_gives_the_model_of_a_valid_request(client):
    reply = client.post("/v1/instances/import", files=[("files", one) for one in FILES.items()])
    report, stored = reply.json(), client.get(reply.headers["Location"]).json()
    assert (report["model"], report["warnings"]) == ({"assignments": RULES}, [])
    node = stored["nodes"][1]
    assert (node["handling_cost"], node["current_hub"]) == (0.2, "Brill")
    assert stored["units"]["demand"] == "totes"
    request = {"instance": report["id"], "model": report["model"] | {"hubs": {"count": 2}}}
    assert client.post("/v1/validate", json=request).status_code == 200


@pytest.mark.parametrize(
    ("own", "changed"),
    [
        (None, {}),
        ({"max_distance": 900}, {"max_distance": 900}),
        ({"allowed": {"Ely": ["Derry"]}}, {"allowed": {"Aston": ["Brill"], "Ely": ["Derry"]}}),
    ],
)
def test_the_rules_of_a_request_join_those_of_its_files(tmp_path, monkeypatch, own, changed):
    monkeypatch.chdir(tmp_path)
    files = FILES | {"model.json": json.dumps({"model": {"assignments": own}})}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    run = hubloc("solve", *files, "--hubs", 2, "--dry-run")
    request = json.loads(run.stdout)
    assert request["model"]["assignments"] == RULES | {"max_distance": None} | changed
    assert request["instance"]["units"]["demand"] == "totes"
    assert "allowed hubs for 2 and forbidden hubs for 1" in run.stderr
