"""Long tasks on several threads, of which the caller's is one."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from solvers.problem import Problem
from solvers.search.monitor import Monitor, Stopped

Part = TypeVar("Part")
Result = TypeVar("Result")

# So many parts are under way for each thread, so that none runs dry while the caller is busy.
PARTS_PER_THREAD = 3
_SECONDS_BETWEEN_POLLS = 0.02


def side_by_side(
    work: Callable[[Part, Monitor], Result],
    parts: Iterable[Part],
    problem: Problem,
    monitor: Monitor,
    threads: int,
) -> Generator[Result, None, None]:
    """The results in order. Each part gets a monitor that stops when `monitor` does.

    Unlike `ThreadPool.map`, it makes the parts only as they are needed, and passes on a stop to
    those that are running. Only the caller's thread makes parts and asks whether the solve is
    canceled, as both call a user's code. Closing the generator ends the work.
    """
    if threads == 1:
        yield from (work(part, monitor) for part in parts)
        return
    caller, ended = threading.get_ident(), threading.Event()

    def has_ended() -> bool:
        if threading.get_ident() == caller and monitor.stop_reason() == "canceled":
            ended.set()
        return ended.is_set()

    shared = Monitor(problem, gap=monitor.gap, time_limit=monitor.seconds_left, canceled=has_ended)
    running: deque[tuple[Part, Future[Result]]] = deque()

    def take_over_a_part() -> bool:
        for position, (part, future) in enumerate(running):
            if future.cancel():
                done: Future[Result] = Future()
                done.set_result(work(part, shared))
                running[position] = part, done
                return True
        return False

    def first_result() -> Generator[Result, None, None]:
        while not running[0][1].done():
            if has_ended() or not take_over_a_part():
                wait([running[0][1]], _SECONDS_BETWEEN_POLLS)
        yield running.popleft()[1].result()
        if ended.is_set():
            raise Stopped("canceled")

    helpers = ThreadPoolExecutor(threads - 1, "sampling")
    try:
        for part in parts:
            running.append((part, helpers.submit(work, part, shared)))
            if len(running) == PARTS_PER_THREAD * threads:
                yield from first_result()
        while running:
            yield from first_result()
    finally:
        ended.set()
        helpers.shutdown(cancel_futures=True)
