"""/v1/jobs/{id}/export"""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.exports.formats import MEDIA_TYPES, Format, export
from app.exports.sheets import Answer, SheetName
from app.http.dependencies import Admitted
from app.http.downloads import download, file_content
from app.http.problems import problems
from app.jobs import store as job_store
from app.results import scenario_routes
from app.results.stored import result_and_solution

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
