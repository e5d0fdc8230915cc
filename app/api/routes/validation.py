"""/v1/validate"""

import json

from fastapi import APIRouter, Response

from app.api.http.body import json_body, json_content
from app.api.http.dependencies import Admitted, Body
from app.api.http.example_bodies import openapi_requests
from app.api.http.helper_processes import run_aside
from app.api.http.problems import problems
from app.files.json_text import parse_json
from app.planning.requests.schemas import JobRequest
from app.service.access.caller import Caller
from app.service.jobs import submission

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
