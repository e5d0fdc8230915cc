"""Which tables of times are the driving times, and when one also stands in for the distances."""

from dataclasses import replace

from app.files.readers.cells.durations import is_clock, is_duration
from app.files.readers.evidence.guess import FAINT, NAMED, STATED, WEAK, Guess, left_out
from app.files.readers.options import POSITION_ROLES
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.quantities import looks_like_distances
from app.files.readers.tables.table import Table

_SAMPLE = 400


def settle_driving_times(proposal: Proposal) -> None:
    """Before the unnamed tables are placed, as one of them may be the distances."""
    pairs = [one for one in proposal.tables if one.layout in ("matrix", "list") and not one.is_key]
    for table in pairs:
        if table.guess is None and 2 * sum(map(is_duration, _sample(table))) > len(_sample(table)):
            table.guess = Guess("duration", WEAK, "its cells are times")
    times = [table for table in pairs if table.role == "duration"]
    if not times:
        return
    is_needed = not _has_distances(pairs, proposal)
    for table in times:
        is_for_want_of_better = is_needed and _can_stand_in(table)
        if is_for_want_of_better:
            strength = WEAK if _is_named(table, proposal) else FAINT
            guess = Guess("distance", strength, "it holds times, and there are no distances")
            stand_in = replace(table, guess=guess, notes=[*table.notes], doubts=[*table.doubts])
            stand_in.is_guessed = True
            proposal.tables.insert(proposal.tables.index(table), stand_in)
        if reason := _reason_against(table, is_alone=_is_alone(table, pairs)):
            table.guess = left_out(reason)
            table.could_be = [] if table.scenario else ["duration"]
            if is_for_want_of_better:
                proposal.tables.remove(table)


def mark_optional_times(proposal: Proposal) -> None:
    """Times are often those of a log, or of some lanes only, and then the import goes on without.

    A table that was sent for them alone is needed if it has a promise to serve, or no distances
    beside it.
    """
    read = proposal.read
    roles = {table.role for table in read}
    for table in read:
        if table.role in ("duration", "max_transit_time") and table.strength < STATED:
            is_meant = table.strength == NAMED and _is_alone(table, read)
            is_needed = "max_transit_time" in roles or "distance" not in roles
            table.is_optional = not (is_meant and is_needed)


def _is_alone(table: Table, pairs: list[Table]) -> bool:
    return not any(
        one.source == table.source and one.role in ("demand", "distance") for one in pairs
    )


def _sample(table: Table) -> list[str | float]:
    return [cell for cell in table.values.cells.flat[:_SAMPLE].tolist() if cell not in ("", "-")]


def _has_distances(pairs: list[Table], proposal: Proposal) -> bool:
    if any(table.role in POSITION_ROLES for table in proposal.read):
        return True
    if any(table.role == "distance" and table.strength >= WEAK for table in pairs):
        return True
    has_demand = any(table.role == "demand" and table.strength > FAINT for table in pairs)
    unnamed = [table for table in pairs if table.guess is None and table.layout == "matrix"]
    return len(unnamed) > (not has_demand) and any(map(looks_like_distances, unnamed))


def _can_stand_in(table: Table) -> bool:
    is_a_reply = table.locations is not None
    return table.strength < STATED and not is_a_reply and not any(map(is_clock, _sample(table)))


def _is_named(table: Table, proposal: Proposal) -> bool:
    named = proposal.named[table.source]
    return table.layout == "matrix" or bool(named and named.role == "duration")


def _reason_against(table: Table, *, is_alone: bool) -> str | None:
    if table.scenario:
        return "a scenario cannot change the driving times"
    if is_alone or table.strength >= NAMED:
        return None
    is_of_the_day = any(map(is_clock, _sample(table)))
    if table.strength <= FAINT or is_of_the_day:
        return "nothing says that these are driving times"
    return None
