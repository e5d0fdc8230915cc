"""The supervisors of one worker, and the sweep for jobs that were left behind."""

import logging
import queue
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sqlalchemy.exc import SQLAlchemyError

from app.database.connections import Database
from app.jobs import lifecycle
from app.settings import Settings
from worker.supervisor import Supervisor

_SWEEPS_PER_LEASE = 6

_log = logging.getLogger(__name__)


class Crew:
    """`publish` sends a hint that a job waits, by whatever way hints reach `run`."""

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

    def run(self, job_id: str) -> bool:
        """Run the job if it is still queued. False on a shutdown or a database error."""
        if self.stopping.is_set():
            self._publish(job_id)
            return False
        supervisor = self._idle.get()
        try:
            with outliving_database_errors():
                supervisor.run(job_id)
                return True
            return False
        finally:
            self._idle.put(supervisor)

    def close(self) -> None:
        """Hand the running jobs back, and end the solver processes."""
        self.stopping.set()
        self._sweeper.join()
        for _ in range(self._settings.workers):
            self._idle.get().close()

    def _keep_sweeping(self) -> None:
        pause = self._settings.lease_seconds / _SWEEPS_PER_LEASE
        while not self.stopping.wait(pause):
            with outliving_database_errors():
                with self._database.writing() as connection:
                    waiting = lifecycle.recover_expired(connection)
                    # While all are busy, a queued job has good reason to wait.
                    if not self._idle.empty():
                        waiting += lifecycle.take_overdue(connection, pause)
                for job_id in waiting:
                    self._publish(job_id)


@contextmanager
def outliving_database_errors() -> Iterator[None]:
    """Nothing is lost by carrying on: leases run out, and the sweep finds the jobs."""
    try:
        yield
    except SQLAlchemyError as error:
        _log.warning("The database failed: %s", error)
