"""Taking a job as a worker does."""

from app.planning.requests.problem import options_of, problem_of
from app.service.jobs import lifecycle
from solvers import solve
from worker.attempt_record import AttemptRecord


def new_attempt(database, job_id, lease_seconds=60, memory_mb=8192):
    with database.writing() as connection:
        lifecycle.recover(connection, job_id)
        lease = lifecycle.claim(connection, job_id, lease_seconds)
    return lease and AttemptRecord(database, lease, lease_seconds, memory_mb)


def solved_here(client, database, document):
    """The URL of a job that this process has solved and stored."""
    job_url = client.post("/v1/jobs", json=document).raise_for_status().headers["Location"]
    record = new_attempt(database, job_url.rpartition("/")[2])
    record.note(solve(problem_of(record.request), **options_of(record.request)))
    record.finish(None, seconds=1)
    return job_url
