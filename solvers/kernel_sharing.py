"""Lets processes that warm up at the same time compile different kernels.

They all need the same kernels in the same order, so each would wait while one compiles. Instead, a
process runs a kernel that another is compiling as plain Python. On a tiny problem that soon brings
it to a kernel that nobody has started on. What such a run computes is thrown away.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

import numpy as np

# About a second, for all kernels of one run. Most are first called within a tenth of that.
_MOST_LINES_AS_PYTHON = 1_000_000


@dataclass
class Passing:
    """A run that passes by the kernels which other processes are compiling."""

    has_passed: bool = False
    lines_left: int = _MOST_LINES_AS_PYTHON
    # The kernels that have failed as Python, as they do with an intrinsic.
    must_wait_for: set[object] = field(default_factory=set)

    def run_as_python(self, function: Callable[..., object], *arguments: object) -> object:
        """Raises TimeoutError once the lines are used up, also in the middle of a long loop."""
        self.has_passed = True
        with np.errstate(all="ignore"):
            usual = sys.gettrace()
            sys.settrace(self._count_line)
            try:
                return function(*arguments)
            except Exception:
                self.must_wait_for.add(function)
                raise
            finally:
                sys.settrace(usual)

    def _count_line(self, *_: object) -> Any:
        self.lines_left -= 1
        if self.lines_left < 0:
            raise TimeoutError
        return self._count_line


current_passing: ContextVar[Passing | None] = ContextVar("current_passing", default=None)


def run_without_waiting(work: Callable[[], object]) -> bool:
    """False if the work passed by a kernel, and so must run again to load it."""
    passing = Passing()
    token = current_passing.set(passing)
    try:
        while passing.lines_left > 0:
            passing.has_passed, known = False, len(passing.must_wait_for)
            try:
                work()
            except Exception:
                if not passing.has_passed:
                    raise
                if len(passing.must_wait_for) > known:
                    continue
            # Python's arithmetic is not quite Numba's. A true fault shows when the work runs again.
            return not passing.has_passed
        return False
    finally:
        current_passing.reset(token)


@contextmanager
def without_line_limit() -> Iterator[None]:
    """For the compiler, which a kernel that runs as Python starts if it calls another."""
    if not ((passing := current_passing.get()) and passing.has_passed):
        yield
        return
    tracer = sys.gettrace()
    sys.settrace(None)
    try:
        yield
    finally:
        sys.settrace(tracer)
