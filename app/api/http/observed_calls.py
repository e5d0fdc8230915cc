"""An id, a log line and a time for every HTTP call."""

import logging
import re
import time
import uuid

from prometheus_client import Histogram
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.http.problems import internal_error
from app.service.monitoring.logs import fields, request_id

# Other text in these places is the user's, and stays out of the log.
_ID = re.compile("[0-9a-fA-F-]{16,40}")
_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")
_SUBJECTS = {"jobs": "job_id", "instances": "instance_id", "studies": "study_id"}

# Operators filter on this name, so it does not follow the file's.
_log = logging.getLogger("app.monitoring.calls")


def call_histogram() -> Histogram:
    meaning = "Calls to this process, up to the head of the reply."
    return Histogram("hubloc_http_seconds", meaning, ["method", "route", "status"], registry=None)


class ObservedCalls:
    def __init__(self, app: ASGIApp, seconds: Histogram) -> None:
        self._app, self._seconds = app, seconds

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        given = Headers(scope=scope).get("x-request-id", "")
        call_id = given if _ID.fullmatch(given) else uuid.uuid4().hex
        request_id.set(call_id)
        started, has_replied = time.perf_counter(), False

        async def reply(message: Message) -> None:
            nonlocal has_replied
            if message["type"] == "http.response.start":
                has_replied, headers = True, MutableHeaders(scope=message)
                headers.update({"X-Request-ID": call_id, "X-Content-Type-Options": "nosniff"})
                place = headers.get("location") or scope["path"]
                place = place.removeprefix(scope.get("root_path", ""))
                self._note(scope, place, message["status"], time.perf_counter() - started)
            await send(message)

        try:
            return await self._app(scope, receive, reply)
        except Exception:
            if has_replied:
                raise
            _log.exception("The call failed")
            return await internal_error()(scope, receive, reply)

    def _note(self, scope: Scope, place: str, status: int, seconds: float) -> None:
        method = scope["method"] if scope["method"] in _METHODS else "other"
        route = getattr(scope.get("route"), "name", "other")
        self._seconds.labels(method, route, status).observe(seconds)
        _, _, kind, subject, *_ = [*place.split("/"), "", "", ""]
        about = {_SUBJECTS[kind]: subject} if kind in _SUBJECTS and _ID.fullmatch(subject) else {}
        owner = scope.get("state", {}).get("owner") or None
        call = {"method": method, "route": route, "status": status, "seconds": round(seconds, 4)}
        _log.info("Call", extra=fields(**call, owner=owner, **about))
