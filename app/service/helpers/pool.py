"""The idle helpers of this process. One takes a second to start, so they are kept."""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from app.planning.limits import MEGABYTE
from app.service.helpers.process import Caps, HelperProcess

_MOST_IDLE_BYTES = 768 * MEGABYTE
# What a helper still holds counts against the cap of its next work.
_MOST_LEFT_OVER_SHARE, _MEGABYTES_OF_A_NEW_ONE = 0.25, 128

_idle: deque[HelperProcess] = deque()
_lock = threading.Lock()


@contextmanager
def borrowed_helper(caps: Caps) -> Iterator[HelperProcess]:
    """It is killed if its work is not done by the end of the block. Callers limit their number."""
    most_left_over = max(_MOST_LEFT_OVER_SHARE * caps.memory_mb, _MEGABYTES_OF_A_NEW_ONE) * MEGABYTE
    with _lock:
        # The last that worked goes first, as it may still hold the routes that were paged.
        while _idle and (not _idle[-1].is_free or _idle[-1].memory_bytes > most_left_over):
            _idle.pop().kill()
        helper = _idle.pop() if _idle else HelperProcess()
    try:
        keep_one_ready()
        yield helper
    except BaseException as error:
        # A cancel is no Exception. It may leave a thread behind that is about to use the helper.
        if not isinstance(error, Exception):
            helper.kill()
        raise
    finally:
        if helper.is_free and helper.memory_bytes <= _MOST_IDLE_BYTES:
            with _lock:
                _idle.append(helper)
        else:
            helper.kill()


def keep_one_ready() -> None:
    with _lock:
        if not _idle:
            _idle.append(HelperProcess())
