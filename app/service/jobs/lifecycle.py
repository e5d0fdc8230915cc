"""Every change of a job's state. Each is one conditional update, so a race has one winner."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, func, select, update

from app.planning.job_state import UNFINISHED, State
from app.service.database.records import now
from app.service.database.tables import jobs, results
from app.service.jobs import events
from app.service.monitoring import job_histograms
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


def claim(connection: Connection, job_id: str, seconds: float) -> Lease | None:
    """None if the job is not queued, as when a message comes twice."""
    values = {"attempt": jobs.c.attempt + 1, "started_at": now()}
    values["lease_until"] = _clock(connection, seconds)
    if (job := _move(connection, job_id, jobs.c.state == "queued", "running", values)) is None:
        return None
    if job.attempt == 1:
        job_histograms.count(connection, "waiting", "", (now() - job.created_at).total_seconds())
    return Lease(job_id, job.attempt)


def renew(connection: Connection, lease: Lease, seconds: float) -> None:
    """Extend the lease. It locks the job, so what follows in the transaction is under the lease."""
    renewal = update(jobs).where(lease.holds).values(lease_until=_clock(connection, seconds))
    if connection.execute(renewal).rowcount == 0:
        raise LeaseLostError


def cancel_is_requested(connection: Connection, lease: Lease) -> bool:
    requested: bool | None = connection.scalar(select(jobs.c.cancel_requested).where(lease.holds))
    if requested is None:
        raise LeaseLostError
    return requested


def finish(connection: Connection, lease: Lease, state: State, error: str | None = None) -> None:
    if _move(connection, lease.job_id, lease.holds, state, {"error": error}) is None:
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
        _move(connection, lease.job_id, lease.holds, "queued", values)


def request_cancel(connection: Connection, job_id: str) -> None:
    """Ask the job's worker to stop. If it has none, cancel it here."""
    unfinished = jobs.c.state.in_(UNFINISHED)
    connection.execute(
        update(jobs).where(jobs.c.id == job_id, unfinished).values(cancel_requested=True)
    )
    unattended = (jobs.c.state == "queued") | (jobs.c.lease_until < _clock(connection))
    _move(connection, job_id, unattended, "canceled", {})


def request_cancels(connection: Connection, job_ids: Collection[str]) -> None:
    """The jobs are all locked before any tally is, as a worker that ends one does it."""
    query = select(jobs.c.id).where(jobs.c.id.in_(job_ids)).order_by(jobs.c.id)
    for job_id in connection.scalars(query.with_for_update()).all():
        request_cancel(connection, job_id)


def recover_expired(connection: Connection) -> list[str]:
    """Take back the jobs whose worker has gone silent."""
    expired = select(jobs).where(jobs.c.state == "running", jobs.c.lease_until < _clock(connection))
    found = connection.execute(expired.with_for_update(skip_locked=True)).all()
    for job in found:
        hand_back(connection, Lease(job.id, job.attempt), "the worker stopped responding")
    return [job.id for job in found]


def take_overdue(connection: Connection, seconds: float) -> list[str]:
    """Queued jobs whose message may be lost. They count as published from now."""
    overdue = (
        select(jobs.c.id)
        .where(jobs.c.state == "queued", jobs.c.published_at < now() - timedelta(seconds=seconds))
        .order_by(jobs.c.turn, jobs.c.id)
        .limit(_REPUBLISHED_AT_ONCE)
    )
    job_ids = list(connection.scalars(overdue.with_for_update(skip_locked=True)))
    connection.execute(update(jobs).where(jobs.c.id.in_(job_ids)).values(published_at=now()))
    return job_ids


def _move(
    connection: Connection,
    job_id: str,
    condition: ColumnElement[bool],
    state: State,
    values: dict[str, Any],
) -> Row[Any] | None:
    """None where the condition does not hold."""
    if state not in UNFINISHED:
        values = values | {"finished_at": now(), "lease_until": None}
    change = update(jobs).where(jobs.c.id == job_id, condition).values(state=state, **values)
    moved = change.returning(jobs.c.attempt, jobs.c.created_at, jobs.c.started_at)
    if (job := connection.execute(moved).first()) is None:
        return None
    if state == "canceled":
        result_store.mark_canceled(connection, job_id)
    details = {"error": values["error"]} if values.get("error") else {}
    events.add(connection, job_id, "state", {"state": state, **details})
    if state not in UNFINISHED:
        _count_the_end(connection, job_id, state, job.started_at)
    return job


def _count_the_end(
    connection: Connection, job_id: str, state: State, start: datetime | None
) -> None:
    status = select(results.c.status).where(results.c.job_id == job_id)
    outcome = connection.execute(status).scalar_one() if state == "succeeded" else state
    seconds = (now() - start).total_seconds() if start else 0
    job_histograms.count(connection, "solving" if start else "unstarted", outcome, seconds)


def _clock(connection: Connection, seconds: float = 0) -> Any:
    """Leases go by the clock of PostgreSQL, since those of several machines can differ."""
    moment = now() if connection.dialect.name == "sqlite" else func.clock_timestamp()
    return moment + timedelta(seconds=seconds)
