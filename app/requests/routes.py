"""/v1/validate"""

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from app.examples.catalog import openapi_requests
from app.http.body import json_body, json_content
from app.http.dependencies import Document, Server
from app.http.problems import problems
from app.jobs import submission
from app.requests.schemas import JobRequest

router = APIRouter(tags=["jobs"])


@router.post(
    "/validate",
    responses={200: json_content(JobRequest)} | problems(413),
    openapi_extra=json_body(JobRequest, openapi_requests()),
)
def validate_request(server: Server, document: Document) -> Response:
    """Check a request, and return it with its defaults filled in and its tables as matrices.

    Stores and solves nothing.
    """
    return JSONResponse(submission.check(server.database, server.settings, document).as_document())
