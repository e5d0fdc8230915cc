"""Jobs in the database, as their owners see them."""

from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select

from app.planning.input.faults import NotFoundError, quote
from app.planning.job_state import State
from app.planning.requests.request import Request
from app.service.database.packed_arrays import StoredArrays
from app.service.database.records import Page, is_id, new_id, newest_first, now
from app.service.database.tables import job_matrices, jobs, results, study_jobs
from app.service.instances import store as instance_store
from app.service.jobs import events
from app.service.jobs.idempotency import Idempotency, columns_of
from app.service.jobs.schemas import Job, JobSummary

_COLUMNS = dict(study_jobs.c.items()) | dict(results.c.items()) | dict(jobs.c.items())
_SUMMARY = select(*(_COLUMNS[field] for field in JobSummary.model_fields)).select_from(
    jobs.outerjoin(results).outerjoin(study_jobs, study_jobs.c.job_id == jobs.c.id)
)
_WHOLE = _SUMMARY.add_columns(jobs.c.model, jobs.c.solver)


class JobPlacement(NamedTuple):
    """Where a new job belongs."""

    owner: str
    instance_id: str
    turn: int


def add(
    connection: Connection,
    request: Request,
    packed_matrices: dict[str, bytes],
    place: JobPlacement,
    idempotency: Idempotency | None = None,
) -> str:
    job_id, created = new_id(), now()
    row = (
        place._asdict()
        | columns_of(idempotency)
        | {
            "id": job_id,
            "name": request.name,
            "model": request.model.model_dump(),
            "solver": request.solver.model_dump(),
            "state": "queued",
            "created_at": created,
            "published_at": created,
        }
    )
    connection.execute(insert(jobs), row)
    events.add(connection, job_id, "state", {"state": "queued"})
    if packed := packed_matrices.items():
        rows = [{"job_id": job_id, "name": name, "matrix": data} for name, data in packed]
        connection.execute(insert(job_matrices), rows)
    return job_id


def get(connection: Connection, job_id: str, owner: str | None) -> Job:
    """Another owner's job is not found. Workers, who serve all, name none."""
    query = _WHOLE.where(jobs.c.id == job_id)
    query = query if owner is None else query.where(jobs.c.owner == owner)
    row = connection.execute(query).mappings().first() if is_id(job_id) else None
    if row is None:
        message = f"There is no job {quote(job_id)}."
        raise NotFoundError.because("not_found", message, "Use an id from GET /v1/jobs.")
    return Job.model_validate(row)


def request_of(connection: Connection, job: Job) -> Request:
    matrices = connection.execute(select(job_matrices).where(job_matrices.c.job_id == job.id)).all()
    return Request(
        name=job.name,
        instance_id=job.instance_id,
        network=instance_store.load(connection, job.instance_id),
        model=job.model,
        matrices=StoredArrays({row.name: row.matrix for row in matrices}),
        solver=job.solver,
    )


def page(
    connection: Connection,
    owner: str,
    state: State | None,
    study: str | None,
    cursor: str | None,
    limit: int,
) -> Page[JobSummary]:
    """`study` is an id, or "none" for the jobs that belong to no study."""
    query = _SUMMARY.where(jobs.c.owner == owner)
    query = query if state is None else query.where(jobs.c.state == state)
    if study is not None:
        query = query.where(study_jobs.c.study_id == (None if study == "none" else study))
    return newest_first(connection, query, jobs.c.id, JobSummary, cursor, limit)


def remove(connection: Connection, job_id: str) -> None:
    """A worker that is running the job finds its lease gone, and stops."""
    removal = delete(jobs).where(jobs.c.id == job_id).returning(jobs.c.instance_id)
    if instance_id := connection.scalar(removal):
        instance_store.remove_if_inline(connection, instance_id)
