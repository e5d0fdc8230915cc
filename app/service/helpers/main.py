"""A helper process: it does one piece of work after another, until its parent is gone."""

import importlib
import os
import pickle
import signal
import sys
import threading
from collections.abc import Iterator
from multiprocessing.connection import Connection

from app.service.monitoring.traces import trace_of

# The parent holds one part at a time, and handles it between two other calls.
_PART_BYTES = 2**18
# Most work needs these, and a spare helper has time to load them.
_USUAL_MODULES = ("app.service.replies", "app.service.studies.submission", "psycopg")


def main(pipe: Connection) -> None:
    """Each reply is a kind and a value: any number of parts, and then a value or an error."""
    # A service manager may signal every process at once. The parent decides when to stop.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_exit_with_the_parent, daemon=True).start()
    for module in _USUAL_MODULES:
        importlib.import_module(module)
    try:
        while True:
            _do(pipe.recv_bytes(), pipe)
    except (EOFError, OSError):
        os._exit(0)


def _do(task: bytes, pipe: Connection) -> None:
    try:
        value = pickle.loads(task)()
        if isinstance(value, Iterator):
            for chunk in value:
                for start in range(0, len(chunk), _PART_BYTES):
                    pipe.send(("part", chunk[start : start + _PART_BYTES]))
            value = None
        pipe.send(("value", value))
    except Exception as error:
        pipe.send(("error", (_portable(error), trace_of(error))))


def _portable(error: Exception) -> Exception:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(type(error).__name__)
    return error


def _exit_with_the_parent() -> None:
    """Standard input closes when the parent dies, however it does."""
    sys.stdin.buffer.read()
    os._exit(0)


if __name__ == "__main__":
    main(Connection(int(sys.argv[1])))
