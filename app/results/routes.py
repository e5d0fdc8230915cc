"""/v1/jobs/{id}/result and /v1/jobs/{id}/routes"""

from typing import Annotated

from fastapi import APIRouter, Query
from sqlalchemy import Connection

from app.database.records import Page
from app.http.dependencies import OffsetCursor, Server
from app.http.problems import problems
from app.input.faults import ConflictError
from app.jobs import store as job_store
from app.jobs.schemas import UNFINISHED, Job
from app.results import store
from app.results.building import solution_of
from app.results.routing import describe, routes_of
from app.results.schemas import Result, Route
from solvers import Routes

router = APIRouter(prefix="/jobs/{id}", tags=["results"], responses=problems(404, 409))


@router.get("/result")
def get_result(server: Server, id: str) -> Result:
    """The result; the best so far while the job runs, or after a cancel."""
    with server.database.reading() as connection:
        return _result(connection, job_store.get(connection, id))


@router.get("/routes")
def list_routes(
    server: Server,
    id: str,
    cursor: OffsetCursor = None,
    limit: Annotated[int, Query(ge=1, le=100_000)] = 1000,
) -> Page[Route]:
    """The routes of the demand that is served, by origin and then by destination."""
    with server.database.reading() as connection:
        job = job_store.get(connection, id)
        result = _result(connection, job)
        request = job_store.request_of(connection, job)
        stored = store.load_routes(connection, job.id)
    routes, first = routes_of(request, solution_of(request, result, stored)), int(cursor or 0)
    page = describe(request, Routes._make(field[first : first + limit] for field in routes))
    more = first + limit < len(routes.share)
    return Page(items=page, next_cursor=str(first + limit) if more else None)


def _result(connection: Connection, job: Job) -> Result:
    if job.state == "failed":
        message = f"The job failed. {job.error}"
        raise ConflictError.because("no_result", message, "Submit it again once that is mended.")
    result = store.load(connection, job.id)
    if result is not None:
        return result
    if job.state in UNFINISHED:
        message = f"The job is {job.state}, and has no network yet."
        raise ConflictError.because(
            "no_result", message, f"Wait with GET /v1/jobs/{job.id}?wait=30."
        )
    message = "The job was canceled before it had a network."
    raise ConflictError.because("no_result", message, "Submit it again.")
