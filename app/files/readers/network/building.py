"""From the tables of a proposal to a network."""

import math
from typing import Any, NamedTuple

from app.files.readers.cells.numbers import Numbers
from app.files.readers.findings import Findings
from app.files.readers.network.node_hubs import NodeHubs
from app.files.readers.network.node_lookup import NodeLookup, node_lookup_of
from app.files.readers.network.nodes import NodeColumns
from app.files.readers.network.routing_points import with_node_labels
from app.files.readers.network.scenarios import PairTables
from app.files.readers.network.units import units_of
from app.files.readers.network.unused_nodes import UnusedNodes
from app.files.readers.options import FACTOR_ROLES, HUB_ROLES, ImportOptions
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError
from app.planning.input.fields import LARGEST_NUMBER
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.schemas import CostFactors

_NO_FIGURES = ("name", "candidate", "units", *HUB_ROLES)


class Built(NamedTuple):
    network: Network
    scenarios: list[dict[str, Any]]
    assignments: dict[str, dict[str, list[str]]]
    warnings: list[str]


def carry_out(proposal: Proposal, options: ImportOptions, limits: Limits) -> Built:
    """The network has no name yet, and its distances are not scaled."""
    tables = [table for table in proposal.tables if table.is_read or table.lists_the_nodes]
    unused = UnusedNodes(tables)
    if not options.drop_unused_nodes:
        unused.check_size(limits)
        try:
            built = _build(tables, proposal, options, limits)
        except BadInputError:
            # Faults in the rows of a master list that nothing uses do not matter.
            if not unused.are_most:
                raise
        else:
            return built._replace(warnings=[*built.warnings, *unused.warning_if_kept()])
    built = _build(unused.dropped_from(tables), proposal, options, limits, unused.all_places)
    why = "" if options.drop_unused_nodes else " Some of their rows have faults."
    return built._replace(warnings=[*built.warnings, *unused.warning_if_dropped(why)])


def _build(
    tables: list[Table],
    proposal: Proposal,
    options: ImportOptions,
    limits: Limits,
    all_places: NodeLookup | None = None,
) -> Built:
    findings = Findings()
    lookup = node_lookup_of(tables, limits, findings)
    read = [table for table in tables if table.is_read]
    figures = [one for one in read if one.role not in _NO_FIGURES and not one.counts_rows]
    unread = [one.values for one in proposal.tables if one.role == "ignore" and one.has_numbers]
    numbers = Numbers(
        [(one.values, one.role) for one in figures], unread, options.decimal, findings
    )
    columns = NodeColumns(read, lookup, numbers, proposal.statements, findings)
    degrees = columns.degrees()
    read = [with_node_labels(table, lookup.ids, degrees, findings) for table in read]
    pairs = PairTables(read, lookup, numbers, options, findings)
    factors = _factors(read, options, numbers)
    hubs = NodeHubs(read, lookup, all_places or lookup, proposal.statements, findings)
    units = units_of(read, options, findings)
    findings.stop_on_faults()
    nodes = columns.nodes(options, need_positions=not pairs.has_distances)
    without_distances = {
        table: f"set the option role to {proposal.option(table, 'ignore')} to go by the positions"
        for table in read
        if table.role == "distance" and columns.places_all
    }
    futures = pairs.futures(limits, without_distances)
    if futures.demand.max() > LARGEST_NUMBER:
        raise BadInputError.because("out_of_range", "A demand is past 1e50.", "Use larger units.")
    findings.stop_on_faults()
    for table in figures:
        table.notes += filter(None, [numbers.notes.get(table.values)])
    network = Network(
        name=None,
        nodes=nodes,
        demand=futures.demand,
        given_distance=futures.distance,
        distance_scale=1.0,
        cost_factors=factors,
        units=units,
    )
    network, assignments = hubs.with_current_hubs(network), hubs.assignments()
    findings.stop_on_faults()
    return Built(network, futures.scenarios, assignments, findings.warnings)


def _factors(tables: list[Table], options: ImportOptions, numbers: Numbers) -> CostFactors:
    factors: dict[str, float] = {}
    for table in tables:
        if table.role in FACTOR_ROLES:
            value = numbers.read(table.values, table.role).item()
            factors |= {} if math.isnan(value) else {table.role: value}
    stated = options.model_dump(include={*map(str, FACTOR_ROLES)}, exclude_none=True)
    return CostFactors(**factors | stated)
