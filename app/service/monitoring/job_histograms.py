"""Histograms of all jobs ever. They are kept in the database, as workers are on other machines."""

import bisect
from typing import Literal

from sqlalchemy import Connection
from sqlalchemy.dialects import postgresql, sqlite

from app.service.database.tables import tallies

Measure = Literal["waiting", "solving", "unstarted"]
# Rows name their bucket by its place here, so the bounds cannot change without a migration.
BUCKET_SECONDS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600, 14_400, 86_400)


def count(connection: Connection, measure: Measure, outcome: str, seconds: float) -> None:
    dialect = sqlite if connection.dialect.name == "sqlite" else postgresql
    seconds = max(seconds, 0)
    row = {"measure": measure, "outcome": outcome, "jobs": 1, "seconds": seconds}
    first = dialect.insert(tallies).values(
        row | {"bucket": bisect.bisect_left(BUCKET_SECONDS, seconds)}
    )
    more = {"jobs": tallies.c.jobs + 1, "seconds": tallies.c.seconds + seconds}
    connection.execute(first.on_conflict_do_update(index_elements=tallies.primary_key, set_=more))
