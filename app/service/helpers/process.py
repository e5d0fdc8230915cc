"""A handle on one helper process."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple, Self, TypeVar, cast

import psutil

from app.planning.input.faults import PastCapError
from app.planning.limits import MEGABYTE
from app.service.settings import Settings

Value = TypeVar("Value")

_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_WATCH_SECONDS = 0.05


class Caps(NamedTuple):
    """For work that yields parts, `seconds` holds for each of them."""

    memory_mb: int
    seconds: float

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls(settings.helper_memory_mb, settings.helper_seconds)


class HelperDiedError(Exception):
    """The process is gone."""


def start_module(name: str, *arguments: str, **options: Any) -> "subprocess.Popen[bytes]":
    """A Python process that holds a pipe from this one as its standard input."""
    return subprocess.Popen(
        # -P keeps a file such as app.py in the working directory from standing in for a package.
        [sys.executable, "-P", "-m", name, *arguments],
        stdin=subprocess.PIPE,
        env=_ONE_THREAD | dict(os.environ),
        # Ctrl-C in the terminal is meant for this process.
        start_new_session=True,
        **options,
    )


def memory_of(process: "subprocess.Popen[bytes]") -> int:
    """In bytes, and 0 once it has ended."""
    with suppress(psutil.Error):
        return psutil.Process(process.pid).memory_info().rss
    return 0


class HelperProcess:
    """The work and its value must pickle. Past a cap, it raises PastCapError."""

    def __init__(self) -> None:
        self._pipe, theirs = multiprocessing.Pipe()
        with theirs:
            number = theirs.fileno()
            self._process = start_module("app.service.helpers.main", str(number), pass_fds=[number])
        self._is_busy = self._is_killed = False

    @property
    def is_free(self) -> bool:
        """Alive, and not at earlier work."""
        return not (self._is_busy or self._is_killed) and self._process.poll() is None

    @property
    def memory_bytes(self) -> int:
        return memory_of(self._process)

    def call(self, caps: Caps, work: Callable[[], Value]) -> Value:
        self._start(work)
        return cast(Value, self._reply(caps)[1])

    def parts(self, caps: Caps, work: Callable[[], Iterator[bytes]]) -> Iterator[bytes]:
        """The work goes no further ahead of the reader than a pipe holds."""
        self._start(work)
        while (reply := self._reply(caps))[0] == "part":
            yield reply[1]

    def kill(self) -> None:
        """Any thread may call it. One that waits for a reply gets HelperDiedError."""
        self._is_killed = True
        if self._process.poll() is None:
            # The group has the reader of a workbook too.
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
        # Freeing gigabytes takes a while.
        threading.Thread(target=self._process.wait, daemon=True).start()

    def _start(self, work: object) -> None:
        self._is_busy = True
        # If the process is gone, the wait for its reply says so.
        with suppress(OSError):
            self._pipe.send(work)

    def _reply(self, caps: Caps) -> tuple[str, Any]:
        deadline = time.monotonic() + caps.seconds
        try:
            self._hold_to(caps, deadline)
            while not self._pipe.poll(_WATCH_SECONDS):
                self._hold_to(caps, deadline)
            kind, value = self._pipe.recv()
        except (EOFError, OSError):
            raise HelperDiedError from None
        self._is_busy = kind == "part"
        if kind == "error":
            error, trace = value
            error.helper_trace = trace
            raise error
        return kind, value

    def _hold_to(self, caps: Caps, deadline: float) -> None:
        if self.memory_bytes > caps.memory_mb * MEGABYTE:
            cap, setting = f"{caps.memory_mb:,} MB of memory", "HUBLOC_HELPER_MEMORY_MB"
        elif time.monotonic() > deadline:
            cap, setting = f"{caps.seconds:g} s", "HUBLOC_HELPER_SECONDS"
        else:
            return
        self.kill()
        message, remedy = f"The work takes more than {cap}.", f"Ask for less, or raise {setting}."
        raise PastCapError.because("limit_exceeded", message, remedy)
