"""One method on one problem, in a process of its own, so that its memory is its own."""

import json
import multiprocessing
import resource
import sys
import time
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Literal, NamedTuple

from benchmarks.published import Row
from solvers import Problem, Sampled, Solution, solve
from solvers.benders.variants import variants_for
from solvers.solving import prepare

Contender = Literal["auto", "benders", "mip", "highs"]
Ending = Literal["proved", "capped", "refused", "failed"]

# A solver that is this far past its cap is killed.
_GRACE_SECONDS = 10


class Run(NamedTuple):
    """`proved` includes sampled to the end. A run that was refused or failed has no `seconds`."""

    ending: Ending
    seconds: float = 0.0
    objective: float | None = None
    gap: float | None = None
    megabytes: float | None = None


class Journal:
    """The runs made so far. With a file, a comparison that was cut short goes on where it was."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        lines = path.read_text().splitlines() if path and path.exists() else []
        self._runs = {(label, who): Run(*run) for label, who, run in map(json.loads, lines)}

    def run(self, row: Row, contender: Contender, cap: float) -> Run:
        if (row.label, contender) in self._runs:
            return self._runs[row.label, contender]
        run = run_alone(row, contender, cap)
        print(f"{row.label}, {contender}: {run}", file=sys.stderr, flush=True)
        if self._path:
            with self._path.open("a") as file:
                file.write(json.dumps([row.label, contender, run]) + "\n")
        return run


def applies(contender: Contender, problem: Problem) -> bool:
    if contender in ("auto", "benders"):
        return contender == "auto" or bool(variants_for(problem))
    uncertainty = problem.uncertainty
    has_both_budgets = all(getattr(uncertainty, on, None) for on in ("demand", "distance"))
    return not (has_both_budgets or isinstance(uncertainty, Sampled))


def run_alone(row: Row, contender: Contender, cap: float) -> Run:
    context = multiprocessing.get_context("spawn")
    replies, child_end = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(row, contender, cap, child_end))
    child.start()
    child_end.close()
    try:
        replies.recv()
        run: Run = replies.recv() if replies.poll(cap + _GRACE_SECONDS) else Run("capped", cap)
    except EOFError:
        run = Run("failed")
    finally:
        child.kill()
        child.join()
    return run


def is_finished(solution: Solution) -> bool:
    is_sampled = solution.estimate is not None and solution.stopped_by is None
    return is_sampled or solution.status in ("optimal", "infeasible")


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def _run(row: Row, contender: Contender, cap: float, replies: Connection) -> None:
    from benchmarks.highs import solve_on_highs

    problem = row.problem()
    prepare(problem, "mip" if contender == "highs" else contender)
    replies.send("ready")
    started = time.perf_counter()
    try:
        if contender == "highs":
            solution = solve_on_highs(problem, cap)
        elif isinstance(problem.uncertainty, Sampled):
            # Told of a limit, sampling would cut its replications short well before it.
            solution = solve(
                problem, method=contender, canceled=lambda: time.perf_counter() - started > cap
            )
        else:
            solution = solve(problem, method=contender, time_limit=cap)
    except ValueError:
        return replies.send(Run("refused"))
    seconds = time.perf_counter() - started
    figures = (solution.objective, solution.gap, peak_megabytes())
    if is_finished(solution):
        return replies.send(Run("proved", seconds, *figures))
    return replies.send(Run("capped", cap, *figures) if solution.stopped_by else Run("failed"))
