"""What one attempt writes to the database. Every write names the lease."""

import time
from dataclasses import replace

import numpy as np
from sqlalchemy import Connection

from app.database.connections import Database
from app.jobs import events, lifecycle
from app.jobs import store as job_store
from app.jobs.lifecycle import Lease
from app.jobs.schemas import State
from app.results import store as result_store
from app.results.building import result_of, result_without_network, solution_of, with_new_bound
from app.results.schemas import Result
from solvers import Solution
from solvers.solution import StopReason

_LEAST_SECONDS_BETWEEN_SAVES = 0.2
# Saves grow rarer as a job goes on, so that a day's run leaves hundreds of events, not 400,000.
_PAUSE_SHARE_OF_RUNTIME = 0.02
# Checking and storing a large network takes a while; it gets a fifth of the time at most.
_PAUSE_PER_SECOND_OF_SAVING = 4


class Record:
    """Holds the best network of the job, that of earlier attempts included."""

    def __init__(self, database: Database, lease: Lease, lease_seconds: float) -> None:
        self._database, self._lease, self._lease_seconds = database, lease, lease_seconds
        with database.reading() as connection:
            self.request = job_store.request_of(connection, job_store.get(connection, lease.job_id))
            self._stored = result_store.load(connection, lease.job_id)
        self.best = None if self._stored is None else solution_of(self.request, self._stored)
        self._saved = self.best
        self._started = self._renewed = time.monotonic()
        self._next_save = self._started + _LEAST_SECONDS_BETWEEN_SAVES

    def note(self, solution: Solution) -> None:
        if (earlier := self.best) is not None:
            network = earlier if earlier.objective < solution.objective else solution
            bound = min(max(earlier.bound, solution.bound), network.objective)
            progress = {
                name: getattr(solution, name) for name in ("status", "stopped_by", "seconds")
            }
            solution = replace(network, bound=bound, **progress)
        self.best = solution

    def cancel_is_requested(self) -> bool:
        """Also keeps the lease alive, so it must be called often."""
        if time.monotonic() - self._renewed > self._lease_seconds / 3:
            with self._database.writing() as connection:
                self._renew(connection)
        with self._database.reading() as connection:
            return lifecycle.cancel_is_requested(connection, self._lease)

    def save_if_due(self) -> None:
        """A better network is saved soon; a better bound can wait longer."""
        now = time.monotonic()
        due = self._next_save
        if self._is_stored(self.best):
            due += _PAUSE_SHARE_OF_RUNTIME * (now - self._started)
        if self.best is not self._saved and now >= due:
            self.save()
            pause = _PAUSE_PER_SECOND_OF_SAVING * (time.monotonic() - now)
            self._next_save = time.monotonic() + max(pause, _LEAST_SECONDS_BETWEEN_SAVES)

    def save(self) -> None:
        if self.best is not None and self.best is not self._saved:
            self._write(self._result(self.best), None)

    def finish(self, stopped_by: StopReason | None, seconds: float) -> None:
        """End the job. `stopped_by` is given where the solver did not end by itself."""
        if self.best is None:
            if stopped_by == "canceled" or stopped_by is None:
                return self._write(None, "canceled")
            return self._write(
                result_without_network(self.request, stopped_by, seconds), "succeeded"
            )
        if stopped_by is not None and self.best.status != "optimal":
            self.best = replace(self.best, stopped_by=stopped_by, seconds=seconds)
        state: State = "canceled" if self.best.stopped_by == "canceled" else "succeeded"
        return self._write(self._result(self.best), state)

    def _result(self, solution: Solution) -> Result:
        if self._stored is not None and self._is_stored(solution):
            return with_new_bound(self.request, self._stored, solution)
        return result_of(self.request, solution)

    def _is_stored(self, solution: Solution | None) -> bool:
        saved = self._saved
        if solution is None or saved is None or solution.objective != saved.objective:
            return False
        return np.array_equal(solution.allocation, saved.allocation)

    def _write(self, result: Result | None, end: State | None) -> None:
        job_id = self._lease.job_id
        with self._database.writing() as connection:
            self._renew(connection)
            if result is not None:
                store = result_store.revise if self._is_stored(self.best) else result_store.replace
                store(connection, job_id, result)
                progress = result.model_dump(include={"seconds", "objective", "bound", "gap"})
                events.add(connection, job_id, "progress", progress)
            if end is not None:
                lifecycle.finish(connection, self._lease, end)
        self._stored, self._saved = result, self.best

    def _renew(self, connection: Connection) -> None:
        lifecycle.renew(connection, self._lease, self._lease_seconds)
        self._renewed = time.monotonic()
