"""Where an exception came from. Solver processes load this, and no more of the service."""

import traceback


def trace_of(error: BaseException) -> list[str]:
    """With its frames in a helper process, if it came from one."""
    frames = traceback.extract_tb(error.__traceback__)
    here = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
    return [*here, *getattr(error, "helper_trace", [])]
