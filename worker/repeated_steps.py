"""Steps that run again and again. Each has a thread, so that none can delay or stop another."""

import logging
import threading
from collections.abc import Callable

from app.service.monitoring.isolation import outliving_errors


class RepeatedSteps:
    def __init__(
        self, log: logging.Logger, pause_seconds: float, *steps: Callable[[], None]
    ) -> None:
        self._log, self._pause_seconds, self._closed = log, pause_seconds, threading.Event()
        self._threads = [
            threading.Thread(target=self._repeat, args=[step], name=step.__name__, daemon=True)
            for step in steps
        ]
        for thread in self._threads:
            thread.start()

    def close(self) -> None:
        self._closed.set()
        for thread in self._threads:
            thread.join()

    def _repeat(self, step: Callable[[], None]) -> None:
        while not self._closed.wait(self._pause_seconds):
            with outliving_errors(self._log, "A repeated step failed", step=step.__name__):
                step()
