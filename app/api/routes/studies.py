"""/v1/studies"""

import asyncio
import time

from fastapi import APIRouter, BackgroundTasks, Response

from app.api.http.body import json_body
from app.api.http.dependencies import Admitted, Body, Cursor, IdempotencyKey, Limit, Server, Wait
from app.api.http.downloads import download, file_content
from app.api.http.example_bodies import openapi_studies
from app.api.http.helper_processes import run_aside
from app.api.http.problems import problems
from app.files.exports.study import MEDIA_TYPES, StudyFormat, export
from app.planning.studies.schemas import StudyRequest
from app.service.database.records import Page
from app.service.studies import lifecycle, store, submission
from app.service.studies.schemas import Study, StudySummary

router = APIRouter(prefix="/studies", tags=["studies"])

_CANCEL_WAIT_SECONDS = 2
_SECONDS_BETWEEN_ROUNDS = 0.05
# The body is read again for each job.
_WORK_AGAINST_A_JOB = 5


@router.post(
    "",
    status_code=202,
    responses=problems(413),
    openapi_extra=json_body(StudyRequest, openapi_studies()),
)
async def submit_study(
    server: Server,
    caller: Admitted,
    body: Body,
    response: Response,
    afterwards: BackgroundTasks,
    key: IdempotencyKey = None,
) -> Study:
    """Store a question about a request, and queue the jobs that answer it."""
    size = _WORK_AGAINST_A_JOB * len(body)
    study, job_ids = await run_aside(size, submission.submit, caller, body, key)
    for job_id in job_ids:
        afterwards.add_task(server.queue.publish, job_id)
    response.headers["Location"] = f"/v1/studies/{study.id}"
    return study


@router.get("")
def list_studies(caller: Admitted, cursor: Cursor = None, limit: Limit = 100) -> Page[StudySummary]:
    """Newest first."""
    with caller.database.reading() as connection:
        return store.page(connection, caller.owner, cursor, limit)


@router.get("/{id}", responses=problems(404))
async def get_study(server: Server, caller: Admitted, id: str, wait: Wait = 0) -> Study:
    """The study's progress, and its table so far."""

    def last_job() -> tuple[bool, list[str]]:
        with caller.database.reading() as connection:
            is_running = store.summary_of(connection, id, caller.owner).state == "running"
            return is_running, store.unfinished_jobs(connection, id)[-1:]

    deadline = time.monotonic() + wait
    while (seconds := deadline - time.monotonic()) > 0:
        is_running, waited_for = await asyncio.to_thread(last_job)
        if not is_running:
            break
        if waited_for:
            await server.watcher.wait(waited_for[0], None, seconds)
        else:
            await asyncio.sleep(_SECONDS_BETWEEN_ROUNDS)
    return await asyncio.to_thread(_whole, caller, id)


@router.get(
    "/{id}/export",
    response_class=Response,
    responses=file_content(*MEDIA_TYPES.values()) | problems(404),
)
def export_study(caller: Admitted, id: str, format: StudyFormat) -> Response:
    """The table, or its chart."""
    study = _whole(caller, id)
    chunks = export(study.name, study.type, study.table, format)
    return download(chunks, MEDIA_TYPES[format], f"{study.type}-{study.id[-8:]}.{format}")


@router.post("/{id}/cancel", responses=problems(404))
async def cancel_study(server: Server, caller: Admitted, id: str) -> Study:
    """Stop its jobs and keep what they have found. Waits up to 2 s for the study to end."""

    def request_cancel() -> None:
        with caller.database.writing() as connection:
            lifecycle.request_cancel(connection, store.summary_of(connection, id, caller.owner).id)
        lifecycle.advance(caller.database, caller.settings, id)

    await asyncio.to_thread(request_cancel)
    return await get_study(server, caller, id, _CANCEL_WAIT_SECONDS)


@router.delete("/{id}", status_code=204, responses=problems(404))
def delete_study(caller: Admitted, id: str) -> None:
    """Delete the study and its jobs."""
    with caller.database.writing() as connection:
        store.remove(connection, store.summary_of(connection, id, caller.owner).id)


def _whole(caller: Admitted, study_id: str) -> Study:
    with caller.database.reading() as connection:
        return store.get(connection, study_id, caller.owner)
