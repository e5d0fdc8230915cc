"""Sharing the workers among owners.

The owner with the fewest running jobs goes first, and among equals the one who was served longest
ago. So a newcomer waits for no queue, however long. Within an owner's queue, jobs go by priority,
then lone jobs before those of studies, and then by age.
"""

import math
from collections import Counter

from sqlalchemy import Connection, func, select

from app.planning.input.faults import TooManyError
from app.service.access.caller import Caller
from app.service.database.connections import clock, upsert
from app.service.database.tables import jobs, owner_turns

_RETRY_SECONDS = 10
_IS_QUEUED, _IS_RUNNING = jobs.c.state == "queued", jobs.c.state == "running"

_WAITING = select(jobs.c.owner).where(_IS_QUEUED).distinct().subquery()
_FIRST_OF_OWNER = (
    select(jobs.c.id)
    .where(_IS_QUEUED, jobs.c.owner == _WAITING.c.owner)
    .order_by(jobs.c.queue_rank, jobs.c.id)
    .limit(1)
    .scalar_subquery()
    .label("job_id")
)
_FIRST_OF_EACH_OWNER = (
    select(_WAITING.c.owner, _FIRST_OF_OWNER)
    .outerjoin(owner_turns, owner_turns.c.owner == _WAITING.c.owner)
    .order_by(owner_turns.c.served_at.nulls_first(), _FIRST_OF_OWNER)
)


def queue_rank(priority: int, *, in_study: bool) -> int:
    return -2 * priority + in_study


def require_room(connection: Connection, caller: Caller, count: int) -> None:
    """Refuses this many more jobs if the caller's queue is full."""
    if not caller.is_limited:
        return
    if connection.dialect.name == "postgresql":
        # Submissions at once would otherwise all find room.
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(caller.owner))))
    own = select(func.count()).where(_IS_QUEUED, jobs.c.owner == caller.owner)
    queued = connection.execute(own).scalar_one()
    if queued + count > (most := caller.settings.max_queued_jobs):
        message = f"This key has {queued:,} queued jobs; {count:,} more would pass its {most:,}."
        remedy = "Wait for some to start, cancel some, or raise HUBLOC_MAX_QUEUED_JOBS."
        raise TooManyError.because("queue_full", message, remedy).retry_in(_RETRY_SECONDS)


def next_in_line(connection: Connection, most_running: int | None = None) -> list[str]:
    """The first job of each owner, by their turn. Those who run as many as they may have none."""
    waiting = connection.execute(_FIRST_OF_EACH_OWNER).all()
    if not waiting:
        return []
    running = Counter(connection.scalars(select(jobs.c.owner).where(_IS_RUNNING)))
    in_turn = sorted(waiting, key=lambda first: running[first.owner])
    return [job_id for owner, job_id in in_turn if running[owner] < (most_running or math.inf)]


def take_turn(connection: Connection, job_id: str, most_running: int | None) -> bool:
    """Whether its owner may start it. Their other starts wait until this transaction ends.

    A job that is being deleted or canceled is not waited for, as that would stop every worker.
    """
    query = select(jobs.c.owner).where(jobs.c.id == job_id, _IS_QUEUED)
    owner = connection.scalar(query.with_for_update(skip_locked=True))
    if owner is None:
        return False
    served = {"served_at": clock(connection)}
    upsert(connection, owner_turns, {"owner": owner, **served}, **served)
    running = select(func.count()).where(_IS_RUNNING, jobs.c.owner == owner)
    return most_running is None or connection.execute(running).scalar_one() < most_running
