"""`hubloc solve`: one request, without a server."""

import json
import os
import signal
import sys
import threading
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

import solvers
from app.cli.summary import print_summary, progress_line
from app.cli.terminal import fail, load_settings
from app.examples.catalog import EXAMPLES, example_request
from app.input.faults import BadInputError, NotFoundError, RefusalError
from app.input.json_text import parse_json
from app.instances.network import Network
from app.requests.problem import options_of, problem_of
from app.requests.reading import read_request
from app.requests.request import Request
from app.results.building import result_of
from app.results.check import CheckError
from app.settings import MEGABYTE, Settings
from solvers.formulations.watching import solver_lingers
from solvers.solving import prepare

_BAD_INPUT, _NO_NETWORK = 2, 3


def solve(
    file: Annotated[
        Path | None,
        typer.Argument(help="A request or an instance, as JSON; - for standard input."),
    ] = None,
    example: Annotated[
        str | None, typer.Option(help=f"Instead of a file: {', '.join(EXAMPLES)}.")
    ] = None,
    hubs: Annotated[int | None, typer.Option(help="Open this many hubs.")] = None,
    allocation: Annotated[str | None, typer.Option(help="single or multiple")] = None,
    method: Annotated[
        str | None, typer.Option(help="auto, heuristic, mip, cp_sat or benders")
    ] = None,
    variant: Annotated[str | None, typer.Option(help="Of benders, such as per_node.")] = None,
    time_limit: Annotated[float | None, typer.Option(help="In seconds.")] = None,
    gap: Annotated[float | None, typer.Option(help="The relative gap to stop at.")] = None,
    seed: Annotated[int | None, typer.Option(help="For the search.")] = None,
    threads: Annotated[int | None, typer.Option(help="For auto and heuristic.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the result.")] = False,
) -> None:
    """Solve a request without a server. Options override it. Ctrl-C prints the best so far.

    Exits 0 with a network, 2 on bad input, 3 without a network.
    """
    if (file is None) == (example is None):
        fail("Give either a file or --example, such as: hubloc solve --example europe", _BAD_INPUT)
    settings = load_settings()
    try:
        document = example_request(example or "") if file is None else _read(file, settings)
        document = _override(document, "model", allocation=allocation)
        document = _override(document, "solver", method=method, variant=variant, threads=threads)
        document = _override(document, "solver", time_limit=time_limit, gap=gap, seed=seed)
        request = read_request(_with_hub_count(document, hubs), settings, _no_stored_networks)
    except RefusalError as refusal:
        lines = [f"{f.path + ': ' if f.path else ''}{f.message} {f.remedy}" for f in refusal.faults]
        fail("\n".join(lines), _BAD_INPUT)
    try:
        result = result_of(request, _run(request))
    except KeyboardInterrupt:
        fail("Stopped before there was a network.", _NO_NETWORK)
    except CheckError as error:
        fail(f"The independent check refused the solver's answer: {error}.", _NO_NETWORK)
    if as_json:
        print(json.dumps(result.model_dump(mode="json")))
    else:
        print_summary(request, result)
    status = _NO_NETWORK if result.hubs is None else 0
    if solver_lingers():
        # A normal exit would wait for SCIP to finish its step, which can take minutes.
        sys.stdout.flush()
        os._exit(status)
    raise typer.Exit(status)


def _read(file: Path, settings: Settings) -> object:
    most = int(settings.max_body_mb * MEGABYTE)
    try:
        with sys.stdin.buffer if str(file) == "-" else file.open("rb") as stream:
            data = stream.read(most + 1)
    except OSError as error:
        message = f"Cannot read {file}: {error.strerror}."
        raise BadInputError.because("unreadable_file", message, "Check the path.") from None
    if len(data) > most:
        message = f"{file} is past the limit of {settings.max_body_mb:g} MB."
        raise BadInputError.because("limit_exceeded", message, "Raise HUBLOC_MAX_BODY_MB.")
    document = parse_json(data)
    is_instance = isinstance(document, dict) and "nodes" in document and "instance" not in document
    return {"instance": document} if is_instance else document


def _override(document: object, section: str, **options: object) -> Any:
    """A document of the wrong shape stays as it is, for the checks to explain."""
    if not isinstance(document, dict) or not isinstance(fields := document.get(section, {}), dict):
        return document
    given = {name: value for name, value in options.items() if value is not None}
    return document | {section: fields | given}


def _with_hub_count(document: Any, count: int | None) -> object:
    """The count replaces the other rules on the number of hubs."""
    model = document.get("model") if isinstance(document, dict) else None
    rules = model.get("hubs", {}) if isinstance(model, dict) else None
    if count is None or not isinstance(rules, dict):
        return document
    kept = {name: rule for name, rule in rules.items() if name not in ("min", "max", "exactly")}
    return _override(document, "model", hubs=kept | {"count": count})


def _no_stored_networks(instance_id: str) -> Network:
    message, remedy = "Stored instances exist only on a server.", "Put the instance in the file."
    raise NotFoundError.because("not_found", message, remedy)


def _run(request: Request) -> solvers.Solution:
    problem, options, interrupted = problem_of(request), options_of(request), threading.Event()
    with Console(stderr=True).status("Loading the solver; the first run compiles it") as status:
        prepare(problem, options["method"])
        usual_handler = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
        try:
            return solvers.solve(
                problem,
                **options,
                canceled=interrupted.is_set,
                on_progress=lambda solution: status.update(progress_line(solution)),
            )
        finally:
            signal.signal(signal.SIGINT, usual_handler)
