"""No owner takes more than their share."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from app.api.access.rate_limit import RateLimiter
from app.planning.input.faults import TooManyError
from app.service import expiry
from app.service.database.records import now
from app.service.jobs import fair_queue, lifecycle
from tests.helpers.networks import small_request
from tests.helpers.replies import refusal
from tests.helpers.studies import sweep_study


def submit(client, headers):
    return client.post("/v1/jobs", json=small_request(), headers=headers)


def test_the_allowance_refills_evenly():
    clock = [0.0]
    rates = RateLimiter(6, lambda: clock[0])
    for _ in range(6):
        rates.spend("a")
    clock[0] = 4
    with pytest.raises(TooManyError) as refused:
        rates.spend("a")
    assert refused.value.seconds == 6
    clock[0] = 10
    rates.spend("a")


def test_a_key_past_its_rate_is_told_when_to_return(client_with, new_key):
    client, (_, hasty), (_, other) = client_with(max_requests_per_minute=1), new_key(), new_key()
    assert client.get("/v1/jobs", headers=hasty).is_success
    reply = client.get("/v1/jobs", headers=hasty)
    assert refusal(reply) == (429, "rate_limited")
    assert 1 <= int(reply.headers["Retry-After"]) <= 60
    assert client.get("/v1/jobs", headers=other).is_success


def test_a_full_queue_refuses_new_jobs_but_not_a_repeat(client_with, new_key):
    client, (_, key) = client_with(max_queued_jobs=3), new_key()
    first = submit(client, key | {"Idempotency-Key": "1"}).json()
    with ThreadPoolExecutor(6) as pool:
        replies = list(pool.map(submit, [client] * 6, [key] * 6))
    assert sorted(reply.status_code for reply in replies) == [202] * 2 + [429] * 4
    assert submit(client, key).headers["Retry-After"] == "10"
    assert submit(client, key | {"Idempotency-Key": "1"}).json() == first
    assert submit(client, new_key()[1]).is_success
    client.post(f"/v1/jobs/{first['id']}/cancel", headers=key)
    assert submit(client, key).is_success


@pytest.mark.parametrize(("ends", "order"), [(True, "aababaaa"), (False, "aabbaaaa")])
def test_a_long_queue_does_not_starve_a_newcomer(client, database, new_key, ends, order):
    """Owners take turns, and one who holds no worker goes before one who does."""
    keys, owner_of, served = {name: new_key()[1] for name in "ab"}, {}, ""
    for arrivals, starts in [("aaaaaa", 2), ("bb", 6)]:
        owner_of |= {submit(client, keys[name]).json()["id"]: name for name in arrivals}
        for _ in range(starts):
            with database.writing() as connection:
                lease = lifecycle.claim(connection, fair_queue.next_in_line(connection)[0], 60)
                if ends:
                    lifecycle.finish(connection, lease, "failed", "by the test")
            served += owner_of[lease.job_id]
    assert served == order


def start_next(database, most_running=None):
    with database.writing() as connection:
        job_ids = fair_queue.next_in_line(connection, most_running)
        return lifecycle.claim(connection, job_ids[0], 60, most_running) if job_ids else None


def test_an_owners_jobs_go_by_priority_and_lone_ones_first_but_pass_no_other_owner(
    client, database, new_key
):
    own, other, names = new_key()[1], new_key()[1], {}
    for name, priority in [("study", 0), ("urgent study", 5)]:
        study = sweep_study(small_request(), "hub_count", [1, 2], priority=priority)
        rows = client.post("/v1/studies", json=study, headers=own).json()["table"]["rows"]
        names |= {row["job_id"]: f"{name} {row['point']['hub_count']:g}" for row in rows}
    lone = [("later", -1, own), ("old", 0, own), ("new", 0, own), ("urgent", 5, own)]
    for name, priority, key in [*lone, ("another's", -9, other)]:
        job = client.post("/v1/jobs", json=small_request() | {"priority": priority}, headers=key)
        names[job.json()["id"]] = name
        assert (
            client.get(f"{job.headers['Location']}/request", headers=key).json()["priority"]
            == priority
        )
    assert [names[start_next(database).job_id] for _ in names] == [
        *("urgent", "another's", "urgent study 1", "urgent study 2"),
        *("old", "new", "study 1", "study 2", "later"),
    ]


def test_an_owner_runs_no_more_jobs_than_allowed_however_many_workers_try(
    client, database, new_key
):
    def claim(job_id):
        with database.writing() as connection:
            return lifecycle.claim(connection, job_id, 60, most_running=2)

    own, other = new_key()[1], new_key()[1]
    with ThreadPoolExecutor(8) as pool:
        job_ids = [submit(client, own).json()["id"] for _ in range(8)]
        [first, _] = filter(None, pool.map(claim, job_ids))
    assert start_next(database, 2) is None
    others = submit(client, other).json()["id"]
    assert start_next(database, 2).job_id == others
    with database.writing() as connection:
        lifecycle.finish(connection, first, "failed", "by the test")
    assert start_next(database, 2).job_id in job_ids


def test_only_jobs_that_ended_long_ago_expire(client, database, monkeypatch):
    ended, queued = (submit(client, {}).json() for _ in range(2))
    client.post(f"/v1/jobs/{ended['id']}/cancel")
    for days, count in [(6, 0), (8, 1)]:
        monkeypatch.setattr(expiry, "now", lambda days=days: now() + timedelta(days=days))
        assert expiry.expire(database, 7) == count
    assert [job["id"] for job in client.get("/v1/jobs").json()["items"]] == [queued["id"]]
    assert client.get(f"/v1/instances/{ended['instance_id']}").status_code == 404
