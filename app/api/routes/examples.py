"""/v1/examples"""

from typing import Annotated

from fastapi import APIRouter, Path, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel

from app.api.http.body import json_content
from app.api.http.dependencies import Limit, OffsetCursor
from app.api.http.problems import problems
from app.planning.examples.catalog import EXAMPLES, description_of, example_request
from app.planning.requests.schemas import JobRequest
from app.service.database.records import Page

router = APIRouter(prefix="/examples", tags=["examples"])


class ExampleSummary(BaseModel):
    name: str
    description: str


@router.get("")
def list_examples(cursor: OffsetCursor = None, limit: Limit = 100) -> Page[ExampleSummary]:
    first = int(cursor or 0)
    names = list(EXAMPLES)[first : first + limit]
    return Page(
        items=[ExampleSummary(name=name, description=description_of(name)) for name in names],
        next_cursor=str(first + limit) if first + limit < len(EXAMPLES) else None,
    )


@router.get("/{name}", responses={200: json_content(JobRequest)} | problems(404))
def get_example(
    name: Annotated[str, Path(openapi_examples={"europe": {"value": "europe"}})],
) -> Response:
    """A request that POST /v1/jobs takes as it is."""
    return JSONResponse(example_request(name))
