"""Turning what a client sent into a stored job."""

import hashlib
import json

from sqlalchemy.exc import IntegrityError

from app.database.arrays import pack_array
from app.database.connections import Database
from app.instances import store as instance_store
from app.instances.network import Network
from app.jobs import store
from app.jobs.schemas import Job
from app.requests.reading import read_request
from app.requests.request import Request
from app.settings import Settings


def check(database: Database, settings: Settings, document: object) -> Request:
    def stored_network(instance_id: str) -> Network:
        with database.reading() as connection:
            return instance_store.load(connection, instance_id)

    return read_request(document, settings, stored_network)


def submit(database: Database, settings: Settings, document: object, key: str | None) -> Job:
    """Commit a new job, or return the one that this key made before."""
    request = check(database, settings, document)
    idempotency = None if key is None else store.Idempotency(key, _digest(document))
    try:
        return _add(database, request, idempotency)
    except IntegrityError:
        # The unique key decides, so that two submissions at once still make one job.
        with database.reading() as connection:
            earlier = store.submitted_before(connection, idempotency) if idempotency else None
        if earlier is None:
            raise
        return earlier


def _add(database: Database, request: Request, idempotency: store.Idempotency | None) -> Job:
    instance = request.instance_id or instance_store.pack(request.network)
    matrices = {name: pack_array(matrix) for name, matrix in request.matrices.items()}
    with database.writing() as connection:
        if isinstance(instance, str):
            instance_store.hold(connection, instance)
        else:
            instance = instance_store.add(connection, instance, inline=True).id
        job = store.add(connection, request, instance, idempotency)
        store.add_matrices(connection, job.id, matrices)
    return job


def _digest(document: object) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
