"""Kernel calls side by side. Kernels release the interpreter lock, so plain threads do."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from typing import NamedTuple, TypeVar

Part = TypeVar("Part")
Result = TypeVar("Result")


class ThreadPool(NamedTuple):
    """Callers split their work in the same way for any number of threads, and add up the results in
    order. So every rounding is the same, and with it the whole search."""

    check_stop: Callable[[], None] = lambda: None
    threads: int = 1

    def map(self, work: Callable[[Part], Result], parts: Iterable[Part]) -> Iterator[Result]:
        """The results in order. A stop is checked before each part, on the caller's thread."""
        listed = list(parts)
        if self.threads == 1 or len(listed) == 1:
            for part in listed:
                self.check_stop()
                yield work(part)
            return
        running: deque[Future[Result]] = deque()
        try:
            for part in listed:
                self.check_stop()
                running.append(_executor(self.threads).submit(work, part))
                # Results can be large, so few wait at a time.
                if len(running) == 2 * self.threads:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        finally:
            for future in running:
                future.cancel()


def usable_threads(wanted: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(wanted, cores or 1))


@cache
def _executor(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, "kernels")


# A forked process has none of its parent's threads.
os.register_at_fork(after_in_child=_executor.cache_clear)
