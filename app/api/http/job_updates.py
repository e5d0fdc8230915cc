"""Following a job to its end: by long poll, or as server-sent events."""

import json
import math
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import suppress
from functools import partial

from fastapi import Response
from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from app.api.http.runner import Runner
from app.planning.job_state import UNFINISHED
from app.service import costs, replies
from app.service.jobs import events, store
from app.service.jobs.job_watcher import JobWatcher

# Proxies close a connection that stays silent for long.
_KEEP_ALIVE_SECONDS = 15


async def whole_job(
    runner: Runner, job_id: str, status: int = 200, headers: Mapping[str, str] | None = None
) -> Response:
    # Most calls are polls, so the estimate and the reply share one transaction.
    if (job := await runner.read(costs.quick_job, job_id, runner.caller.owner)) is not None:
        return Response(replies.json_of(job), status, headers, "application/json")
    return await runner.reply(math.inf, replies.whole_job, job_id, status=status, headers=headers)


async def job_after_waiting(
    runner: Runner, watcher: JobWatcher, job_id: str, seconds: float
) -> Response:
    """The job as soon as it has ended, or as it is when the time is up."""
    deadline, owner = time.monotonic() + seconds, runner.caller.owner
    if seconds and (await runner.read(store.summary_of, job_id, owner)).state in UNFINISHED:
        await watcher.wait(job_id, None, deadline - time.monotonic())
    return await whole_job(runner, job_id)


async def event_stream(
    runner: Runner, watcher: JobWatcher, job_id: str, seen: int
) -> AsyncIterator[str]:
    """The events after number `seen`, until the job has ended or is deleted."""

    def look(connection: Connection, number: int) -> tuple[bool, list[events.Event]]:
        return bool(events.latest(connection, [job_id])), events.after(connection, job_id, number)

    # Without the database the stream ends, and its client comes back with Last-Event-ID.
    with suppress(SQLAlchemyError):
        while True:
            goes_on, news = await watcher.read_once(
                (job_id, seen), partial(runner.read, look, seen)
            )
            yield "".join(map(_as_text, news)) or ": no news\n\n"
            if not goes_on:
                return
            seen = news[-1].number if news else seen
            await watcher.wait(job_id, seen, _KEEP_ALIVE_SECONDS)


def _as_text(event: events.Event) -> str:
    return f"id: {event.number}\nevent: {event.kind}\ndata: {json.dumps(event.data)}\n\n"
