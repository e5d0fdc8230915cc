"""/v1/instances/import and /v1/instances/template"""

import math
from functools import cache
from typing import Any

from fastapi import APIRouter, Request, Response

from app.api.http.dependencies import Body, IdempotencyKey, Run
from app.api.http.downloads import as_download, file_content
from app.api.http.forms import import_form, require_form
from app.api.http.problems import problems
from app.api.http.root_path import location
from app.files.exports.template import template
from app.files.readers.options import ImportOptions
from app.files.readers.report import ImportedInstance
from app.files.writers.spreadsheets import XLSX

router = APIRouter(prefix="/instances", tags=["instances"])

_template = cache(template)


def _form_schema() -> dict[str, Any]:
    schema = ImportOptions.model_json_schema()
    for field in schema["properties"].values():
        # A form has no null, and Swagger UI would send the word "string" for want of a default.
        field |= field.pop("anyOf", [{}])[0]
        if field.get("default") is None:
            field.pop("default", None)
            field["example"] = [] if field["type"] == "array" else ""
    files = {"type": "array", "items": {"type": "string", "format": "binary"}, "minItems": 1}
    schema |= {"properties": {"files": files} | schema["properties"], "required": ["files"]}
    content = {"schema": schema, "encoding": {"role": {"explode": True}}}
    return {"requestBody": {"required": True, "content": {"multipart/form-data": content}}}


@router.post(
    "/import",
    status_code=201,
    response_model=ImportedInstance,
    responses=problems(413),
    openapi_extra=_form_schema(),
)
async def import_instance(
    request: Request, runner: Run, body: Body, key: IdempotencyKey = None
) -> Response:
    """Store a network from CSV, xlsx, xls, ods, Parquet, JSON, GeoJSON, TNTP or OR-Library files.

    The reply's `proposal` says how each table was read, and on what evidence. What is ambiguous
    is refused, with the proposal and the option that settles it.
    """
    require_form(content_type := request.headers.get("content-type", ""))

    def located(instance_id: str) -> dict[str, str]:
        return location(request, f"/v1/instances/{instance_id}")

    # Nothing short of reading a file shows how much it holds.
    return await runner.reply(
        math.inf, import_form, body, content_type, key, status=201, headers_for=located
    )


@router.get("/template", response_class=Response, responses=file_content(XLSX))
async def get_template(request: Request, runner: Run) -> Response:
    """A workbook to fill in. It imports as it is."""
    download = as_download(request, XLSX, "hubloc-template.xlsx")
    return Response(await runner.quickly(_template), **download)
