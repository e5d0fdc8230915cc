"""Replies that can be long, as bytes. Each runs as well in a helper process as in a thread."""

import json
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from pydantic import BaseModel

from app.files.exports import result as result_exports
from app.files.exports import study as study_exports
from app.files.exports.result_sheets import Answer, SheetName, require_sheet
from app.files.json_text import parse_json
from app.planning.input.faults import NotFoundError
from app.planning.limits import MEGABYTE
from app.planning.networks.map_positions import lay_out
from app.planning.networks.schemas import Layout, StoredInstance
from app.planning.requests.request import Request
from app.planning.results.route_selection import RouteFilter
from app.planning.results.schemas import ScenarioNetwork
from app.planning.results.sizes import sizes_of
from app.planning.results.totals import Totals
from app.service.access.caller import Caller
from app.service.instances import store as instance_store
from app.service.jobs import route_pages, submission
from app.service.jobs import store as job_store
from app.service.jobs.job_result import recent_solution, result_and_solution, stored_result
from app.service.results import scenario_routes
from app.service.studies import store as study_store
from app.service.upload import Upload


def instance(caller: Caller, instance_id: str) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        summary = instance_store.summary_of(connection, instance_id, caller.owner)
        network = instance_store.load(connection, instance_id)
    yield json_of(StoredInstance.model_validate(summary.model_dump() | network.as_document()))


def layout(caller: Caller, instance_id: str) -> Iterator[bytes]:
    network = submission.network_of(caller, instance_id)
    basis, points = lay_out(network)
    yield json_of(
        Layout(
            basis=basis,
            nodes=network.nodes,
            points=points.tolist(),
            units=network.units,
            has_times=network.has_times,
        )
    )


def checked_request(caller: Caller, body: Upload) -> Iterator[bytes]:
    yield _to_send_again(caller, submission.check(caller, parse_json(body.read())))


def whole_job(caller: Caller, job_id: str) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        found = job_store.get(connection, job_id, caller.owner)
    yield json_of(found)


def stored_request(caller: Caller, job_id: str) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        request = job_store.request_of(connection, job_store.get(connection, job_id, caller.owner))
    yield _to_send_again(caller, request)


def result(caller: Caller, job_id: str) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        found = stored_result(connection, job_store.get(connection, job_id, caller.owner))
    yield json_of(found)


def routes(
    caller: Caller, job_id: str, wanted: RouteFilter, first: int, limit: int
) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        job = job_store.get(connection, job_id, caller.owner)
        page = route_pages.page(connection, job, wanted, first, limit)
    yield json_of(page)


def scenario(caller: Caller, job_id: str, number: int) -> Iterator[bytes]:
    """`number` counts from 1."""
    with caller.database.reading() as connection:
        job = job_store.get(connection, job_id, caller.owner)
        request, solution = recent_solution(connection, job)
        count = 0 if solution.hubs is None else len(request.scenarios)
        if not 1 <= number <= count:
            message = f"There is no such scenario: the result has {count}."
            raise NotFoundError.because("not_found", message, "Count them from 1.")
        traffic = scenario_routes.traffic_of_one(connection, job.id, request, number - 1)
    totals = Totals(request, np.asarray(solution.hubs))
    totals.add(traffic)
    yield json_of(ScenarioNetwork(**totals.fields(sizes_of(request, solution))))


def result_file(
    caller: Caller, job_id: str, format: result_exports.Format, table: SheetName
) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        job = job_store.get(connection, job_id, caller.owner)
        request = job_store.request_of(connection, job)
        found, solution = result_and_solution(connection, job, request)
        solution = replace(solution, scenarios=scenario_routes.outcomes(connection, job.id))
    answer = Answer(request, found, solution)
    if format == "csv":
        require_sheet(answer, table)
    yield from result_exports.export(answer, format, table)


def study(caller: Caller, study_id: str) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        found = study_store.get(connection, study_id, caller.owner)
    yield json_of(found)


def study_file(caller: Caller, study_id: str, format: study_exports.StudyFormat) -> Iterator[bytes]:
    with caller.database.reading() as connection:
        found = study_store.get(connection, study_id, caller.owner)
        units = instance_store.units_of(connection, found.instance_id)
    yield from study_exports.export(found.name, found.type, found.table, format, units)


def _to_send_again(caller: Caller, request: Request) -> bytes:
    document = request.as_document(caller.settings.max_body_mb * MEGABYTE)
    return json.dumps(document, allow_nan=False, separators=(",", ":")).encode()


def json_of(reply: BaseModel) -> bytes:
    return reply.model_dump_json(by_alias=True).encode()
