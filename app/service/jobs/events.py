"""The numbered history of a job."""

from collections.abc import Collection, Mapping
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection, case, false, func, insert, select, update

from app.planning.job_state import UNFINISHED
from app.service.database.tables import events, jobs

Kind = Literal["state", "progress", "compiling"]

# An event of the kind "state" says nothing of compiling, and so ends it.
_LATEST_WORD = (
    select(events.c.data["compiling"].as_boolean())
    .where(events.c.job_id == jobs.c.id, events.c.kind != "progress")
    .order_by(events.c.number.desc())
    .limit(1)
    .scalar_subquery()
)
# A column for a query of jobs.
IS_COMPILING = func.coalesce(case((jobs.c.state == "running", _LATEST_WORD)), false())


class Event(NamedTuple):
    number: int
    kind: Kind
    data: dict[str, Any]


def add(connection: Connection, job_id: str, kind: Kind, data: dict[str, Any]) -> None:
    """Counting on the job's row locks it, so events commit in the order of their numbers."""
    count = update(jobs).where(jobs.c.id == job_id).values(last_event=jobs.c.last_event + 1)
    number = connection.execute(count.returning(jobs.c.last_event)).scalar_one()
    add_counted(connection, {job_id: number}, kind, data)


def add_counted(
    connection: Connection, numbers: Mapping[str, int], kind: Kind, data: dict[str, Any]
) -> None:
    """One event for each of these jobs, whose `last_event` already has its number."""
    rows = [{"job_id": job_id, "number": number} for job_id, number in numbers.items()]
    connection.execute(insert(events), [row | {"kind": kind, "data": data} for row in rows])


def after(connection: Connection, job_id: str, number: int) -> list[Event]:
    query = select(events.c.number, events.c.kind, events.c.data).order_by(events.c.number)
    rows = connection.execute(query.where(events.c.job_id == job_id, events.c.number > number))
    return [Event(*row) for row in rows]


def latest(connection: Connection, job_ids: Collection[str]) -> dict[str, int]:
    """The number of each job's last event. Jobs that have ended or are deleted are left out."""
    query = select(jobs.c.id, jobs.c.last_event, jobs.c.state).where(jobs.c.id.in_(job_ids))
    return {row.id: row.last_event for row in connection.execute(query) if row.state in UNFINISHED}
