"""One line for each event. It holds ids, and never a key or what a user sent."""

import json
import logging
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from sqlalchemy.exc import DBAPIError

from app.service.database.connections import is_outage
from app.service.monitoring.traces import trace_of

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


def start_logging(*, as_json: bool) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Lines(as_json))
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.captureWarnings(True)
    for name in ("app", "worker", "uvicorn"):
        logging.getLogger(name).setLevel(logging.INFO)


def fields(**values: object) -> dict[str, Any]:
    """The `extra` of a call to a logger."""
    return {"fields": values}


def cause_of(error: BaseException) -> str:
    """Its class. The text of an exception may quote a user's data, unless it is an outage."""
    if isinstance(error, DBAPIError) and is_outage(error):
        return str(error.orig).partition("\n")[0]
    return str(error) if isinstance(error, ConnectionError) else type(error).__name__


class _Lines(logging.Formatter):
    def __init__(self, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        head = {"time": time, "level": record.levelname.lower(), "message": record.getMessage()}
        details = {"request_id": request_id.get(), **getattr(record, "fields", {})}
        if record.exc_info and (error := record.exc_info[1]):
            details |= {"error": cause_of(error), "trace": trace_of(error)}
        details = {name: value for name, value in details.items() if value is not None}
        if self._as_json:
            return json.dumps(head | {"logger": record.name} | details, default=str)
        return " ".join([*head.values(), *(f"{name}={value}" for name, value in details.items())])
