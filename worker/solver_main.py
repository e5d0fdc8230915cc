"""The solver process: it solves one task after another, and warms up in between."""

import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import IO

from app.planning.requests.problem import options_of, problem_of
from app.service.monitoring.traces import trace_of
from solvers import solve
from solvers.formulations.solver_thread import solver_lingers
from solvers.kernel_notices import on_compiling
from solvers.solving import prepare, warm_up
from solvers.trials import COMMON_TRIALS
from worker.messages import Compiling, Failure, Ready, Report, Task, receive, send

_Tasks = queue.SimpleQueue[tuple[Task, threading.Event]]
_Reply = Callable[[object], None]


def main() -> None:
    # A service manager may signal every process at once. The supervisor decides when to stop.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    # Native libraries print to standard output, which must carry nothing but messages.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    reply = _sender_to(replies)
    tasks: _Tasks = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[tasks], daemon=True).start()
    with on_compiling(lambda is_compiling: reply(Compiling(is_compiling))):
        _work(tasks, reply)


def _sender_to(replies: IO[bytes]) -> _Reply:
    # Any of a solve's threads may come upon a kernel that is not compiled.
    lock = threading.Lock()

    def reply(message: object) -> None:
        try:
            with lock:
                send(replies, message)
        except BrokenPipeError:
            os._exit(0)

    return reply


def _work(tasks: _Tasks, reply: _Reply) -> None:
    cold = list(COMMON_TRIALS)
    quiet_seconds = 0.0
    while True:
        try:
            task, canceled = tasks.get(timeout=quiet_seconds if cold else None)
        except queue.Empty:
            started = time.monotonic()
            warm_up([cold.pop(0)])
            # Compiling holds up the next task, unlike loading from disk. So it waits for a lull.
            quiet_seconds = (time.monotonic() - started) / 2
        else:
            _solve(task, canceled, reply)


def _listen(tasks: _Tasks) -> None:
    canceled = threading.Event()
    for message in receive(sys.stdin.buffer):
        if isinstance(message, Task):
            canceled = threading.Event()
            tasks.put((message, canceled))
        else:
            canceled.set()
    # The pipe closes when the supervisor dies, however it does.
    os._exit(0)


def _solve(task: Task, canceled: threading.Event, reply: _Reply) -> None:
    try:
        problem, options = problem_of(task.request), options_of(task.request)
        prepare(problem, options["method"])
        reply(Ready())
        solution = solve(
            problem,
            **options,
            start=task.start,
            canceled=canceled.is_set,
            on_progress=lambda progress: reply(Report(progress, final=False)),
        )
        reply(Report(solution, final=True, spent=solver_lingers()))
    except Exception as error:
        reply(Failure(repr(error), trace_of(error), isinstance(error, MemoryError)))


if __name__ == "__main__":
    main()
