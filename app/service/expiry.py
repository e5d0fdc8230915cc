"""Deleting what has ended long ago."""

import logging
from datetime import timedelta

from sqlalchemy import exists, select

from app.service.database.connections import Database
from app.service.database.records import first_id_at, now
from app.service.database.tables import jobs, studies, study_jobs
from app.service.jobs import store as job_store
from app.service.monitoring.isolation import outliving_errors
from app.service.studies import store as study_store
from app.service.webhooks import store as webhook_store

_AT_ONCE = 200

_log = logging.getLogger(__name__)


def expire(database: Database, days: float) -> int:
    """Some jobs and studies that ended this long ago, with inline instances. Returns how many."""
    cutoff, count = now() - timedelta(days=days), 0
    for table, remove, id_name in (
        (jobs, job_store.remove, "job_id"),
        (studies, study_store.remove, "study_id"),
    ):
        # The test on the id only lets the index skip the young ones.
        old = select(table.c.id).where(
            table.c.id < first_id_at(cutoff), table.c.finished_at < cutoff
        )
        old = old.where(~exists().where(study_jobs.c.job_id == table.c.id))
        old = old.where(~webhook_store.is_awaited(table))
        with database.reading() as connection:
            ids = connection.scalars(old.limit(_AT_ONCE)).all()
        for one in ids:
            with outliving_errors(_log, "Old work cannot be deleted", **{id_name: one}):
                with database.writing() as connection:
                    remove(connection, one)
                count += 1
    return count
