"""Studies in the database."""

import json
import zlib
from collections import defaultdict
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import Connection, Row, ScalarSelect, delete, exists, func, select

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

_OUTCOME = TypeAdapter(Outcome)
_ITS_JOBS = (
    select(jobs.c.id)
    .select_from(jobs.join(study_jobs))
    .where(study_jobs.c.study_id == studies.c.id)
)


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


def summary_of(connection: Connection, study_id: str, owner: str) -> StudySummary:
    """Another owner's study is not found."""
    query = _SUMMARY.where(studies.c.id == study_id, studies.c.owner == owner)
    row = connection.execute(query).mappings().first() if is_id(study_id) else None
    if row is None:
        message = f"There is no study {quote(study_id)}."
        raise NotFoundError.because("not_found", message, "Use an id from GET /v1/studies.")
    return StudySummary.model_validate(row)


def get(connection: Connection, study_id: str, owner: str) -> Study:
    summary = summary_of(connection, study_id, owner)
    query = select(studies.c.outline, studies.c.answer).where(studies.c.id == study_id)
    row = connection.execute(query).one()
    outline = Outline.model_validate(row.outline)
    if row.answer:
        table = stored_table(row.answer, outline)
    else:
        table, _ = answer(outline, outcomes_of(connection, study_id))
    return Study(**dict(summary), question=outline.question, table=table)


def page(connection: Connection, owner: str, cursor: str | None, limit: int) -> Page[StudySummary]:
    query = _SUMMARY.where(studies.c.owner == owner)
    return newest_first(connection, query, studies.c.id, StudySummary, cursor, limit)


def outcomes_of(connection: Connection, study_id: str) -> dict[str, Outcome]:
    """By the key of each step that has a job."""
    is_its, hubs_of = study_jobs.c.study_id == study_id, defaultdict(list)
    listed = select(hubs.c.job_id, hubs.c.hub).join(
        study_jobs, study_jobs.c.job_id == hubs.c.job_id
    )
    for job_id, hub in connection.execute(listed.where(is_its).order_by(hubs.c.position)):
        hubs_of[job_id].append(hub)
    figures = [results.c[name] for name in RESULT_FIELDS if name != "hubs"]
    query = select(study_jobs.c.step, *jobs.c["id", "state", "error"], *figures)
    query = query.select_from(study_jobs.join(jobs).outerjoin(results)).where(is_its)
    return {row.step: _outcome_of(row, hubs_of[row.id]) for row in connection.execute(query)}


def _outcome_of(row: Row[Any], its_hubs: list[str]) -> Outcome:
    if row.state == "failed":
        return Outcome("failed", row.id, reason=row.error)
    fields = {name: value for name, value in row._mapping.items() if name in RESULT_FIELDS}
    fields |= {"hubs": None if row.objective is None else its_hubs, "warnings": row.warnings or []}
    return _OUTCOME.validate_python(fields | {"state": row.state, "job_id": row.id})


def unfinished_jobs(connection: Connection, study_id: str) -> list[str]:
    """In the order of their turns."""
    query = select(jobs.c.id).join(study_jobs).where(study_jobs.c.study_id == study_id)
    query = query.where(jobs.c.state.in_(UNFINISHED)).order_by(jobs.c.turn, jobs.c.id)
    return list(connection.scalars(query))


def due(connection: Connection) -> list[str]:
    """Running studies whose jobs have all ended."""
    is_busy = exists(_ITS_JOBS.where(jobs.c.state.in_(UNFINISHED)))
    query = select(studies.c.id).where(studies.c.state == "running", ~is_busy)
    return list(connection.scalars(query))


def remove(connection: Connection, study_id: str) -> None:
    """With its jobs. The lock keeps a worker from adding more."""
    this = studies.c.id == study_id
    instance_id = connection.scalar(select(studies.c.instance_id).where(this).with_for_update())
    job_ids = select(study_jobs.c.job_id).where(study_jobs.c.study_id == study_id)
    for job_id in connection.scalars(job_ids.order_by(study_jobs.c.job_id)).all():
        job_store.remove(connection, job_id)
    connection.execute(delete(studies).where(this))
    if instance_id is not None:
        instance_store.remove_if_inline(connection, instance_id)
