"""/v1/validate"""

import json

from fastapi import APIRouter, Response

from app.access.caller import Caller
from app.examples.catalog import openapi_requests
from app.http.body import json_body, json_content
from app.http.dependencies import Admitted, Body
from app.http.helpers import run_aside
from app.http.problems import problems
from app.input.json_text import parse_json
from app.jobs import submission
from app.requests.schemas import JobRequest

router = APIRouter(tags=["jobs"])


@router.post(
    "/validate",
    responses={200: json_content(JobRequest)} | problems(413),
    openapi_extra=json_body(JobRequest, openapi_requests()),
)
async def validate_request(caller: Admitted, body: Body) -> Response:
    """Check a request, and return it with its defaults filled in and its tables as matrices.

    Stores and solves nothing.
    """
    return Response(
        await run_aside(len(body), _filled, caller, body), media_type="application/json"
    )


def _filled(caller: Caller, body: bytes) -> bytes:
    document = submission.check(caller, parse_json(body)).as_document()
    return json.dumps(document, allow_nan=False, separators=(",", ":")).encode()
