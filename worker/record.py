"""What one attempt writes to the database. Every write names the lease."""

import time
from dataclasses import replace

from sqlalchemy import Connection

from app.database.connections import Database
from app.jobs import events, lifecycle
from app.jobs import store as job_store
from app.jobs.lifecycle import Lease
from app.jobs.schemas import State
from app.results import store as result_store
from app.results.building import result_of, solution_of, with_new_bound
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
            routes = result_store.load_routes(connection, lease.job_id)
        self.best = (
            None if self._stored is None else solution_of(self.request, self._stored, routes)
        )
        self._saved = self.best
        self._started = self._renewed = time.monotonic()
        self._next_save = self._started + _LEAST_SECONDS_BETWEEN_SAVES

    def note(self, solution: Solution) -> None:
        """Take in the solver's latest, but keep a network or a bound that was better."""
        earlier, sign = self.best, -1 if self.request.model.objective == "profit" else 1
        if earlier is None or earlier.objective is None:
            self.best = solution
            return
        objective, network = earlier.objective, earlier
        if solution.objective is not None and sign * solution.objective < sign * objective:
            objective, network = solution.objective, solution
        bound = max(sign * known.bound for known in (earlier, solution) if known.bound is not None)
        self.best = replace(
            network,
            status="optimal" if solution.status == "optimal" else "feasible",
            bound=sign * min(bound, sign * objective),
            stopped_by=solution.stopped_by,
            seconds=solution.seconds,
        )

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
            self._write(self.best, None)

    def finish(self, stopped_by: StopReason | None, seconds: float) -> None:
        """End the job. `stopped_by` is given where the solver did not end by itself."""
        if self.best is None and stopped_by == "canceled":
            with self._database.writing() as connection:
                return lifecycle.finish(connection, self._lease, "canceled")
        reason = f"The solver was stopped ({stopped_by}) before it had a network.".replace("_", " ")
        best = self.best or Solution(status="unknown", reason=reason, seconds=seconds)
        if stopped_by is not None and best.status in ("feasible", "unknown"):
            best = replace(best, stopped_by=stopped_by, seconds=seconds)
        return self._write(best, "canceled" if best.stopped_by == "canceled" else "succeeded")

    def _is_stored(self, solution: Solution | None) -> bool:
        """Whether its network is. Only a better objective ever brings another."""
        saved = self._saved
        return solution is not None and saved is not None and solution.objective == saved.objective

    def _write(self, solution: Solution, end: State | None) -> None:
        job_id, routes = self._lease.job_id, None
        if self._stored is not None and self._is_stored(solution):
            result = with_new_bound(self.request, self._stored, solution)
        else:
            result = result_of(self.request, solution)
            routes = result_store.pack_routes(solution.routes)
        with self._database.writing() as connection:
            self._renew(connection)
            if routes is None:
                result_store.revise(connection, job_id, result)
            else:
                result_store.replace(connection, job_id, result, routes)
            progress = result.model_dump(include={"seconds", "objective", "bound", "gap"})
            events.add(connection, job_id, "progress", progress)
            if end is not None:
                lifecycle.finish(connection, self._lease, end)
        self._stored, self._saved = result, solution

    def _renew(self, connection: Connection) -> None:
        lifecycle.renew(connection, self._lease, self._lease_seconds)
        self._renewed = time.monotonic()
