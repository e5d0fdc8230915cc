"""/v1/instances/import and /v1/instances/template"""

from collections.abc import AsyncGenerator
from typing import Annotated, Any, NamedTuple

from fastapi import APIRouter, Depends, Request, Response
from starlette.formparsers import MultiPartException, MultiPartParser

from app.api.http.body import receive_body
from app.api.http.dependencies import Admitted
from app.api.http.downloads import download, file_content
from app.api.http.helper_processes import run_aside
from app.api.http.problems import problems
from app.files.exports.template import template
from app.files.readers.importing import import_files, read_options
from app.files.readers.options import ImportOptions
from app.files.readers.report import ImportedInstance
from app.files.readers.tables.contents import File
from app.files.writers.spreadsheets import XLSX
from app.planning.input.faults import BadInputError, quote
from app.service.access.caller import Caller
from app.service.instances import store

router = APIRouter(prefix="/instances", tags=["instances"])

_MOST_FILES = 200
_WORK_AGAINST_JSON = 5
_HOW_TO_SEND = "Send a multipart form, as curl -F files=@nodes.csv -F files=@demand.csv does."


class _Form(NamedTuple):
    files: list[File]
    options: dict[str, Any]


async def _form(request: Request, caller: Admitted) -> _Form:
    async def whole_body() -> AsyncGenerator[bytes]:
        yield await receive_body(request, caller.settings.max_body_mb)

    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        raise BadInputError.because("invalid_form", "The body is no multipart form.", _HOW_TO_SEND)
    try:
        sent = await MultiPartParser(request.headers, whole_body(), max_files=_MOST_FILES).parse()
    except (MultiPartException, ValueError) as error:
        message = f"The form cannot be read: {quote(str(error), 200)}."
        raise BadInputError.because("invalid_form", message, _HOW_TO_SEND) from None
    form = _Form([], {"role": []})
    try:
        for name, value in sent.multi_items():
            if not isinstance(value, str):
                form.files.append(File(value.filename or "file", await value.read()))
            elif name == "files" and value:
                message = "The field files holds text, and not a file with a name."
                raise BadInputError.because("invalid_form", message, _HOW_TO_SEND)
            elif name == "role" and value:
                form.options["role"].append(value)
            elif value:
                form.options[name] = value
    finally:
        await sent.close()
    return form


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


@router.post("/import", status_code=201, responses=problems(413), openapi_extra=_form_schema())
async def import_instance(
    caller: Admitted, form: Annotated[_Form, Depends(_form)], response: Response
) -> ImportedInstance:
    """Store a network from CSV, TSV, xlsx, xls, ods, JSON or OR-Library files.

    The reply says how each table was read. What is ambiguous is refused, with the option that
    settles it.
    """
    size = _WORK_AGAINST_JSON * sum(len(file.data) for file in form.files)
    instance = await run_aside(size, _import, caller, form)
    response.headers["Location"] = f"/v1/instances/{instance.id}"
    return instance


def _import(caller: Caller, form: _Form) -> ImportedInstance:
    imported = import_files(form.files, read_options(form.options), caller.settings)
    packed = store.pack(imported.network)
    with caller.database.writing() as connection:
        instance = store.add(connection, packed, caller.owner, inline=False)
    return ImportedInstance(
        **dict(instance), tables=imported.tables, warnings=imported.warnings, model=imported.model
    )


@router.get("/template", response_class=Response, responses=file_content(XLSX))
def get_template() -> Response:
    """A workbook to fill in. It imports as it is."""
    return download([template()], XLSX, "hubloc-template.xlsx")
