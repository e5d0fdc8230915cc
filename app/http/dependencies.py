"""What routes ask for."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Query, Request

from app.database.connections import Database
from app.http.body import receive_json
from app.jobs.queue import JobQueue
from app.jobs.watcher import Watcher
from app.settings import Settings


@dataclass(frozen=True)
class Parts:
    """The long-lived parts of one server."""

    settings: Settings
    database: Database
    queue: JobQueue
    watcher: Watcher


async def _parts(request: Request) -> Parts:
    parts: Parts = request.app.state.parts
    return parts


Server = Annotated[Parts, Depends(_parts)]


async def _document(request: Request, server: Server) -> object:
    return await receive_json(request, server.settings.max_body_mb)


Document = Annotated[object, Depends(_document)]
_CURSOR = "The `next_cursor` of the page before."
Cursor = Annotated[str | None, Query(pattern="^[0-9a-f]{32}$", description=_CURSOR)]
OffsetCursor = Annotated[str | None, Query(pattern="^[0-9]{1,12}$", description=_CURSOR)]
Limit = Annotated[int, Query(ge=1, le=1000)]
