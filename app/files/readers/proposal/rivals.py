"""Several tables for one role: the strongest serves, or all together, or the user is asked."""

from app.files.readers.cells.numbers import any_number_in
from app.files.readers.evidence.guess import BY_OPTION, DOUBTED, STATED, left_out
from app.files.readers.evidence.words import key_of
from app.files.readers.options import SETTING_ROLES, Role
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Table
from app.planning.input.faults import some_of

# A network can do without these, so their rivalry does not stop the import.
_DISPENSABLE: tuple[Role, ...] = ("duration", "handling_time", *SETTING_ROLES)


def keep_the_strongest(rivals: list[Table], proposal: Proposal) -> None:
    role, strongest = rivals[0].role, max(table.strength for table in rivals)
    if role == "demand" and strongest == STATED:
        kept = [table for table in rivals if table.strength == STATED]
    else:
        kept = []
        for table in sorted(rivals, key=lambda one: -one.strength):
            clashing = [other for other in kept if not _complete_each_other(table, other)]
            if role != "name" and any(other.strength == table.strength for other in clashing):
                tied = [one for one in rivals if one.strength == table.strength]
                if role in _DISPENSABLE and strongest < STATED:
                    for one in rivals:
                        one.guess, one.could_be = left_out(f"others can be the {role} too"), [role]
                else:
                    proposal.ask(tied, role, _other_ways(tied))
                return
            kept += [] if clashing else [table]
    if role == "demand" and len(sources := dict.fromkeys(table.source for table in kept)) > 1:
        why = BY_OPTION if strongest == STATED else "they are logs of other days"
        names = some_of([source.name for source in sources])
        proposal.findings.warn(f"The demands of {names} are added up, as {why}.")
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
    first, second = one.texts_by_node, other.texts_by_node
    shared = [node for node in first.keys() & second.keys() if first[node] and second[node]]
    return all(_are_alike(first[node], second[node]) for node in shared)


def _other_ways(rivals: list[Table]) -> str:
    if rivals[0].role != "demand":
        return ""
    ways = "Give several the role demand to add them up, or the role scenario if each is one."
    is_list = all(table.layout == "list" for table in rivals)
    return ways + (" The option count_rows counts the rows instead." if is_list else "")


def _are_alike(one: str, other: str) -> bool:
    return key_of(one) == key_of(other) or any_number_in(one) == any_number_in(other)
