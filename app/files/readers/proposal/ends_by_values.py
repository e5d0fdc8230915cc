"""The ends of a list whose headers do not name them."""

from itertools import combinations

from app.files.readers.evidence.guess import FAINT, Guess
from app.files.readers.evidence.places import Known
from app.files.readers.options import ENDS, End
from app.files.readers.proposal.end_columns import (
    Ends,
)
from app.files.readers.tables.frames import Column, Frame

# Of the labels of one end, this share also stands at the other, unless the flows are one-way.
_LEAST_OVERLAP = 0.3


def are_twins(one: Column, other: Column) -> bool:
    return one.values.follow_from(other.values) and other.values.follow_from(one.values)


def known_columns(frame: Frame, known: Known, *, numbers_too: bool = False) -> list[Column]:
    """Those that name the nodes of other tables. Small numbers may do so by chance."""
    return [
        column
        for column in frame.columns
        if not column.stated
        and _may_name_nodes(column)
        and (numbers_too or column.values.are_words)
        and known.share_of(column.values.texts) > 0.5
    ]


def complete_by_values(frame: Frame, ends: Ends, known: Known) -> dict[End, list[Column]]:
    """The ends are columns that name the nodes of other tables, or else each other's."""
    lacking = [end for end in ENDS if not ends[end].is_given]
    given = [frame.columns[one.labels] for one in ends.values() if one.labels is not None]
    free = [
        column
        for column in frame.columns
        if column not in given and not column.stated and _may_name_nodes(column)
    ]
    found = [column for column in known_columns(frame, known) if column in free]
    # A code and a name of the same place are one end.
    found = [
        one
        for k, one in enumerate(found)
        if not any(_is_alias(one, other) for other in [*given, *found[:k]])
    ]
    if any(one.axes and one.labels is None for one in ends.values()):
        # Beside one position, a column without repeats is the id of a node table.
        found = [column for column in found if not column.values.are_distinct]
    elif len(found) < len(lacking):
        found = _by_overlap(frame, given, free, known)
    if len(found) < len(lacking):
        return {}
    evidence = "it names the nodes" if known else "its labels are like those of the other end"
    for end, column in zip(lacking, found, strict=False):
        ends[end].labels, ends[end].guess = column.position, Guess(end, FAINT, evidence)
    return {end: found if len(found) > len(lacking) else [] for end in lacking}


def _is_alias(one: Column, other: Column) -> bool:
    return are_twins(one, other) and _overlap(one, other) == 0 and not one.values.are_distinct


def _may_name_nodes(column: Column) -> bool:
    values = column.values
    return values.are_labels and (
        column.meaning.may_label_places or values.are_words or len(column.header) == 1
    )


def _overlap(one: Column, other: Column) -> float:
    a, b = set(one.values.texts), set(other.values.texts)
    return len(a & b) / max(1, len(a | b))


def _by_overlap(
    frame: Frame, given: list[Column], free: list[Column], known: Known
) -> list[Column]:
    def likeness(pair: tuple[Column, ...]) -> tuple[int, bool, float]:
        """It begins with 0 if nothing speaks for the pair."""
        one, other = (column.values for column in pair)
        is_flags = one.are_truths and other.are_truths and one.are_words
        if one.by_row == other.by_row or is_flags or one.are_words != other.are_words:
            return 0, False, 0
        are_known = all(known.share_of(values.texts) > 0.5 for values in (one, other))
        signs = are_known + (_overlap(*pair) >= _LEAST_OVERLAP)
        return signs, one.are_words, round(_overlap(*pair), 1)

    pairs = [(*given, *more) for more in combinations(free[:30], 2 - len(given))]
    best = max(pairs, key=likeness, default=())
    signs, custom = likeness(best)[0] if best else 0, tuple(frame.columns[:2])
    # Three or four columns begin with their ends by custom, unless the first counts the rows.
    if custom in pairs and frame.body.width in (3, 4) and likeness(custom)[0] == signs:
        first, second = (column.values for column in custom)
        is_id_and_name = known and first.are_distinct and second.are_distinct
        if signs or not (
            first.are_running or is_id_and_name or first.are_words != second.are_words
        ):
            return [column for column in custom if column not in given]
    return list(best[len(given) :]) if signs else []
