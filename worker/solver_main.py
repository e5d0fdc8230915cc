"""The solver process: it warms up, then solves one task after another."""

import os
import queue
import signal
import sys
import threading
import traceback
from typing import IO

from solvers import solve
from solvers.solving import warm_up
from worker.messages import Failure, Ready, Report, Task, receive, send


def main() -> None:
    # A service manager may signal every process at once. The supervisor decides when to stop.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    # Native libraries print to standard output, which must carry nothing but messages.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    tasks: queue.SimpleQueue[tuple[Task, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[tasks], daemon=True).start()
    warm_up()
    send(replies, Ready())
    while True:
        _solve(*tasks.get(), replies)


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
        solution = solve(
            task.problem,
            **task.options,
            canceled=canceled.is_set,
            on_progress=lambda progress: send(replies, Report(progress, final=False)),
        )
        send(replies, Report(solution, final=True))
    except BrokenPipeError:
        os._exit(0)
    except Exception as error:
        traceback.print_exc()
        send(replies, Failure(repr(error), out_of_memory=isinstance(error, MemoryError)))


if __name__ == "__main__":
    main()
