"""`hubloc solve`: one request, without a server."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.files import check_exports, read_files, write_exports
from app.cli.running import leave, no_stored_networks, refuse, run
from app.cli.summary import print_summary
from app.cli.terminal import BAD_INPUT, NO_NETWORK, fail, load_settings
from app.examples.catalog import EXAMPLES, example_request
from app.exports.sheets import Answer
from app.input.faults import BadInputError, Fault, RefusalError
from app.readers.options import FACTOR_ROLES, ImportOptions
from app.requests.reading import read_request
from app.requests.request import Request
from app.results.building import result_of
from app.results.check import CheckError


def _of_files(help: str, *names: str) -> Any:
    return typer.Option(*names, help=help, rich_help_panel="Reading data files")


def solve(
    files: Annotated[
        list[Path] | None,
        typer.Argument(help="Tables, OR-Library files, or JSON; - for standard input."),
    ] = None,
    example: Annotated[
        str | None, typer.Option(help=f"Instead of a file: {', '.join(EXAMPLES)}.")
    ] = None,
    hubs: Annotated[int | None, typer.Option(help="Open this many hubs.")] = None,
    allocation: Annotated[str | None, typer.Option(help="single or multiple")] = None,
    capacity: Annotated[str | None, typer.Option(help="collected, throughput or none")] = None,
    fixed_costs: Annotated[bool | None, typer.Option(help="Whether they count.")] = None,
    collection: Annotated[float | None, typer.Option(help="The cost factor to a hub.")] = None,
    transfer: Annotated[float | None, typer.Option(help="That between hubs.")] = None,
    distribution: Annotated[float | None, typer.Option(help="That from a hub.")] = None,
    method: Annotated[
        str | None, typer.Option(help="auto, heuristic, mip, cp_sat or benders")
    ] = None,
    variant: Annotated[str | None, typer.Option(help="Of benders, such as per_node.")] = None,
    time_limit: Annotated[float | None, typer.Option(help="In seconds.")] = None,
    gap: Annotated[float | None, typer.Option(help="The relative gap to stop at.")] = None,
    seed: Annotated[int | None, typer.Option(help="For the search.")] = None,
    threads: Annotated[int | None, typer.Option(help="For auto and heuristic.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the result.")] = False,
    export: Annotated[
        list[Path] | None, typer.Option(help="Also write this .xlsx, .csv, .geojson or .svg file.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the request as JSON, and solve nothing.")
    ] = False,
    role: Annotated[
        list[str] | None, _of_files("What a file, sheet or column holds: Sheet2=distance.")
    ] = None,
    decimal: Annotated[str | None, _of_files("The decimal mark: point or comma.")] = None,
    encoding: Annotated[str | None, _of_files("Of text that is not Unicode: cp1250.")] = None,
    labels: Annotated[bool | None, _of_files("Whether matrices begin with node ids.")] = None,
    distance_scale: Annotated[float | None, _of_files("Multiplies every distance.")] = None,
    normalise_demand: Annotated[
        bool | None, _of_files("Divide demand by its total.", "--normalise-demand")
    ] = None,
    drop_self_demand: Annotated[
        bool | None, _of_files("Leave out demand from a node to itself.", "--drop-self-demand")
    ] = None,
    fixed_cost: Annotated[float | None, _of_files("For every node that has none.")] = None,
    fixed_cost_scale: Annotated[float | None, _of_files("Multiplies the fixed costs.")] = None,
) -> None:
    """Solve data files or a request, without a server. Ctrl-C prints the best so far.

    Exits 0 with a network, 2 on bad input, 3 without a network.
    """
    reading = {
        name: value
        for name, value in locals().items()
        if name in ImportOptions.model_fields and value is not None
    }
    if (not files) == (example is None):
        fail("Give either a file or --example, such as: hubloc solve --example europe", BAD_INPUT)
    settings = load_settings()
    try:
        document, network = (
            read_files(files, reading, settings)
            if files
            else (example_request(example or ""), None)
        )
        if network is None:
            _refuse_idle_options(reading)
        document = _override(document, "model", allocation=allocation, capacity=capacity)
        document = _with_factors(_override(document, "model", fixed_costs=fixed_costs), reading)
        document = _override(document, "solver", method=method, variant=variant, threads=threads)
        document = _override(document, "solver", time_limit=time_limit, gap=gap, seed=seed)
        request = read_request(
            _with_hub_count(document, hubs), settings, lambda _: network or no_stored_networks()
        )
        check_exports(export or [], files or [], request.network)
    except RefusalError as refusal:
        refuse(refusal)
    if dry_run:
        print(json.dumps(replace(request, instance_id=None).as_document()))
        return
    _answer(request, export or [], as_json=as_json)


def _answer(request: Request, exports: list[Path], *, as_json: bool) -> None:
    try:
        solution = run(request)
        result = result_of(request, solution)
    except KeyboardInterrupt:
        fail("Stopped before there was a network.", NO_NETWORK)
    except CheckError as error:
        fail(f"The independent check refused the solver's answer: {error}.", NO_NETWORK)
    if as_json:
        print(json.dumps(result.model_dump(mode="json")))
    else:
        print_summary(request, result)
    status = NO_NETWORK if result.hubs is None else 0
    if not write_exports(exports, Answer(request, result, solution)):
        status = 1
    leave(status)


def _refuse_idle_options(reading: dict[str, Any]) -> None:
    for name in reading.keys() - set(FACTOR_ROLES):
        message = "This option is for data files, not for JSON or an example."
        raise BadInputError(
            Fault(code="invalid_value", message=message, remedy="Leave it out.", option=name)
        )


def _with_factors(document: Any, reading: dict[str, Any]) -> object:
    factors = {name: reading[name] for name in FACTOR_ROLES if name in reading}
    if not factors or not isinstance(document, dict):
        return document
    return document | {"model": _override(document["model"], "cost_factors", **factors)}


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
