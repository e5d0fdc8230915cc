"""The solver process: it solves one task after another, and warms up in between."""

import itertools
import os
import queue
import signal
import sys
import threading
import time
from typing import IO, get_args

from app.planning.requests.problem import options_of, problem_of
from app.service.monitoring.traces import trace_of
from solvers import solve
from solvers.formulations.solver_thread import solver_lingers
from solvers.problem import Allocation
from solvers.solving import prepare, warm_up
from worker.messages import Failure, Ready, Report, Task, receive, send


def main() -> None:
    # A service manager may signal every process at once. The supervisor decides when to stop.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    # Native libraries print to standard output, which must carry nothing but messages.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    tasks: queue.SimpleQueue[tuple[Task, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[tasks], daemon=True).start()
    cold = list(itertools.product(get_args(Allocation), [False, True]))
    quiet_seconds = 0.0
    while True:
        try:
            task, canceled = tasks.get(timeout=quiet_seconds if cold else None)
        except queue.Empty:
            started = time.monotonic()
            warm_up(*cold.pop(0))
            # Compiling holds up the next task, unlike loading from disk. So it waits for a lull.
            quiet_seconds = (time.monotonic() - started) / 2
        else:
            _solve(task, canceled, replies)


def _listen(tasks: queue.SimpleQueue[tuple[Task, threading.Event]]) -> None:
    canceled = threading.Event()
    for message in receive(sys.stdin.buffer):
        if isinstance(message, Task):
            canceled = threading.Event()
            tasks.put((message, canceled))
        else:
            canceled.set()
    # The pipe closes when the supervisor dies, however it does.
    os._exit(0)


def _solve(task: Task, canceled: threading.Event, replies: IO[bytes]) -> None:
    try:
        problem, options = problem_of(task.request), options_of(task.request)
        prepare(problem, options["method"])
        send(replies, Ready())
        solution = solve(
            problem,
            **options,
            start=task.start,
            canceled=canceled.is_set,
            on_progress=lambda progress: send(replies, Report(progress, final=False)),
        )
        send(replies, Report(solution, final=True, spent=solver_lingers()))
    except BrokenPipeError:
        os._exit(0)
    except Exception as error:
        send(replies, Failure(repr(error), trace_of(error), isinstance(error, MemoryError)))


if __name__ == "__main__":
    main()
