"""API keys. A key has 256 random bits, so a plain hash of it cannot be reversed."""

import hashlib
import secrets
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, exists, func, insert, select, update

from app.planning.input.faults import NotFoundError, quote
from app.service.access.caller import KEYLESS
from app.service.database.records import is_id, now
from app.service.database.tables import api_keys, instances

_KEYS = select(*(column for column in api_keys.c if column.name != "digest"))


class Key(NamedTuple):
    id: str
    name: str
    owner: str
    created_at: datetime
    revoked_at: datetime | None


def create(connection: Connection, name: str, owner: str | None = None) -> tuple[str, str]:
    """Its id, and the key itself, which is not stored. By default it is an owner of its own."""
    key_id = secrets.token_hex(6)
    token = f"hubloc_{key_id}_{secrets.token_hex(32)}"
    row = {"id": key_id, "name": name, "digest": _digest(token), "created_at": now()}
    connection.execute(insert(api_keys), row | {"owner": key_id if owner is None else owner})
    return key_id, token


def get(connection: Connection, key_id: str) -> Key:
    row = (
        connection.execute(_KEYS.where(api_keys.c.id == key_id)).first() if is_id(key_id) else None
    )
    if row is None:
        message = f"There is no key {quote(key_id, 14)}."
        raise NotFoundError.because("not_found", message, "Use an id from `hubloc keys list`.")
    return Key(*row)


def listed(connection: Connection) -> list[Key]:
    return [Key(*row) for row in connection.execute(_KEYS.order_by(api_keys.c.created_at))]


def revoke(connection: Connection, key_id: str) -> None:
    this = api_keys.c.id == get(connection, key_id).id
    first_time = func.coalesce(api_keys.c.revoked_at, now())
    connection.execute(update(api_keys).where(this).values(revoked_at=first_time))


def owner_of(connection: Connection, token: str) -> str | None:
    """None for an unknown or revoked key."""
    is_valid = (api_keys.c.digest == _digest(token)) & api_keys.c.revoked_at.is_(None)
    owner: str | None = connection.scalar(select(api_keys.c.owner).where(is_valid))
    return owner


def any_made(connection: Connection) -> bool:
    """Revoked keys count, so that revoking the last one does not open the server."""
    return bool(connection.scalar(select(exists().select_from(api_keys))))


def keyless_work_is_out_of_reach(connection: Connection) -> bool:
    adopted = exists().where(api_keys.c.owner == KEYLESS, api_keys.c.revoked_at.is_(None))
    return bool(connection.scalar(select(exists().where(instances.c.owner == KEYLESS) & ~adopted)))


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
