"""Checking a network and packing it for the database, beside the supervisor.

A large one goes to a helper process, where the job's cap on memory can be held.
"""

import math
import time
from concurrent.futures import Future
from functools import partial

from app.planning.input.faults import PastCapError
from app.planning.requests.request import Request
from app.planning.requests.uncertainty import FilledBudget, Hose
from app.planning.results.building import result_of
from app.service.helpers.pool import borrowed_helper, keep_one_ready
from app.service.helpers.process import Caps, HelperProcess
from app.service.results import store as result_store
from app.service.results.store import PackedResult
from solvers import Solution
from worker.background_calls import in_background

# The routes of so many pairs take about 100 MB and a tenth of a second.
_MOST_PAIRS_IN_A_THREAD = 500_000
# A worst case is found anew, and listed pair by pair.
_ROBUST_AGAINST_PLAIN = 20


def _is_large(request: Request) -> bool:
    pairs = request.network.demand.size * len(request.model.demand_classes or [None])
    is_robust = isinstance(request.model.uncertainty, Hose | FilledBudget)
    cases = _ROBUST_AGAINST_PLAIN if is_robust else max(len(request.scenarios), 1)
    return cases * pairs > _MOST_PAIRS_IN_A_THREAD


def get_ready_for(request: Request) -> None:
    """A cancel leaves no time for a helper to start."""
    if _is_large(request):
        keep_one_ready()


class NetworkCheck:
    """It starts at once. `packed` raises CheckError, or MemoryError past the cap."""

    def __init__(self, request: Request, solution: Solution, memory_mb: int) -> None:
        self.solution, self.started = solution, time.monotonic()
        self._request, self._caps = request, Caps(memory_mb, math.inf)
        self._helper: HelperProcess | None = None
        self._is_abandoned = False
        self.packed: Future[PackedResult] = in_background(self._run)

    @property
    def memory_bytes(self) -> int:
        return 0 if (helper := self._helper) is None else helper.memory_bytes

    def abandon(self) -> None:
        self._is_abandoned = True
        if (helper := self._helper) is not None:
            helper.kill()

    def _run(self) -> PackedResult:
        work = partial(_check_and_pack, self._request, self.solution)
        if self.solution.hubs is None or not _is_large(self._request):
            return work()
        with borrowed_helper(self._caps) as self._helper:
            try:
                if self._is_abandoned:
                    self.abandon()
                return self._helper.call(self._caps, work)
            except PastCapError:
                raise MemoryError from None
            finally:
                self._helper = None


def _check_and_pack(request: Request, solution: Solution) -> PackedResult:
    return result_store.pack(request, result_of(request, solution), solution)
