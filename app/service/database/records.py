"""What stored things have in common: ids, times, and pages of them."""

import secrets
import time
from datetime import UTC, datetime
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, Field
from sqlalchemy import Column, ColumnElement, Connection, Integer, Select, Text, cast, func

Item = TypeVar("Item", bound=BaseModel)


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    next_cursor: str | None = Field(description="The `cursor` of the next page; null on the last.")


def now() -> datetime:
    return datetime.now(UTC)


def new_id() -> str:
    """32 hexadecimal digits that sort by age, so that an id also serves as a cursor."""
    return f"{time.time_ns() // 1000:014x}{secrets.token_hex(9)}"


def first_id_at(moment: datetime) -> str:
    """Ids that were made earlier sort before this."""
    return f"{int(moment.timestamp() * 1e6):014x}"


def is_id(text: str) -> bool:
    """Other text names nothing, and might not even be fit to send to the database."""
    return text.isascii() and text.isalnum()


def newest_first(
    connection: Connection,
    query: Select[Any],
    id_column: Column[str],
    schema: type[Item],
    cursor: str | None,
    limit: int,
) -> Page[Item]:
    if cursor is not None:
        query = query.where(id_column < cursor)
    rows = connection.execute(query.order_by(id_column.desc()).limit(limit + 1)).mappings().all()
    next_cursor = rows[limit - 1][id_column] if len(rows) > limit else None
    items = [schema.model_validate(row) for row in rows[:limit]]
    return Page(items=items, next_cursor=next_cursor)


def length_of(document: ColumnElement[Any]) -> ColumnElement[int]:
    """Of a column of JSON, in characters."""
    return func.length(cast(document, Text), type_=Integer)
