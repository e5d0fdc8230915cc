"""A supervisor's handle on its solver process."""

import queue
import subprocess
import threading
from contextlib import suppress
from typing import IO, cast

from app.service.helpers.process import memory_of, start_module
from worker.messages import Cancel, Compiling, Failure, Ready, Report, Task, receive, send


class SolverDiedError(Exception):
    """The process is gone. Another may well succeed."""


class SolverFailedError(Exception):
    """The solver raised an exception, and would do so again."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.cause)
        self.trace = failure.trace


class SolverProcess:
    """One process. It starts to warm up at once."""

    def __init__(self) -> None:
        self._process = start_module("worker.solver_main", stdout=subprocess.PIPE)
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._ready = self._busy = self.is_compiling = False
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_usable(self) -> bool:
        """Alive, and not at work on an earlier task."""
        return self._process.poll() is None and not self._busy

    @property
    def memory_bytes(self) -> int:
        return memory_of(self._process)

    def is_ready(self, wait: float) -> bool:
        if not self._ready:
            self.latest_report(wait)
        return self._ready

    def start(self, task: Task) -> None:
        self._busy, self._ready = True, False
        self._send(task)

    def cancel(self) -> None:
        self._send(Cancel())

    def latest_report(self, wait: float) -> Report | None:
        """The newest report since the last call. Raises MemoryError if the solver did."""
        report = None
        with suppress(queue.Empty):
            while report is None or not (report.final or self._replies.empty()):
                message = self._replies.get(timeout=wait)
                if isinstance(message, Ready):
                    self._ready = True
                    return None
                report = self._as_report(message)
        return report

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._requests.close()

    def _as_report(self, message: object) -> Report:
        if isinstance(message, Report):
            self._busy = message.spent or not message.final
            return message
        if isinstance(message, Failure):
            raise MemoryError if message.out_of_memory else SolverFailedError(message)
        self.kill()
        code = self._process.returncode
        ending = f"was killed by signal {-code}" if code < 0 else f"exited with status {code}"
        raise SolverDiedError(f"the solver process {ending}")

    def _send(self, message: object) -> None:
        # If the process is gone, the next call for a report says so.
        with suppress(OSError):
            send(self._requests, message)

    def _listen(self) -> None:
        with cast(IO[bytes], self._process.stdout) as pipe:
            for message in receive(pipe):
                if isinstance(message, Compiling):
                    self.is_compiling = message.is_compiling
                else:
                    self._replies.put(message)
        self._replies.put(None)
