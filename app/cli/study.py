"""`hubloc study`: one study, without a server."""

from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.local_solving import no_stored_networks, refuse
from app.cli.options import RequestOptions, with_request_options
from app.cli.terminal import BAD_INPUT, fail, load_settings
from app.files.json_text import parse_json
from app.planning.input.faults import BadInputError, RefusalError, quote


def _of_question(help: str, *names: str) -> Any:
    return typer.Option(*names, help=help, rich_help_panel="The question")


@with_request_options
def study(
    files: Annotated[
        list[Path] | None,
        typer.Argument(help="A whole study in JSON, or the base: what `solve` reads."),
    ] = None,
    example: Annotated[str | None, typer.Option(help="The base, instead of a file.")] = None,
    vary: Annotated[
        list[str] | None,
        _of_question("Sweep a setting, once or twice: hub_count=2,3,4 or solver.method=auto,mip."),
    ] = None,
    explain: Annotated[
        bool, _of_question("What each hub is worth, and the next best sets.", "--explain")
    ] = False,
    value_of_information: Annotated[
        bool,
        _of_question(
            "What planning for the scenarios saves, and what foresight would.",
            "--value-of-information",
        ),
    ] = False,
    question: Annotated[str | None, _of_question("Any question, as JSON text.")] = None,
    *,
    options: RequestOptions,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the table, as JSON.")] = False,
    export: Annotated[
        list[Path] | None, typer.Option(help="Also write this .html, .csv, .xlsx or .svg file.")
    ] = None,
) -> None:
    """Ask a question about a request, without a server. Ctrl-C prints the table so far.

    Exits 0 with a table, 2 on bad input, 3 if no row has a network.
    """
    from app.cli.study_running import run_study
    from app.planning.studies.reading import read_study

    if (not files) == (example is None):
        fail("Give either a file or --example: hubloc study --example europe --explain", BAD_INPUT)
    settings = load_settings()
    try:
        varies_promise = any(
            text.partition("=")[0].endswith("max_transit_time") for text in vary or []
        )
        document, network = options.read(files, example, settings, varies_promise=varies_promise)
        asked = [_sweep_of(vary)] if vary else []
        asked += [{"type": "explain"}] * explain
        asked += [{"type": "value_of_information"}] * value_of_information
        asked += [parse_json(question.encode(errors="replace"))] if question else []
        sent = _study_of(document, asked)
        if "base" in sent:
            sent["base"], network = options.applied_to(sent["base"], network, settings)
        checked = read_study(sent, settings, lambda _: network or no_stored_networks())
        run_study(checked, files or [], export or [], as_json=as_json)
    except RefusalError as refusal:
        refuse(refusal)


def _sweep_of(texts: list[str]) -> object:
    axes = []
    for text in texts:
        setting, _, listed = text.partition("=")
        if not all(values := [value.strip() for value in listed.split(",")]):
            message, remedy = f"Cannot read {quote(text)}.", "Write --vary transfer=0.2,0.4,0.6."
            raise BadInputError.because("invalid_value", message, remedy)
        axes.append({"setting": setting, "values": list(map(_value_of, values))})
    return {"type": "sweep", "vary": axes}


def _value_of(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _study_of(document: Any, asked: list[object]) -> dict[str, Any]:
    is_whole = isinstance(document, dict) and bool(document.keys() & {"base", "question"})
    if len(asked) + is_whole != 1:
        remedy = (
            "Give --vary, --explain, --value-of-information or --question, or a file with a base "
            "and a question."
        )
        raise BadInputError.because("invalid_value", "A study needs one question.", remedy)
    return dict(document) if is_whole else {"base": document, "question": asked[0]}
