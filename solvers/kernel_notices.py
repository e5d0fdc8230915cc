"""Tells whoever waits for this process when it starts to compile kernels, and when it is done."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Listener = Callable[[bool], object]

_lock = threading.RLock()
_listeners: list[Listener] = []
_open_waits, _is_compiling = 0, False


@contextmanager
def on_compiling(listener: Listener) -> Iterator[None]:
    """The listener gets True and later False, in the thread that needs the kernel.

    To wait while another process compiles a kernel counts too. To load one does not.
    """
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


@contextmanager
def one_wait() -> Iterator[None]:
    """From the first kernel that is compiled in here, the wait lasts until the end."""
    global _open_waits
    with _lock:
        _open_waits += 1
    try:
        yield
    finally:
        with _lock:
            _open_waits -= 1
            if _open_waits == 0:
                _announce(False)


@contextmanager
def compiling() -> Iterator[None]:
    with one_wait():
        with _lock:
            _announce(True)
        yield


def _announce(is_compiling: bool) -> None:
    global _is_compiling
    if is_compiling != _is_compiling:
        _is_compiling = is_compiling
        for listener in tuple(_listeners):
            listener(is_compiling)
