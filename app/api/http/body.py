"""Bodies. Routes read them by themselves, to bound their size and to list every fault."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, closing
from typing import Any

import anyio
from fastapi import Request
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from app.api.http.runner import Runner
from app.api.http.spool import Spool
from app.planning.input.faults import BadInputError, quote
from app.planning.limits import MEGABYTE
from app.service.upload import Upload, too_large

# The server holds this much of every call anyway, before it makes the sender wait.
_MOST_BYTES_WITHOUT_A_SHARE = 2**16
# A sender whose network has dropped would keep their share for ever.
_SILENT_SECONDS = 60


@asynccontextmanager
async def received_body(request: Request, runner: Runner) -> AsyncIterator[Upload]:
    """A large one lies in a temporary file until the end of the block."""
    most_megabytes = runner.caller.settings.max_body_mb
    if (declared := int(request.headers.get("content-length", 0))) > most_megabytes * MEGABYTE:
        raise too_large(most_megabytes)
    encoding = request.headers.get("content-encoding", "identity").lower()
    if encoding not in ("identity", "gzip"):
        message = f"The Content-Encoding {quote(encoding)} is not supported."
        raise BadInputError.because("invalid_encoding", message, "Use gzip, or none.")
    async with AsyncExitStack() as stack:
        spool = stack.enter_context(closing(Spool()))
        if is_large := declared > _MOST_BYTES_WITHOUT_A_SHARE:
            await stack.enter_async_context(runner.share.large_bodies)
        chunks = request.stream()
        while chunk := await _next_in_time(chunks):
            spool.add(chunk)
            if spool.size > most_megabytes * MEGABYTE:
                raise too_large(most_megabytes)
            if not is_large and (is_large := spool.size > _MOST_BYTES_WITHOUT_A_SHARE):
                await stack.enter_async_context(runner.share.large_bodies)
            if spool.should_spill:
                await runner.quickly(spool.spill)
        content = await runner.quickly(spool.content) if is_large else spool.content()
        yield Upload(content, encoding == "gzip", most_megabytes)


def json_body(schema: type[BaseModel], examples: dict[str, Any]) -> dict[str, Any]:
    """The OpenAPI description of such a body. The schema must be listed in openapi.py."""
    return {"requestBody": {"required": True, **json_content(schema, examples=examples)}}


def json_content(schema: type[BaseModel], **details: Any) -> dict[str, Any]:
    reference = {"$ref": f"#/components/schemas/{schema.__name__}"}
    return {"content": {"application/json": {"schema": reference, **details}}}


async def _next_in_time(chunks: AsyncIterator[bytes]) -> bytes:
    with anyio.move_on_after(_SILENT_SECONDS):
        return await anext(chunks, b"")
    raise ClientDisconnect
