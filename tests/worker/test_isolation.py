"""One item's failure fails that item, and the loops that all owners share go on."""

import math
from contextlib import ExitStack, closing
from datetime import timedelta

import pytest
from sqlalchemy import update
from sqlalchemy.exc import StatementError

from app.service import costs, expiry
from app.service.database.records import now
from app.service.database.tables import jobs
from app.service.helpers.process import HelperProcess
from app.service.jobs import lifecycle
from app.service.jobs import store as job_store
from app.service.studies import lifecycle as study_lifecycle
from tests.helpers.attempts import new_attempt
from tests.helpers.networks import line_of_nodes, small_request
from tests.helpers.replies import refusal
from tests.helpers.servers import PATIENCE_SECONDS, eventually
from tests.helpers.studies import sweep_study
from worker.built_in_workers import BuiltInWorkers

pytestmark = pytest.mark.slow

on_postgres = pytest.mark.parametrize("settings", ["postgresql"], indirect=True)
STUDY = sweep_study(small_request(), "hub_count", [1])


def workers(settings, database, **changes):
    return closing(BuiltInWorkers(settings.model_copy(update=changes), database))


def submit(client, kind="jobs", body=None):
    return client.post(f"/v1/{kind}", json=body or small_request()).raise_for_status().json()["id"]


def ended(client, kind, one):
    return client.get(f"/v1/{kind}/{one}", params={"wait": PATIENCE_SECONDS}).json()


def logged(caplog, name):
    errors = [record for record in caplog.records if record.levelname == "ERROR"]
    return {getattr(record, "fields", {}).get(name) for record in errors} - {None}


def fail_for(monkeypatch, module, name, item_id):
    usual = getattr(module, name)

    def failing(connection, given, *others):
        if given == item_id:
            raise ValueError
        return usual(connection, given, *others)

    monkeypatch.setattr(module, name, failing)


def test_no_infinite_number_is_stored(client, database):
    submit(client)
    for change in [{"checking_seconds": math.inf}, {"solver": {"gap": math.nan}}]:
        with pytest.raises((StatementError, ValueError)), database.writing() as connection:
            connection.execute(update(jobs).values(change))


def test_a_regret_past_all_numbers_has_no_share_and_blocks_no_study(client, settings, database):
    instance = line_of_nodes(2) | {"demand": [[0, 1e-305], [0, 0]]}
    instance["nodes"][0]["fixed_cost"], instance["nodes"][1]["fixed_cost"] = 0, 1e9
    base = {"instance": instance, "model": {"hubs": {"count": 1}}}
    first = submit(client, "studies", {"base": base, "question": {"type": "explain"}})
    second = submit(client, "studies", STUDY)
    with workers(settings, database):
        found = [ended(client, "studies", one) for one in (first, second)]
    assert [study["state"] for study in found] == ["succeeded"] * 2
    without = found[0]["table"]["rows"][1]
    assert (without["regret"], without["regret_share"]) == (1e9, None)


def test_a_study_whose_table_cannot_be_stored_fails_alone(
    client, settings, database, monkeypatch, caplog
):
    def with_infinity(outline, *others):
        table, steps = usual(outline, *others)
        if outline.question.vary[0].setting == "transfer":
            table.rows[0].regret_share = math.inf
        return table, steps

    usual, bad = study_lifecycle.answer, sweep_study(small_request(), "transfer", [1])
    monkeypatch.setattr(study_lifecycle, "answer", with_infinity)
    canceled, failed, sound = (submit(client, "studies", one) for one in (bad, bad, STUDY))
    assert client.post(f"/v1/studies/{canceled}/cancel").json()["state"] == "canceled"
    with workers(settings, database):
        states = [ended(client, "studies", one)["state"] for one in (failed, sound)]
    assert states == ["failed", "succeeded"]
    assert logged(caplog, "study_id") == {canceled, failed}
    assert client.get(f"/v1/jobs?study={failed}").json()["items"][0]["objective"] == 43
    assert refusal(client.get(f"/v1/studies/{failed}/export?format=svg")) == (409, "no_result")


def test_a_study_whose_next_round_fails_keeps_its_table(client, settings, database, monkeypatch):
    study = submit(client, "studies", {"base": small_request(), "question": {"type": "explain"}})
    monkeypatch.delattr(study_lifecycle.Round, "add")
    with workers(settings, database):
        failed = ended(client, "studies", study)
    assert (failed["state"], failed["table"]["rows"][0]["objective"]) == ("failed", 43)
    assert "AttributeError" in failed["error"]


def test_a_round_on_a_large_network_is_made_in_a_helper_which_may_die(
    client, settings, database, monkeypatch
):
    study = submit(client, "studies", {"base": small_request(), "question": {"type": "explain"}})
    usual, deaths = HelperProcess.call, [1, 2]

    def dying(helper, *arguments):
        if deaths and deaths.pop():
            helper.kill()
        return usual(helper, *arguments)

    monkeypatch.setattr(HelperProcess, "call", dying)
    monkeypatch.setattr(costs, "CANCEL_SECONDS", -1)
    monkeypatch.delattr(study_lifecycle.Round, "add")
    with workers(settings, database):
        assert ended(client, "studies", study)["state"] == "succeeded"
    assert deaths == []


@on_postgres
def test_a_delete_that_takes_long_holds_up_no_other_owners_job(client, settings, database, new_key):
    client.headers.update(new_key()[1])
    going = submit(client)
    client.headers.update(new_key()[1])
    other = submit(client)
    with ExitStack() as running, database.writing() as connection:
        job_store.remove(connection, going)
        running.enter_context(workers(settings, database))
        assert ended(client, "jobs", other)["state"] == "succeeded"


@on_postgres
def test_a_database_that_is_set_up_wrongly_fails_no_job(client, settings, database, caplog):
    def rename(table, name):
        with database.writing() as connection:
            connection.exec_driver_sql(f"ALTER TABLE {table} RENAME TO {name}")

    job = submit(client)
    rename("tallies", "elsewhere")
    assert refusal(client.post(f"/v1/jobs/{job}/cancel")) == (503, "database_unavailable")
    assert any("tallies" in str(getattr(record, "fields", "")) for record in caplog.records)
    caplog.clear()
    with workers(settings, database, lease_seconds=3):
        eventually(lambda: "The database failed" in caplog.text)
        rename("elsewhere", "tallies")
        assert ended(client, "jobs", job)["state"] == "succeeded"


def test_a_job_that_cannot_be_claimed_fails_and_the_queue_moves(
    client, settings, database, monkeypatch, caplog
):
    bad, sound = submit(client), submit(client)
    fail_for(monkeypatch, lifecycle, "claim", bad)
    with workers(settings, database):
        assert [ended(client, "jobs", one)["state"] for one in (bad, sound)] == [
            "failed",
            "succeeded",
        ]
    assert logged(caplog, "job_id") == {bad}


def test_the_sweep_outlives_a_failing_item_and_a_failing_step(
    client, settings, database, monkeypatch, caplog
):
    stuck, lost, kept, old = (submit(client) for _ in range(4))
    study = submit(client, "studies", STUDY)
    for one in (stuck, lost):
        new_attempt(database, one, lease_seconds=-1)
    for one in (kept, old, client.get(f"/v1/jobs?study={study}").json()["items"][0]["id"]):
        client.post(f"/v1/jobs/{one}/cancel")
    with database.writing() as connection:
        long_ago = now() - timedelta(days=9)
        connection.execute(
            update(jobs).where(jobs.c.id.in_([kept, old])).values(finished_at=long_ago)
        )
    monkeypatch.setattr(expiry, "first_id_at", lambda _: "g")
    fail_for(monkeypatch, lifecycle, "recover", stuck)
    fail_for(monkeypatch, job_store, "remove", kept)
    monkeypatch.delattr(lifecycle, "take_overdue")
    with workers(settings, database, lease_seconds=3, keep_days=1):
        assert ended(client, "jobs", lost)["state"] == "succeeded"
        assert ended(client, "studies", study)["finished_at"]
        eventually(lambda: client.get(f"/v1/jobs/{old}").status_code == 404)
        eventually(lambda: logged(caplog, "step") == {"republish_jobs"})
    assert logged(caplog, "job_id") == {stuck, kept}
