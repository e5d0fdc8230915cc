"""Multipart forms. Parsing one is long work, so it is done where the files are read."""

import asyncio
from collections.abc import AsyncGenerator, Iterator
from typing import Any, NamedTuple

from starlette.datastructures import Headers
from starlette.formparsers import MultiPartException, MultiPartParser

from app.files.readers.file import File
from app.planning.input.faults import BadInputError, quote
from app.service.access.caller import Caller
from app.service.instances.submission import submit_files
from app.service.replies import json_of
from app.service.upload import Upload

_MOST_FILES = 200
_HOW_TO_SEND = "Send a multipart form, as curl -F files=@nodes.csv -F files=@demand.csv does."


class _Form(NamedTuple):
    files: list[File]
    options: dict[str, Any]


def require_form(content_type: str) -> None:
    if not content_type.lower().startswith("multipart/form-data"):
        raise BadInputError.because("invalid_form", "The body is no multipart form.", _HOW_TO_SEND)


def import_form(
    caller: Caller, body: Upload, content_type: str, key: str | None
) -> Iterator[bytes]:
    """The new id, and then the reply, which holds every scenario of the files."""
    form = asyncio.run(_form_in(body, content_type))
    imported = submit_files(caller, form.files, form.options, key)
    yield imported.id.encode()
    yield json_of(imported)


async def _form_in(body: Upload, content_type: str) -> _Form:
    async def whole_body() -> AsyncGenerator[bytes]:
        yield body.read()

    parser = MultiPartParser(
        Headers({"content-type": content_type}), whole_body(), max_files=_MOST_FILES
    )
    # The files are read into memory anyway, and there may be no folder to spool them to.
    parser.spool_max_size = 0
    try:
        sent = await parser.parse()
    except (MultiPartException, ValueError) as error:
        message = f"The form cannot be read: {quote(str(error), 200)}."
        raise BadInputError.because("invalid_form", message, _HOW_TO_SEND) from None
    form = _Form([], {"role": []})
    try:
        for name, value in sent.multi_items():
            if not isinstance(value, str):
                form.files.append(File(value.filename or "file", await value.read()))
            elif name == "files" and value:
                message = "The field files holds text, and not a file with a name."
                raise BadInputError.because("invalid_form", message, _HOW_TO_SEND)
            elif name == "role" and value:
                form.options["role"].append(value)
            elif value:
                form.options[name] = value
    finally:
        await sent.close()
    return form
