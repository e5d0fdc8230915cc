"""Making a job, a study or an instance once, however often its submission comes."""

import hashlib
import json
from collections.abc import Callable
from typing import Any, NamedTuple

from sqlalchemy import Table, select
from sqlalchemy.exc import IntegrityError

from app.planning.input.faults import BadInputError, TooManyError
from app.service.access.caller import KEYLESS, Caller


class Idempotency(NamedTuple):
    """The client's key for a submission, and a digest of what it sent."""

    key: str
    digest: str


def columns_of(idempotency: Idempotency | None) -> dict[str, Any]:
    key, digest = idempotency or (None, None)
    return {"idempotency_key": key, "request_digest": digest}


def once(
    caller: Caller,
    key: str | None,
    document: object,
    table: Table,
    add: Callable[[Idempotency | None], str],
) -> str:
    """The id of the row that this key made before, or else of the one that `add` commits."""
    if key is None:
        return add(None)
    digest = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
    # No header holds a line end, so the keys of two owners cannot meet.
    idempotency = Idempotency(key if caller.owner == KEYLESS else f"{caller.owner}\n{key}", digest)
    try:
        return _made_before(caller, table, idempotency) or add(idempotency)
    except (IntegrityError, TooManyError):
        # The unique key decides, so that two submissions at once still make one row.
        if (earlier := _made_before(caller, table, idempotency)) is None:
            raise
        return earlier


def _made_before(caller: Caller, table: Table, idempotency: Idempotency) -> str | None:
    query = select(table.c.id, table.c.request_digest)
    with caller.database.reading() as connection:
        row = connection.execute(query.where(table.c.idempotency_key == idempotency.key)).first()
    if row is not None and row.request_digest != idempotency.digest:
        message = f"This Idempotency-Key belongs to {row.id}, which had another request."
        raise BadInputError.because("idempotency_key_reused", message, "Use a new key.")
    return None if row is None else str(row.id)
