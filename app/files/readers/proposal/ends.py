"""Which columns of a list are the two ends of its flows, and which way round."""

from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, WEAK, Guess, stated
from app.files.readers.evidence.headers import AXIS_KINDS, LABEL_KINDS
from app.files.readers.evidence.places import Known
from app.files.readers.options import AXES, ENDS, NODE_ROLES, PAIR_ROLES, End
from app.files.readers.proposal.end_columns import (
    EndColumns,
    Ends,
    axes_of,
    axes_without_an_end,
    place_axes,
)
from app.files.readers.proposal.ends_by_values import are_twins, complete_by_values, known_columns
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.frames import Column, Frame
from app.planning.input.faults import quote

_KEY_ORDER = ("region", "postcode", "name", "place", "code", "id", None)


def ends_of(frame: Frame, known: Known, named: Guess | None, proposal: Proposal) -> Ends | None:
    """None if it is no list of pairs, and empty if the user has to choose."""
    ends: Ends = {end: EndColumns(axes=axes_of(frame, end)) for end in ENDS}
    is_of_nodes = describes_nodes(frame, named) and not any(one.axes for one in ends.values())
    rivals = {end: _best_by_header(frame, end, ends[end], known, is_of_nodes) for end in ENDS}
    for end, columns in rivals.items():
        if columns:
            first = columns[0]
            by_header = Guess(end, first.meaning.end_strength)
            ends[end].labels, ends[end].guess = (
                first.position,
                stated(end) if first.stated else by_header,
            )
    unplaced = axes_without_an_end(frame)
    if not all(one.is_given for one in ends.values()) and not is_of_nodes:
        rivals |= complete_by_values(frame, ends, known)
    if unplaced:
        place_axes(frame, ends, unplaced)
    if not all(one.is_given for one in ends.values()):
        return None
    if unsettled := {end: columns for end, columns in rivals.items() if len(columns) > 1}:
        tables = [column.as_table("list", {}, None) for column in frame.columns]
        proposal.tables += tables
        for end, columns in unsettled.items():
            proposal.ask([tables[column.position] for column in columns], end)
        return {}
    _note_doubts(frame, ends, proposal)
    return ends


def describes_nodes(frame: Frame, named: Guess | None) -> bool:
    kinds = [column.stated or column.meaning.kind for column in frame.columns]
    has_one_position = any(kinds.count(a) == kinds.count(b) == 1 for a, b in AXES)
    first, *others = frame.columns
    # In a file called demand, x and y can be the two ends.
    has_one_position &= not (kinds[0] == "x" and named and named.role in PAIR_ROLES)
    is_keyed = (
        first.meaning.kind in LABEL_KINDS and first.values.are_distinct and first.values.are_words
    )
    has_a_twin = any(other.meaning.tags == first.meaning.tags for other in others)
    is_named = named and named.role in ("nodes", *NODE_ROLES) and first.values.are_distinct
    has_figures = {"fixed_cost", "capacity"} & {*kinds} and first.values.are_distinct
    is_assigned = is_keyed and not has_a_twin and first.meaning.kind in ("place", "name")
    return bool(
        has_one_position or is_named or has_figures or (is_assigned and not first.meaning.end)
    )


def _best_by_header(
    frame: Frame, end: End, own: EndColumns, known: Known, is_of_nodes: bool
) -> list[Column]:
    """More than one if nothing tells them apart."""
    if chosen := [column for column in frame.columns if column.stated == end]:
        return chosen

    def rank(column: Column) -> tuple[object, ...]:
        meaning, values = column.meaning, column.values
        settles = all(frame.columns[at].values.follow_from(values) for at in own.axes.values())
        kind = _KEY_ORDER.index(meaning.kind) if meaning.kind in _KEY_ORDER else len(_KEY_ORDER) - 1
        is_known = known.share_of(values.texts) >= 0.5
        return (
            is_known,
            settles,
            meaning.kind != "region",
            meaning.end_strength,
            kind,
            meaning.is_plain,
        )

    fit = [column for column in frame.columns if _can_be(column, end, is_of_nodes)]
    if not any(column.meaning.end == "origin" for column in frame.columns):
        # A and D are destinations only beside Da and O.
        fit = [column for column in fit if len(column.header) > 1 or not column.header.isascii()]
    ranks = list(map(rank, fit))
    best = [column for column, own_rank in zip(fit, ranks, strict=True) if own_rank == max(ranks)]
    if not best:
        return []
    is_known, settles, *_ = max(ranks)
    is_unsure = best[0].meaning.end_strength < NAMED or best[0].meaning.kind == "region"
    if own.axes and not settles and is_unsure:
        return []
    is_an_address = best[0].meaning.kind in ("postcode", "region", "code")
    if not is_known and len(known_columns(frame, known, numbers_too=is_an_address)) >= 2:
        return []
    best = [one for one in best if one is best[0] or not are_twins(one, best[0])]
    return [] if len(best) > 1 and best[0].meaning.end_strength <= FAINT else best


def _can_be(column: Column, end: End, is_of_nodes: bool) -> bool:
    meaning, values = column.meaning, column.values
    if meaning.end != end or column.stated or values.are_dates or meaning.kind in AXIS_KINDS:
        return False
    if is_of_nodes and (
        meaning.end_strength < NAMED
        or not meaning.is_plain
        or (values.are_truths and values.are_words)
    ):
        return False
    if meaning.end_strength >= NAMED and meaning.kind is None:
        return True
    is_label = meaning.kind in (*LABEL_KINDS, None) or len(column.header) == 1
    is_label |= column.header.lower() == "delivery"
    if values.are_words:
        return meaning.kind not in ("date", "time", "hemisphere")
    return (
        is_label and values.are_labels and (meaning.end_strength >= NAMED or not values.are_running)
    )


def _note_doubts(frame: Frame, ends: Ends, proposal: Proposal) -> None:
    columns = [frame.columns[one.labels] for one in ends.values() if one.labels is not None]
    strengths = [one.guess.strength for one in ends.values() if one.guess]
    if len(columns) == 2 and (max(strengths) < WEAK or min(strengths) == DOUBTED):
        first, second = (column.name for column in columns)
        turned = [
            proposal.statements.option(frame.source, name, end)
            for name, end in zip((second, first), ENDS, strict=True)
        ]
        frame.doubts.append(
            f"{quote(first)} is taken for the origin and {quote(second)} for the destination. If "
            f"it is the other way round, set the option role to {' and '.join(turned)}"
        )
    for end, own in ends.items():
        key = None if own.labels is None else frame.columns[own.labels]
        for other in frame.columns if key and not key.stated else []:
            is_beside = other.meaning.end == end and other.meaning.end_strength >= WEAK
            is_place = (
                other.meaning.kind in ("region", "place", "id", None) and other.values.are_labels
            )
            if key and is_beside and is_place and not other.values.follow_from(key.values):
                option = proposal.statements.option(frame.source, other.name, end)
                frame.doubts.append(
                    f"the {end} is taken from {quote(key.name)}, but {quote(other.name)} differs "
                    f"between rows that share one. To go by that, set the option role to {option}"
                )
