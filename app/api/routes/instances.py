"""/v1/instances"""

from fastapi import APIRouter, Request, Response

from app.api.http.body import json_body
from app.api.http.dependencies import Body, CostOfBody, Cursor, IdempotencyKey, Limit, Run
from app.api.http.example_bodies import openapi_instances
from app.api.http.problems import problems
from app.api.http.root_path import location
from app.planning.networks.schemas import Instance, InstanceSummary, Layout, StoredInstance
from app.service import costs, replies
from app.service.database.records import Page
from app.service.instances import store, submission

router = APIRouter(prefix="/instances", tags=["instances"])


@router.post(
    "",
    status_code=201,
    responses=problems(413),
    openapi_extra=json_body(Instance, openapi_instances()),
)
async def store_instance(
    request: Request,
    runner: Run,
    body: Body,
    cost: CostOfBody,
    response: Response,
    key: IdempotencyKey = None,
) -> InstanceSummary:
    """Store a network once, to name it by its id in any number of jobs. It never changes."""
    instance = await runner.run(cost, submission.submit, body, key)
    response.headers.update(location(request, f"/v1/instances/{instance.id}"))
    return instance


@router.get("")
async def list_instances(
    runner: Run, cursor: Cursor = None, limit: Limit = 100
) -> Page[InstanceSummary]:
    """Newest first. Instances that came within a request are not listed."""
    return await runner.read(store.page, runner.caller.owner, cursor, limit)


@router.get("/{id}", response_model=StoredInstance, responses=problems(404))
async def get_instance(runner: Run, id: str) -> Response:
    cost = await runner.read(costs.of_instance, id, runner.caller.owner)
    return await runner.reply(cost, replies.instance, id)


@router.get("/{id}/layout", response_model=Layout, responses=problems(404))
async def get_layout(runner: Run, id: str) -> Response:
    """The nodes without the matrices, laid out from their positions or else their distances."""
    cost = await runner.read(costs.of_instance, id, runner.caller.owner)
    return await runner.reply(cost, replies.layout, id)


@router.delete("/{id}", status_code=204, responses=problems(404, 409))
async def delete_instance(runner: Run, id: str) -> None:
    """Refused while a job or a study uses it."""
    await runner.write(store.remove, id, runner.caller.owner)
