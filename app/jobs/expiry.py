"""Deleting what has ended long ago."""

from datetime import timedelta

from sqlalchemy import select

from app.database.connections import Database
from app.database.records import first_id_at, now
from app.database.tables import jobs
from app.jobs import store

_AT_ONCE = 200


def expire(database: Database, days: float) -> int:
    """Some of the jobs that ended this long ago, with their inline instances. Returns how many."""
    cutoff = now() - timedelta(days=days)
    # The test on the id only lets the index skip the young ones.
    old = select(jobs.c.id).where(jobs.c.id < first_id_at(cutoff), jobs.c.finished_at < cutoff)
    with database.reading() as connection:
        job_ids = connection.scalars(old.limit(_AT_ONCE)).all()
    for job_id in job_ids:
        with database.writing() as connection:
            store.remove(connection, job_id)
    return len(job_ids)
