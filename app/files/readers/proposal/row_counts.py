"""Counting the rows of a log, where no column holds a quantity."""

from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, STATED, WEAK, Guess, left_out
from app.files.readers.options import LANE_ROLES, ImportOptions
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Table


def offer_counts(proposal: Proposal, options: ImportOptions) -> None:
    """A log may have no quantity. It has a row for each shipment, so its pairs repeat."""
    for source, tables in proposal.by_source().items():
        counted = next((table for table in tables if table.counts_rows), None)
        named = proposal.named[source]
        is_other = named and named.role in (*LANE_ROLES, "ignore") and named.strength >= NAMED
        if counted is None or is_other:
            continue
        others = [
            one for one in tables if one.layout == "list" and one is not counted and not one.is_key
        ]
        quantities = [table for table in others if table.role == "demand" or table.guess is None]
        is_undisputed = all(table.guess and table.strength == DOUBTED for table in quantities)
        if not (options.count_rows or (counted.role == "ignore" and is_undisputed)):
            continue
        has_no_figures = not quantities and not any(table.has_numbers for table in others)
        is_a_log = has_no_figures or has_repeats(counted)
        if options.count_rows:
            # A table of rates beside the log is not meant.
            strength = NAMED if is_a_log or quantities else WEAK
            if any(table.strength == STATED for table in [counted, *quantities]):
                strength = STATED
            counted.guess = Guess("demand", strength, "the option count_rows says so")
            for table in quantities:
                table.guess = left_out("the rows are counted instead")
        elif is_a_log:
            strength = DOUBTED if quantities else FAINT
            counted.guess = Guess("demand", strength, "no column holds a quantity")


def has_repeats(table: Table) -> bool:
    pairs = zip(table.keys["origin"].texts, table.keys["destination"].texts, strict=True)
    return len(set(pairs)) < table.values.height
