"""A second process that takes a share of the compiling."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack, suppress

from solvers.kernel_notices import on_compiling
from solvers.solving import warm_up
from solvers.thread_pool import usable_threads
from solvers.trials import Trial


def warm_up_on_two_cores(trials: Sequence[Trial]) -> None:
    """The helper starts only if there is something to compile, and ends with this call."""

    def start_helper(is_compiling: bool) -> None:
        if is_compiling and usable_threads(2) > 1:
            # Without it, this process compiles them all.
            with suppress(OSError):
                helper = stack.enter_context(_helper_for(trials[::-1]))
                stack.callback(helper.kill)

    with ExitStack() as stack, on_compiling(start_helper):
        warm_up(trials)


def _helper_for(trials: Sequence[Trial]) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        # -P keeps a folder named solvers in the working directory from standing in for this one.
        [sys.executable, "-P", "-m", "solvers.kernel_helper", json.dumps(trials)],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


if __name__ == "__main__":
    listed = json.loads(sys.argv[1])
    warm_up([Trial(allocation, tuple(features), *rest) for allocation, features, *rest in listed])
