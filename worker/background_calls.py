"""Long work beside a supervisor, which must go on renewing its lease and looking for a cancel."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

Value = TypeVar("Value")


def in_background(work: Callable[[], Value]) -> Future[Value]:
    """The work may be abandoned, so it must change nothing. It does not hold up an exit."""
    future: Future[Value] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def ends_within(seconds: float, future: Future[Any]) -> bool:
    return bool(wait([future], seconds).done)
