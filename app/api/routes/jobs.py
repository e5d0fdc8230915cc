"""/v1/jobs"""

import asyncio
import json
from typing import Annotated, Any

from fastapi import APIRouter, BackgroundTasks, Header, Query, Response
from fastapi.responses import StreamingResponse

from app.api.http.body import json_body, json_content
from app.api.http.dependencies import Admitted, Body, Cursor, IdempotencyKey, Limit, Server, Wait
from app.api.http.example_bodies import openapi_requests
from app.api.http.helper_processes import run_aside
from app.api.http.job_updates import event_stream, job_after_waiting
from app.api.http.problems import problems
from app.planning.input.faults import ConflictError
from app.planning.job_state import State
from app.planning.requests.schemas import JobRequest
from app.service.database.records import Page
from app.service.jobs import lifecycle, store, submission
from app.service.jobs.schemas import Job, JobSummary

router = APIRouter(prefix="/jobs", tags=["jobs"])

_CANCEL_WAIT_SECONDS = 2

StudyFilter = Annotated[
    str | None,
    Query(
        pattern="^([0-9a-f]{32}|none)$",
        description="Only the jobs of this study; with `none`, only those of no study.",
    ),
]
LastEventId = Annotated[
    int, Header(alias="Last-Event-ID", ge=0, lt=2**31, description="Start after this event.")
]


_EVENT = {
    "type": "object",
    "properties": {field: {"type": "string"} for field in ("id", "event", "data")},
}
_EVENTS: dict[int | str, dict[str, Any]] = {
    200: {"description": "`data` is JSON.", "content": {"text/event-stream": {"schema": _EVENT}}}
}


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


@router.post(
    "",
    status_code=202,
    responses=problems(413),
    openapi_extra=json_body(JobRequest, openapi_requests()),
)
async def submit_job(
    server: Server,
    caller: Admitted,
    body: Body,
    response: Response,
    afterwards: BackgroundTasks,
    key: IdempotencyKey = None,
) -> Job:
    """Store the request, and queue it for a worker."""
    job = await run_aside(len(body), submission.submit, caller, body, key)
    afterwards.add_task(server.queue.publish, job.id)
    response.headers["Location"] = f"/v1/jobs/{job.id}"
    return job


@router.get("")
def list_jobs(
    caller: Admitted,
    state: State | None = None,
    study: StudyFilter = None,
    cursor: Cursor = None,
    limit: Limit = 100,
) -> Page[JobSummary]:
    """Newest first."""
    with caller.database.reading() as connection:
        return store.page(connection, caller.owner, state, study, cursor, limit)


@router.get("/{id}", responses=problems(404))
async def get_job(server: Server, caller: Admitted, id: str, wait: Wait = 0) -> Job:
    """The job's state, with its latest objective, bound and gap."""
    return await job_after_waiting(caller, server.watcher, id, wait)


@router.get("/{id}/request", responses={200: json_content(JobRequest)} | problems(404))
def get_request(caller: Admitted, id: str) -> Response:
    """The job's request with its defaults filled in, to change and send again."""
    with caller.database.reading() as connection:
        request = store.request_of(connection, store.get(connection, id, caller.owner))
    return Response(json.dumps(request.as_document()), media_type="application/json")


@router.get("/{id}/events", response_class=StreamingResponse, responses=_EVENTS | problems(404))
async def follow_job(
    server: Server, caller: Admitted, id: str, seen: LastEventId = 0
) -> EventStream:
    """Server-sent `state` and `progress` events, from the start of the job to its end."""
    await get_job(server, caller, id)
    stream = event_stream(caller, server.watcher, id, seen)
    return EventStream(stream, headers={"Cache-Control": "no-cache", "X-Accel-Buffering": "no"})


@router.post("/{id}/cancel", responses=problems(404))
async def cancel_job(server: Server, caller: Admitted, id: str) -> Job:
    """Stop the job and keep its best network. Waits up to 2 s for the job to end."""

    def request_cancel() -> None:
        with caller.database.writing() as connection:
            lifecycle.request_cancel(connection, store.get(connection, id, caller.owner).id)

    await asyncio.to_thread(request_cancel)
    return await get_job(server, caller, id, _CANCEL_WAIT_SECONDS)


@router.delete("/{id}", status_code=204, responses=problems(404, 409))
def delete_job(caller: Admitted, id: str) -> None:
    """Delete the job and its result. A running job stops."""
    with caller.database.writing() as connection:
        job = store.get(connection, id, caller.owner)
        if job.study_id is not None:
            message, remedy = f"The job is part of study {job.study_id}.", "Delete the study."
            raise ConflictError.because("job_in_study", message, remedy)
        store.remove(connection, job.id)
