"""Counting the rows of a log, where no column holds a quantity."""

from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, STATED, Guess, left_out
from app.files.readers.options import ImportOptions
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Table


def offer_counts(proposal: Proposal, options: ImportOptions) -> None:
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
