"""What a supervisor and its solver process tell each other, pickled over their private pipes."""

import pickle
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, NamedTuple

from app.planning.requests.request import Request
from solvers import Solution


class Task(NamedTuple):
    """`start` has the hubs of an earlier attempt."""

    request: Request
    start: list[int]


class Cancel(NamedTuple):
    """Stop the task that was sent last."""


class Compiling(NamedTuple):
    """The process starts or stops compiling kernels. That holds up any task, whoever needs them."""

    is_compiling: bool


class Ready(NamedTuple):
    """The task's problem is made and its kernels are compiled, and its time starts."""


class Report(NamedTuple):
    """`spent`: a solver was left running, so the process must not take another task."""

    solution: Solution
    final: bool
    spent: bool = False


class Failure(NamedTuple):
    cause: str
    trace: list[str]
    out_of_memory: bool


def send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[object]:
    """Messages, until the other side is gone."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)
