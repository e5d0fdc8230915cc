"""Runs one job at a time in a solver process, and sees it to an end whatever happens."""

import logging
import math
import threading
import time
from collections.abc import Callable
from contextlib import closing

from app.planning.input.faults import NotFoundError
from app.planning.limits import MEGABYTE
from app.planning.results.check import CheckError
from app.service.database.connections import Database, is_outage
from app.service.helpers.process import HelperDiedError
from app.service.jobs import lifecycle
from app.service.jobs.lifecycle import Lease, LeaseLostError
from app.service.monitoring.isolation import words_for
from app.service.monitoring.logs import fields
from app.service.settings import Settings
from solvers.solution import StopReason
from worker.attempt_record import AttemptRecord
from worker.messages import Task
from worker.solver_process import SolverDiedError, SolverFailedError, SolverProcess

_TICK_SECONDS = 0.1
# A solver that has not stopped this long after a time limit or a cancel is killed.
_GRACE_SECONDS = 1.0

_log = logging.getLogger(__name__)


class _ShutdownError(Exception):
    """The worker is stopping."""


class Supervisor:
    def __init__(
        self,
        settings: Settings,
        database: Database,
        publish: Callable[[str], None],
        stopping: threading.Event,
    ) -> None:
        self._settings, self._database = settings, database
        self._publish, self._stopping = publish, stopping
        self._solver = SolverProcess()

    def run(self, job_id: str) -> bool:
        """Claim the job and run it, or return False. If the database fails, the lease runs out."""
        if (lease := self._claim(job_id)) is None:
            return False
        _log.info("The attempt starts", extra=fields(**lease._asdict()))
        self._keep_solver_usable()
        try:
            self._attempt(lease)
            _log.info("The attempt has ended", extra=fields(**lease._asdict()))
        except (LeaseLostError, NotFoundError):
            _log.info("The job is no longer this attempt's", extra=fields(**lease._asdict()))
        finally:
            if not self._stopping.is_set():
                self._keep_solver_usable()
        return True

    def close(self) -> None:
        self._solver.kill()

    def _claim(self, job_id: str) -> Lease | None:
        """A job that cannot be claimed fails, as it would stay at the head of the queue."""
        seconds, most_running = self._settings.lease_seconds, self._settings.max_running_jobs
        try:
            with self._database.writing(seconds) as connection:
                return lifecycle.claim(connection, job_id, seconds, most_running)
        except Exception as error:
            if is_outage(error):
                raise
            _log.exception("The job failed", extra=fields(job_id=job_id))
            with self._database.writing(seconds) as connection:
                lifecycle.fail_unclaimed(connection, job_id, words_for(error))
            return None

    def _keep_solver_usable(self) -> None:
        if not self._solver.is_usable:
            self._solver.kill()
            self._solver = SolverProcess()

    def _attempt(self, lease: Lease) -> None:
        seconds, memory_mb = self._settings.lease_seconds, self._settings.job_memory_mb
        try:
            with closing(AttemptRecord(self._database, lease, seconds, memory_mb)) as record:
                self._solve(record)
        except _ShutdownError:
            self._hand_back(lease, None)
        except SolverDiedError as death:
            _log.warning("The solver died", extra=fields(**lease._asdict(), cause=str(death)))
            self._hand_back(lease, str(death))
        except HelperDiedError:
            _log.warning("The check died", extra=fields(**lease._asdict()))
            self._hand_back(lease, "the process that checks its network died")
        except CheckError as error:
            self._fail(lease, f"The independent check refused the solver's answer: {error}.")
        except SolverFailedError as error:
            self._fail(lease, f"The solver failed: {error}.", solver_trace=error.trace)
        except (LeaseLostError, NotFoundError):
            raise
        except Exception as error:
            if is_outage(error):
                raise
            self._fail(lease, words_for(error))

    def _solve(self, record: AttemptRecord) -> None:
        request, best = record.request, record.best
        start = [] if best is None or best.hubs is None else best.hubs.tolist()
        self._solver.start(Task(request, start))
        started = math.inf
        try:
            while not self._solver.is_ready(_TICK_SECONDS):
                record.note_compiling(self._solver.is_compiling)
                self._require_memory(record)
                if self._is_canceled(record):
                    return record.finish("canceled", seconds=0)
            started = time.monotonic()
            stopped_by = self._watch(record, started + request.solver.time_limit)
        except MemoryError:
            stopped_by = "memory_limit"
        except (SolverDiedError, _ShutdownError):
            record.save()
            raise
        if stopped_by is not None:
            self._solver.kill()
        seconds = max(time.monotonic() - started, 0)
        return record.finish(stopped_by, seconds, lambda: self._make_room_for_the_check(record))

    def _watch(self, record: AttemptRecord, deadline: float) -> StopReason | None:
        """Follow the solver until it ends (None), or must be killed for the reason returned."""
        reason: StopReason = "time_limit"
        while True:
            record.note_compiling(self._solver.is_compiling)
            if (report := self._solver.latest_report(_TICK_SECONDS)) is not None:
                record.note(report.solution)
                if report.final:
                    return None
            self._require_memory(record)
            if time.monotonic() > deadline + _GRACE_SECONDS:
                return reason
            if self._is_canceled(record) and reason != "canceled":
                self._solver.cancel()
                reason, deadline = "canceled", min(deadline, time.monotonic())
            if time.monotonic() < deadline:
                record.save_if_due()

    def _require_memory(self, record: AttemptRecord) -> None:
        if self._is_past_memory(record):
            raise MemoryError

    def _make_room_for_the_check(self, record: AttemptRecord) -> None:
        """A solver that is done may still hold much."""
        if self._is_past_memory(record):
            self._solver.kill()

    def _is_past_memory(self, record: AttemptRecord) -> bool:
        used = self._solver.memory_bytes + record.memory_bytes
        return used > self._settings.job_memory_mb * MEGABYTE

    def _is_canceled(self, record: AttemptRecord) -> bool:
        if self._stopping.is_set():
            raise _ShutdownError
        return record.cancel_is_requested()

    def _hand_back(self, lease: Lease, failure: str | None) -> None:
        with self._database.writing(self._settings.lease_seconds) as connection:
            lifecycle.hand_back(connection, lease, failure)
        self._publish(lease.job_id)

    def _fail(self, lease: Lease, cause: str, **details: object) -> None:
        _log.exception("The job failed", extra=fields(**lease._asdict(), **details))
        with self._database.writing(self._settings.lease_seconds) as connection:
            lifecycle.finish(connection, lease, "failed", cause)
