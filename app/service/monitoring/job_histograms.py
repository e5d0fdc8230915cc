"""Histograms of all jobs ever. They are kept in the database, as workers are on other machines."""

import bisect
from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

from sqlalchemy import Connection

from app.service.database.connections import upsert
from app.service.database.tables import tallies

Measure = Literal["waiting", "solving", "unstarted"]
# Rows name their bucket by its place here, so the bounds cannot change without a migration.
BUCKET_SECONDS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600, 14_400, 86_400)


def count(connection: Connection, timings: Iterable[tuple[Measure, str, float]]) -> None:
    """Each is the measure, the outcome and the seconds of one job."""
    buckets = defaultdict(list)
    for measure, outcome, seconds in timings:
        buckets[measure, outcome, bisect.bisect_left(BUCKET_SECONDS, seconds)].append(seconds)
    # Rows are locked in one order, so that two transactions cannot wait for each other.
    for (measure, outcome, bucket), times in sorted(buckets.items()):
        jobs, seconds = len(times), max(sum(times), 0)
        key = {"measure": measure, "outcome": outcome, "bucket": bucket}
        more = {"jobs": tallies.c.jobs + jobs, "seconds": tallies.c.seconds + seconds}
        upsert(connection, tallies, key | {"jobs": jobs, "seconds": seconds}, **more)
