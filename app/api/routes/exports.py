"""/v1/jobs/{id}/export"""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.api.http.dependencies import Admitted
from app.api.http.downloads import download, file_content
from app.api.http.problems import problems
from app.files.exports.result import MEDIA_TYPES, Format, export
from app.files.exports.result_sheets import Answer, SheetName
from app.service.jobs import store as job_store
from app.service.jobs.job_result import result_and_solution
from app.service.results import scenario_routes

router = APIRouter(prefix="/jobs/{id}", tags=["results"], responses=problems(404, 409))


@router.get("/export", response_class=Response, responses=file_content(*MEDIA_TYPES.values()))
def export_result(
    caller: Admitted,
    id: str,
    format: Format,
    table: Annotated[SheetName, Query(description="For `csv`, which holds only one.")] = "routes",
) -> Response:
    """The result as a workbook, a table or a map."""
    with caller.database.reading() as connection:
        job = job_store.get(connection, id, caller.owner)
        request = job_store.request_of(connection, job)
        result, solution = result_and_solution(connection, job, request)
        solution = replace(solution, scenarios=scenario_routes.outcomes(connection, job.id))
    name = f"{table if format == 'csv' else 'network'}-{job.id[-8:]}.{format}"
    chunks = export(Answer(request, result, solution), format, table)
    return download(chunks, MEDIA_TYPES[format], name)
