"""Holding a lease, also through a short outage of the database."""

import time
from collections.abc import Callable
from typing import TypeVar

from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from app.service.database.connections import Database, is_outage
from app.service.jobs import lifecycle
from app.service.jobs.lifecycle import Lease

Value = TypeVar("Value")

_RENEWALS_PER_LEASE = 3
_RETRY_SECONDS = 0.25


class LeaseKeeper:
    def __init__(self, database: Database, lease: Lease, seconds: float) -> None:
        self._database, self._lease, self._seconds = database, lease, seconds
        self._renewed = time.monotonic()

    def write(self, change: Callable[[Connection], None]) -> None:
        """One transaction under the lease, which it renews. It may run more than once."""

        def attempt() -> None:
            with self._database.writing(max(self._seconds, 1)) as connection:
                lifecycle.renew(connection, self._lease, self._seconds)
                change(connection)
            self._renewed = time.monotonic()

        self._patiently(attempt)

    def cancel_is_requested(self) -> bool:
        def look() -> bool:
            with self._database.reading() as connection:
                return lifecycle.cancel_is_requested(connection, self._lease)

        if time.monotonic() - self._renewed > self._seconds / _RENEWALS_PER_LEASE:
            self.write(lambda _: None)
        return self._patiently(look)

    def _patiently(self, work: Callable[[], Value]) -> Value:
        """The solver goes on meanwhile. Once the lease is over, the job belongs to the sweep."""
        while True:
            try:
                return work()
            except SQLAlchemyError as error:
                if not is_outage(error) or time.monotonic() > self._renewed + self._seconds:
                    raise
            time.sleep(_RETRY_SECONDS)
