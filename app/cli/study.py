"""`hubloc study`: one study, without a server."""

import json
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from app.cli.files import check_exports, read_files, write_files
from app.cli.layout import number, plain_console, right, table_of
from app.cli.running import leave, no_stored_networks, refuse, run
from app.cli.terminal import BAD_INPUT, NO_NETWORK, fail, load_settings
from app.examples.catalog import example_request
from app.input.faults import BadInputError, RefusalError, quote
from app.input.json_text import parse_json
from app.requests.request import Request
from app.results.building import result_of
from app.results.check import CheckError
from app.studies.export import MEDIA_TYPES, StudyFormat, cells_of
from app.studies.export import export as export_table
from app.studies.questions import answer
from app.studies.reading import Brief, read_study
from app.studies.replies import StudyTable
from app.studies.steps import Outcome

_SHARES = ("gap", "regret_share", "price_of_robustness", "overflow_share")
_WIDEST_HUBS = 40
_WORDS = ("design", "model", "case", "node", "status", "hubs")


def study(
    files: Annotated[
        list[Path] | None,
        typer.Argument(help="A whole study in JSON, or the base: what `solve` reads."),
    ] = None,
    example: Annotated[str | None, typer.Option(help="The base, instead of a file.")] = None,
    vary: Annotated[
        list[str] | None, typer.Option(help="Sweep a setting, once or twice: hub_count=2,3,4.")
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="What each hub is worth, and the next best sets.")
    ] = False,
    question: Annotated[str | None, typer.Option(help="Any question, as JSON text.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the table, as JSON.")] = False,
    export: Annotated[
        list[Path] | None, typer.Option(help="Also write this .csv, .xlsx or .svg file.")
    ] = None,
) -> None:
    """Sweep, compare, simulate or explain, without a server. Ctrl-C prints the table so far.

    Exits 0 with a table, 2 on bad input, 3 if no row has a network.
    """
    if (not files) == (example is None):
        fail("Give either a file or --example: hubloc study --example europe --explain", BAD_INPUT)
    settings = load_settings()
    try:
        document, network = (
            read_files(files, {}, settings) if files else (example_request(example or ""), None)
        )
        asked = [_sweep_of(vary)] if vary else []
        asked += [{"type": "explain"}] * explain
        asked += [parse_json(question.encode(errors="replace"))] if question else []
        brief = read_study(
            _study_of(document, asked), settings, lambda _: network or no_stored_networks()
        )
        check_exports(export or [], files or [], brief.source.network, MEDIA_TYPES)
        table = _work_out(brief)
    except RefusalError as refusal:
        refuse(refusal)
    if as_json:
        print(json.dumps(table.model_dump(mode="json")))
    else:
        _print_table(table)
    name, kind = brief.source.name, brief.outline.question.type
    is_written = write_files(
        export or [], lambda _, format: export_table(name, kind, table, cast(StudyFormat, format))
    )
    has_network = any(row.objective is not None for row in table.rows)
    leave(1 if not is_written else 0 if has_network else NO_NETWORK)


def _sweep_of(texts: list[str]) -> object:
    axes = []
    for text in texts:
        setting, _, values = text.partition("=")
        try:
            axes.append({"setting": setting, "values": list(map(float, values.split(",")))})
        except ValueError:
            message, remedy = f"Cannot read {quote(text)}.", "Write --vary transfer=0.2,0.4,0.6."
            raise BadInputError.because("invalid_value", message, remedy) from None
    return {"type": "sweep", "vary": axes}


def _study_of(document: Any, asked: list[object]) -> object:
    is_whole = isinstance(document, dict) and bool(document.keys() & {"base", "question"})
    if len(asked) + is_whole != 1:
        remedy = "Give --vary, --explain or --question, or a file with a base and a question."
        raise BadInputError.because("invalid_value", "A study needs one question.", remedy)
    return document if is_whole else {"base": document, "question": asked[0]}


def _work_out(brief: Brief) -> StudyTable:
    outline, source = brief.outline, brief.source
    outcomes: dict[str, Outcome] = {}
    try:
        while steps := answer(outline, outcomes)[1]:
            total = len(outcomes) + len(steps)
            for step, request in list(source.requests(steps)):
                outcome = _outcome_of(request, f"job {len(outcomes) + 1} of {total}   ")
                outcomes[step.key] = outcome
                if outcome.state == "canceled":
                    raise KeyboardInterrupt
    except KeyboardInterrupt:
        pass
    return answer(outline, outcomes, "canceled")[0]


def _outcome_of(request: Request, heading: str) -> Outcome:
    try:
        result = result_of(request, run(request, heading))
    except CheckError as error:
        return Outcome("failed", reason=f"The independent check refused the answer: {error}.")
    figures = {name: getattr(result, name) for name in Outcome._fields[2:]}
    return Outcome("canceled" if result.stopped_by == "canceled" else "succeeded", **figures)


def _print_table(table: StudyTable) -> None:
    lines = [cells_of(row, table.columns) for row in table.rows]
    for line, row in zip(lines, table.rows, strict=True):
        if "status" in line:
            line["status"] = row.status or row.state
    has_gaps = any(row.status == "feasible" for row in table.rows)
    names = [name for name in lines[0] if name != "gap" or has_gaps]
    headings = (name if name in _WORDS else right(_on_two_lines(name)) for name in names)
    shown = table_of(*headings)
    shown.columns[-1].max_width = _WIDEST_HUBS
    for line in lines:
        shown.add_row(*(_text_of(name, line[name], table) for name in names))
    console = plain_console()
    # A table that is wider than the terminal reads better than numbers that are broken in two.
    needed = console.measure(shown, options=console.options.update_width(1000)).maximum
    console.width = max(console.width, needed)
    console.print(shown)
    if table.hub_counts:
        counts = ", ".join(f"{entry.hub} {entry.share:.0%}" for entry in table.hub_counts)
        console.print(f"\nHow often each hub is chosen: {counts}")
    for reason in dict.fromkeys(row.reason for row in table.rows if row.reason):
        console.print(reason, style="yellow")


def _on_two_lines(name: str) -> str:
    return "\n".join(name.rsplit("_", 1)).replace("_", " ")


def _text_of(name: str, value: Any, table: StudyTable) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if name not in table.columns:
        return f"{value:.10g}"
    return f"{value:.2%}" if name in _SHARES else number(value)
