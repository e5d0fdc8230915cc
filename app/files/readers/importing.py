"""The one way from files to a network, for the API, the command line and the benchmarks."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from app.files.json_text import parse_json
from app.files.readers.cells.grid import Source, stem_of
from app.files.readers.cells.numbers import Numbers
from app.files.readers.findings import Findings
from app.files.readers.network.likely_mistakes import doubts_about
from app.files.readers.network.node_lookup import node_lookup_of
from app.files.readers.network.nodes import NodeColumns
from app.files.readers.network.scenarios import PairTables
from app.files.readers.options import FACTOR_ROLES, ImportOptions
from app.files.readers.report import TableReport
from app.files.readers.tables.contents import Contents, File, contents_of
from app.files.readers.tables.roles import settle_roles
from app.planning.input.faults import BadInputError, Faults, RefusalError, quote
from app.planning.input.fields import LARGEST_NUMBER
from app.planning.input.validation import read
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.node_ids import repeats
from app.planning.networks.reading import read_instance
from app.planning.networks.schemas import CostFactors


class Imported(NamedTuple):
    """`model` is what the files say beyond the network, as part of a request."""

    network: Network
    model: dict[str, Any]
    tables: list[TableReport]
    warnings: list[str]


def read_options(given: Mapping[str, object]) -> ImportOptions:
    faults = Faults()
    options = read(ImportOptions, dict(given), faults)
    if faults or options is None:
        for place, fault in faults:
            fault.path, fault.option = None, quote(place[0]).strip('"')
            fault.message = f"Option {fault.option}: {fault.message}"
        raise faults.refusal()
    return options


def import_files(files: Sequence[File], options: ImportOptions, limits: Limits) -> Imported:
    """Raises RefusalError, with every fault of the first step that has any."""
    files = _with_printable_names(files)
    if any(file.is_json for file in files):
        return _import_json(files, options, limits)
    findings = Findings()
    contents = contents_of(files, options, limits, findings)
    settle_roles(contents, findings)
    used = [table for table in contents.tables if table.role != "ignore"]
    lookup = node_lookup_of(contents.tables, limits, findings)
    blocks = [(one.values, one.role) for one in used if one.role not in ("id", "name", "candidate")]
    numbers = Numbers(blocks, options.decimal, findings)
    columns = NodeColumns(used, lookup, numbers, findings)
    pairs = PairTables(used, lookup, numbers, findings)
    factors = _factors(contents, options, numbers)
    findings.stop_on_faults()
    nodes = columns.nodes(options, need_positions=not pairs.has_distances)
    futures = pairs.futures(options, limits)
    if futures.demand.max() > LARGEST_NUMBER:
        raise BadInputError.because("out_of_range", "A demand is past 1e50.", "Use larger units.")
    network = Network(
        name=options.name or (stem_of(files[0].name)[:200] if len(files) == 1 else None),
        nodes=nodes,
        demand=futures.demand,
        given_distance=futures.distance,
        distance_scale=_distance_scale(contents, options, findings),
        cost_factors=factors,
    )
    findings.stop_on_faults()
    model: dict[str, Any] = {}
    if futures.scenarios:
        model["uncertainty"] = {"type": "scenarios", "scenarios": futures.scenarios}
    count = contents.benchmark.hub_count if contents.benchmark else None
    if count and count <= len(nodes) and not any(node.fixed_cost for node in nodes):
        model["hubs"] = {"count": count}
    warnings = [*findings.warnings, *doubts_about(network)]
    return Imported(network, model, _reports(contents, numbers), warnings)


def _with_printable_names(files: Sequence[File]) -> list[File]:
    if not files:
        remedy = "Send one or more, each as the field files of a multipart form."
        raise BadInputError.because("missing_field", "There are no files.", remedy)
    names = ["".join(c if c.isprintable() else "?" for c in file.name[:255]) for file in files]
    for later, _ in repeats(names):
        message, remedy = "Two files have this name.", "Send each once, under its own name."
        raise Source(names[later]).refusal("repeated_id", message, remedy)
    return [File(name, file.data) for name, file in zip(names, files, strict=True)]


def _factors(contents: Contents, options: ImportOptions, numbers: Numbers) -> CostFactors:
    factors: dict[str, float] = {}
    for table in contents.tables:
        if table.role in FACTOR_ROLES:
            value = numbers.read(table.values, table.role).item()
            factors |= {} if math.isnan(value) else {table.role: value}
    stated = options.model_dump(include={*map(str, FACTOR_ROLES)}, exclude_none=True)
    return CostFactors(**factors | stated)


def _distance_scale(contents: Contents, options: ImportOptions, findings: Findings) -> float:
    benchmark = contents.benchmark
    if options.distance_scale or benchmark is None:
        return options.distance_scale or 1.0
    findings.warn(
        f"Distances are {benchmark.distance_scale:g} times the straight line, as is the custom for "
        f"{benchmark.convention}. The option distance_scale changes that."
    )
    return benchmark.distance_scale


def _reports(contents: Contents, numbers: Numbers) -> list[TableReport]:
    reports = [
        TableReport(
            file=table.source.file,
            sheet=table.source.sheet,
            column=table.header and table.header[:200],
            cells=table.values.span,
            role=table.role,
            scenario=table.scenario,
            layout=table.layout,
            notes=list(
                filter(None, dict.fromkeys([*table.notes, numbers.notes.get(table.values)]))
            ),
        )
        for table in contents.tables
    ]
    return reports + [
        TableReport(file=source.file, sheet=source.sheet, role="ignore", notes=[reason])
        for source, reason in contents.skipped.items()
    ]


def _import_json(files: Sequence[File], options: ImportOptions, limits: Limits) -> Imported:
    """An instance, or a request that holds one."""
    file = next(file for file in files if file.is_json)
    source = Source(file.name)
    if len(files) > 1:
        message = "JSON holds a whole instance, so it cannot go with other files."
        raise source.refusal("unsupported_file", message, "Send it alone.")
    if unfit := sorted(options.model_dump(exclude_defaults=True).keys() - {"name"}):
        message = f"The option {unfit[0]} is for tables, and this is JSON."
        raise source.refusal("invalid_value", message, "Change the JSON instead.", unfit[0])
    try:
        document, model = parse_json(file.data), {}
        if isinstance(document, dict) and "instance" in document:
            document, model = document["instance"], document.get("model")
        if isinstance(document, dict) and options.name:
            document = document | {"name": options.name}
        network = read_instance(document, limits)
    except RefusalError as refusal:
        for fault in refusal.faults:
            fault.file = file.name
        raise
    report = TableReport(file=file.name, role="nodes", layout="json", notes=["a whole instance"])
    model = model if isinstance(model, dict) else {}
    return Imported(network, model, [report], list(doubts_about(network)))
