"""The supervisors of one worker, and the sweep for jobs that were left behind."""

import logging
import queue
import threading
import time
from collections.abc import Callable

from app.service.database.connections import Database
from app.service.expiry import expire
from app.service.jobs import fair_queue, lifecycle
from app.service.jobs.queue import publish_some
from app.service.monitoring.isolation import outliving_errors
from app.service.monitoring.logs import fields
from app.service.settings import Settings
from app.service.studies import store as study_store
from app.service.studies.lifecycle import advance
from worker.owner_lanes import OwnerLanes
from worker.repeated_steps import RepeatedSteps
from worker.supervisor import Supervisor

_SWEEPS_PER_LEASE = 6
_SECONDS_FOR_A_LOCKED_JOB = 0.02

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
        self._studies = OwnerLanes(self._advance, "study_id", width=1)
        self._sweep_seconds = settings.lease_seconds / _SWEEPS_PER_LEASE
        steps = self.recover_jobs, self.republish_jobs, self.advance_studies, self.delete_old_work
        self._sweep = RepeatedSteps(_log, self._sweep_seconds, *steps)

    def work(self) -> None:
        """Run jobs until none waits. They go by their turn, whichever one a hint has named.

        Nothing is lost by an error: leases run out, and the sweep finds the jobs.
        """
        if self.stopping.is_set():
            return
        supervisor = self._idle.get()
        try:
            with outliving_errors(_log, "The queue cannot be read"):
                while not self.stopping.is_set() and (job_ids := self._next_in_line()):
                    if not self._run_one(supervisor, job_ids):
                        return
        finally:
            self._idle.put(supervisor)

    def close(self) -> None:
        """Hand the running jobs back, and end the solver processes."""
        self.stopping.set()
        self._sweep.close()
        for _ in range(self._settings.workers):
            self._idle.get().close()

    def recover_jobs(self) -> None:
        with self._database.reading() as connection:
            expired = lifecycle.expired(connection)
        for job_id in expired:
            with outliving_errors(_log, "The job cannot be taken back", job_id=job_id):
                with self._database.writing(self._settings.lease_seconds) as connection:
                    is_recovered = lifecycle.recover(connection, job_id)
                if is_recovered:
                    _log.warning("The lease ran out", extra=fields(job_id=job_id))
                    self._publish(job_id)

    def republish_jobs(self) -> None:
        # While all are busy, a queued job has good reason to wait.
        if self._idle.empty():
            return
        with self._database.writing(self._settings.lease_seconds) as connection:
            overdue = lifecycle.take_overdue(connection, self._sweep_seconds)
        publish_some(self._publish, overdue)

    def advance_studies(self) -> None:
        with self._database.reading() as connection:
            due = study_store.due(connection)
        for owner, study_id in due:
            self._studies.add(owner, study_id)

    def delete_old_work(self) -> None:
        if (days := self._settings.keep_days) and (count := expire(self._database, days)):
            _log.info("Deleted old work", extra=fields(count=count))

    def _next_in_line(self) -> list[str]:
        with self._database.reading() as connection:
            return fair_queue.next_in_line(connection, self._settings.max_running_jobs)

    def _run_one(self, supervisor: Supervisor, job_ids: list[str]) -> bool:
        """False after an error, which going straight on would only repeat for the next job."""
        for job_id in job_ids:
            with outliving_errors(_log, "The attempt broke off", job_id=job_id):
                if not supervisor.run(job_id):
                    continue
                self.advance_studies()
                return True
            return False
        # Other workers are claiming them, or their owners are deleting them.
        time.sleep(_SECONDS_FOR_A_LOCKED_JOB)
        return True

    def _advance(self, study_id: str) -> None:
        if not self.stopping.is_set():
            publish_some(self._publish, advance(self._database, self._settings, study_id))
