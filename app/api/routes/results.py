"""/v1/jobs/{id}/result, and its routes and scenarios."""

from typing import Annotated

import numpy as np
from fastapi import APIRouter, Query

from app.api.http.dependencies import Admitted, OffsetCursor
from app.api.http.problems import problems
from app.planning.input.faults import NotFoundError
from app.planning.results.routing import describe, traffic_of
from app.planning.results.schemas import Result, Route, ScenarioNetwork
from app.planning.results.totals import Totals
from app.service.database.records import Page
from app.service.jobs import store as job_store
from app.service.jobs.job_result import require_result, result_and_solution, stored_result
from app.service.results import scenario_routes

router = APIRouter(prefix="/jobs/{id}", tags=["results"], responses=problems(404, 409))


@router.get("/result")
def get_result(caller: Admitted, id: str) -> Result:
    """The result; the best so far while the job runs, or after a cancel."""
    with caller.database.reading() as connection:
        return stored_result(connection, job_store.get(connection, id, caller.owner))


@router.get("/routes")
def list_routes(
    caller: Admitted,
    id: str,
    cursor: OffsetCursor = None,
    limit: Annotated[int, Query(ge=1, le=100_000)] = 1000,
) -> Page[Route]:
    """The routes of the demand that is served, by scenario, origin and destination.

    Flows and costs are at the worst case under `hose` and `budget`, and nominal under `sampled`.
    """
    first = int(cursor or 0)
    with caller.database.reading() as connection:
        job = job_store.get(connection, id, caller.owner)
        require_result(job)
        request = job_store.request_of(connection, job)
        if request.scenarios:
            items, total = scenario_routes.page(connection, job.id, request, first, first + limit)
        else:
            traffic = traffic_of(request, result_and_solution(connection, job, request)[1])
            items, total = describe(request, traffic.part(first, first + limit)), len(traffic.case)
    return Page(items=items, next_cursor=str(first + limit) if first + limit < total else None)


@router.get("/scenarios/{number}")
def get_scenario(caller: Admitted, id: str, number: int) -> ScenarioNetwork:
    """The links and costs of one scenario. `number` counts from 1."""
    with caller.database.reading() as connection:
        job = job_store.get(connection, id, caller.owner)
        result, request = stored_result(connection, job), job_store.request_of(connection, job)
        count = len(result.scenarios or [])
        if not 1 <= number <= count:
            message = f"There is no such scenario: the result has {count}."
            raise NotFoundError.because("not_found", message, "Count them from 1.")
        traffic = scenario_routes.traffic_of_one(connection, job.id, request, number - 1)
    hubs = np.array([request.network.index[hub] for hub in result.hubs or []], np.int64)
    totals = Totals(request, hubs)
    totals.add(traffic)
    return ScenarioNetwork(**totals.fields())
