"""/v1/validate"""

from fastapi import APIRouter, Response

from app.api.http.body import json_body, json_content
from app.api.http.dependencies import Body, CostOfBody, Run
from app.api.http.example_bodies import openapi_requests
from app.api.http.problems import problems
from app.planning.requests.schemas import JobRequest
from app.service import replies

router = APIRouter(tags=["jobs"])


@router.post(
    "/validate",
    responses={200: json_content(JobRequest)} | problems(413),
    openapi_extra=json_body(JobRequest, openapi_requests()),
)
async def validate_request(runner: Run, body: Body, cost: CostOfBody) -> Response:
    """Check a request, and return it with its defaults filled in and its tables as matrices.

    Sparse demand comes as pairs where matrices would be too large to send again. Stores and solves
    nothing.
    """
    return await runner.reply(cost, replies.checked_request, body)
