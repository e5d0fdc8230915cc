"""Transactions that behave alike on PostgreSQL and SQLite."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import lru_cache, partial
from typing import Any

from sqlalchemy import Connection, Table, create_engine, event, func
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from app.service.database.records import now

# The driver counts this class of errors as operational, but a repeat meets the same limit.
_PROGRAM_LIMIT_EXCEEDED = "54"
# A standby that is read-only, a missing right, table or column: no item is to blame for these.
_SET_UP_WRONGLY = ("25006", "42501", "42P01", "42703")
_SQLITE_WAIT_SECONDS = 30
# A server that is cut off must be noticed in seconds. TCP by itself takes a quarter of an hour.
_POSTGRES_WAITS = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "tcp_user_timeout": 20_000,
}


class Database:
    def __init__(self, url: str) -> None:
        self.is_sqlite = url.startswith("sqlite")
        self._url = url
        waits = {"timeout": _SQLITE_WAIT_SECONDS} if self.is_sqlite else _POSTGRES_WAITS
        self._engine = create_engine(
            url,
            connect_args=waits,
            pool_pre_ping=True,
            pool_size=12,
            max_overflow=12,
            hide_parameters=True,
            # SQLite would store what PostgreSQL refuses.
            json_serializer=partial(json.dumps, allow_nan=False),
        )
        if self.is_sqlite:
            event.listen(self._engine, "connect", _prepare_sqlite)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens its own connections, once."""
        return _opened_once, (self._url,)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """All reads see one moment, so a result is never half old and half new."""
        with self._engine.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self, most_idle_seconds: float | None = None) -> Iterator[Connection]:
        """Commits at the end of the block, or rolls back on an exception.

        With a limit, PostgreSQL frees the locks of a process that freezes within the block.
        """
        with self._engine.begin() as connection:
            if self.is_sqlite:
                # Taking the lock later, after a read, would fail at once instead of waiting.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            elif most_idle_seconds is not None:
                limit = f"idle_in_transaction_session_timeout = {1000 * most_idle_seconds:.0f}"
                connection.exec_driver_sql(f"SET LOCAL {limit}")
            yield connection

    def close(self) -> None:
        self._engine.dispose()


def is_outage(error: BaseException) -> bool:
    """Whether the same work may succeed later."""
    if not isinstance(error, DBAPIError):
        return isinstance(error, PoolTimeoutError)
    code = getattr(error.orig, "sqlstate", None) or ""
    if error.connection_invalidated or code in _SET_UP_WRONGLY:
        return True
    return isinstance(error, OperationalError) and not code.startswith(_PROGRAM_LIMIT_EXCEEDED)


def upsert(connection: Connection, table: Table, row: dict[str, Any], **changes: Any) -> None:
    """Insert the row, or else change the one that has its key. Either way it is then locked."""
    dialect = sqlite if connection.dialect.name == "sqlite" else postgresql
    first = dialect.insert(table).values(row)
    connection.execute(first.on_conflict_do_update(index_elements=table.primary_key, set_=changes))


def clock(connection: Connection, seconds: float = 0) -> Any:
    """So long from now, by the clock of PostgreSQL, since those of several machines can differ."""
    moment = now() if connection.dialect.name == "sqlite" else func.clock_timestamp()
    return moment + timedelta(seconds=seconds)


@lru_cache(maxsize=1)
def _opened_once(url: str) -> Database:
    return Database(url)


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA foreign_keys = ON")
