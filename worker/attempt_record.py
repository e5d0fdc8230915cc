"""What one attempt writes to the database. Every write names the lease."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from sqlalchemy import Connection

from app.planning.job_state import State
from app.planning.requests.uncertainty import Sampled
from app.planning.results.building import solution_of, with_new_bound
from app.planning.results.schemas import Result
from app.service.database.connections import Database
from app.service.jobs import events, lifecycle
from app.service.jobs import store as job_store
from app.service.jobs.lifecycle import Lease
from app.service.results import store as result_store
from solvers import Solution
from solvers.solution import StopReason
from worker.background_calls import ends_within
from worker.lease_keeper import LeaseKeeper
from worker.network_check import NetworkCheck, get_ready_for

_LEAST_SECONDS_BETWEEN_SAVES = 0.2
# Saves grow rarer as a job goes on, so that a day's run leaves hundreds of events, not 400,000.
_PAUSE_SHARE_OF_RUNTIME = 0.02
# Checking and storing a large network takes a while; it gets a fifth of the time at most.
_PAUSE_PER_SECOND_OF_SAVING = 4
_TICK_SECONDS = 0.05
# A cancel takes 2 s at most. This leaves time to notice it, and for the last write.
_CHECKING_SECONDS_AFTER_CANCEL = 1.5
_LATER_NETWORK_LOST = "The solver had a later network, but the cancel left no time to check it."
_CHECK_PAST_MEMORY = "The solver had a network that could not be checked within the job's memory."


class AttemptRecord:
    """Holds the best network of the job, that of earlier attempts included."""

    def __init__(
        self, database: Database, lease: Lease, lease_seconds: float, memory_mb: int
    ) -> None:
        self._lease, self._lease_keeper = lease, LeaseKeeper(database, lease, lease_seconds)
        self._memory_mb = memory_mb
        with database.reading() as connection:
            self.request = job_store.request_of(
                connection, job_store.get(connection, lease.job_id, None)
            )
            self._stored = result_store.load(connection, lease.job_id)
            routes = result_store.load_routes(connection, lease.job_id)
        self.best = (
            None if self._stored is None else solution_of(self.request, self._stored, routes)
        )
        self._saved = self.best
        self._draft: NetworkCheck | None = None
        self._started = time.monotonic()
        self._next_save = self._started + _LEAST_SECONDS_BETWEEN_SAVES
        self._canceled_at = self._solved_at = math.inf
        self._is_compiling = False
        self._while_checking: Callable[[], None] = lambda: None
        get_ready_for(self.request)

    @property
    def memory_bytes(self) -> int:
        """Of the check that is under way."""
        return 0 if self._draft is None else self._draft.memory_bytes

    def close(self) -> None:
        if self._draft is not None:
            self._draft.abandon()
            self._draft = None

    def note(self, solution: Solution) -> None:
        """Take in the solver's latest, but keep a network or a bound that was better."""
        earlier, sign = self.best, -1 if self.request.model.objective == "profit" else 1
        if earlier is None or earlier.objective is None:
            self.best = solution
            return
        if isinstance(self.request.model.uncertainty, Sampled):
            # A better estimate may be luck. The latest rests on the most draws.
            kept = replace(earlier, stopped_by=solution.stopped_by, seconds=solution.seconds)
            latest = kept if solution.objective is None else solution
            self.best = replace(latest, benders=solution.benders)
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
            benders=solution.benders,
        )

    def note_compiling(self, is_compiling: bool) -> None:
        if is_compiling != self._is_compiling:
            job_id, data = self._lease.job_id, {"compiling": is_compiling}
            self._lease_keeper.write(
                lambda connection: events.add(connection, job_id, "compiling", data)
            )
            self._is_compiling = is_compiling

    def cancel_is_requested(self) -> bool:
        """Also keeps the lease alive, so it must be called often."""
        if requested := self._lease_keeper.cancel_is_requested():
            self._canceled_at = min(self._canceled_at, time.monotonic())
        return requested

    def save_if_due(self) -> None:
        """A better network is saved soon; a better bound can wait longer. Waits for no check."""
        now, best = time.monotonic(), self.best
        if self._draft is None and best is not None and best is not self._saved:
            if not self._is_stored(best) and now >= self._next_save:
                self._draft = self._draft_of(best)
            elif now >= self._next_save + _PAUSE_SHARE_OF_RUNTIME * (now - self._started):
                self._write(best, None)
                self._pause_after(now)
        if self._draft is not None and ends_within(_TICK_SECONDS, self._draft.packed):
            self._write_draft(self._draft, None)

    def save(self) -> None:
        if self.best is not None and self.best is not self._saved:
            with suppress(MemoryError):
                self._write(self.best, None)

    def finish(
        self,
        stopped_by: StopReason | None,
        seconds: float,
        while_checking: Callable[[], None] = lambda: None,
    ) -> None:
        """End the job. `stopped_by` is given where the solver did not end by itself."""
        self._solved_at, self._while_checking = time.monotonic(), while_checking
        if self.best is None and stopped_by == "canceled":
            return self._cancel_with_what_is_stored()
        reason = f"The solver was stopped ({stopped_by}) before it had a network.".replace("_", " ")
        best = self.best or Solution(status="unknown", reason=reason, seconds=seconds)
        if stopped_by is not None and best.status in ("feasible", "unknown"):
            best = replace(best, stopped_by=stopped_by, seconds=seconds)
        end: State = "canceled" if best.stopped_by == "canceled" else "succeeded"
        # Without a cancel there is time to check the last network, and no need for an earlier one.
        if end == "succeeded" and self._draft and not _are_one_network(best, self._draft.solution):
            self.close()
        try:
            if not self._write(best, end):
                self._cancel_with_what_is_stored()
        except MemoryError:
            self._end_past_memory(end, seconds)
        return None

    def _is_stored(self, solution: Solution) -> bool:
        """Whether its network is."""
        return self._saved is not None and _are_one_network(solution, self._saved)

    def _write(self, solution: Solution, end: State | None) -> bool:
        """False if a cancel left no time to check the network."""
        # A draft of another network may be under way. It is nearer to its end, so it goes first.
        while self._stored is None or not self._is_stored(solution):
            draft = self._draft = self._draft or self._draft_of(solution)
            while not ends_within(_TICK_SECONDS, draft.packed):
                self._while_checking()
                self.cancel_is_requested()
                if time.monotonic() > self._canceled_at + _CHECKING_SECONDS_AFTER_CANCEL:
                    return False
            self._write_draft(draft, end if draft.solution is solution else None)
            if draft.solution is solution:
                return True
        result = with_new_bound(self.request, self._stored, solution)

        def revise(connection: Connection) -> None:
            result_store.revise(connection, self._lease.job_id, result)
            self._announce(connection, result, end)

        self._lease_keeper.write(revise)
        self._stored, self._saved = result, solution
        return True

    def _draft_of(self, solution: Solution) -> NetworkCheck:
        return NetworkCheck(self.request, solution, self._memory_mb)

    def _write_draft(self, draft: NetworkCheck, end: State | None) -> None:
        self._draft = None
        packed = draft.packed.result()

        def store(connection: Connection) -> None:
            result_store.replace(connection, self._lease.job_id, packed)
            self._announce(connection, packed.result, end)

        self._lease_keeper.write(store)
        self._stored, self._saved = packed.result, draft.solution
        self._pause_after(draft.started)

    def _announce(self, connection: Connection, result: Result, end: State | None) -> None:
        progress = result.model_dump(include={"seconds", "objective", "bound", "gap", "benders"})
        progress["replications"] = result.sampling and result.sampling.replications
        events.add(connection, self._lease.job_id, "progress", progress)
        if end is not None:
            self._end(connection, end)

    def _end(self, connection: Connection, end: State) -> None:
        seconds = time.monotonic() - self._solved_at
        lifecycle.finish(connection, self._lease, end, checking_seconds=seconds)

    def _end_past_memory(self, end: State, seconds: float) -> None:
        """With the last network that could be checked, if any."""
        kept = Solution(status="unknown", reason=_CHECK_PAST_MEMORY, seconds=seconds)
        if self._stored is not None and self._saved is not None and self._saved.hubs is not None:
            kept, self._stored = self._saved, _with_warning(self._stored, _CHECK_PAST_MEMORY)
        self._write(replace(kept, stopped_by="memory_limit", seconds=seconds), end)

    def _cancel_with_what_is_stored(self) -> None:
        def cancel(connection: Connection) -> None:
            if (stored := self._stored) is not None:
                noted = _with_warning(stored, _LATER_NETWORK_LOST)
                result_store.revise(connection, self._lease.job_id, noted)
            self._end(connection, "canceled")

        self._lease_keeper.write(cancel)

    def _pause_after(self, started: float) -> None:
        pause = _PAUSE_PER_SECOND_OF_SAVING * (time.monotonic() - started)
        self._next_save = time.monotonic() + max(pause, _LEAST_SECONDS_BETWEEN_SAVES)


def _are_one_network(one: Solution, other: Solution) -> bool:
    """Only a better objective or a new estimate brings another."""
    return one.objective == other.objective and one.estimate is other.estimate


def _with_warning(result: Result, warning: str) -> Result:
    return result.model_copy(update={"warnings": [*result.warnings, warning]})
