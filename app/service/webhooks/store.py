"""Webhooks in the database. One is due once its subject has ended, so no end can be missed."""

from datetime import timedelta
from typing import Any, NamedTuple

from sqlalchemy import (
    ColumnElement,
    Connection,
    RowMapping,
    Select,
    Table,
    and_,
    exists,
    insert,
    select,
    update,
)

from app.planning.requests.notify import Notify
from app.service.database.connections import clock
from app.service.database.records import new_id, now
from app.service.database.tables import jobs, studies, webhooks
from app.service.webhooks.schemas import Delivery

# The pause after each failed attempt: from a receiver that restarts to one that is down for a day.
RETRY_SECONDS = (2, 10, 30, 120, 600, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600, 24 * 3600)
# The first wait is short, so that the second attempt follows within ten seconds.
_FIRST_REPLY_SECONDS, _LATER_REPLY_SECONDS = 7, 20
# An attempt that nobody has settled so long after its wait died with its process.
_SETTLING_SECONDS = 2
_BROKE_OFF = "The server stopped during the last attempt."
_IS_PENDING = webhooks.c.state == "pending"
_SUBJECT_COLUMNS = {jobs: webhooks.c.job_id, studies: webhooks.c.study_id}


class Attempt(NamedTuple):
    """The right to post a webhook once."""

    id: str
    attempts: int
    job_id: str | None
    study_id: str | None
    url: str
    secret: str


def add(connection: Connection, notify: Notify | None, **subject: str) -> None:
    """`subject` is a `job_id` or a `study_id`."""
    if notify is not None:
        row = {"id": f"msg_{new_id()}", "state": "pending", **subject, **notify.model_dump()}
        connection.execute(insert(webhooks), row)


def with_delivery(query: Select[Any], subjects: Table) -> Select[Any]:
    """A query for jobs or studies, with the columns that `delivery_in` reads."""
    columns = (webhooks.c[name].label(f"notify_{name}") for name in Delivery.model_fields)
    return query.add_columns(*columns).outerjoin(
        webhooks, _SUBJECT_COLUMNS[subjects] == subjects.c.id
    )


def delivery_in(row: RowMapping) -> Delivery | None:
    found = {name: row[f"notify_{name}"] for name in Delivery.model_fields}
    return None if found["url"] is None else Delivery(**found)


def due(connection: Connection) -> list[tuple[str, str]]:
    """The owner and the id of each that should be posted now."""
    found: list[tuple[str, str]] = []
    for subjects, column in _SUBJECT_COLUMNS.items():
        query = select(subjects.c.owner, webhooks.c.id).join(subjects, column == subjects.c.id)
        query = query.where(_may_be_tried(connection), subjects.c.finished_at.is_not(None))
        found += [(row.owner, row.id) for row in connection.execute(query.order_by(webhooks.c.id))]
    return found


def reply_seconds(attempt_number: int) -> float:
    return _FIRST_REPLY_SECONDS if attempt_number == 1 else _LATER_REPLY_SECONDS


def claim(connection: Connection, webhook_id: str) -> Attempt | None:
    """None if another process was first. If this one dies, the webhook becomes due again."""
    this = webhooks.c.id == webhook_id
    query = select(*webhooks.c[Attempt._fields]).where(this, _may_be_tried(connection))
    if (row := connection.execute(query.with_for_update(skip_locked=True)).first()) is None:
        return None
    if (latest := Attempt(*row)).attempts > len(RETRY_SECONDS):
        settle(connection, latest, _BROKE_OFF, is_final=True)
        return None
    number = latest.attempts + 1
    again_at = clock(connection, reply_seconds(number) + _SETTLING_SECONDS)
    connection.execute(
        update(webhooks).where(this).values(attempts=number, next_attempt_at=again_at)
    )
    return latest._replace(attempts=number)


def settle(connection: Connection, attempt: Attempt, error: str | None, *, is_final: bool) -> None:
    """Note how it went. With `is_final`, an error leads to no further attempt."""
    values: dict[str, Any] = {"next_attempt_at": None, "secret": None}
    if error is None:
        values |= {"state": "delivered", "delivered_at": now()}
    elif is_final or attempt.attempts > len(RETRY_SECONDS):
        values |= {"state": "failed"}
    else:
        values = {"next_attempt_at": clock(connection, RETRY_SECONDS[attempt.attempts - 1])}
    this = (webhooks.c.id == attempt.id) & (webhooks.c.state != "delivered")
    # A success counts however late it is noted, and a failure only until the next attempt.
    if error is not None:
        this &= webhooks.c.attempts == attempt.attempts
    connection.execute(update(webhooks).where(this).values(error=error, **values))


def is_awaited(subjects: Table) -> ColumnElement[bool]:
    """Whether the end of a job or a study is still to be posted, in the time that attempts take."""
    pending = exists().where(_SUBJECT_COLUMNS[subjects] == subjects.c.id, _IS_PENDING)
    # Without a sender, one stays pending for ever.
    return pending & (subjects.c.finished_at > now() - timedelta(seconds=2 * sum(RETRY_SECONDS)))


def _may_be_tried(connection: Connection) -> ColumnElement[bool]:
    next_at = webhooks.c.next_attempt_at
    return and_(_IS_PENDING, next_at.is_(None) | (next_at <= clock(connection)))
