"""What the columns of hubs in a table are to its nodes, and tables that hold nothing else."""

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.guess import FAINT, NAMED, STATED, Guess, left_out, stated
from app.files.readers.evidence.places import Known
from app.files.readers.options import Role
from app.files.readers.proposal.hub_columns import HubColumns
from app.files.readers.proposal.node_figures import guesses_in
from app.files.readers.proposal.node_keys import can_label
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.quantities import reason_against
from app.files.readers.tables.frames import Column, Frame
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_MEANINGS: list[Role] = ["current_hub", "allowed_hubs", "forbidden_hubs"]


def holds_only_hubs(frame: Frame, hubs: HubColumns, named: Guess | None) -> bool:
    """Such a table adds no nodes, and may name one in several rows."""
    own = {one.position for one in frame.columns if one.name in hubs.guesses}
    has_figures = any(
        at not in own and guess.role not in ("ignore", "rule")
        for at, guess in guesses_in(frame, None).items()
    )
    has_flags = any(
        one.meaning.kind == "candidate" and one.position not in own and one.name != hubs.rule
        for one in frame.columns
    )
    is_bare = len(own) + 1 == len(frame.columns) and not (named and named.role == "nodes")
    return not (has_figures or has_flags) and bool(hubs.by_name or hubs.rule or is_bare)


def tables_of_hubs(frame: Frame, hubs: HubColumns, known: Known) -> list[Table]:
    others = [one for one in frame.columns if one.name not in (*hubs.guesses, hubs.rule)]
    key = max(
        others,
        key=lambda one: (
            one.stated == "id",
            one.stated is None and can_label(one),
            known.share_of(one.values.texts) >= 0.5,
            one.values.are_words or one.meaning.kind == "id",
        ),
    )
    keys: dict[Role, Grid] = {"id": key.cells}
    frame.notes.append(f"id in {quote(key.name)}")
    tables = hub_tables(frame, hubs, keys)
    for column in others:
        guess = stated("ignore") if column.stated == "ignore" else reason_against(column)
        tables[column.position] = column.as_table("nodes", keys, guess)
    tables[key.position].guess = (
        stated("id") if key.stated else Guess("id", NAMED, "it names nodes")
    )
    tables[key.position].is_key = True
    return frame.finished([tables[at] for at in sorted(tables)])


def hub_tables(frame: Frame, hubs: HubColumns, keys: dict[Role, Grid]) -> dict[int, Table]:
    """For the columns of hubs, and that of their rules."""
    rule = next((one for one in frame.columns if one.name == hubs.rule), None)
    tables = {
        column.position: _table_of(column, hubs, rule, keys)
        for column in frame.columns
        if column.name in hubs.guesses
    }
    if rule:
        tables[rule.position] = rule.as_table("nodes", keys, Guess("rule", NAMED))
        tables[rule.position].is_key = True
    return tables


def _table_of(
    column: Column, hubs: HubColumns, rule: Column | None, keys: dict[Role, Grid]
) -> Table:
    guess, by_name = hubs.guesses[column.name], hubs.by_name
    table = column.as_table("nodes", keys, guess)
    table.has_numbers = table.is_measure = False
    is_overruled = (
        by_name and by_name.strength == STATED > guess.strength and len(hubs.guesses) == 1
    )
    if guess.role == "ignore":
        table.could_be = ["current_hub"] if guess.strength == FAINT else []
    elif rule and (guess.role == "assignments" or len(hubs.guesses) == 1):
        table.guess = Guess("assignments", max(guess.strength, NAMED), "it stands beside rules")
        table.parts["rule"], table.rule_header = rule.cells, rule.header
        table.notes.append(f"rule in {quote(rule.name)}")
    elif (
        by_name and by_name.role != "assignments" and (guess.role == "assignments" or is_overruled)
    ):
        table.guess = by_name
    elif guess.role == "assignments":
        table.guess = left_out("nothing says whether these hubs are today's or a rule")
        table.could_be = [*_MEANINGS]
        table.is_contested = bool(by_name) or guess.strength == STATED
    return table


def refuse_rules_without_hubs(frame: Frame, named: Guess | None, proposal: Proposal) -> None:
    """For a table in which no hubs were found. Rules that were meant to bind must not be lost."""
    has_rules = any("rule" in one.meaning.tags for one in frame.columns)
    if named and named.role == "assignments" and has_rules:
        message = "These assignments lack a column of nodes or one of hubs."
        remedy = "Head the columns node, hub and rule, or give them the roles id and assignments."
        proposal.findings.add(frame.body.fault(0, "unknown_layout", message, remedy, "role"))


def ask_for_missing_rules(tables: list[Table], proposal: Proposal) -> None:
    """Today's hubs bind nothing and allowed ones do, so a guess could change the network."""
    for table in tables:
        if table.is_contested:
            options = [proposal.statements.option(table.source, None, one) for one in _MEANINGS]
            message = "No column gives a rule, so these hubs can be today's, allowed or forbidden."
            remedy = (
                "Add a column rule that says allowed or forbidden, or set the option role to "
                f"{' or '.join(options)}."
            )
            proposal.findings.add(table.values.fault(0, "ambiguous_role", message, remedy, "role"))
