"""Which table serves for what, where several could."""

from collections import defaultdict

from app.files.readers.evidence.guess import STATED, left_out
from app.files.readers.evidence.table_names import scenario_in
from app.files.readers.evidence.words import key_of, loose_key_of
from app.files.readers.options import (
    RULE_ROLES,
    SCENARIO_ROLES,
    ImportOptions,
)
from app.files.readers.proposal import unnamed
from app.files.readers.proposal.driving_times import mark_optional_times, settle_driving_times
from app.files.readers.proposal.leftovers import refuse_what_is_left
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.rivals import keep_the_strongest
from app.files.readers.proposal.source_names import (
    SUITED,
    mark_scenario,
    weigh_the_name,
)
from app.files.readers.tables.table import Table


def settle_roles(proposal: Proposal, options: ImportOptions) -> None:
    """Leaves one table for each role and scenario, or several that complete each other."""
    listed = {
        key_of(scenario_in(text))
        for table in proposal.tables
        if table.layout == "scenarios"
        for text in table.keys["scenario"].distinct
    }
    for source, tables in proposal.by_source().items():
        named = proposal.named[source]
        values = [table for table in tables if not table.is_key]
        for table in values:
            _leave_out_if_unsuited(table, proposal)
        if named and named.role == "ignore" and named.strength == STATED:
            for table in tables:
                table.guess, table.lists_the_nodes = named, False
        elif values:
            weigh_the_name(values, named, proposal)
            mark_scenario(values, named, listed)
    _unlist_selections(proposal)
    settle_driving_times(proposal)
    unnamed.place(proposal, options)
    rivals = defaultdict(list)
    for table in proposal.read:
        rivals[table.role, _scope_of(table)].append(table)
    for group in rivals.values():
        # Rules add up, wherever they stand.
        if group[0].role not in RULE_ROLES:
            keep_the_strongest(group, proposal)
    proposal.tables = [
        one for one in proposal.tables if not one.counts_rows or one.is_read or one.could_be
    ]
    mark_optional_times(proposal)
    proposal.findings.stop_on_faults()
    refuse_what_is_left(proposal, options)


def _scope_of(table: Table) -> tuple[object, ...]:
    """Tables of one role are rivals only within one scope."""
    if table.is_of_a_catalogue:
        return table.source, *(table.keys["vehicle"].texts if "vehicle" in table.keys else ())
    if table.role in ("handling_time", "max_transit_time"):
        # One value serves wherever the other tables give none.
        return (table.layout == "value",)
    has_scenarios = table.role in SCENARIO_ROLES and "scenario" in table.keys
    return table.scenario and key_of(table.scenario), has_scenarios


def _leave_out_if_unsuited(table: Table, proposal: Proposal) -> None:
    if table.role in (*SUITED[table.layout], "ignore"):
        return
    # A file and a column may share a name, and then the statement may be about the file.
    named = proposal.named[table.source]
    if (
        table.strength == STATED
        and table.role != "date"
        and not (named and named.role == table.role)
    ):
        proposal.findings.warn(
            f"{table} cannot be the {table.role} in its table, and was left out."
        )
    table.guess = left_out(f"a table of this layout has no {table.role}")


def _unlist_selections(proposal: Proposal) -> None:
    """A bare list of some of the nodes adds nothing, so it was meant for something else."""
    listing = {
        table: set(map(loose_key_of, table.values.distinct))
        for table in proposal.tables
        if table.lists_the_nodes
    }
    used = {table.source for table in proposal.read}
    for table, own in listing.items():
        if table.source not in used and any(own < other for other in listing.values()):
            table.lists_the_nodes = False
