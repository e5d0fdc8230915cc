"""Every error as an RFC 9457 problem document."""

import logging
import math
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from sqlalchemy.exc import SQLAlchemyError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.api.http.methods import AllowedMethods
from app.files.readers.report import ProposedTable
from app.planning.input.faults import (
    BadInputError,
    ConflictError,
    Fault,
    ForbiddenError,
    NotFoundError,
    PastCapError,
    RefusalError,
    TooLargeError,
    TooManyError,
    UnauthorizedError,
    quote,
)
from app.service.database.connections import is_outage
from app.service.monitoring.logs import cause_of, fields

MEDIA_TYPE = "application/problem+json"
NO_DATABASE = Fault(
    code="database_unavailable",
    message="The database does not answer, or refuses the call.",
    remedy="Try again. With an Idempotency-Key, a repeat makes no second job.",
)
_STATUS = {
    UnauthorizedError: 401,
    ForbiddenError: 403,
    NotFoundError: 404,
    ConflictError: 409,
    TooLargeError: 413,
    BadInputError: 422,
    PastCapError: 422,
    TooManyError: 429,
}

_log = logging.getLogger(__name__)


class Problem(BaseModel):
    """Why a call failed. `errors` lists every fault."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[Fault]
    proposal: list[ProposedTable] | None = Field(
        None,
        exclude_if=lambda tables: tables is None,
        description="Of an import: how its files were to be read, as far as that was settled.",
    )


def problem(
    status: int, faults: list[Fault], headers: Mapping[str, str] | None = None, **details: Any
) -> Response:
    more = f" There are {len(faults) - 1} more under errors." if len(faults) > 1 else ""
    document = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=faults[0].message + more,
        errors=faults,
        **details,
    )
    return Response(document.model_dump_json(), status, headers, MEDIA_TYPE)


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI description of these errors."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {code: {"description": HTTPStatus(code).phrase, "content": content} for code in statuses}


def answer_with_problems(api: FastAPI, allowed: AllowedMethods) -> None:
    @api.exception_handler(RefusalError)
    def refusal(_: Request, error: RefusalError) -> Response:
        headers = {"WWW-Authenticate": "Bearer"} if isinstance(error, UnauthorizedError) else {}
        if isinstance(error, TooManyError):
            headers["Retry-After"] = str(math.ceil(error.seconds))
        return problem(_STATUS[type(error)], error.faults, headers, **error.details)

    @api.exception_handler(RequestValidationError)
    def bad_parameter(_: Request, error: RequestValidationError) -> Response:
        return problem(422, [_parameter_fault(details) for details in error.errors()])

    @api.exception_handler(HTTPException)
    def no_route(request: Request, error: HTTPException) -> Response:
        fault = Fault(
            code=HTTPStatus(error.status_code).name.lower(),
            message=f"{error.detail}: {request.method} {quote(request.url.path)}.",
            remedy="See /docs for the routes.",
        )
        is_other_method = error.status_code == HTTPStatus.METHOD_NOT_ALLOWED
        headers = {"Allow": allowed.at(request.scope["path"])} if is_other_method else error.headers
        return problem(error.status_code, [fault], headers)

    @api.exception_handler(ClientDisconnect)
    def cut_off(_: Request, __: ClientDisconnect) -> Response:
        fault = Fault(
            code="incomplete_body", message="The call was cut off.", remedy="Send it again."
        )
        return problem(400, [fault])

    @api.exception_handler(SQLAlchemyError)
    def no_database(_: Request, error: SQLAlchemyError) -> Response:
        if not is_outage(error):
            raise error
        _log.warning("The database failed", extra=fields(error=cause_of(error)))
        return problem(503, [NO_DATABASE], {"Retry-After": "5"})


def internal_error() -> Response:
    message, remedy = "The server failed.", "Report it, with the X-Request-ID of this reply."
    return problem(500, [Fault(code="internal_error", message=message, remedy=remedy)])


def _parameter_fault(details: Mapping[str, Any]) -> Fault:
    where, name = details["loc"][:2]
    return Fault(
        code="invalid_parameter",
        path=f"{where}.{name}",
        message=f"{name} cannot be {quote(details['input'])}.",
        remedy=f"{details['msg']}.",
    )
