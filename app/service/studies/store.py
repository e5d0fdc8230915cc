"""Studies in the database."""

import json
import zlib
from collections import defaultdict
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import Connection, Row, ScalarSelect, Select, delete, exists, func, select, update

from app.planning.input.faults import NotFoundError, quote
from app.planning.job_state import UNFINISHED
from app.planning.studies.questions import answer
from app.planning.studies.steps import RESULT_FIELDS, Outcome, Outline
from app.service.database.records import Page, is_id, newest_first
from app.service.database.tables import hubs, jobs, results, studies, study_jobs
from app.service.instances import store as instance_store
from app.service.jobs import store as job_store
from app.service.studies.older_tables import stored_table
from app.service.studies.schemas import Study, StudySummary
from app.service.webhooks import store as webhook_store

_OUTCOME = TypeAdapter(Outcome)
_ITS_JOBS = (
    select(jobs.c.id)
    .select_from(jobs.join(study_jobs))
    .where(study_jobs.c.study_id == studies.c.id)
)
IS_DUE = (studies.c.state == "running") & ~exists(_ITS_JOBS.where(jobs.c.state.in_(UNFINISHED)))


def _count(*conditions: Any) -> ScalarSelect[int]:
    return _ITS_JOBS.with_only_columns(func.count()).where(*conditions).scalar_subquery()


_SUMMARY = select(
    *(studies.c[field] for field in StudySummary.model_fields if field in studies.c),
    _count().label("job_count"),
    _count(jobs.c.state.not_in(UNFINISHED)).label("jobs_ended"),
)


def pack_plans(plans: list[dict[str, Any]]) -> bytes:
    return zlib.compress(json.dumps(plans).encode(), level=1)


def plans_of(connection: Connection, study_id: str) -> Any:
    packed = connection.execute(select(studies.c.plans).where(studies.c.id == study_id))
    return json.loads(zlib.decompress(packed.scalar_one()))


def outline_of(connection: Connection, study_id: str) -> Outline:
    stored = connection.execute(select(studies.c.outline).where(studies.c.id == study_id))
    return Outline.model_validate(stored.scalar_one())


def summary_of(connection: Connection, study_id: str, owner: str | None) -> StudySummary:
    """Another owner's study is not found. Workers, who serve all, name none."""
    query = _SUMMARY.where(studies.c.id == study_id)
    query = query if owner is None else query.where(studies.c.owner == owner)
    row = connection.execute(query).mappings().first() if is_id(study_id) else None
    if row is None:
        message = f"There is no study {quote(study_id)}."
        raise NotFoundError.because("not_found", message, "Use an id from GET /v1/studies.")
    return StudySummary.model_validate(row)


def get(connection: Connection, study_id: str, owner: str) -> Study:
    summary = summary_of(connection, study_id, owner)
    query = select(studies.c.outline, studies.c.answer).where(studies.c.id == study_id)
    row = connection.execute(webhook_store.with_delivery(query, studies)).one()
    outline = Outline.model_validate(row.outline)
    if row.answer:
        table = stored_table(row.answer, outline)
    else:
        table, _ = answer(outline, outcomes_of(connection, study_id))
    notify = webhook_store.delivery_in(row._mapping)
    return Study(**dict(summary), question=outline.question, table=table, notify=notify)


def rename(connection: Connection, study_id: str, name: str | None) -> None:
    connection.execute(update(studies).where(studies.c.id == study_id).values(name=name))


def page(connection: Connection, owner: str, cursor: str | None, limit: int) -> Page[StudySummary]:
    query = _SUMMARY.where(studies.c.owner == owner)
    return newest_first(connection, query, studies.c.id, StudySummary, cursor, limit)


def outcomes_of(connection: Connection, study_id: str) -> dict[str, Outcome]:
    """By the key of each step that has a job."""
    is_its, hubs_of = (
        study_jobs.c.study_id == study_id,
        defaultdict[str, dict[str, str | None]](dict),
    )
    listed = select(hubs.c.job_id, hubs.c.hub, hubs.c.size).join(
        study_jobs, study_jobs.c.job_id == hubs.c.job_id
    )
    for job_id, hub, size in connection.execute(listed.where(is_its).order_by(hubs.c.position)):
        hubs_of[job_id][hub] = size
    figures = [results.c[name] for name in RESULT_FIELDS if name not in ("hubs", "sizes")]
    query = select(study_jobs.c.step, *jobs.c["id", "state", "error"], *figures)
    query = query.select_from(study_jobs.join(jobs).outerjoin(results)).where(is_its)
    return {row.step: _outcome_of(row, hubs_of[row.id]) for row in connection.execute(query)}


def _outcome_of(row: Row[Any], size_by_hub: dict[str, str | None]) -> Outcome:
    if row.state == "failed":
        return Outcome("failed", row.id, reason=row.error)
    fields = {name: value for name, value in row._mapping.items() if name in RESULT_FIELDS}
    fields |= {
        "hubs": None if row.objective is None else list(size_by_hub),
        "sizes": {hub: size for hub, size in size_by_hub.items() if size is not None} or None,
        "warnings": row.warnings or [],
    }
    return _OUTCOME.validate_python(fields | {"state": row.state, "job_id": row.id})


def job_ids(study_id: str) -> Select[Any]:
    return select(study_jobs.c.job_id).where(study_jobs.c.study_id == study_id)


def unfinished_jobs(connection: Connection, study_id: str) -> list[str]:
    """In the order in which they start."""
    query = job_ids(study_id).join(jobs).where(jobs.c.state.in_(UNFINISHED))
    return list(connection.scalars(query.order_by(jobs.c.id)))


def due(connection: Connection) -> list[tuple[str, str]]:
    """The owner and the id of each running study whose jobs have all ended."""
    query = select(studies.c.owner, studies.c.id).where(IS_DUE).order_by(studies.c.id)
    return [(study.owner, study.id) for study in connection.execute(query)]


def remove(connection: Connection, study_id: str) -> None:
    """With its jobs. The lock keeps a worker from adding more."""
    this = studies.c.id == study_id
    instance_id = connection.scalar(select(studies.c.instance_id).where(this).with_for_update())
    job_store.remove_all(connection, job_ids(study_id))
    connection.execute(delete(studies).where(this))
    if instance_id is not None:
        instance_store.remove_if_inline(connection, instance_id)
