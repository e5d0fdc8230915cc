"""Which columns of a list are the two ends of its flows, and which way round."""

from dataclasses import dataclass, field
from itertools import combinations

from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, WEAK, Guess, stated
from app.files.readers.evidence.headers import AXIS_KINDS, LABEL_KINDS
from app.files.readers.evidence.places import Known
from app.files.readers.options import ENDS, NODE_ROLES, PAIR_ROLES, End, Role
from app.files.readers.proposal.positions import axis_of
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.frames import Column, Frame
from app.planning.input.faults import quote

_AXES: tuple[tuple[Role, Role], ...] = (("lat", "lon"), ("x", "y"))
_KEY_ORDER = ("region", "postcode", "name", "place", "code", "id", None)
# Of the labels of one end, this share also stands at the other, unless the flows are one-way.
_LEAST_OVERLAP = 0.3


@dataclass
class EndColumns:
    """Which columns give one end: by a label, by its own coordinates, or by both."""

    labels: int | None = None
    guess: Guess | None = None
    axes: dict[Role, int] = field(default_factory=dict)

    @property
    def is_given(self) -> bool:
        return self.labels is not None or bool(self.axes)


Ends = dict[End, EndColumns]


def ends_of(frame: Frame, known: Known, named: Guess | None, proposal: Proposal) -> Ends | None:
    """None if it is no list of pairs, and empty if the user has to choose."""
    ends: Ends = {end: EndColumns(axes=_axes_of(frame, end)) for end in ENDS}
    is_of_nodes = _describes_nodes(frame, named) and not any(one.axes for one in ends.values())
    rivals = {end: _best_by_header(frame, end, ends[end], known, is_of_nodes) for end in ENDS}
    for end, columns in rivals.items():
        if columns:
            first = columns[0]
            by_header = Guess(end, first.meaning.end_strength)
            ends[end].labels, ends[end].guess = (
                first.position,
                stated(end) if first.stated else by_header,
            )
    unplaced = _axes_without_an_end(frame)
    if not all(one.is_given for one in ends.values()) and not is_of_nodes:
        rivals |= _complete_by_values(frame, ends, known)
    if unplaced:
        _place_axes(frame, ends, unplaced)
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


def _describes_nodes(frame: Frame, named: Guess | None) -> bool:
    kinds = [column.stated or column.meaning.kind for column in frame.columns]
    has_one_position = any(kinds.count(a) == kinds.count(b) == 1 for a, b in _AXES)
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


def _is_an_axis(column: Column, axis: Role) -> bool:
    if column.stated:
        return column.stated == axis
    return axis_of(column) == axis


def _axes_of(frame: Frame, end: End) -> dict[Role, int]:
    for pair in _AXES:
        found = {
            axis: column.position
            for is_stated in (False, True)
            for column in reversed(frame.columns)
            for axis in pair
            if (is_stated and column.stated == f"{end}_{axis}")
            or (not is_stated and column.meaning.end == end and _is_an_axis(column, axis))
        }
        if len(found) == 2:
            return found
    return {}


def _axes_without_an_end(frame: Frame) -> list[dict[Role, int]]:
    """As in `lat1, lon1, lat2, lon2`."""
    for a, b in _AXES:
        firsts, seconds = (
            [
                one.position
                for one in frame.columns
                if _is_an_axis(one, axis) and not one.meaning.end and "time" not in one.meaning.tags
            ]
            for axis in (a, b)
        )
        # Whole degrees beside exact ones are the same position.
        are_whole = {frame.columns[at].values.are_whole for at in firsts}
        if len(firsts) == len(seconds) == 2 and (len(are_whole) == 1 or a == "x"):
            return [{a: first, b: second} for first, second in zip(firsts, seconds, strict=True)]
    return []


def _place_axes(frame: Frame, ends: Ends, pairs: list[dict[Role, int]]) -> None:
    """A position goes with the labels that settle it, and else with those in the same order."""
    columns, labels = frame.columns, [ends[end].labels for end in ENDS]
    if None in labels:
        if any(one.is_given for one in ends.values()):
            return
        frame.doubts.append(
            "the first position in each row is taken for the origin. If it is not, give its "
            "columns the roles destination_lat and destination_lon, and the others origin_lat and "
            "origin_lon"
        )
    else:
        keys = [columns[at or 0] for at in labels]

        def fit(order: list[dict[Role, int]]) -> int:
            return sum(
                columns[at].values.follow_from(key.values)
                for key, pair in zip(keys, order, strict=True)
                for at in pair.values()
            )

        pairs = pairs if keys[0].position < keys[1].position else pairs[::-1]
        pairs = max(pairs, pairs[::-1], key=fit)
    for end, pair in zip(ENDS, pairs, strict=True):
        ends[end].axes = ends[end].axes or pair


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
    if not is_known and len(_known_columns(frame, known, numbers_too=is_an_address)) >= 2:
        return []
    best = [one for one in best if one is best[0] or not _are_twins(one, best[0])]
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
    if values.are_words:
        return meaning.kind not in ("date", "time", "hemisphere")
    return (
        is_label and values.are_labels and (meaning.end_strength >= NAMED or not values.are_running)
    )


def _are_twins(one: Column, other: Column) -> bool:
    return one.values.follow_from(other.values) and other.values.follow_from(one.values)


def _known_columns(frame: Frame, known: Known, *, numbers_too: bool = False) -> list[Column]:
    """Those that name the nodes of other tables. Small numbers may do so by chance."""
    return [
        column
        for column in frame.columns
        if not column.stated
        and _may_name_nodes(column)
        and (numbers_too or column.values.are_words)
        and known.share_of(column.values.texts) > 0.5
    ]


def _complete_by_values(frame: Frame, ends: Ends, known: Known) -> dict[End, list[Column]]:
    """The ends are columns that name the nodes of other tables, or else each other's."""
    lacking = [end for end in ENDS if not ends[end].is_given]
    given = [frame.columns[one.labels] for one in ends.values() if one.labels is not None]
    free = [
        column
        for column in frame.columns
        if column not in given and not column.stated and _may_name_nodes(column)
    ]
    found = [column for column in _known_columns(frame, known) if column in free]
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
    return _are_twins(one, other) and _overlap(one, other) == 0 and not one.values.are_distinct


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
