"""Which column of a node table is its key."""

from collections.abc import Collection, Iterator

from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess, stated
from app.files.readers.evidence.headers import AXIS_KINDS
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.words import loose_key_of, mentions_a_total
from app.files.readers.tables.frames import Column, Frame
from app.planning.input.faults import quote

_KEY_KINDS = ("region", "place", "name", "postcode", "code", "id")
# A longer column with hardly a repeat numbers shipments, and not places.
_MOST_PLACES = 200_000


def labels_in(frame: Frame) -> Iterator[str]:
    """All that may be labels of nodes. A total is none, unless it has a position."""
    ends = {one.meaning.end for one in frame.columns if one.meaning.end_strength >= WEAK}
    is_list = len(ends) > 1
    axis = next((one for one in frame.columns if one.meaning.kind in AXIS_KINDS), None)
    for column in frame.columns:
        is_end = bool(column.meaning.end) and column.values.are_labels
        if not (is_end or (can_label(column) and not is_list)):
            continue
        if column.values.are_distinct and column.cells.height > _MOST_PLACES:
            continue
        totals = set(filter(mentions_a_total, column.cells.distinct))
        if totals and axis:
            totals -= set(column.cells.part(axis.cells.filled[:, 0]).texts)
        yield from (label for label in column.cells.distinct if label not in totals)


def can_label(column: Column) -> bool:
    kind, values = column.meaning.kind, column.values
    if column.stated:
        return column.stated in ("id", "name", "origin", "destination")
    is_flag = values.are_truths and not values.are_distinct and values.are_words
    is_fit = column.meaning.may_label_places or (values.are_words and kind not in AXIS_KINDS)
    return values.are_labels and is_fit and not is_flag


def can_be_a_key(column: Column) -> bool:
    texts = column.values.texts
    return can_label(column) and 2 * len(set(texts)) > len(texts)


def name_column(columns: list[Column]) -> Column | None:
    chosen = [one for one in columns if one.stated == "name"]
    free = [one for one in columns if not one.stated]
    named = [one for one in free if one.meaning.kind == "name" and one.values.texts]
    places = [one for one in free if one.meaning.kind == "place" and can_be_a_key(one)]
    # A "Preferred hub" is another place than that of its row.
    places = [one for one in places if "hub" not in one.meaning.tags or _is_one_for_each(one)]
    named.sort(key=lambda one: not one.meaning.is_plain)
    return next(iter(chosen or named or [one for one in places if one.values.are_words]), None)


def _is_one_for_each(column: Column) -> bool:
    return column.values.are_distinct and bool(column.cells.filled.all())


def key_of_nodes(
    frame: Frame, free: list[Column], known: Known, used: Collection[str]
) -> tuple[Column, Guess] | None:
    """`free` are the columns without another role, and `used` the labels of the flows."""
    if chosen := [one for one in frame.columns if one.stated == "id"]:
        return chosen[0], stated("id")
    wanted = set(map(loose_key_of, used))
    candidates = [one for one in free if can_be_a_key(one)]
    found = {one: wanted & set(map(loose_key_of, one.cells.distinct)) for one in candidates}
    usual = _by_header(frame, free)
    name = name_column([one for one in free if one is not usual])
    covered = found.get(usual, set()) if usual else set()
    # Names may serve beside the ids, unless they are numbers, which could be taken for ids.
    if name and usual and not (covered and name.values.are_numbers):
        covered = covered | found.get(name, set())
    best = max(candidates, key=lambda one: (len(found[one]), _rank(one)), default=None)
    if (
        best
        and len(found[best]) > len(covered)
        and (found[best] == wanted or len(found[best]) > 2 * len(covered))
    ):
        usual, guess = best, Guess("id", NAMED, "the other tables use its values")
    elif not covered and (linked := _linked(candidates, usual, known)):
        usual, guess = linked, Guess("id", WEAK, "the other tables use its values")
    elif usual is None:
        return None
    else:
        guess = Guess("id", NAMED) if _rank(usual) else Guess("id", FAINT, "it comes first")
    for rival in candidates:
        is_as_good = len(wanted) > 1 and found[rival] == wanted == found.get(usual)
        if is_as_good and list(map(loose_key_of, rival.cells.texts)) != list(
            map(loose_key_of, usual.cells.texts)
        ):
            option = frame.statements.option(frame.source, rival.name, "id")
            frame.doubts.append(
                f"{quote(usual.name)} is taken for the id, but {quote(rival.name)} holds the same "
                f"labels in another order. If the flows use that, set the option role to {option}"
            )
    return usual, guess


def _rank(column: Column) -> int:
    """How surely its header names the key. 0 if it does not."""
    meaning = column.meaning
    if meaning.kind not in _KEY_KINDS or not meaning.may_label_places:
        return 0
    is_row_number = column.header == "#" and column.values.are_running
    return 1 + (1 + _KEY_KINDS.index(meaning.kind)) * (meaning.is_plain and not is_row_number)


def _by_header(frame: Frame, free: list[Column]) -> Column | None:
    fit = [one for one in free if not one.stated and one.values.texts and _rank(one)]
    best = max(fit, key=lambda one: (can_be_a_key(one), _rank(one)), default=None)
    first = frame.columns[0]
    if best and (can_be_a_key(best) or first not in free or not can_be_a_key(first)):
        return best
    return first if first in free and first.values.are_labels else name_column(free)


def _linked(candidates: list[Column], usual: Column | None, known: Known) -> Column | None:
    """A table of costs may go by the names that only the node table has."""
    if usual and known.share_of(usual.values.texts) >= 0.5:
        return None
    return next(
        (
            one
            for one in candidates
            if one.values.are_words and known.share_of(one.values.texts) >= 0.5
        ),
        None,
    )
