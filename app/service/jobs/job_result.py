"""The result of a job, or why it has none."""

from collections import deque
from collections.abc import Hashable
from typing import cast

from sqlalchemy import Connection

from app.planning.input.faults import ConflictError
from app.planning.job_state import UNFINISHED
from app.planning.requests.request import Request
from app.planning.results.building import solution_of
from app.planning.results.schemas import Result
from app.service.jobs import store as job_store
from app.service.jobs.schemas import Job, JobSummary
from app.service.results import store
from solvers import Solution

# Two, for a client that sets two networks side by side.
_recent: deque[tuple[Hashable, tuple[Request, Solution]]] = deque(maxlen=2)


def stored_result(connection: Connection, job: Job) -> Result:
    require_result(job)
    return cast(Result, store.load(connection, job.id))


def result_and_solution(
    connection: Connection, job: Job, request: Request
) -> tuple[Result, Solution]:
    result = stored_result(connection, job)
    return result, solution_of(request, result, store.load_routes(connection, job.id))


def recent_solution(connection: Connection, job: Job) -> tuple[Request, Solution]:
    """Unpacking them costs as much as all routes, so they are kept for the next page."""
    require_result(job)
    # Every write of a result changes one of these.
    version = job.id, job.attempt, job.objective, job.seconds
    if (found := dict(_recent.copy()).get(version)) is None:
        request = job_store.request_of(connection, job)
        found = request, result_and_solution(connection, job, request)[1]
        _recent.append((version, found))
    return found


def require_result(job: JobSummary) -> None:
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
