"""The one way from files to a network, for the API, the command line and the benchmarks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from app.files.readers.cells.grid import Source, stem_of
from app.files.readers.contents import contents_of
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.file import File
from app.files.readers.findings import Findings
from app.files.readers.formats.or_library import Benchmark
from app.files.readers.network.building import carry_out
from app.files.readers.network.likely_mistakes import doubts_about
from app.files.readers.options import ImportOptions
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.proposing import propose
from app.files.readers.report import ProposedTable, TableReport
from app.files.readers.reporting import proposed_tables, table_reports
from app.planning.input.faults import BadInputError, Faults, RefusalError, quote
from app.planning.input.validation import read
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.node_ids import repeats
from app.planning.networks.reading import read_instance


class Imported(NamedTuple):
    """`model` is what the files say beyond the network, as part of a request."""

    network: Network
    model: dict[str, Any]
    tables: list[TableReport]
    proposal: list[ProposedTable]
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
    """Raises RefusalError, with every fault of the first step that has any, and the proposal."""
    files = _with_printable_names(files)
    if request := next((one for one in files if one.is_a_request(is_alone=len(files) == 1)), None):
        return _import_json(request, files, options, limits)
    findings = Findings()
    proposal = Proposal(StatedRoles(options.role), findings)
    contents = contents_of(files, options, proposal.statements, limits, findings)
    try:
        propose(proposal, contents, options)
        built = carry_out(proposal, options, limits)
    except RefusalError as refusal:
        refusal.details = {"proposal": proposed_tables(proposal)}
        raise
    network = replace(
        built.network,
        name=options.name or (stem_of(files[0].name)[:200] if len(files) == 1 else None),
        distance_scale=_distance_scale(contents.benchmark, options, findings),
    )
    model = built.model
    count, nodes = contents.benchmark.hub_count if contents.benchmark else None, network.nodes
    if count and count <= len(nodes) and not any(node.fixed_cost for node in nodes):
        model["hubs"] = {"count": count}
    warnings = [*findings.warnings, *built.warnings, *doubts_about(network)]
    return Imported(network, model, table_reports(proposal), proposed_tables(proposal), warnings)


def _with_printable_names(files: Sequence[File]) -> list[File]:
    if not files:
        remedy = "Send one or more, each as the field files of a multipart form."
        raise BadInputError.because("missing_field", "There are no files.", remedy)
    names = ["".join(c if c.isprintable() else "?" for c in file.name[:255]) for file in files]
    for later, _ in repeats(names):
        message, remedy = "Two files have this name.", "Send each once, under its own name."
        raise Source(names[later]).refusal("repeated_id", message, remedy)
    named = zip(names, files, strict=True)
    return [file if name == file.name else File(name, file.data) for name, file in named]


def _distance_scale(
    benchmark: Benchmark | None, options: ImportOptions, findings: Findings
) -> float:
    if options.distance_scale or benchmark is None:
        return options.distance_scale or 1.0
    findings.warn(
        f"Distances are {benchmark.distance_scale:g} times the straight line, as is the custom for "
        f"{benchmark.convention}. The option distance_scale changes that."
    )
    return benchmark.distance_scale


def _import_json(
    file: File, files: Sequence[File], options: ImportOptions, limits: Limits
) -> Imported:
    """An instance, or a request that holds one."""
    source = Source(file.name)
    if len(files) > 1:
        message = "This JSON is a whole instance or a request, so it cannot go with other files."
        raise source.refusal("unsupported_file", message, "Send it alone.")
    if unfit := sorted(options.model_dump(exclude_defaults=True).keys() - {"name"}):
        message = f"The option {unfit[0]} is for tables, and this is JSON."
        raise source.refusal("invalid_value", message, "Change the JSON instead.", unfit[0])
    try:
        document, model = file.document, {}
        if isinstance(document, dict) and "instance" in document:
            document, model = document["instance"], document.get("model")
        if isinstance(document, dict) and options.name:
            document = document | {"name": options.name}
        network = read_instance(document, limits)
    except RefusalError as refusal:
        for fault in refusal.faults:
            fault.file = file.name
        raise
    report = TableReport(
        name=file.name, file=file.name, role="nodes", layout="json", notes=["a whole instance"]
    )
    model = model if isinstance(model, dict) else {}
    return Imported(network, model, [report], [], list(doubts_about(network)))
