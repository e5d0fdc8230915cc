"""Jobs in the database, as their owners see them."""

from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select

from app.database.arrays import StoredArrays
from app.database.records import Page, is_id, new_id, newest_first, now
from app.database.tables import job_matrices, jobs, results
from app.input.faults import BadInputError, NotFoundError, quote
from app.instances import store as instance_store
from app.jobs import events
from app.jobs.schemas import Job, JobSummary, State
from app.requests.request import Request

_SUMMARY = select(
    *(jobs.c[field] if field in jobs.c else results.c[field] for field in JobSummary.model_fields)
).select_from(jobs.outerjoin(results))
_WHOLE = _SUMMARY.add_columns(jobs.c.model, jobs.c.solver)


class Idempotency(NamedTuple):
    """The client's key for a submission, and a digest of what it sent."""

    key: str
    digest: str


class Place(NamedTuple):
    """Where a new job belongs."""

    owner: str
    instance_id: str
    turn: int


def add(
    connection: Connection,
    request: Request,
    packed_matrices: dict[str, bytes],
    place: Place,
    idempotency: Idempotency | None = None,
) -> str:
    job_id, created = new_id(), now()
    row = place._asdict() | {
        "id": job_id,
        "name": request.name,
        "model": request.model.model_dump(),
        "solver": request.solver.model_dump(),
        "idempotency_key": idempotency and idempotency.key,
        "request_digest": idempotency and idempotency.digest,
        "state": "queued",
        "created_at": created,
        "published_at": created,
    }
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


def submitted_before(connection: Connection, idempotency: Idempotency) -> Job | None:
    query = select(jobs.c.id, jobs.c.request_digest)
    row = connection.execute(query.where(jobs.c.idempotency_key == idempotency.key)).first()
    if row is None:
        return None
    if row.request_digest != idempotency.digest:
        message = f"This Idempotency-Key belongs to job {row.id}, which had another request."
        raise BadInputError.because("idempotency_key_reused", message, "Use a new key.")
    return get(connection, row.id, None)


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
    connection: Connection, owner: str, state: State | None, cursor: str | None, limit: int
) -> Page[JobSummary]:
    query = _SUMMARY.where(jobs.c.owner == owner)
    query = query if state is None else query.where(jobs.c.state == state)
    return newest_first(connection, query, jobs.c.id, JobSummary, cursor, limit)


def remove(connection: Connection, job_id: str) -> None:
    """A worker that is running the job finds its lease gone, and stops."""
    removal = delete(jobs).where(jobs.c.id == job_id).returning(jobs.c.instance_id)
    if instance_id := connection.scalar(removal):
        instance_store.remove_if_inline(connection, instance_id)
