"""Turning what a client sent into a stored job."""

from app.files.json_text import parse_json
from app.planning.networks.network import Network
from app.planning.requests.reading import read_request
from app.planning.requests.request import Request
from app.service.access.caller import Caller
from app.service.database.packed_arrays import pack_array
from app.service.database.tables import jobs
from app.service.instances import store as instance_store
from app.service.jobs import fair_queue, store
from app.service.jobs.idempotency import Idempotency, once
from app.service.jobs.schemas import Job


def check(caller: Caller, document: object) -> Request:
    return read_request(document, caller.settings, lambda stored: network_of(caller, stored))


def network_of(caller: Caller, instance_id: str) -> Network:
    with caller.database.reading() as connection:
        instance_store.summary_of(connection, instance_id, caller.owner)
        return instance_store.load(connection, instance_id)


def submit(caller: Caller, body: bytes, key: str | None) -> Job:
    """Commit a new job, or return the one that this key made before."""
    document = parse_json(body)
    job_id = once(
        caller, key, document, jobs, lambda own: _add(caller, check(caller, document), own)
    )
    with caller.database.reading() as connection:
        return store.get(connection, job_id, caller.owner)


def _add(caller: Caller, request: Request, idempotency: Idempotency | None) -> str:
    instance = request.instance_id or instance_store.pack(request.network)
    matrices = {name: pack_array(matrix) for name, matrix in request.matrices.items()}
    with caller.database.writing() as connection:
        instance_id = instance_store.hold_or_add(connection, instance, caller.owner)
        place = store.JobPlacement(
            caller.owner, instance_id, fair_queue.next_turn(connection, caller)
        )
        return store.add(connection, request, matrices, place, idempotency)
