"""/v1/instances"""

from fastapi import APIRouter, Response

from app.database.records import Page
from app.examples.catalog import openapi_instances
from app.http.body import json_body
from app.http.dependencies import Cursor, Document, Limit, Server
from app.http.problems import problems
from app.instances import store
from app.instances.reading import read_instance
from app.instances.schemas import Instance, InstanceSummary, StoredInstance

router = APIRouter(prefix="/instances", tags=["instances"])


@router.post(
    "",
    status_code=201,
    responses=problems(413),
    openapi_extra=json_body(Instance, openapi_instances()),
)
def store_instance(server: Server, document: Document, response: Response) -> InstanceSummary:
    """Store a network once, to name it by its id in any number of jobs. It never changes."""
    packed = store.pack(read_instance(document, server.settings))
    with server.database.writing() as connection:
        instance = store.add(connection, packed, inline=False)
    response.headers["Location"] = f"/v1/instances/{instance.id}"
    return instance


@router.get("")
def list_instances(
    server: Server, cursor: Cursor = None, limit: Limit = 100
) -> Page[InstanceSummary]:
    """Newest first. Instances that came within a request are not listed."""
    with server.database.reading() as connection:
        return store.page(connection, cursor, limit)


@router.get("/{id}", responses=problems(404))
def get_instance(server: Server, id: str) -> StoredInstance:
    with server.database.reading() as connection:
        summary, network = store.summary_of(connection, id), store.load(connection, id)
    return StoredInstance.model_validate(summary.model_dump() | network.as_document())


@router.delete("/{id}", status_code=204, responses=problems(404, 409))
def delete_instance(server: Server, id: str) -> None:
    """Refused while a job uses it."""
    with server.database.writing() as connection:
        store.remove(connection, id)
