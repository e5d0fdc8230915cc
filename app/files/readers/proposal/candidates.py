"""Which places may be hubs: by a column of flags or of kinds, or by a list of them."""

import re

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess, left_out, stated
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.words import tags_of, truth_of
from app.files.readers.options import Role
from app.files.readers.tables.frames import Column
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_MOST_KINDS = 8


def lists_candidates(column: Column, known: Known) -> bool:
    """Its header says "candidates", and its cells name them."""
    is_said = (column.stated or column.meaning.kind) == "candidate"
    is_flags = column.values.are_truths and not (
        column.values.are_distinct and column.cells.height > 2
    )
    return is_said and not is_flags and known.share_of(column.values.texts) >= 0.5


def listed(labels: Grid, guess: Guess) -> Table:
    """A yes for each of these nodes."""
    labels = labels.part(labels.filled[:, 0])
    yes = labels.holding(["yes"] * labels.height)
    return Table("nodes", yes, {"id": labels}, guess=guess, has_numbers=False)


def flags_in(column: Column, keys: dict[Role, Grid]) -> Table | None:
    """None if the column has nothing to do with candidates."""
    if column.stated not in (None, "candidate") or not column.values.texts:
        return None
    is_few = len(set(column.values.texts)) <= _MOST_KINDS
    kinds = [kind for kind in column.cells.distinct if kind] if is_few else []
    marked = [kind for kind in kinds if _marks(kind, column)]
    truths = (
        {kind: kind in marked or bool(truth_of(kind)) for kind in kinds}
        if marked
        else _truths_of(kinds)
    )
    table = column.as_table("nodes", keys, _guess_for(column, marked, are_flags=bool(truths)))
    table.is_guessed = table.strength < NAMED
    if table.guess is None:
        is_of_hubs = any(tags_of(text) & {"hub", "allowed"} for text in (column.header, *kinds))
        is_a_choice = truths and (
            len(kinds) > 1 or column.values.are_words or "value" in column.meaning.tags
        )
        if not (is_a_choice or (is_of_hubs and kinds and not column.values.are_distinct)):
            return None
        table.guess = left_out("nothing says that it marks the possible hubs")
        table.could_be, table.is_guessed = ["candidate"], False
        return table
    said = re.sub(r"(?i)\(.*|\bor not\b", "", column.header)
    is_negated = "not" in tags_of(said) or bool(re.match(r"(?i)no[ _-]", said))
    if is_negated:
        table.doubts.append(f"a yes under {quote(column.name)} is taken to rule out a hub there")
    # Beside "Hub" or "Candidate", a blank is any other kind of place.
    words = {kind: "yes" if truth != is_negated else "no" for kind, truth in truths.items()}
    words |= {"": "no"} if marked else {}
    table.values = column.cells.holding([words.get(text, text) for text in column.cells.texts])
    return table


def _truths_of(kinds: list[str]) -> dict[str, bool]:
    """Empty unless all are yes or no. Beside a yes, a word with N is a no in any language."""
    known = {kind: truth for kind in kinds if (truth := truth_of(kind)) is not None}
    if len(kinds) == 2 and len(known) == 1 and all(kind.isalpha() for kind in kinds):
        [(word, truth)] = known.items()
        is_a_no = truth and len(word) > 1 and all(one[0] in "nN" for one in kinds if one != word)
        return {kind: kind == word for kind in kinds} if is_a_no else {}
    return known if len(known) == len(kinds) else {}


def _guess_for(column: Column, marked: list[str], *, are_flags: bool) -> Guess | None:
    meaning = column.meaning
    if column.stated:
        return stated("candidate")
    if marked:
        return Guess("candidate", WEAK, f"it says {quote(marked[0])}")
    is_plain = meaning.strength >= NAMED and meaning.is_plain
    if meaning.kind == "candidate" and (are_flags or is_plain):
        return Guess("candidate", meaning.strength)
    if are_flags and "hub" in meaning.tags and "existing" not in meaning.tags:
        return Guess("candidate", FAINT, "it marks hubs, and is not said to mark those of today")
    return None


def _marks(kind: str, column: Column) -> bool:
    """Whether this word, among the few in the column, marks a possible hub."""
    tags = tags_of(kind)
    if "not" in tags or kind.lower().startswith("no "):
        return False
    is_of_hubs = column.stated or column.meaning.tags & {"hub", "candidate"} or "place" in tags
    return "candidate" in tags or bool(
        ("allowed" in tags and is_of_hubs) or ("hub" in tags and column.stated)
    )
