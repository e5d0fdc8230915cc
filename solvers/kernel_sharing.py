"""Lets processes that warm up at the same time compile different kernels.

They all need the same kernels in the same order, so each would wait while one compiles. Instead, a
process runs a kernel that another is compiling as plain Python. On a tiny problem that soon brings
it to a kernel that nobody has started on. What such a run computes is thrown away.
"""

import sys
import time
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np

# For all kernels of one run. Most are first called within a tenth of this.
_MOST_SECONDS_AS_PYTHON = 1.0


@dataclass
class Passing:
    """A run that passes by the kernels which other processes are compiling."""

    has_passed: bool = False
    seconds_left: float = _MOST_SECONDS_AS_PYTHON

    def run_as_python(self, function: Callable[..., object], *arguments: object) -> object:
        """Raises TimeoutError once the time is used up, also in the middle of a long loop."""

        def check_time(*_: object) -> Any:
            if time.monotonic() > deadline:
                raise TimeoutError
            return check_time

        self.has_passed = True
        deadline, tracer = time.monotonic() + self.seconds_left, sys.gettrace()
        sys.settrace(check_time)
        try:
            with np.errstate(all="ignore"):
                return function(*arguments)
        finally:
            sys.settrace(tracer)
            self.seconds_left = deadline - time.monotonic()


current_passing: ContextVar[Passing | None] = ContextVar("current_passing", default=None)


def run_without_waiting(work: Callable[[], object]) -> bool:
    """False if the work passed by a kernel, and so must run again to load it."""
    passing = Passing()
    token = current_passing.set(passing)
    try:
        work()
    except Exception:
        # Python's arithmetic is not quite Numba's. A true fault shows when the work runs again.
        if not passing.has_passed:
            raise
    finally:
        current_passing.reset(token)
    return not passing.has_passed
