"""What the name of a file, a sheet or a table means for its columns."""

from app.files.readers.cells.grid import stem_of
from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, STATED, WEAK, Guess, left_out
from app.files.readers.evidence.table_names import names_a_scenario, role_of_table, scenario_in
from app.files.readers.evidence.words import key_of
from app.files.readers.options import (
    FACTOR_ROLES,
    HUB_ROLES,
    LANE_ROLES,
    NODE_ROLES,
    PAIR_ROLES,
    POSITION_ROLES,
    SETTING_ROLES,
    SPEED_ROLES,
    Role,
)
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.row_counts import has_repeats
from app.files.readers.tables.table import Layout, Table

SUITED: dict[Layout, tuple[Role, ...]] = {
    "matrix": PAIR_ROLES,
    "list": (*PAIR_ROLES, "probability"),
    "nodes": (*NODE_ROLES, *HUB_ROLES, "id"),
    "scenarios": ("probability",),
    "value": (
        *FACTOR_ROLES, *SETTING_ROLES,
        "fixed_cost", "handling_cost", "handling_time", "capacity", "units",
    ),
    "sizes": ("capacity", "fixed_cost"),
    "vehicles": ("capacity", "cost_per_distance", "cost_per_trip"),
}  # fmt: skip


def weigh_the_name(tables: list[Table], named: Guess | None, proposal: Proposal) -> None:
    """The name of a source says what its likeliest column holds. It overrules no evidence."""
    first = tables[0]
    if named is None or (named.strength < NAMED and first.layout == "matrix"):
        by_title = role_of_table(first.title)
        is_better = by_title and (
            named is None or named.role not in PAIR_ROLES or by_title.strength > named.strength
        )
        named = by_title._replace(evidence="its title says so") if by_title and is_better else named
    elif named.role == "distance" and named.strength < STATED and first.layout == "matrix":
        # A file of distances can hold a matrix of times.
        by_title = role_of_table(first.title)
        if by_title and by_title.role == "duration":
            named = by_title._replace(evidence="its title says so")
    if named is None or named.role in ("nodes", "scenario", "ignore"):
        return
    if named.role == "speed" and any(table.role in SPEED_ROLES for table in tables):
        return
    suited = [table for table in tables if named.role in SUITED[table.layout]]
    if named.role in (*HUB_ROLES, "units"):
        # Their cells are no figures, so they have been found by now or are not there.
        suited = [table for table in suited if table.role == named.role]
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
    if not agreeing and named.role in ("distance", "max_transit_time"):
        # Under such a name, a bare time is the promise, or stands for the distance.
        is_meant = named.strength == STATED or named.role == "max_transit_time"
        agreeing = [one for one in tables if one.role == "duration" and one.strength < STATED]
        agreeing = [
            one for one in agreeing if is_meant and (one.strength < NAMED or len(agreeing) == 1)
        ]
    open_ones = [
        one for one in tables if (one.guess is None or one.is_open) and one not in agreeing
    ]
    if named.strength == WEAK and named.role in LANE_ROLES and len(tables) > 2:
        open_ones = []
    if any(table.strength > DOUBTED for table in agreeing):
        is_faint = named.role == "demand" and all(table.strength <= FAINT for table in agreeing)
        return agreeing + open_ones * is_faint
    if open_ones:
        return open_ones
    if named.strength < STATED:
        # In a log, a doubted column has the count of the rows for a rival.
        is_log = named.role == "demand" and agreeing and has_repeats(agreeing[0])
        # The "weight" of a graph's edge is its length.
        weights = [one for one in tables if one.role == "demand" and one.strength <= WEAK]
        is_graph = (named.role, named.strength) == ("distance", NAMED) and len(tables) == 2
        is_a_lead_time = named.role in LANE_ROLES and named.strength < NAMED
        return [] if is_log or is_a_lead_time else agreeing or weights * is_graph
    free = [one for one in tables if one.strength < STATED and one.role not in POSITION_ROLES]
    measures = [one for one in free if one.is_measure or one.layout in ("matrix", "value")]
    return (
        agreeing or measures or [one for one in free if one.counts_rows and named.role == "demand"]
    )


def mark_scenario(tables: list[Table], named: Guess | None, listed: set[str]) -> None:
    source = tables[0].source
    name = source.part or source.sheet or stem_of(source.file)
    is_stated = named is not None and named.strength == STATED
    is_said = names_a_scenario(name) or key_of(scenario_in(name)) in listed
    if not ((named and is_stated and named.role == "scenario") or (is_said and not is_stated)):
        return
    has_demand = any(table.role == "demand" for table in tables)
    by_name = role_of_table(name)
    role: Role = by_name.role if by_name and by_name.role in ("distance", "duration") else "demand"
    for table in tables:
        if (
            table.layout in ("matrix", "list")
            and "scenario" not in table.keys
            and not table.scenario
        ):
            table.scenario = scenario_in(name)
            if table.guess is None and not has_demand:
                table.guess = Guess(role, NAMED, "it is a scenario")
