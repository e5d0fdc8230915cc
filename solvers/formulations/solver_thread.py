"""Runs a solver on a thread of its own, so that a stop is noticed whatever the solver is doing."""

import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from solvers.formulations.interfaces import Engine, Finding
from solvers.search.monitor import Monitor, Stopped

_POLL_SECONDS = 0.02
# After a stop, how long the solver has to hand in its last findings. The service allows 1 s.
_GRACE_SECONDS = 0.4
_THREAD_NAME = "formulation"


def solver_lingers() -> bool:
    """Whether a solver that was left behind still holds a core, and its memory."""
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


def watch(engine: Engine, monitor: Monitor, take: Callable[[Finding], bool]) -> None:
    """Pass the engine's findings to `take`, on this thread, until that returns False.

    Later findings are dropped, so the outcome does not depend on how the threads interleave.
    After a stop, a solver that is slow to notice is left to end on its own.
    """
    inbox: queue.SimpleQueue[Finding | Exception | None] = queue.SimpleQueue()

    def run() -> None:
        try:
            engine.run(inbox.put)
        except Exception as error:
            inbox.put(error)
        finally:
            inbox.put(None)

    # Not a daemon: native code that outlives the interpreter can crash the process as it exits.
    thread = threading.Thread(target=run, name=_THREAD_NAME)
    thread.start()
    is_wanted, leave_at = True, None
    try:
        while leave_at is None or time.perf_counter() < leave_at:
            if leave_at is None and monitor.stop_reason() is not None:
                leave_at = time.perf_counter() + _GRACE_SECONDS
            if leave_at is not None or not is_wanted:
                engine.interrupt()
            try:
                news = inbox.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                _flush_reports(monitor)
                continue
            if news is None:
                thread.join()
                return
            if isinstance(news, Exception):
                raise news
            is_wanted = is_wanted and take(news)
    finally:
        engine.interrupt()


def _flush_reports(monitor: Monitor) -> None:
    """Let the monitor send a report that it has held back. A stop is dealt with by the caller."""
    with suppress(Stopped):
        monitor.check_stop()
