"""The figures on jobs, read from the database for Prometheus."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector
from sqlalchemy import Row, func, select

from app.planning.job_state import UNFINISHED
from app.service.database.connections import Database
from app.service.database.records import now
from app.service.database.tables import jobs, tallies
from app.service.monitoring.job_histograms import BUCKET_SECONDS

_OUTCOMES = ("optimal", "feasible", "infeasible", "unknown", "failed", "canceled")


class JobMetrics(Collector):
    def __init__(self, database: Database) -> None:
        self._database = database

    def collect(self) -> Iterator[Metric]:
        by_state = select(jobs.c.state, func.count(), func.min(jobs.c.created_at))
        with self._database.reading() as connection:
            found = connection.execute(
                by_state.where(jobs.c.state.in_(UNFINISHED)).group_by("state")
            )
            unfinished = {state: (count, oldest) for state, count, oldest in found}
            rows = connection.execute(select(tallies)).all()
        queued, oldest = unfinished.get("queued", (0, None))
        yield GaugeMetricFamily("hubloc_jobs_queued", "The depth of the queue.", queued)
        running = unfinished.get("running", (0, None))[0]
        yield GaugeMetricFamily("hubloc_jobs_running", "Jobs that a worker holds.", running)
        age = (now() - oldest).total_seconds() if oldest else 0
        yield GaugeMetricFamily("hubloc_oldest_queued_seconds", "The age of that job.", age)
        ended = CounterMetricFamily("hubloc_jobs_ended", "By outcome.", labels=["outcome"])
        for outcome in _OUTCOMES:
            ended.add_metric([outcome], sum(row.jobs for row in rows if row.outcome == outcome))
        yield ended
        yield _histogram("waiting", "From submit to the first attempt.", rows)
        yield _histogram("solving", "The last attempt, from its start to its end.", rows)


def _histogram(measure: str, meaning: str, tallied: Sequence[Row[Any]]) -> Metric:
    rows = [row for row in tallied if row.measure == measure]
    bounds = [*(str(float(seconds)) for seconds in BUCKET_SECONDS), "+Inf"]
    counts = [sum(row.jobs for row in rows if row.bucket == k) for k in range(len(bounds))]
    buckets = list(zip(bounds, accumulate(counts), strict=True))
    total = sum(row.seconds for row in rows)
    return HistogramMetricFamily(f"hubloc_job_{measure}_seconds", meaning, buckets, total)
