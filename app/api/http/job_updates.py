"""Following a job to its end: by long poll, or as server-sent events."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import suppress

from sqlalchemy.exc import SQLAlchemyError

from app.planning.input.faults import NotFoundError
from app.planning.job_state import UNFINISHED
from app.service.access.caller import Caller
from app.service.jobs import events, store
from app.service.jobs.job_watcher import JobWatcher
from app.service.jobs.schemas import Job

# Proxies close a connection that stays silent for long.
_KEEP_ALIVE_SECONDS = 15


async def job_after_waiting(
    caller: Caller, watcher: JobWatcher, job_id: str, seconds: float
) -> Job:
    """The job as soon as it has ended, or as it is when the time is up."""

    def look() -> Job:
        with caller.database.reading() as connection:
            return store.get(connection, job_id, caller.owner)

    deadline = time.monotonic() + seconds
    job = await asyncio.to_thread(look)
    if job.state not in UNFINISHED or seconds == 0:
        return job
    await watcher.wait(job_id, None, deadline - time.monotonic())
    return await asyncio.to_thread(look)


async def event_stream(
    caller: Caller, watcher: JobWatcher, job_id: str, seen: int
) -> AsyncIterator[str]:
    """The events after number `seen`, until the job has ended or is deleted."""

    def look(number: int) -> tuple[Job, list[events.Event]]:
        with caller.database.reading() as connection:
            job = store.get(connection, job_id, caller.owner)
            return job, events.after(connection, job_id, number)

    # Without the database the stream ends, and its client comes back with Last-Event-ID.
    with suppress(NotFoundError, SQLAlchemyError):
        while True:
            job, news = await watcher.read_once((job_id, seen), look, seen)
            yield "".join(map(_as_text, news)) or ": no news\n\n"
            if job.state not in UNFINISHED:
                return
            seen = news[-1].number if news else seen
            await watcher.wait(job_id, seen, _KEEP_ALIVE_SECONDS)


def _as_text(event: events.Event) -> str:
    return f"id: {event.number}\nevent: {event.kind}\ndata: {json.dumps(event.data)}\n\n"
