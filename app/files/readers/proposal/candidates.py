"""Which places may be hubs: by a column of flags or of kinds, or by a list of them."""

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
    meaning, values = column.meaning, column.values
    kinds = column.cells.distinct if len(set(values.texts)) <= _MOST_KINDS else []
    marked = [kind for kind in kinds if _marks(kind, is_stated=column.stated == "candidate")]
    is_said = meaning.kind == "candidate" and (
        (meaning.strength >= NAMED and meaning.is_plain) or values.are_truths
    )
    table = column.as_table("nodes", keys, None)
    if column.stated not in (None, "candidate") or not values.texts:
        return None
    if marked and not values.are_truths:
        table.values = column.cells.holding(
            ["yes" if one in marked else "no" for one in column.cells.texts]
        )
        table.guess, table.is_guessed = (
            Guess("candidate", WEAK, f"it says {quote(marked[0])}"),
            not column.stated,
        )
    elif is_said or column.stated:
        table.guess, table.is_guessed = (
            Guess("candidate", meaning.strength),
            meaning.strength < NAMED,
        )
    elif values.are_truths and "hub" in meaning.tags and "existing" not in meaning.tags:
        table.guess = Guess(
            "candidate", FAINT, "it marks hubs, and is not said to mark those of today"
        )
    elif (
        values.are_truths and (len(kinds) > 1 or not values.are_numbers or "value" in meaning.tags)
    ) or any("hub" in tags_of(kind) for kind in kinds[:_MOST_KINDS] if not values.are_distinct):
        table.guess, table.could_be = (
            left_out("nothing says that it marks the possible hubs"),
            ["candidate"],
        )
        return table
    else:
        return None
    if column.stated:
        table.guess, table.is_guessed = stated("candidate"), False
    if "not" in meaning.tags or column.header.lower().startswith(("no ", "no_", "no-")):
        turned = {True: "no", False: "yes", None: None}
        table.values = column.cells.holding(
            [turned[truth_of(one)] or one for one in column.cells.texts]
        )
        table.doubts.append(f"a yes under {quote(column.name)} is taken to rule out a hub there")
    return table


def _marks(kind: str, *, is_stated: bool) -> bool:
    tags = tags_of(kind)
    is_hub = "hub" in tags and (is_stated or "allowed" in tags)
    return (
        "not" not in tags and not kind.lower().startswith("no ") and ("candidate" in tags or is_hub)
    )
