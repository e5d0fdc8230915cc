"""What the commands that solve in their own process share."""

import atexit
import gc
import os
import signal
import sys
import threading
from typing import NoReturn

import typer
from rich.console import Console

import solvers
from app.cli.summary import progress_line
from app.cli.terminal import BAD_INPUT, fail
from app.planning.input.faults import Fault, NotFoundError, RefusalError
from app.planning.networks.network import Network
from app.planning.requests.problem import options_of, problem_of
from app.planning.requests.request import Request
from solvers.formulations.solver_thread import solver_lingers
from solvers.kernel_helper import warm_up_on_two_cores
from solvers.kernel_notices import on_compiling
from solvers.solving import prepare

_COMPILING = "Compiling the solver for this machine, which is needed once for each model"


def refuse(refusal: RefusalError) -> NoReturn:
    fail("\n".join(map(_line_of, refusal.faults)), BAD_INPUT)


def no_stored_networks() -> Network:
    message, remedy = "Stored instances exist only on a server.", "Put the instance in the file."
    raise NotFoundError.because("not_found", message, remedy)


def run(request: Request, heading: str = "") -> solvers.Solution:
    """With live progress. Ctrl-C ends the solve with its best so far."""
    problem, options, interrupted = problem_of(request), options_of(request), threading.Event()
    progress = heading + "Looking for a first network"
    status = Console(stderr=True).status(progress)

    def show_progress(solution: solvers.Solution) -> None:
        nonlocal progress
        status.update(progress := heading + progress_line(solution))

    def say_if_compiling(is_compiling: bool) -> None:
        status.update(_COMPILING if is_compiling else progress)

    with status, on_compiling(say_if_compiling):
        prepare(problem, options["method"], warm_up_on_two_cores)
        usual_handler = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
        try:
            return solvers.solve(
                problem, **options, canceled=interrupted.is_set, on_progress=show_progress
            )
        finally:
            signal.signal(signal.SIGINT, usual_handler)


def leave(status: int) -> NoReturn:
    if solver_lingers():
        # A normal exit would wait for SCIP to finish its step, which can take minutes.
        sys.stdout.flush()
        os._exit(status)
    # The interpreter's last collections would walk all that Numba has loaded.
    atexit.register(gc.freeze)
    raise typer.Exit(status)


def _line_of(fault: Fault) -> str:
    name = "speed" if fault.code == "missing_times" else fault.option
    option = f" (--{name.replace('_', '-')})" if name else ""
    return f"{fault.path + ': ' if fault.path else ''}{fault.message} {fault.remedy}{option}"
