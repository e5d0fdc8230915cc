"""Jobs in the database, as their owners see them."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from sqlalchemy import (
    Connection,
    RowMapping,
    Select,
    bindparam,
    case,
    delete,
    insert,
    select,
    update,
)

from app.planning.input.faults import NotFoundError, quote
from app.planning.job_state import State
from app.planning.requests.request import Request
from app.service.access.caller import Caller
from app.service.database.packed_arrays import StoredArrays, pack_array
from app.service.database.records import Page, is_id, length_of, new_id, newest_first, now
from app.service.database.tables import job_matrices, jobs, results, study_jobs
from app.service.idempotency import Idempotency, columns_of
from app.service.instances import store as instance_store
from app.service.jobs import events, fair_queue
from app.service.jobs.schemas import Job, JobSummary
from app.service.webhooks import store as webhook_store

_COLUMNS: dict[str, Any] = (
    dict(study_jobs.c.items()) | dict(results.c.items()) | dict(jobs.c.items())
)
_COLUMNS["compiling"] = events.IS_COMPILING.label("compiling")
_FIELDS = [*(JobSummary.model_fields.keys() - {"verdict"}), "uncertainty", "has_given_hubs"]
_SUMMARY = select(*(_COLUMNS[field] for field in sorted(_FIELDS))).select_from(
    jobs.outerjoin(results).outerjoin(study_jobs, study_jobs.c.job_id == jobs.c.id)
)
_BUT_THE_MODEL = webhook_store.with_delivery(_SUMMARY.add_columns(jobs.c.solver), jobs)
_WHOLE = _BUT_THE_MODEL.add_columns(jobs.c.model)
_SHORT_MODEL = case((length_of(jobs.c.model) <= bindparam("longest"), jobs.c.model))
_WHOLE_IF_SHORT = _BUT_THE_MODEL.add_columns(_SHORT_MODEL.label("model"))


class PackedJob(NamedTuple):
    """A request that is ready to insert. Packing takes time, so it is done before a transaction."""

    columns: dict[str, Any]
    matrices: dict[str, bytes]


def pack(request: Request, priority: int, *, in_study: bool) -> PackedJob:
    columns = {
        "name": request.name,
        "model": request.model.model_dump(),
        "solver": request.solver.model_dump(),
        "aim": request.model.objective,
        "has_given_hubs": request.model.hubs.exactly is not None,
        "uncertainty": request.model.uncertainty and request.model.uncertainty.type,
        "priority": priority,
        "queue_rank": fair_queue.queue_rank(priority, in_study=in_study),
    }
    return PackedJob(columns, {name: pack_array(one) for name, one in request.matrices.items()})


def add(
    connection: Connection,
    caller: Caller,
    new_jobs: Sequence[tuple[PackedJob, str]],
    idempotency: Idempotency | None = None,
) -> list[str]:
    """Queue these jobs, each on the instance with that id. Refuses them if the queue is full."""
    fair_queue.require_room(connection, caller, len(new_jobs))
    job_ids, created = sorted(new_id() for _ in new_jobs), now()
    shared = {"owner": caller.owner, "state": "queued", "last_event": 1, **columns_of(idempotency)}
    shared |= {"created_at": created, "published_at": created}
    rows, matrices = [], []
    for job_id, (job, instance_id) in zip(job_ids, new_jobs, strict=True):
        rows.append(shared | job.columns | {"id": job_id, "instance_id": instance_id})
        matrices += [{"job_id": job_id, "name": n, "matrix": m} for n, m in job.matrices.items()]
    connection.execute(insert(jobs), rows)
    events.add_counted(connection, dict.fromkeys(job_ids, 1), "state", {"state": "queued"})
    if matrices:
        connection.execute(insert(job_matrices), matrices)
    return job_ids


def get(connection: Connection, job_id: str, owner: str | None) -> Job:
    """Another owner's job is not found. Workers, who serve all, name none."""
    return _job_in(_row_of(connection, _WHOLE, job_id, owner))


def get_if_short(connection: Connection, job_id: str, owner: str, longest: int) -> Job | None:
    """None if its model has more characters than that."""
    row = _row_of(connection, _WHOLE_IF_SHORT, job_id, owner, longest=longest)
    return None if row["model"] is None else _job_in(row)


def summary_of(connection: Connection, job_id: str, owner: str | None) -> JobSummary:
    return JobSummary.model_validate(_row_of(connection, _SUMMARY, job_id, owner))


def _job_in(row: RowMapping) -> Job:
    return Job.model_validate({**row, "notify": webhook_store.delivery_in(row)})


def _row_of(
    connection: Connection, query: Select[Any], job_id: str, owner: str | None, **parameters: int
) -> RowMapping:
    query = query.where(jobs.c.id == job_id)
    query = query if owner is None else query.where(jobs.c.owner == owner)
    row = connection.execute(query, parameters).mappings().first() if is_id(job_id) else None
    if row is None:
        message = f"There is no job {quote(job_id)}."
        raise NotFoundError.because("not_found", message, "Use an id from GET /v1/jobs.")
    return row


def rename(connection: Connection, job_id: str, name: str | None) -> None:
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(name=name))


def request_of(connection: Connection, job: Job) -> Request:
    matrices = connection.execute(select(job_matrices).where(job_matrices.c.job_id == job.id)).all()
    return Request(
        name=job.name,
        instance_id=job.instance_id,
        network=instance_store.load(connection, job.instance_id),
        model=job.model,
        matrices=StoredArrays({row.name: row.matrix for row in matrices}),
        solver=job.solver,
        priority=job.priority,
    )


def page(
    connection: Connection,
    owner: str,
    state: State | None,
    study: str | None,
    cursor: str | None,
    limit: int,
    instance_id: str | None = None,
) -> Page[JobSummary]:
    """`study` is an id, or "none" for the jobs that belong to no study."""
    query = _SUMMARY.where(jobs.c.owner == owner)
    query = query if state is None else query.where(jobs.c.state == state)
    query = query if instance_id is None else query.where(jobs.c.instance_id == instance_id)
    if study is not None:
        query = query.where(study_jobs.c.study_id == (None if study == "none" else study))
    return newest_first(connection, query, jobs.c.id, JobSummary, cursor, limit)


def remove(connection: Connection, job_id: str) -> None:
    remove_all(connection, [job_id])


def remove_all(connection: Connection, job_ids: Collection[str] | Select[Any]) -> None:
    """A worker that is running one of them finds its lease gone, and stops."""
    removal = delete(jobs).where(jobs.c.id.in_(job_ids)).returning(jobs.c.instance_id)
    for instance_id in sorted(set(connection.scalars(removal))):
        instance_store.remove_if_inline(connection, instance_id)
