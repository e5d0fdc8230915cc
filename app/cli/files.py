"""The files that the command line reads."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rich.console import Console

from app.cli.formatting import number, printable, table_of
from app.files.readers.file import File
from app.files.readers.importing import Imported, import_files, read_options
from app.planning.input.faults import BadInputError
from app.planning.limits import MEGABYTE
from app.planning.networks.network import Network
from app.service.settings import Settings
from solvers.wording import listing

_RULES_IN_WORDS = {
    "max_transit_time": "a promise",
    "direct": "direct shipments",
    "vehicles": "vehicles",
}


def read_files(
    paths: Sequence[Path], options: Mapping[str, object], settings: Settings
) -> tuple[object, Network | None]:
    """A request, and the network of any data files. Beside those, JSON gives model and solver."""
    files = [_read(path, paths, settings) for path in paths]
    requests = [file for file in files if file.is_a_request(is_alone=len(files) == 1)]
    documents = [file.document for file in requests]
    tables = [file for file in files if file not in requests]
    document = documents[0] if documents else {}
    if isinstance(document, dict) and "nodes" in document and "instance" not in document:
        document = {"instance": document}
    if len(documents) > 1 or (
        tables and (not isinstance(document, dict) or "instance" in document)
    ):
        message = "Beside other files, JSON can give only a name, a model and a solver, once."
        raise BadInputError.because("unsupported_file", message, "Give the request alone.")
    if not tables or not isinstance(document, dict):
        return document, None
    imported = import_files(tables, read_options(options), settings)
    _print_report(imported)
    model = document.get("model", {})
    model = _joined(imported.model, model) if isinstance(model, dict) else model
    return document | {"instance": "files", "model": model}, imported.network


def _joined(read: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """What is given replaces what was read, but only a node's own list of the assignments, only
    its own kind of the vehicles, and only its own field of `direct`."""
    given = given | {
        part: read[part] | given[part]
        for part in ("vehicles", "direct")
        if part in read and isinstance(given.get(part), dict)
    }
    lists, own = read.get("assignments"), given.get("assignments")
    if not lists or not isinstance(own, dict | None):
        return read | given
    rules = lists | (own or {})
    for name, by_node in lists.items():
        if isinstance(rules[name], dict):
            rules[name] = by_node | rules[name]
    return read | given | {"assignments": rules}


def _read(path: Path, paths: Sequence[Path], settings: Settings) -> File:
    most = int(settings.max_body_mb * MEGABYTE)
    try:
        with sys.stdin.buffer if str(path) == "-" else path.open("rb") as stream:
            data = stream.read(most + 1)
    except OSError as error:
        message = f"Cannot read {path}: {error.strerror}."
        raise BadInputError.because("unreadable_file", message, "Check the path.") from None
    if len(data) > most:
        message = f"{path} is past the limit of {settings.max_body_mb:g} MB."
        raise BadInputError.because("limit_exceeded", message, "Raise HUBLOC_MAX_BODY_MB.")
    has_namesake = sum(other.name == path.name for other in paths) > 1
    return File(str(path) if has_namesake else path.name, data)


def _print_report(imported: Imported) -> None:
    """On standard error, so that --json still prints only the result."""
    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    table = table_of("Read", "Cells", "As", "Notes")
    for column in table.columns:
        column.overflow = "fold"
    said = None
    for one in imported.tables:
        place = ": ".join(filter(None, [one.file, one.sheet, one.column]))
        role = f"{one.role} in {one.scenario}" if one.scenario else one.role
        notes = "" if said == (one.file, one.sheet, one.notes) else "; ".join(one.notes)
        table.add_row(*map(printable, (place, one.cells or "", role, notes)))
        said = one.file, one.sheet, one.notes
    console.print(table)
    network = imported.network
    total = number(float(network.demand.sum()))
    console.print(f"{len(network.nodes):,} nodes, total demand {total}.")
    if hubs := imported.model.get("hubs"):
        console.print(f"The file asks for {hubs['count']} hubs, unless you choose otherwise.")
    if lists := imported.model.get("assignments"):
        counts = [f"{name} hubs for {len(by_node):,}" for name, by_node in lists.items()]
        console.print(f"The files give {' and '.join(counts)} of them.")
    if rules := [words for name, words in _RULES_IN_WORDS.items() if name in imported.model]:
        console.print(f"The files give {listing(rules)}.")
    if network.has_times and network.time_unit:
        console.print(f"Times are in {printable(network.time_unit)}.")
    for warning in imported.warnings:
        console.print(f"Warning: {warning}", style="yellow", soft_wrap=True)
    console.print()
