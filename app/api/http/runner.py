"""The one way in which a route does work: within its owner's share, and placed by its cost."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Iterator, Mapping
from contextlib import asynccontextmanager, closing
from functools import partial
from itertools import chain
from typing import TypeVar, TypeVarTuple

import anyio
from anyio import to_thread
from fastapi import Response
from sqlalchemy import Connection
from starlette.requests import ClientDisconnect
from starlette.types import Message, Receive, Scope, Send

from app.api.access.shares import Shares
from app.api.http.spool import Spool
from app.planning.limits import MEGABYTE
from app.service.access.caller import Caller
from app.service.costs import QUICK_SECONDS
from app.service.helpers.pool import borrowed_helper
from app.service.helpers.process import Caps, HelperProcess

Value = TypeVar("Value")
Arguments = TypeVarTuple("Arguments")
HeadersFor = Callable[[str], Mapping[str, str]]

# A write waits until about a megabyte has been read. A reader who takes longer has gone.
_READING_SECONDS, _READING_SECONDS_WITH_A_HELPER = 600, 60

_log = logging.getLogger(__name__)


class Runner:
    """For one call. A `cost` comes from app/service/costs.py; past a small one, the work goes to a
    helper process, so it and its arguments must pickle."""

    def __init__(self, caller: Caller, shares: Shares, receive: Receive) -> None:
        self.caller, self.caps = caller, Caps.of(caller.settings)
        self.share, self._all_helpers = shares.of[caller.owner], shares.helpers
        self._receive = receive

    async def quickly(self, work: Callable[[*Arguments], Value], *arguments: *Arguments) -> Value:
        return await to_thread.run_sync(work, *arguments, limiter=self.share.threads)

    async def read(
        self, work: Callable[[Connection, *Arguments], Value], *arguments: *Arguments
    ) -> Value:
        def in_a_transaction() -> Value:
            with self.caller.database.reading() as connection:
                return work(connection, *arguments)

        return await self.quickly(in_a_transaction)

    async def write(
        self, work: Callable[[Connection, *Arguments], Value], *arguments: *Arguments
    ) -> Value:
        def in_a_transaction() -> Value:
            with self.caller.database.writing(self.caller.settings.lease_seconds) as connection:
                return work(connection, *arguments)

        return await self.quickly(in_a_transaction)

    async def run(
        self, cost: float, work: Callable[[Caller, *Arguments], Value], *arguments: *Arguments
    ) -> Value:
        bound: Callable[[], Value] = partial(work, self.caller, *arguments)
        if cost <= QUICK_SECONDS:
            return await self.quickly(bound)
        async with self.while_the_caller_waits(), self.helper() as helper:
            return await to_thread.run_sync(helper.call, self.caps, bound, abandon_on_cancel=True)

    async def reply(
        self,
        cost: float,
        work: Callable[[Caller, *Arguments], Iterator[bytes]],
        *arguments: *Arguments,
        status: int = 200,
        headers: Mapping[str, str] | None = None,
        media_type: str = "application/json",
        headers_for: HeadersFor | None = None,
    ) -> Response:
        """With `headers_for`, the work first yields the id of what it has made."""
        make_parts: Callable[[], Iterator[bytes]] = partial(work, self.caller, *arguments)
        if cost > QUICK_SECONDS or headers_for is not None:
            return _ReplyOfAHelper(self, make_parts, headers_for, status, headers, media_type)
        body = await self.quickly(lambda: b"".join(make_parts()))
        return Response(body, status, headers, media_type)

    @asynccontextmanager
    async def helper(self) -> AsyncIterator[HelperProcess]:
        async with self.share.helpers, self._all_helpers:
            with borrowed_helper(self.caps) as helper:
                yield helper

    @asynccontextmanager
    async def while_the_caller_waits(self) -> AsyncIterator[None]:
        """Cancels the block and raises ClientDisconnect, once the caller has gone."""
        with anyio.CancelScope() as for_the_caller:
            watching = asyncio.create_task(self._cancel_once_gone(for_the_caller))
            try:
                yield
            finally:
                watching.cancel()
        if for_the_caller.cancelled_caught:
            raise ClientDisconnect

    async def _cancel_once_gone(self, scope: anyio.CancelScope) -> None:
        while (await self._receive())["type"] != "http.disconnect":
            pass
        scope.cancel()


class _ReplyOfAHelper(Response):
    """It is spooled first, so that a slow reader holds no helper and a refusal can take its place.

    Only one that is larger than a body may be, or than the disk takes, is passed on as it is made.
    """

    def __init__(
        self,
        runner: Runner,
        make_parts: Callable[[], Iterator[bytes]],
        headers_for: HeadersFor | None,
        status: int,
        headers: Mapping[str, str] | None,
        media_type: str,
    ) -> None:
        super().__init__(None, status, headers, media_type)
        del self.headers["content-length"]
        self._runner, self._make_parts, self._has_started = runner, make_parts, False
        self._headers_for = headers_for

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            async with self._runner.while_the_caller_waits(), self._runner.share.large_replies:
                with closing(Spool()) as spool:
                    await self._make_and_send(spool, send)
        except ClientDisconnect:
            if not self._has_started:
                raise
        finally:
            if self.background is not None:
                await self.background()

    async def _make_and_send(self, spool: Spool, send: Send) -> None:
        async with self._runner.helper() as helper:
            parts = helper.parts(self._runner.caps, self._make_parts)
            if not await to_thread.run_sync(self._fill, spool, parts, abandon_on_cancel=True):
                all_parts = chain(spool.parts(), parts)
                return await self._send(all_parts, send, _READING_SECONDS_WITH_A_HELPER)
        self.headers["content-length"] = str(spool.size)
        return await self._send(spool.parts(), send, _READING_SECONDS)

    def _fill(self, spool: Spool, parts: Iterator[bytes]) -> bool:
        """Whether it has taken all parts."""
        if self._headers_for is not None:
            self.headers.update(self._headers_for(next(parts).decode()))
        most_bytes = self._runner.caller.settings.max_body_mb * MEGABYTE
        for part in parts:
            spool.add(part)
            if spool.should_spill:
                spool.spill()
            if spool.size > most_bytes or spool.is_out_of_disk:
                return False
        return True

    async def _send(self, parts: Iterator[bytes], send: Send, patience: float) -> None:
        async def send_in_time(message: Message) -> None:
            with anyio.move_on_after(patience):
                return await send(message)
            _log.warning("The caller stopped reading")
            raise ClientDisconnect

        self._has_started = True
        head = {"status": self.status_code, "headers": self.raw_headers}
        await send_in_time({"type": "http.response.start", **head})
        while part := await to_thread.run_sync(next, parts, b"", abandon_on_cancel=True):
            await send_in_time({"type": "http.response.body", "body": part, "more_body": True})
        await send_in_time({"type": "http.response.body", "body": b""})
