"""/v1/jobs"""

from typing import Annotated, Any

from fastapi import APIRouter, BackgroundTasks, Header, Query, Request, Response
from fastapi.responses import StreamingResponse

from app.api.http.body import json_body, json_content
from app.api.http.dependencies import (
    Body,
    CostOfBody,
    Cursor,
    IdempotencyKey,
    Limit,
    Run,
    Server,
    Wait,
)
from app.api.http.example_bodies import openapi_requests
from app.api.http.job_updates import event_stream, job_after_waiting, whole_job
from app.api.http.problems import problems
from app.api.http.renaming import RENAMING_BODY, new_name
from app.api.http.root_path import location
from app.planning.input.faults import ConflictError
from app.planning.job_state import UNFINISHED, State
from app.planning.requests.schemas import JobRequest
from app.service import costs, replies
from app.service.database.records import Page
from app.service.jobs import events, lifecycle, store, submission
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
InstanceFilter = Annotated[
    str | None, Query(pattern="^[0-9a-f]{32}$", description="Only the jobs on this instance.")
]
BasedOn = Annotated[
    str | None,
    Query(
        pattern="^[0-9a-f]{32}$",
        description="The id of a job that this one is a change to. The new job lists its "
        "`changes`, and without a name is named after them.",
    ),
]
LastEventId = Annotated[
    int, Header(alias="Last-Event-ID", ge=0, lt=2**31, description="Start after this event.")
]


_EVENT = {
    "type": "object",
    "properties": {field: {"type": "string"} for field in ("id", "event", "data")},
}
# Tools that know server-sent events read the first, and others get the whole stream as text.
_STREAM = {"anyOf": [_EVENT, {"type": "string"}]}
_EVENTS: dict[int | str, dict[str, Any]] = {
    200: {"description": "`data` is JSON.", "content": {"text/event-stream": {"schema": _STREAM}}},
    204: {"description": "The job has ended, and has no event after `Last-Event-ID`."},
}


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


@router.post(
    "",
    status_code=202,
    response_model=Job,
    responses=problems(404, 413),
    openapi_extra=json_body(JobRequest, openapi_requests()),
)
async def submit_job(
    request: Request,
    server: Server,
    runner: Run,
    body: Body,
    cost: CostOfBody,
    afterwards: BackgroundTasks,
    key: IdempotencyKey = None,
    based_on: BasedOn = None,
) -> Response:
    """Store the request, and queue it for a worker."""
    if based_on is not None:
        cost += await runner.read(costs.of_request, based_on, runner.caller.owner)
    job_id = await runner.run(cost, submission.submit, body, key, based_on)
    afterwards.add_task(server.queue.publish, job_id)
    return await whole_job(runner, job_id, 202, location(request, f"/v1/jobs/{job_id}"))


@router.get("")
async def list_jobs(
    runner: Run,
    state: State | None = None,
    study: StudyFilter = None,
    cursor: Cursor = None,
    limit: Limit = 100,
    instance: InstanceFilter = None,
) -> Page[JobSummary]:
    """Newest first."""
    return await runner.read(store.page, runner.caller.owner, state, study, cursor, limit, instance)


@router.get("/{id}", response_model=Job, responses=problems(404))
async def get_job(server: Server, runner: Run, id: str, wait: Wait = 0) -> Response:
    """The job's state, with its latest objective, bound and gap."""
    return await job_after_waiting(runner, server.watcher, id, wait)


@router.patch(
    "/{id}", response_model=Job, responses=problems(404, 413), openapi_extra=RENAMING_BODY
)
async def rename_job(runner: Run, id: str, body: Body) -> Response:
    job = await runner.read(store.summary_of, id, runner.caller.owner)
    await runner.write(store.rename, job.id, await new_name(runner, body))
    return await whole_job(runner, job.id)


@router.get("/{id}/request", responses={200: json_content(JobRequest)} | problems(404))
async def get_request(runner: Run, id: str) -> Response:
    """The job's request with its defaults filled in, to change and send again."""
    cost = await runner.read(costs.of_request, id, runner.caller.owner)
    return await runner.reply(cost, replies.stored_request, id)


@router.get("/{id}/events", response_class=StreamingResponse, responses=_EVENTS | problems(404))
async def follow_job(server: Server, runner: Run, id: str, seen: LastEventId = 0) -> Response:
    """Server-sent `state`, `progress` and `compiling` events, from the job's start to its end."""
    job = await runner.read(store.summary_of, id, runner.caller.owner)
    # A browser reconnects to every stream that ends, until it is told this.
    if job.state not in UNFINISHED and seen and not await runner.read(events.after, job.id, seen):
        return Response(status_code=204, headers={"Cache-Control": "no-cache"})
    stream = event_stream(runner, server.watcher, job.id, seen)
    return EventStream(stream, headers={"Cache-Control": "no-cache", "X-Accel-Buffering": "no"})


@router.post("/{id}/cancel", response_model=Job, responses=problems(404))
async def cancel_job(server: Server, runner: Run, id: str) -> Response:
    """Stop the job and keep its best network. Waits up to 2 s for the job to end."""
    job = await runner.read(store.summary_of, id, runner.caller.owner)
    await runner.write(lifecycle.request_cancel, [job.id])
    return await job_after_waiting(runner, server.watcher, job.id, _CANCEL_WAIT_SECONDS)


@router.delete("/{id}", status_code=204, responses=problems(404, 409))
async def delete_job(runner: Run, id: str) -> None:
    """Delete the job and its result. A running job stops."""
    job = await runner.read(store.summary_of, id, runner.caller.owner)
    if job.study_id is not None:
        message, remedy = f"The job is part of study {job.study_id}.", "Delete the study."
        raise ConflictError.because("job_in_study", message, remedy)
    await runner.write(store.remove, job.id)
