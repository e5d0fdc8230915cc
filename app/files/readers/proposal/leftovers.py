"""What is missing once the roles are settled, and what has none."""

from app.files.readers.evidence.guess import NAMED, NO_EVIDENCE, STATED, left_out
from app.files.readers.options import LANE_ROLES, ImportOptions, Role
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.unnamed import is_named_as_prices
from app.planning.input.faults import Fault, quote


def refuse_what_is_left(proposal: Proposal, options: ImportOptions) -> None:
    """A file that was sent for nothing is a mistake. A sheet or a column need not be."""
    findings = proposal.findings
    demands = [table for table in proposal.read if table.role == "demand"]
    if not demands:
        findings.add(_no_demand(proposal))
    elif options.count_rows and not any(table.counts_rows for table in demands):
        message = "The option count_rows is for a list, and the demand is none."
        findings.add(
            demands[0].source.fault("invalid_value", message, "Leave it out.", option="count_rows")
        )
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
            if is_named_as_prices(table, proposal):
                table.guess = left_out("its name says prices or lead times")
            elif table.guess is None and is_a_file and not is_used and demands:
                roles: list[Role] = [
                    role,
                    "handling_time" if role == "fixed_cost" else "duration",
                    "capacity" if role == "fixed_cost" else "scenario",
                    "ignore",
                ]
                choices = [proposal.statements.option(source, None, one) for one in roles]
                message = "Neither its name nor its header says what it holds."
                remedy = f"Set the option role to {' or '.join(choices)}."
                findings.add(table.values.fault(0, "ambiguous_role", message, remedy, "role"))
            if table.guess is None and table.layout == "list" and is_used:
                read = [one.role for one in tables if one.is_read and one.strength < STATED]
                table.could_be = read[:1] if read[:1] != ["duration"] else ["distance"]
            table.guess = table.guess or left_out(NO_EVIDENCE)
    findings.stop_on_faults()


def _no_demand(proposal: Proposal) -> Fault:
    for source, tables in proposal.by_source().items():
        named = proposal.named[source]
        if any(table.layout == "list" for table in tables) and not (
            named and named.role in (*LANE_ROLES, "ignore") and named.strength >= NAMED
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
