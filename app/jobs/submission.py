"""Turning what a client sent into a stored job."""

import hashlib
import json

from sqlalchemy.exc import IntegrityError

from app.access.caller import KEYLESS, Caller
from app.database.arrays import pack_array
from app.input.faults import TooManyError
from app.input.json_text import parse_json
from app.instances import store as instance_store
from app.instances.network import Network
from app.jobs import store, turns
from app.jobs.schemas import Job
from app.requests.reading import read_request
from app.requests.request import Request


def check(caller: Caller, document: object) -> Request:
    return read_request(document, caller.settings, lambda stored: network_of(caller, stored))


def network_of(caller: Caller, instance_id: str) -> Network:
    with caller.database.reading() as connection:
        instance_store.summary_of(connection, instance_id, caller.owner)
        return instance_store.load(connection, instance_id)


def submit(caller: Caller, body: bytes, key: str | None) -> Job:
    """Commit a new job, or return the one that this key made before."""
    document = parse_json(body)
    idempotency = idempotency_of(caller, key, document)

    def submitted_before() -> Job | None:
        if idempotency is None:
            return None
        with caller.database.reading() as connection:
            return store.submitted_before(connection, idempotency)

    try:
        return submitted_before() or _add(caller, check(caller, document), idempotency)
    except (IntegrityError, TooManyError):
        # The unique key decides, so that two submissions at once still make one job.
        if (earlier := submitted_before()) is None:
            raise
        return earlier


def idempotency_of(caller: Caller, key: str | None, document: object) -> store.Idempotency | None:
    if key is None:
        return None
    digest = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
    # No header holds a line end, so the keys of two owners cannot meet.
    return store.Idempotency(key if caller.owner == KEYLESS else f"{caller.owner}\n{key}", digest)


def _add(caller: Caller, request: Request, idempotency: store.Idempotency | None) -> Job:
    instance = request.instance_id or instance_store.pack(request.network)
    matrices = {name: pack_array(matrix) for name, matrix in request.matrices.items()}
    with caller.database.writing() as connection:
        instance_id = instance_store.hold_or_add(connection, instance, caller.owner)
        place = store.Place(caller.owner, instance_id, turns.next_turn(connection, caller))
        job_id = store.add(connection, request, matrices, place, idempotency)
        return store.get(connection, job_id, caller.owner)
