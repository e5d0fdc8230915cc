"""Where an exception came from. Solver processes load this, and no more of the service."""

import traceback


def trace_of(error: BaseException) -> list[str]:
    frames = traceback.extract_tb(error.__traceback__)
    return [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
