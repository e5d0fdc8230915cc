"""What the commands that solve in their own process share."""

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
from solvers.solving import prepare


def refuse(refusal: RefusalError) -> NoReturn:
    fail("\n".join(map(_line_of, refusal.faults)), BAD_INPUT)


def no_stored_networks() -> Network:
    message, remedy = "Stored instances exist only on a server.", "Put the instance in the file."
    raise NotFoundError.because("not_found", message, remedy)


def run(request: Request, heading: str = "") -> solvers.Solution:
    """With live progress. Ctrl-C ends the solve with its best so far."""
    problem, options, interrupted = problem_of(request), options_of(request), threading.Event()
    with Console(stderr=True).status("Loading the solver; the first run compiles it") as status:
        prepare(problem, options["method"])
        usual_handler = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
        try:
            return solvers.solve(
                problem,
                **options,
                canceled=interrupted.is_set,
                on_progress=lambda solution: status.update(heading + progress_line(solution)),
            )
        finally:
            signal.signal(signal.SIGINT, usual_handler)


def leave(status: int) -> NoReturn:
    if solver_lingers():
        # A normal exit would wait for SCIP to finish its step, which can take minutes.
        sys.stdout.flush()
        os._exit(status)
    raise typer.Exit(status)


def _line_of(fault: Fault) -> str:
    name = "speed" if fault.code == "missing_times" else fault.option
    option = f" (--{name.replace('_', '-')})" if name else ""
    return f"{fault.path + ': ' if fault.path else ''}{fault.message} {fault.remedy}{option}"
