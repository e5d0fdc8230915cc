"""Replies that are files."""

from collections.abc import Iterable
from typing import Any

from fastapi import Response
from fastapi.responses import StreamingResponse


def download(chunks: Iterable[bytes], media_type: str, name: str) -> Response:
    """`name` goes into a header, so it must not be a user's text."""
    headers = {
        "Content-Disposition": f'attachment; filename="{name}"',
        "X-Content-Type-Options": "nosniff",
    }
    return StreamingResponse(chunks, media_type=media_type, headers=headers)


def file_content(*media_types: str) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI description of such a reply."""
    return {200: {"description": "The file", "content": {kind: {} for kind in media_types}}}
