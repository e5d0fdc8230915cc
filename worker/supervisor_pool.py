"""The supervisors of one worker, and the sweep for jobs that were left behind."""

import logging
import queue
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sqlalchemy.exc import SQLAlchemyError

from app.service.database.connections import Database
from app.service.expiry import expire
from app.service.jobs import fair_queue, lifecycle
from app.service.monitoring.logs import cause_of, fields
from app.service.settings import Settings
from app.service.studies import store as study_store
from app.service.studies.lifecycle import advance
from worker.supervisor import Supervisor

_SWEEPS_PER_LEASE = 6

# Operators filter on this name, so it does not follow the file's.
_log = logging.getLogger("worker.crew")


class SupervisorPool:
    """`publish` sends a hint that a job waits, by whatever way hints reach `work`."""

    def __init__(
        self, settings: Settings, database: Database, publish: Callable[[str], None]
    ) -> None:
        self.stopping = threading.Event()
        self._settings, self._database, self._publish = settings, database, publish
        # The supervisor that finished last goes first, as its process is the likeliest to be warm.
        self._idle: queue.LifoQueue[Supervisor] = queue.LifoQueue()
        for _ in range(settings.workers):
            self._idle.put(Supervisor(settings, database, publish, self.stopping))
        self._sweeper = threading.Thread(target=self._keep_sweeping, name="sweep", daemon=True)
        self._sweeper.start()

    def work(self) -> None:
        """Run jobs until none waits. They go by their turn, whichever one a hint has named."""
        if self.stopping.is_set():
            return
        supervisor = self._idle.get()
        try:
            with _outliving_database_errors():
                while not self.stopping.is_set() and (waiting := self._waiting()):
                    # Other workers try for the same jobs.
                    if any(supervisor.run(job_id) for job_id in waiting):
                        self._advance_studies()
        finally:
            self._idle.put(supervisor)

    def close(self) -> None:
        """Hand the running jobs back, and end the solver processes."""
        self.stopping.set()
        self._sweeper.join()
        for _ in range(self._settings.workers):
            self._idle.get().close()

    def _waiting(self) -> list[str]:
        with self._database.reading() as connection:
            return fair_queue.next_in_line(connection)

    def _advance_studies(self) -> None:
        with self._database.reading() as connection:
            due = study_store.due(connection)
        for study_id in due:
            for job_id in advance(self._database, self._settings, study_id):
                self._publish(job_id)

    def _keep_sweeping(self) -> None:
        pause = self._settings.lease_seconds / _SWEEPS_PER_LEASE
        while not self.stopping.wait(pause):
            with _outliving_database_errors():
                self._sweep(pause)

    def _sweep(self, overdue_seconds: float) -> None:
        with self._database.writing(self._settings.lease_seconds) as connection:
            recovered = lifecycle.recover_expired(connection)
            # While all are busy, a queued job has good reason to wait.
            is_busy = self._idle.empty()
            overdue = [] if is_busy else lifecycle.take_overdue(connection, overdue_seconds)
        for job_id in recovered:
            _log.warning("The lease ran out", extra=fields(job_id=job_id))
        for job_id in recovered + overdue:
            self._publish(job_id)
        self._advance_studies()
        if (days := self._settings.keep_days) and (count := expire(self._database, days)):
            _log.info("Deleted old work", extra=fields(count=count))


@contextmanager
def _outliving_database_errors() -> Iterator[None]:
    """Nothing is lost by carrying on: leases run out, and the sweep finds the jobs."""
    try:
        yield
    except SQLAlchemyError as error:
        _log.warning("The database failed", extra=fields(error=cause_of(error)))
