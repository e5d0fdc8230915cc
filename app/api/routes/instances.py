"""/v1/instances"""

import asyncio

from fastapi import APIRouter, Response

from app.api.http.body import json_body
from app.api.http.dependencies import Admitted, Body, Cursor, Limit
from app.api.http.example_bodies import openapi_instances
from app.api.http.helper_processes import run_aside
from app.api.http.problems import problems
from app.files.json_text import parse_json
from app.planning.networks.map_positions import lay_out
from app.planning.networks.reading import read_instance
from app.planning.networks.schemas import Instance, InstanceSummary, Layout, StoredInstance
from app.service.access.caller import Caller
from app.service.database.records import Page
from app.service.instances import store

router = APIRouter(prefix="/instances", tags=["instances"])

_BYTES_PER_PAIR = 10


@router.post(
    "",
    status_code=201,
    responses=problems(413),
    openapi_extra=json_body(Instance, openapi_instances()),
)
async def store_instance(caller: Admitted, body: Body, response: Response) -> InstanceSummary:
    """Store a network once, to name it by its id in any number of jobs. It never changes."""
    instance = await run_aside(len(body), _store, caller, body)
    response.headers["Location"] = f"/v1/instances/{instance.id}"
    return instance


def _store(caller: Caller, body: bytes) -> InstanceSummary:
    packed = store.pack(read_instance(parse_json(body), caller.settings))
    with caller.database.writing() as connection:
        return store.add(connection, packed, caller.owner, inline=False)


@router.get("")
def list_instances(
    caller: Admitted, cursor: Cursor = None, limit: Limit = 100
) -> Page[InstanceSummary]:
    """Newest first. Instances that came within a request are not listed."""
    with caller.database.reading() as connection:
        return store.page(connection, caller.owner, cursor, limit)


@router.get("/{id}", response_model=StoredInstance, responses=problems(404))
async def get_instance(caller: Admitted, id: str) -> Response:
    def look() -> InstanceSummary:
        with caller.database.reading() as connection:
            return store.summary_of(connection, id, caller.owner)

    size = _BYTES_PER_PAIR * (await asyncio.to_thread(look)).node_count ** 2
    return Response(await run_aside(size, _as_json, caller, id), media_type="application/json")


def _as_json(caller: Caller, instance_id: str) -> bytes:
    with caller.database.reading() as connection:
        summary = store.summary_of(connection, instance_id, caller.owner)
        network = store.load(connection, instance_id)
    whole = StoredInstance.model_validate(summary.model_dump() | network.as_document())
    return whole.model_dump_json().encode()


@router.get("/{id}/layout", responses=problems(404))
def get_layout(caller: Admitted, id: str) -> Layout:
    """The nodes without the matrices, laid out from their positions or else their distances."""
    with caller.database.reading() as connection:
        network = store.load(connection, store.summary_of(connection, id, caller.owner).id)
    basis, points = lay_out(network)
    return Layout(basis=basis, nodes=network.nodes, points=points.tolist())


@router.delete("/{id}", status_code=204, responses=problems(404, 409))
def delete_instance(caller: Admitted, id: str) -> None:
    """Refused while a job or a study uses it."""
    with caller.database.writing() as connection:
        store.remove(connection, id, caller.owner)
