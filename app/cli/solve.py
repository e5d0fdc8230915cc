"""`hubloc solve`: one request, without a server."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from app.cli.local_solving import leave, no_stored_networks, refuse, run
from app.cli.options import RequestOptions, with_request_options
from app.cli.summary import print_summary
from app.cli.terminal import BAD_INPUT, NO_NETWORK, fail, load_settings
from app.planning.examples.catalog import EXAMPLES
from app.planning.input.faults import RefusalError
from app.planning.requests.reading import read_request
from app.planning.requests.request import Request
from app.planning.results.building import result_of
from app.planning.results.check import CheckError


@with_request_options
def solve(
    files: Annotated[
        list[Path] | None,
        typer.Argument(help="Data files, or a request in JSON; - for standard input."),
    ] = None,
    example: Annotated[
        str | None, typer.Option(help=f"Instead of a file: {', '.join(EXAMPLES)}.")
    ] = None,
    *,
    options: RequestOptions,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the result.")] = False,
    export: Annotated[
        list[Path] | None,
        typer.Option(help="Also write this .html, .xlsx, .csv, .geojson or .svg file."),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the request as JSON, and solve nothing.")
    ] = False,
) -> None:
    """Solve data files or a request, without a server. Ctrl-C prints the best so far.

    Exits 0 with a network, 2 on bad input, 3 without a network.
    """
    if (not files) == (example is None):
        fail("Give either a file or --example, such as: hubloc solve --example europe", BAD_INPUT)
    settings = load_settings()
    try:
        document, network = options.read(files, example, settings)
        document, network = options.applied_to(document, network, settings)
        request = read_request(
            document,
            settings,
            lambda _: network or no_stored_networks(),
            is_draft=dry_run,
        )
        if export:
            from app.cli.exports import check_exports

            check_exports(export, files or [], request.network)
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
    if exports:
        from app.cli.exports import write_exports

        if not write_exports(exports, request, result, solution):
            leave(1)
    leave(NO_NETWORK if result.hubs is None else 0)
