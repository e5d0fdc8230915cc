"""From the tables of a proposal to a network."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.guess import left_out
from app.files.readers.findings import Findings
from app.files.readers.network.node_hubs import NodeHubs
from app.files.readers.network.node_lookup import NodeLookup, node_lookup_of
from app.files.readers.network.nodes import NodeColumns
from app.files.readers.network.routing_points import with_node_labels
from app.files.readers.network.scenarios import PairTables
from app.files.readers.network.sizes import NodeSizes
from app.files.readers.network.timing import Timing
from app.files.readers.network.transport import direct_of, vehicles_of
from app.files.readers.network.units import compare_loads, units_of
from app.files.readers.network.unused_nodes import UnusedNodes
from app.files.readers.options import FACTOR_ROLES, HUB_ROLES, ImportOptions
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError
from app.planning.input.fields import LARGEST_NUMBER
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.schemas import CostFactors, Units

_NO_FIGURES = ("name", "candidate", "units", *HUB_ROLES)


class Built(NamedTuple):
    """`model` is what the tables say beyond the network, as part of a request."""

    network: Network
    model: dict[str, Any]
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
    of_nodes = [table for table in read if not table.is_of_a_catalogue]
    columns = NodeColumns(of_nodes, lookup, numbers, proposal.statements, findings)
    degrees = columns.degrees()
    read = [with_node_labels(table, lookup.ids, degrees, findings) for table in read]
    pairs = PairTables(read, lookup, numbers, options, findings)
    factors = _factors(read, options, numbers)
    hubs = NodeHubs(read, lookup, all_places or lookup, proposal.statements, findings)
    units = units_of(read, options, findings)
    statements, scale = proposal.statements, options.fixed_cost_scale
    sizes = NodeSizes(read, lookup, all_places or lookup, numbers, scale, statements, findings)
    findings.stop_on_faults()
    time_unit = units.time if units else None
    timing = Timing(read, lookup, numbers, options, time_unit, statements, findings)
    if timing.unit:
        units = (units or Units()).model_copy(update={"time": timing.unit})
    columns.add_handling_times(timing.handling_times())
    nodes = columns.nodes(options, sizes, need_positions=not pairs.has_distances)
    without_distances = {
        table: f"set the option role to {proposal.option(table, 'ignore')} to go by the positions"
        for table in read
        if table.role == "distance" and columns.places_all
    }
    futures = pairs.futures(limits, without_distances)
    if futures.demand.max() > LARGEST_NUMBER:
        raise BadInputError.because("out_of_range", "A demand is past 1e50.", "Use larger units.")
    findings.stop_on_faults()
    network = Network(
        name=None,
        nodes=nodes,
        demand=futures.demand,
        given_distance=futures.distance,
        distance_scale=1.0,
        cost_factors=factors,
        units=units,
    )
    length = replace(network, distance_scale=options.distance_scale or 1.0).distance_unit
    network = replace(network, speed=timing.speed(length), duration=timing.duration())
    network = hubs.with_current_hubs(network)
    compare_loads(read, units, findings)
    model: dict[str, Any] = {
        "uncertainty": futures.scenarios and {"type": "scenarios", "scenarios": futures.scenarios},
        "assignments": hubs.assignments(),
        "vehicles": vehicles_of(read, numbers, length, findings),
        "direct": direct_of(read, numbers, findings),
    }
    model = {name: value for name, value in model.items() if value}
    if (promise := timing.promise(network.demand)) is not None:
        model["max_transit_time"] = promise
    findings.stop_on_faults()
    for table in figures:
        table.notes += filter(None, [numbers.notes.get(table.values)])
    _record_as_left_out(timing.left_out, proposal)
    return Built(network, model, findings.warnings)


def _record_as_left_out(reasons: dict[Table, str], proposal: Proposal) -> None:
    """The tables that were read may be copies, cut down to the nodes in use."""
    by_name = {(one.source, one.column, one.role): reason for one, reason in reasons.items()}
    for table in proposal.read:
        if reason := by_name.get((table.source, table.column, table.role)):
            table.guess = left_out(reason)


def _factors(tables: list[Table], options: ImportOptions, numbers: Numbers) -> CostFactors:
    factors: dict[str, float] = {}
    for table in tables:
        if table.role in FACTOR_ROLES:
            value = numbers.read(table.values, table.role).item()
            factors |= {} if math.isnan(value) else {table.role: value}
    stated = options.model_dump(include={*map(str, FACTOR_ROLES)}, exclude_none=True)
    return CostFactors(**factors | stated)
