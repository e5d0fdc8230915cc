"""Taking a job as a worker does."""

from app.service.jobs import lifecycle
from worker.attempt_record import AttemptRecord


def new_attempt(database, job_id, lease_seconds=60):
    with database.writing() as connection:
        lifecycle.recover_expired(connection)
        lease = lifecycle.claim(connection, job_id, lease_seconds)
    return lease and AttemptRecord(database, lease, lease_seconds)
