"""The warnings of a proposal: every guess, and everything that is left out."""

from app.files.readers.evidence.guess import BY_OPTION, FAINT
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_MOST_COLUMNS_NAMED = 100


def voice_doubts(proposal: Proposal) -> None:
    warn = proposal.findings.warn
    for source, tables in proposal.by_source().items():
        read = [table for table in tables if table.is_read or table.lists_the_nodes]
        for table in read:
            for doubt in table.doubts:
                warn(f"{source}: {doubt}.")
            # Driving times are announced once they have proved to be complete.
            if table.is_read and is_unsure(table) and table.role != "duration":
                warn(_guess_at(table, proposal))
        unused = [table for table in tables if _is_missed(table)]
        for table in unused:
            if table.could_be or not table.column:
                warn(_way_to_use(table, proposal))
        if columns := [table for table in unused if table.column and not table.could_be]:
            reasons = [f"{quote(table.column)}, as {table.evidence}" for table in columns]
            more = len(reasons) - _MOST_COLUMNS_NAMED
            listed = "; ".join(reasons[:_MOST_COLUMNS_NAMED]) + (
                f"; {more} more" if more > 0 else ""
            )
            warn(f"{source}: left out {listed}.")
        named = proposal.named[source]
        if not read and not unused and not (named and named.role == "ignore"):
            option = proposal.statements.option(source, None, "candidate")
            hint = f" If it lists the possible hubs, set the option role to {option}."
            warn(f"{source} was left out.{hint if tables[0].layout == 'nodes' else ''}")


def is_unsure(table: Table) -> bool:
    return table.role != "ignore" and (
        table.is_guessed or table.strength <= FAINT or table.counts_rows
    )


def _is_missed(table: Table) -> bool:
    is_wanted_out = table.evidence == BY_OPTION
    is_of_note = table.has_numbers or table.could_be
    return table.role == "ignore" and not table.is_key and bool(is_of_note) and not is_wanted_out


def _guess_at(table: Table, proposal: Proposal) -> str:
    if table.counts_rows:
        return f"{table.source}: each row counts as a demand of 1, as {table.evidence}."
    is_countable = table.role == "demand" and table.layout == "list"
    return (
        f"{table} is taken for the {table.role}, as {table.evidence}. If that is wrong, set the "
        f"option role, such as {proposal.option(table, 'ignore')}"
        + (", or count_rows." if is_countable else ".")
    )


def _way_to_use(table: Table, proposal: Proposal) -> str:
    options = " or ".join(proposal.option(table, role) for role in table.could_be)
    hint = f" To use it, set the option role to {options}." if options else ""
    return f"{table} was left out, as {table.evidence}.{hint}"
