"""/v1/jobs/{id}/result and /v1/jobs/{id}/routes"""

from typing import Annotated, cast

from fastapi import APIRouter, Query
from sqlalchemy import Connection

from app.database.records import Page
from app.http.dependencies import OffsetCursor, Server
from app.http.problems import problems
from app.input.faults import ConflictError
from app.jobs import store as job_store
from app.jobs.schemas import UNFINISHED, Job
from app.requests.request import Request
from app.results import scenario_routes, store
from app.results.building import solution_of
from app.results.routing import describe, traffic_of
from app.results.schemas import Result, Route

router = APIRouter(prefix="/jobs/{id}", tags=["results"], responses=problems(404, 409))


@router.get("/result")
def get_result(server: Server, id: str) -> Result:
    """The result; the best so far while the job runs, or after a cancel."""
    with server.database.reading() as connection:
        _require_result(job_store.get(connection, id))
        return _result(connection, id)


@router.get("/routes")
def list_routes(
    server: Server,
    id: str,
    cursor: OffsetCursor = None,
    limit: Annotated[int, Query(ge=1, le=100_000)] = 1000,
) -> Page[Route]:
    """The routes of the demand that is served, by scenario, origin and destination.

    Flows and costs are at the worst case under `hose` and `budget`, and nominal under `sampled`.
    """
    first = int(cursor or 0)
    with server.database.reading() as connection:
        job = job_store.get(connection, id)
        _require_result(job)
        request = job_store.request_of(connection, job)
        read_page = scenario_routes.page if request.scenarios else _page
        items, total = read_page(connection, job.id, request, first, first + limit)
    return Page(items=items, next_cursor=str(first + limit) if first + limit < total else None)


def _page(
    connection: Connection, job_id: str, request: Request, first: int, end: int
) -> tuple[list[Route], int]:
    result, routes = _result(connection, job_id), store.load_routes(connection, job_id)
    traffic = traffic_of(request, solution_of(request, result, routes))
    return describe(request, traffic.part(first, end)), len(traffic.case)


def _result(connection: Connection, job_id: str) -> Result:
    """Of a job that is known to have one."""
    return cast(Result, store.load(connection, job_id))


def _require_result(job: Job) -> None:
    if job.state == "failed":
        message = f"The job failed. {job.error}"
        raise ConflictError.because("no_result", message, "Submit it again once that is mended.")
    if job.status is not None:
        return
    if job.state in UNFINISHED:
        message = f"The job is {job.state}, and has no network yet."
        raise ConflictError.because(
            "no_result", message, f"Wait with GET /v1/jobs/{job.id}?wait=30."
        )
    message = "The job was canceled before it had a network."
    raise ConflictError.because("no_result", message, "Submit it again.")
