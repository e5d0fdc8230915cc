"""Every change of a job's state. Each is one conditional update, so a race has one winner."""

from collections.abc import Collection, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, Select, and_, select, update

from app.planning.job_state import UNFINISHED, State
from app.service.database.connections import clock
from app.service.database.records import now
from app.service.database.tables import jobs, results
from app.service.jobs import events, fair_queue
from app.service.monitoring import job_histograms
from app.service.monitoring.job_histograms import Measure
from app.service.results import store as result_store

MOST_FAILURES = 3
# A worker that hears of one job goes on to the others.
_REPUBLISHED_AT_ONCE = 20


class Lease(NamedTuple):
    """The right to write to a job. It ends when the job leaves this attempt."""

    job_id: str
    attempt: int

    @property
    def holds(self) -> ColumnElement[bool]:
        same_attempt = (jobs.c.id == self.job_id) & (jobs.c.attempt == self.attempt)
        return same_attempt & (jobs.c.state == "running")


class LeaseLostError(Exception):
    """The job was deleted, or has passed to another attempt."""


def claim(
    connection: Connection, job_id: str, seconds: float, most_running: int | None = None
) -> Lease | None:
    """None if another process has it, or if its owner runs `most_running` jobs already."""
    if not fair_queue.take_turn(connection, job_id, most_running):
        return None
    values = {"attempt": jobs.c.attempt + 1, "started_at": now()}
    values["lease_until"] = clock(connection, seconds)
    # Taking the turn has locked the job, and found it queued.
    [job] = _move(connection, _is_queued(job_id), "running", values)
    if job.attempt == 1:
        waited = (now() - job.created_at).total_seconds()
        job_histograms.count(connection, [("waiting", "", waited)])
    return Lease(job_id, job.attempt)


def fail_unclaimed(connection: Connection, job_id: str, error: str) -> None:
    _move(connection, _is_queued(job_id), "failed", {"error": error})


def renew(connection: Connection, lease: Lease, seconds: float) -> None:
    """Extend the lease. It locks the job, so what follows in the transaction is under the lease."""
    renewal = update(jobs).where(lease.holds).values(lease_until=clock(connection, seconds))
    if connection.execute(renewal).rowcount == 0:
        raise LeaseLostError


def cancel_is_requested(connection: Connection, lease: Lease) -> bool:
    requested: bool | None = connection.scalar(select(jobs.c.cancel_requested).where(lease.holds))
    if requested is None:
        raise LeaseLostError
    return requested


def finish(
    connection: Connection,
    lease: Lease,
    state: State,
    error: str | None = None,
    checking_seconds: float | None = None,
) -> None:
    values = {"error": error, "checking_seconds": checking_seconds}
    if not _move(connection, lease.holds, state, values):
        raise LeaseLostError


def hand_back(connection: Connection, lease: Lease, failure: str | None) -> None:
    """Queue the job again, unless it was canceled or has failed too often."""
    job = connection.execute(select(jobs).where(lease.holds).with_for_update()).first()
    if job is None:
        return
    failures = job.failures + (failure is not None)
    if job.cancel_requested:
        finish(connection, lease, "canceled")
    elif failures >= MOST_FAILURES:
        finish(connection, lease, "failed", f"Given up after {failures} attempts: {failure}.")
    else:
        values = {"failures": failures, "lease_until": None, "published_at": now()}
        _move(connection, lease.holds, "queued", values)


def request_cancel(connection: Connection, job_ids: Collection[str] | Select[Any]) -> None:
    """Ask the workers of these jobs to stop. Those that have none are canceled here."""
    unfinished = jobs.c.id.in_(job_ids) & jobs.c.state.in_(UNFINISHED)
    # This locks them all before any tally is locked, as a worker that ends one does it.
    connection.execute(update(jobs).where(unfinished).values(cancel_requested=True))
    unattended = (jobs.c.state == "queued") | (jobs.c.lease_until < clock(connection))
    _move(connection, unfinished & unattended, "canceled", {})


def expired(connection: Connection) -> list[str]:
    """The jobs whose worker has gone silent."""
    return list(connection.scalars(select(jobs.c.id).where(_has_expired(connection))))


def recover(connection: Connection, job_id: str) -> bool:
    """Take the job back, if its lease has still run out and nobody else is at it."""
    query = select(jobs.c.attempt).where(jobs.c.id == job_id, _has_expired(connection))
    if (attempt := connection.scalar(query.with_for_update(skip_locked=True))) is None:
        return False
    hand_back(connection, Lease(job_id, attempt), "the worker stopped responding")
    return True


def take_overdue(connection: Connection, seconds: float) -> list[str]:
    """Queued jobs whose message may be lost. They count as published from now."""
    overdue = (
        select(jobs.c.id)
        .where(jobs.c.state == "queued", jobs.c.published_at < now() - timedelta(seconds=seconds))
        .order_by(jobs.c.id)
        .limit(_REPUBLISHED_AT_ONCE)
    )
    job_ids = list(connection.scalars(overdue.with_for_update(skip_locked=True)))
    connection.execute(update(jobs).where(jobs.c.id.in_(job_ids)).values(published_at=now()))
    return job_ids


def _is_queued(job_id: str) -> ColumnElement[bool]:
    return (jobs.c.id == job_id) & (jobs.c.state == "queued")


def _has_expired(connection: Connection) -> ColumnElement[bool]:
    return and_(jobs.c.state == "running", jobs.c.lease_until < clock(connection))


def _move(
    connection: Connection, which: ColumnElement[bool], state: State, values: dict[str, Any]
) -> Sequence[Row[Any]]:
    """Returns the jobs that have moved. However many they are, it takes the same few statements."""
    if state not in UNFINISHED:
        values = values | {"finished_at": now(), "lease_until": None}
    change = (
        update(jobs).where(which).values(state=state, last_event=jobs.c.last_event + 1, **values)
    )
    returned = jobs.c["id", "attempt", "last_event", "created_at", "started_at"]
    if not (moved := connection.execute(change.returning(*returned)).all()):
        return moved
    if state == "canceled":
        result_store.mark_canceled(connection, [job.id for job in moved if job.started_at])
    details = {"error": values["error"]} if values.get("error") else {}
    numbers = {job.id: job.last_event for job in moved}
    events.add_counted(connection, numbers, "state", {"state": state, **details})
    if state not in UNFINISHED:
        job_histograms.count(connection, [_timing_of(connection, job, state) for job in moved])
    return moved


def _timing_of(connection: Connection, job: Row[Any], end: State) -> tuple[Measure, str, float]:
    outcome: str = end
    if end == "succeeded":
        status = select(results.c.status).where(results.c.job_id == job.id)
        outcome = connection.execute(status).scalar_one()
    if job.started_at is None:
        return "unstarted", outcome, 0
    return "solving", outcome, (now() - job.started_at).total_seconds()
