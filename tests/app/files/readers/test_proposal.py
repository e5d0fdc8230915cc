"""The proposed reading, as callers and the command line get it."""

import json

from tests.helpers.commands import hubloc
from tests.helpers.small_network import DEMAND, LANES, NODES, POSITIONS, TOWNS, lanes

LOG = "Weekly export\n" + lanes("Order No,Ship To,Ship From,Pieces,kg", "{n},{d},{o},{q},{km}")


def upload(client, files, **options):
    parts = [("files", (name, data)) for name, data in files.items()]
    return client.post("/v1/instances/import", files=parts, data=options)


def readings(table):
    return [(one["name"], one["role"], one["certainty"]) for one in table["columns"]]


def test_a_refusal_carries_the_proposal_whose_names_settle_it(client):
    files = {"nodes.csv": NODES, "log.csv": LOG}
    refusal = upload(client, files)
    assert refusal.status_code == 422
    log = refusal.json()["proposal"][1]
    assert (log["file"], log["layout"], log["sample_columns"]) == ("log.csv", "list", list("ABCDE"))
    assert log["sample_rows"][2] == {"number": 3, "cells": ["70004", "Brill", "Aston", "37", "121"]}
    assert readings(log) == [
        ("Order No", "ignore", "clear"),
        ("Ship To", "destination", "clear"),
        ("Ship From", "origin", "clear"),
        ("Pieces", "ignore", "open"),
        ("kg", "ignore", "open"),
    ]
    pieces = log["columns"][3]
    assert (pieces["cells"], pieces["values"]) == ("D3:D20", ["37", "112", "8"])
    reply = upload(client, files, role=f"{pieces['name']}={pieces['could_be'][0]}").json()
    assert reply["total_demand"] == sum(map(sum, DEMAND))
    assert readings(reply["proposal"][1])[3] == ("Pieces", "demand", "stated")


def test_a_name_in_the_proposal_means_one_column(client):
    files = {"nodes.csv": NODES, "a.csv": LANES, "b.csv": LANES}
    names = [one["columns"][2]["name"] for one in upload(client, files).json()["proposal"][1:]]
    assert names == ["a:demand", "b:demand"]
    reply = upload(client, files, role="b:demand=ignore").json()
    assert reply["total_demand"] == sum(map(sum, DEMAND))


def test_other_refusals_have_no_proposal(client):
    assert "proposal" not in client.get("/v1/instances/none").json()


def test_a_dry_run_needs_no_hub_count_and_takes_json_tables(tmp_path):
    records = [
        {"id": town, "lat": lat, "lon": lon}
        for town, (lat, lon) in zip(TOWNS, POSITIONS, strict=True)
    ]
    files = {"places.json": json.dumps(records), "lanes.csv": LANES, "model.json": '{"model": {}}'}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    paths = [tmp_path / name for name in files]
    dry = hubloc("solve", *paths, "--dry-run")
    assert json.loads(dry.stdout)["instance"]["demand"] == DEMAND
    assert "nothing limits their number" in hubloc("solve", *paths).stderr


def test_a_misspelt_request_beside_tables_gets_its_fault(tmp_path):
    files = {"nodes.csv": NODES, "lanes.csv": LANES, "a.json": '{"modle": {"hubs": {"count": 2}}}'}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert "modle" in hubloc("solve", *(tmp_path / name for name in files), "--dry-run").stderr
