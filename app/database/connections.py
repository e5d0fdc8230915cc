"""Transactions that behave alike on PostgreSQL and SQLite."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, create_engine, event

_SQLITE_WAIT_SECONDS = 30
_CONNECT_SECONDS = 5


class Database:
    def __init__(self, url: str) -> None:
        self.is_sqlite = url.startswith("sqlite")
        waits = (
            {"timeout": _SQLITE_WAIT_SECONDS}
            if self.is_sqlite
            else {"connect_timeout": _CONNECT_SECONDS}
        )
        self._engine = create_engine(
            url, connect_args=waits, pool_pre_ping=True, max_overflow=20, hide_parameters=True
        )
        if self.is_sqlite:
            event.listen(self._engine, "connect", _prepare_sqlite)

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
    def writing(self) -> Iterator[Connection]:
        """Commits at the end of the block, or rolls back on an exception."""
        with self._engine.begin() as connection:
            if self.is_sqlite:
                # Taking the lock later, after a read, would fail at once instead of waiting.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def close(self) -> None:
        self._engine.dispose()


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA foreign_keys = ON")
