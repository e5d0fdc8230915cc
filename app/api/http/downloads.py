"""Replies that are files."""

from typing import Any

from fastapi import Request

# Generated clients know few types, and take the first that they know.
_ANY_FILE = "application/octet-stream"


def as_download(request: Request, media_type: str, name: str) -> dict[str, Any]:
    """The options of such a reply. `name` goes into a header, so it must not be a user's text."""
    wants_any_file = request.headers.get("accept") == _ANY_FILE
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Vary": "Accept"}
    return {"headers": headers, "media_type": _ANY_FILE if wants_any_file else media_type}


def file_content(*media_types: str) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI description of such a reply."""
    content: dict[str, Any] = {_ANY_FILE: {"schema": {"type": "string", "format": "binary"}}}
    content |= {media_type: {} for media_type in media_types}
    description = f"The file, under its own type unless `Accept` is `{_ANY_FILE}`."
    return {200: {"description": description, "content": content}}
