"""Long work for a call. Parsing megabytes holds the interpreter, and with it every other call."""

from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

from anyio import to_process, to_thread

Value = TypeVar("Value")
Arguments = TypeVarTuple("Arguments")

# This much JSON takes about 10 ms. A helper process takes a second to start, and then stays.
_MOST_BYTES_IN_A_THREAD = 500_000


async def run_aside(
    size: int, work: Callable[[*Arguments], Value], *arguments: *Arguments
) -> Value:
    """In a thread, or in a helper process if it handles many bytes. All of it must pickle."""
    if size <= _MOST_BYTES_IN_A_THREAD:
        return await to_thread.run_sync(work, *arguments)
    return await to_process.run_sync(work, *arguments)
