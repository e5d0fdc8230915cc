"""Which table serves for what, where several could."""

from collections import defaultdict

from app.files.readers.cells.grid import stem_of
from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, STATED, WEAK, Guess, left_out
from app.files.readers.evidence.table_names import names_a_scenario, role_of_table, scenario_in
from app.files.readers.evidence.words import key_of, loose_key_of
from app.files.readers.options import (
    FACTOR_ROLES,
    NODE_ROLES,
    PAIR_ROLES,
    POSITION_ROLES,
    ImportOptions,
    Role,
)
from app.files.readers.proposal import unnamed
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Layout, Table

SUITED: dict[Layout, tuple[Role, ...]] = {
    "matrix": PAIR_ROLES,
    "list": (*PAIR_ROLES, "probability"),
    "nodes": (*NODE_ROLES, "id"),
    "scenarios": ("probability",),
    "value": (*FACTOR_ROLES, "fixed_cost", "capacity"),
}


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
            _refuse_unsuited(table, proposal)
        if named and named.role == "ignore" and named.strength == STATED:
            for table in tables:
                table.guess, table.lists_the_nodes = named, False
        elif values:
            _weigh_the_name(values, named, proposal)
            _mark_scenario(values, named, listed)
    _unlist_selections(proposal)
    unnamed.place(proposal, options)
    rivals = defaultdict(list)
    for table in proposal.read:
        has_scenarios = table.role in PAIR_ROLES and "scenario" in table.keys
        rivals[table.role, table.scenario and key_of(table.scenario), has_scenarios].append(table)
    for group in rivals.values():
        _keep_the_strongest(group, proposal)
    proposal.tables = [
        one for one in proposal.tables if not one.counts_rows or one.is_read or one.could_be
    ]
    proposal.findings.stop_on_faults()
    unnamed.refuse_what_is_left(proposal, options)


def _refuse_unsuited(table: Table, proposal: Proposal) -> None:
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


def _weigh_the_name(tables: list[Table], named: Guess | None, proposal: Proposal) -> None:
    """The name of a source says what its likeliest column holds. It overrules no evidence."""
    first = tables[0]
    if named is None or (named.strength < NAMED and first.layout == "matrix"):
        by_title = role_of_table(first.title)
        is_better = by_title and (
            named is None or named.role not in PAIR_ROLES or by_title.strength > named.strength
        )
        named = by_title._replace(evidence="its title says so") if by_title and is_better else named
    if named is None or named.role in ("nodes", "scenario", "ignore"):
        return
    suited = [table for table in tables if named.role in SUITED[table.layout]]
    if not suited:
        if named.strength == STATED and not first.source.part:
            message = f"It is stated to be the {named.role}, but its layout is: {first.layout}."
            remedy = (
                f"Give it one of the roles {', '.join(SUITED[first.layout])}, or check its header."
            )
            proposal.findings.add(first.values.fault(0, "unknown_layout", message, remedy, "role"))
        elif first.layout == "matrix" and named.strength == NAMED and not first.source.part:
            first.guess = left_out(f"its name says {named.role}, which no matrix holds")
        return
    if named.strength == FAINT:
        proposal.named[first.source] = named
        return
    agreeing = _claimed_by(named, suited)
    own = {table: table.strength if table.role == named.role else FAINT for table in agreeing}
    best = [table for table in agreeing if own[table] == max(own.values())]
    # Of several columns that fit, not even the option role has picked one.
    strength = min(named.strength, NAMED) if len(best) > 1 else named.strength
    for table in best:
        if table.guess and table.role == named.role and strength < STATED:
            table.guess = table.guess._replace(strength=max(strength, table.strength))
            table.is_guessed |= own[table] <= FAINT and named.role == "demand"
        elif table.header and strength < STATED:
            table.guess = Guess(named.role, strength, "nothing else in its table can be that")
            table.is_guessed = True
        else:
            table.guess = named._replace(strength=strength)
            table.is_guessed &= strength < STATED


def _claimed_by(named: Guess, tables: list[Table]) -> list[Table]:
    """The columns that the name can mean: those that agree, or else those that do not object."""
    agreeing = [table for table in tables if table.role == named.role]
    open_ones = [
        one for one in tables if (one.guess is None or one.is_open) and one not in agreeing
    ]
    if named.strength == WEAK and named.role == "distance" and len(tables) > 2:
        open_ones = []
    if any(table.strength > DOUBTED for table in agreeing):
        is_faint = named.role == "demand" and all(table.strength <= FAINT for table in agreeing)
        return agreeing + open_ones * is_faint
    if open_ones:
        return open_ones
    if named.strength < STATED:
        # In a log, a doubted column has the count of the rows for a rival.
        is_log = named.role == "demand" and agreeing and unnamed.has_repeats(agreeing[0])
        # The "weight" of a graph's edge is its length.
        weights = [one for one in tables if one.role == "demand" and one.strength <= WEAK]
        is_graph = (named.role, named.strength) == ("distance", NAMED) and len(tables) == 2
        return [] if is_log else agreeing or weights * is_graph
    free = [one for one in tables if one.strength < STATED and one.role not in POSITION_ROLES]
    measures = [one for one in free if one.is_measure or one.layout in ("matrix", "value")]
    return (
        agreeing or measures or [one for one in free if one.counts_rows and named.role == "demand"]
    )


def _mark_scenario(tables: list[Table], named: Guess | None, listed: set[str]) -> None:
    source = tables[0].source
    name = source.part or source.sheet or stem_of(source.file)
    is_stated = named is not None and named.strength == STATED
    is_said = names_a_scenario(name) or key_of(scenario_in(name)) in listed
    if not ((named and is_stated and named.role == "scenario") or (is_said and not is_stated)):
        return
    has_demand = any(table.role == "demand" for table in tables)
    by_name = role_of_table(name)
    role: Role = "distance" if by_name and by_name.role == "distance" else "demand"
    for table in tables:
        if (
            table.layout in ("matrix", "list")
            and "scenario" not in table.keys
            and not table.scenario
        ):
            table.scenario = scenario_in(name)
            if table.guess is None and not has_demand:
                table.guess = Guess(role, NAMED, "it is a scenario")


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


def _keep_the_strongest(rivals: list[Table], proposal: Proposal) -> None:
    role, strongest = rivals[0].role, max(table.strength for table in rivals)
    if role == "demand" and strongest == STATED:
        kept = [table for table in rivals if table.strength == STATED]
    else:
        kept = []
        for table in sorted(rivals, key=lambda one: -one.strength):
            clashing = [other for other in kept if not _complete_each_other(table, other)]
            if role != "name" and any(other.strength == table.strength for other in clashing):
                tied = [one for one in rivals if one.strength == table.strength]
                proposal.ask(tied, role, unnamed.other_ways(tied))
                return
            kept += [] if clashing else [table]
    if role == "demand" and strongest < STATED and len({table.source for table in kept}) > 1:
        kept[0].doubts.append(f"it is added to {len(kept) - 1} more logs like it, of other days")
    for table in rivals:
        if table not in kept:
            is_a_rival = strongest < STATED and role != "name" and not table.counts_rows
            table.could_be = [role] if is_a_rival and table.strength > DOUBTED else []
            table.guess = left_out(f"the {role} is taken from {kept[0]}")


def _complete_each_other(one: Table, other: Table) -> bool:
    """Logs of different days do. So do node tables, unless they give one node two values."""
    if (one.end and other.end) or (
        one.source == other.source and (one.is_way_back or other.is_way_back)
    ):
        return True
    if one.role == "demand" and one.header == other.header and one.days and other.days:
        return one.source != other.source and one.days.isdisjoint(other.days)
    if one.source == other.source or not ("id" in one.keys and "id" in other.keys):
        return False
    first, second = (
        dict(zip(map(loose_key_of, table.keys["id"].texts), table.values.texts, strict=True))
        for table in (one, other)
    )
    shared = [node for node in first.keys() & second.keys() if first[node] and second[node]]
    return all(unnamed.are_alike(first[node], second[node]) for node in shared)
