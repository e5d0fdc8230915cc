"""Which table serves for what, where several could."""

from collections import defaultdict

from app.files.readers.evidence.guess import STATED, left_out
from app.files.readers.evidence.table_names import scenario_in
from app.files.readers.evidence.words import key_of, loose_key_of
from app.files.readers.options import (
    PAIR_ROLES,
    RULE_ROLES,
    ImportOptions,
)
from app.files.readers.proposal import unnamed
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
    unnamed.place(proposal, options)
    rivals = defaultdict(list)
    for table in proposal.read:
        has_scenarios = table.role in PAIR_ROLES and "scenario" in table.keys
        rivals[table.role, table.scenario and key_of(table.scenario), has_scenarios].append(table)
    for group in rivals.values():
        # Rules add up, wherever they stand.
        if group[0].role not in RULE_ROLES:
            keep_the_strongest(group, proposal)
    proposal.tables = [
        one for one in proposal.tables if not one.counts_rows or one.is_read or one.could_be
    ]
    proposal.findings.stop_on_faults()
    refuse_what_is_left(proposal, options)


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
