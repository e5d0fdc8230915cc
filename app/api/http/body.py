"""Bodies. Routes read them by themselves, to bound their size and to list every fault."""

import asyncio
import gzip
import io
import zlib
from typing import Any

from fastapi import Request
from pydantic import BaseModel

from app.planning.input.faults import BadInputError, TooLargeError, quote
from app.planning.limits import MEGABYTE


async def receive_body(request: Request, most_megabytes: float) -> bytes:
    most = int(most_megabytes * MEGABYTE)
    too_large = TooLargeError.because(
        "limit_exceeded",
        f"The body is past the limit of {most_megabytes:g} MB, which also holds after unpacking.",
        "Send matrices instead of lists, give fewer digits, or raise HUBLOC_MAX_BODY_MB.",
    )
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    chunks, size = [], 0
    async for chunk in request.stream():
        chunks.append(chunk)
        if (size := size + len(chunk)) > most:
            raise too_large
    encoding = request.headers.get("content-encoding", "identity").lower()
    unpacked = await asyncio.to_thread(_unpack, chunks, encoding, most + 1)
    if len(unpacked) > most:
        raise too_large
    return unpacked


def json_body(schema: type[BaseModel], examples: dict[str, Any]) -> dict[str, Any]:
    """The OpenAPI description of such a body. The schema must be listed in openapi.py."""
    return {"requestBody": {"required": True, **json_content(schema, examples=examples)}}


def json_content(schema: type[BaseModel], **details: Any) -> dict[str, Any]:
    reference = {"$ref": f"#/components/schemas/{schema.__name__}"}
    return {"content": {"application/json": {"schema": reference, **details}}}


def _unpack(chunks: list[bytes], encoding: str, most: int) -> bytes:
    """At most `most` bytes of the body."""
    body = b"".join(chunks)
    if encoding == "identity":
        return body
    if encoding != "gzip":
        message = f"The Content-Encoding {quote(encoding)} is not supported."
        raise BadInputError.because("invalid_encoding", message, "Use gzip, or none.")
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(body)) as file:
            return file.read(most)
    except (OSError, EOFError, zlib.error):
        message = "The body is marked as gzip, but cannot be unpacked."
        raise BadInputError.because("invalid_encoding", message, "Send all of it.") from None
