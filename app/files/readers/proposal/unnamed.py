"""The demand and the distances, where no name or header gives them away."""

from app.files.readers.cells.numbers import any_number_in
from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, STATED, WEAK, Guess, left_out
from app.files.readers.evidence.words import key_of
from app.files.readers.options import POSITION_ROLES, ImportOptions, Role
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.quantities import looks_like_distances
from app.files.readers.tables.table import Table
from app.planning.input.faults import Fault, quote

_BY_DEFAULT = "nothing else can be that"


def place(proposal: Proposal, options: ImportOptions) -> None:
    has_positions = any(table.role in POSITION_ROLES for table in proposal.read)
    _offer_counts(proposal, options)
    pairs = [one for one in proposal.tables if one.layout in ("matrix", "list") and not one.is_key]
    open_ones = [table for table in pairs if table.guess is None]
    demands = [table for table in pairs if table.role == "demand"]
    lacks_distance = not any(one.role == "distance" and one.strength > DOUBTED for one in pairs)
    if all(table.strength <= FAINT for table in demands):
        sources = {
            table.source for table in demands if table.strength == FAINT and not table.counts_rows
        }
        rivals = [table for table in open_ones if table.source in sources or not sources]
        rivals = [table for table in rivals if not _is_named_as_prices(table, proposal)] or rivals
        if lacks_distance and (
            (len(rivals) == 2 and not has_positions) or any(one.counts_rows for one in demands)
        ):
            alike = [table for table in rivals if looks_like_distances(table)]
            if len(alike) == 1:
                alike[0].guess = Guess("distance", WEAK, "its values look like distances")
                alike[0].is_guessed, lacks_distance = True, False
        for table in rivals:
            table.guess = table.guess or Guess("demand", FAINT, _BY_DEFAULT)
    for table in open_ones if lacks_distance and not has_positions else []:
        table.guess = table.guess or Guess("distance", FAINT, _BY_DEFAULT)
    _drop_stand_ins(pairs, has_positions)


def _is_named_as_prices(table: Table, proposal: Proposal) -> bool:
    named = proposal.named[table.source]
    return bool(named and named.role == "distance" and named.strength == FAINT)


def _offer_counts(proposal: Proposal, options: ImportOptions) -> None:
    """A log may have no quantity. It has a row for each shipment, so its pairs repeat."""
    for source, tables in proposal.by_source().items():
        counted = next((table for table in tables if table.counts_rows), None)
        named = proposal.named[source]
        is_other = named and (named.role, named.strength) in (
            ("distance", NAMED),
            ("distance", STATED),
            ("ignore", STATED),
        )
        if counted is None or is_other:
            continue
        others = [table for table in tables if table is not counted and not table.is_key]
        quantities = [table for table in others if table.role == "demand" or table.guess is None]
        if options.count_rows:
            is_stated = any(table.strength == STATED for table in [counted, *quantities])
            is_log = (
                quantities
                or has_repeats(counted)
                or not any(one.role == "distance" and one.strength > FAINT for one in others)
            )
            if is_log:
                counted.guess = Guess(
                    "demand", STATED if is_stated else NAMED, "the option count_rows says so"
                )
            for table in quantities:
                table.guess = left_out("the rows are counted instead")
        elif counted.role == "ignore" and all(
            table.guess and table.strength == DOUBTED for table in quantities
        ):
            has_numbers = any(table.has_numbers and table.layout == "list" for table in others)
            if (not has_numbers and not quantities) or has_repeats(counted):
                strength = DOUBTED if quantities else FAINT
                counted.guess = Guess("demand", strength, "no column holds a quantity")


def has_repeats(table: Table) -> bool:
    pairs = zip(table.keys["origin"].texts, table.keys["destination"].texts, strict=True)
    return len(set(pairs)) < table.values.height


def _drop_stand_ins(pairs: list[Table], has_positions: bool) -> None:
    """A cost or a time serves as the distance if it has a table of its own, or if nothing else
    can. A price or a lead time needs both.
    """
    flows = {table.source for table in pairs if table.role == "demand"}
    for table in pairs:
        if table.role != "distance" or table.guess is None or table.strength > WEAK:
            continue
        reasons = (table.source not in flows) + (not has_positions)
        if table.strength < WEAK and reasons < (2 if table.strength == DOUBTED else 1):
            table.could_be = ["distance"] if table.strength == FAINT else []
            table.guess = left_out(table.guess.evidence)
        elif has_positions:
            table.doubts.append("it serves as the distance, in place of that between the positions")
            table.is_guessed = True


def other_ways(rivals: list[Table]) -> str:
    if rivals[0].role != "demand":
        return ""
    ways = "Give several the role demand to add them up, or the role scenario if each is one."
    is_list = all(table.layout == "list" for table in rivals)
    return ways + (" The option count_rows counts the rows instead." if is_list else "")


def are_alike(one: str, other: str) -> bool:
    return key_of(one) == key_of(other) or any_number_in(one) == any_number_in(other)


def refuse_what_is_left(proposal: Proposal, options: ImportOptions) -> None:
    """A file that was sent for nothing is a mistake. A sheet or a column need not be."""
    findings = proposal.findings
    demands = [table for table in proposal.read if table.role == "demand"]
    if not demands:
        findings.add(_no_demand(proposal))
    elif options.scenarios_by and (undated := [one for one in demands if "date" not in one.keys]):
        message = "The option scenarios_by needs a column of dates, and this table has none."
        remedy = (
            "Give their column the role date, or to numbered weeks or months the role scenario."
        )
        findings.add(undated[0].source.fault("missing_field", message, remedy, option="role"))
    for source, tables in proposal.by_source().items():
        is_used = any(table.is_read or table.lists_the_nodes for table in tables)
        is_a_file = not (source.sheet or source.part) and source.delimiter
        for table in tables:
            if table.guess is not None and not (table.is_open and table.role == "ignore"):
                continue
            role: Role = "fixed_cost" if table.layout in ("nodes", "value") else "distance"
            if _is_named_as_prices(table, proposal):
                table.guess = left_out("its name says prices or lead times")
            elif table.guess is None and is_a_file and not is_used and demands:
                roles: list[Role] = [
                    role,
                    "capacity" if role == "fixed_cost" else "scenario",
                    "ignore",
                ]
                choices = [proposal.statements.option(source, None, one) for one in roles]
                message = "Neither its name nor its header says what it holds."
                remedy = f"Set the option role to {' or '.join(choices)}."
                findings.add(table.values.fault(0, "ambiguous_role", message, remedy, "role"))
            if table.guess is None and table.layout == "list" and is_used:
                table.could_be = [
                    one.role for one in tables if one.is_read and one.strength < STATED
                ][:1]
            table.guess = table.guess or left_out("nothing says what it holds")
    findings.stop_on_faults()


def _no_demand(proposal: Proposal) -> Fault:
    for source, tables in proposal.by_source().items():
        named = proposal.named[source]
        if any(table.layout == "list" for table in tables) and not (
            named and named.role in ("distance", "ignore") and named.strength >= NAMED
        ):
            reasons = [
                f"{quote(table.column)}, as {table.guess.evidence}"
                for table in tables
                if table.has_numbers and table.guess and table.layout == "list" and not table.is_key
            ]
            message = "No column holds a quantity for the demand."
            message += f" These are none: {'; '.join(reasons[:12])}." if reasons else ""
            remedy = "Add one, or set the option count_rows to count each row as 1."
            remedy += " The option role overrules any of this." if reasons else ""
            return source.fault("missing_table", message, remedy, option="count_rows")
    message = "No table holds the demand."
    remedy = "Add a matrix or a list of origin, destination and demand, or set the option role."
    return Fault(code="missing_table", message=message, remedy=remedy, option="role")
