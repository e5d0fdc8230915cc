"""The result of a job, or why it has none."""

from typing import cast

from sqlalchemy import Connection

from app.planning.input.faults import ConflictError
from app.planning.job_state import UNFINISHED
from app.planning.requests.request import Request
from app.planning.results.building import solution_of
from app.planning.results.schemas import Result
from app.service.jobs.schemas import Job
from app.service.results import store
from solvers import Solution


def stored_result(connection: Connection, job: Job) -> Result:
    require_result(job)
    return cast(Result, store.load(connection, job.id))


def result_and_solution(
    connection: Connection, job: Job, request: Request
) -> tuple[Result, Solution]:
    result = stored_result(connection, job)
    return result, solution_of(request, result, store.load_routes(connection, job.id))


def require_result(job: Job) -> None:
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
