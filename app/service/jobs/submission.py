"""Turning what a client sent into a stored job."""

from app.files.json_text import parse_json
from app.planning.networks.network import Network
from app.planning.requests.reading import read_request
from app.planning.requests.request import Request
from app.service.access.caller import Caller
from app.service.database.tables import jobs
from app.service.idempotency import Idempotency, once
from app.service.instances import store as instance_store
from app.service.jobs import store
from app.service.upload import Upload
from app.service.webhooks import store as webhook_store


def check(caller: Caller, document: object) -> Request:
    return read_request(document, caller.settings, lambda stored: network_of(caller, stored))


def network_of(caller: Caller, instance_id: str) -> Network:
    with caller.database.reading() as connection:
        instance_store.summary_of(connection, instance_id, caller.owner)
        return instance_store.load(connection, instance_id)


def submit(caller: Caller, body: Upload, key: str | None) -> str:
    """The id of a new job, or of the one that this key made before."""
    document = parse_json(body.read())
    return once(caller, key, document, jobs, lambda own: _add(caller, check(caller, document), own))


def _add(caller: Caller, request: Request, idempotency: Idempotency | None) -> str:
    instance = request.instance_id or instance_store.pack(request.network)
    job = store.pack(request, request.priority, in_study=False)
    with caller.database.writing() as connection:
        instance_id = instance_store.hold_or_add(connection, instance, caller.owner)
        [job_id] = store.add(connection, caller, [(job, instance_id)], idempotency)
        webhook_store.add(connection, request.notify, job_id=job_id)
    return job_id
