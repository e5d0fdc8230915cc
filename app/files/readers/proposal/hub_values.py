"""Whether the values under a header such as "Allowed hubs" are hubs, and not flags or costs."""

import re

from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess
from app.files.readers.evidence.hub_words import NO_HUB, is_plural, says_possible
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.words import loose_key_of, truth_of
from app.files.readers.proposal.node_keys import can_label
from app.files.readers.tables.frames import Column

_SEPARATOR = re.compile(r"[;,|\n]")


def guess_at_hubs(column: Column, said: Guess, share: float, *, is_sure: bool) -> Guess | None:
    """`said` is what its header says, and `share` how many of its values name nodes."""
    values, meaning, role = column.values, column.meaning, said.role
    is_named, is_of_several = said.strength == NAMED, is_plural(column.header)
    if not values.texts:
        return Guess("ignore", NAMED, "it is empty") if is_named else None
    if _are_flags(column):
        # The node 1 can be a hub, but a column of 0 and 1 is more likely one of flags.
        is_for_all = role == "current_hub" and column.cells.filled.all()
        if (
            share < 1
            or "0" in values.texts
            or not (is_of_several or meaning.end or is_sure or is_for_all)
        ):
            return None
        return Guess(role, FAINT, "its values name nodes, though they look like yes and no")
    if role == "allowed_hubs" and _may_list_candidates(column):
        if says_possible(column.header):
            return None
        if len(values.texts) > 1 and share >= 0.5 and not column.cells.filled.all():
            return Guess(role, FAINT, "each stands beside a node, though they may list candidates")
    # A rule that is misspelt must be refused, and not passed over.
    is_binding = is_named and role != "current_hub"
    is_binding &= is_of_several or meaning.kind != "candidate"
    is_binding &= not (values.are_numbers and "fixed" in meaning.tags)
    if share < 0.5 and not is_binding and not (share and is_named and values.are_words):
        is_missed = role == "current_hub" and is_named
        return Guess("ignore", FAINT, "its values name no nodes") if is_missed else None
    if not is_named and (values.are_numbers or not meaning.tags & {"existing", "pinned"}):
        return Guess(role, FAINT, "its header suggests it, and its values name nodes")
    # The hub's id goes before its name.
    return said._replace(strength=WEAK) if "name" in meaning.tags else said


def share_of_nodes(column: Column, others: list[Column], known: Known) -> float:
    """Of its cells, those that name a node of another table, or of one of these columns."""
    own = {loose_key_of(text) for one in others if can_label(one) for text in one.cells.distinct}
    naming = [
        any(
            label in known or loose_key_of(label) in own
            for label in (text, *map(str.strip, _SEPARATOR.split(text[:1000])))
            if label
        )
        for text in set(_filled(column))
    ]
    return sum(naming) / max(1, len(naming))


def names_each_once(column: Column) -> bool:
    return column.values.are_distinct and not any(map(_SEPARATOR.search, column.values.texts))


def _filled(column: Column) -> list[str]:
    return [text for text in column.values.texts if text.lower() not in NO_HUB]


def _are_flags(column: Column) -> bool:
    """Also with an odd "maybe" among them. Single letters are as likely to be ids."""
    texts = _filled(column)
    flags = [text for text in texts if truth_of(text) is not None]
    if not texts:
        return not is_plural(column.header) and column.meaning.kind == "candidate"
    return len(flags) == len(texts) or 2 * sum(len(text) > 1 for text in flags) > len(texts)


def _may_list_candidates(column: Column) -> bool:
    """A list of them can stand beside a node table, from its first row down."""
    is_at_the_top = column.cells.filled[: len(column.values.texts)].all()
    return bool(is_at_the_top and names_each_once(column))
