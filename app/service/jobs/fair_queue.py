"""Sharing the workers among owners.

Each owner's queued jobs take successive turns, from the turn that is being served. So a newcomer
waits for one job of each other owner at most, however long their queues are.
"""

from collections import Counter

from sqlalchemy import Connection, func, select

from app.planning.input.faults import TooManyError
from app.service.access.caller import Caller
from app.service.database.tables import jobs

_LOOKED_AT = 50
_RETRY_SECONDS = 10
_IS_QUEUED = jobs.c.state == "queued"


def next_turn(connection: Connection, caller: Caller, count: int = 1) -> int:
    """The first turn for this many more jobs. Refuses them if the caller's queue is full."""
    if connection.dialect.name == "postgresql":
        # Submissions at once would otherwise all find room.
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(caller.owner))))
    served = select(func.min(jobs.c.turn)).where(_IS_QUEUED).correlate(None).scalar_subquery()
    own = select(func.count(), func.max(jobs.c.turn), served)
    queued, last, first = connection.execute(
        own.where(_IS_QUEUED, jobs.c.owner == caller.owner)
    ).one()
    if caller.is_limited and queued + count > (most := caller.settings.max_queued_jobs):
        message = f"This key has {queued:,} queued jobs; {count:,} more would pass its {most:,}."
        remedy = "Wait for some to start, cancel some, or raise HUBLOC_MAX_QUEUED_JOBS."
        raise TooManyError.because("queue_full", message, remedy).retry_in(_RETRY_SECONDS)
    return int(last + 1 if queued else first or 0)


def next_in_line(connection: Connection) -> list[str]:
    """The first queued jobs. Among them, owners with fewer running jobs go first."""
    query = select(jobs.c.id, jobs.c.owner).where(_IS_QUEUED).order_by(jobs.c.turn, jobs.c.id)
    waiting = list(connection.execute(query.limit(_LOOKED_AT)))
    if len({job.owner for job in waiting}) > 1:
        running = Counter(connection.scalars(select(jobs.c.owner).where(jobs.c.state == "running")))
        waiting.sort(key=lambda job: running[job.owner])
    return [job.id for job in waiting]
