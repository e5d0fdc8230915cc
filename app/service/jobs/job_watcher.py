"""Waiting for news of jobs, with one query for all who wait and no thread for each."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Hashable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from sqlalchemy.exc import SQLAlchemyError

from app.service.database.connections import Database
from app.service.jobs import events

Value = TypeVar("Value")

_POLL_SECONDS = 0.02


class _Waiter(NamedTuple):
    job_id: str
    seen: float
    woken: asyncio.Event


class JobWatcher:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiters: set[_Waiter] = set()
        self._polling: asyncio.Task[None] | None = None
        self._readings: dict[Hashable, asyncio.Future[Any]] = {}

    async def read_once(self, key: Hashable, read: Callable[[], Awaitable[Value]]) -> Value:
        """All who are woken by one event want the same, and share one read of it."""
        if (reading := self._readings.get(key)) is None:
            reading = self._readings[key] = asyncio.ensure_future(read())
            reading.add_done_callback(lambda _: self._readings.pop(key))
        value: Value = await asyncio.shield(reading)
        return value

    async def wait(self, job_id: str, seen: int | None, seconds: float) -> None:
        """Return once the job ends, is deleted or has an event after number `seen`, or on time."""
        waiter = _Waiter(job_id, math.inf if seen is None else seen, asyncio.Event())
        self._waiters.add(waiter)
        if self._polling is None or self._polling.done():
            self._polling = asyncio.create_task(self._poll())
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(waiter.woken.wait(), seconds)
        finally:
            self._waiters.discard(waiter)

    async def _poll(self) -> None:
        while waiters := list(self._waiters):
            # Waiters outlast a database that is away for a moment.
            with suppress(SQLAlchemyError):
                latest = await asyncio.to_thread(self._latest, {w.job_id for w in waiters})
                for waiter in waiters:
                    if waiter.job_id not in latest or latest[waiter.job_id] > waiter.seen:
                        waiter.woken.set()
            await asyncio.sleep(_POLL_SECONDS)

    def _latest(self, job_ids: set[str]) -> dict[str, int]:
        with self._database.reading() as connection:
            return events.latest(connection, job_ids)
