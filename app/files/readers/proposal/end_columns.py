"""The two ends of the flows in a list, and the columns with their positions."""

from dataclasses import dataclass, field

from app.files.readers.evidence.guess import Guess
from app.files.readers.options import AXES, ENDS, End, Role
from app.files.readers.proposal.positions import axis_of
from app.files.readers.tables.frames import Column, Frame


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


def _is_an_axis(column: Column, axis: Role) -> bool:
    if column.stated:
        return column.stated == axis
    return axis_of(column) == axis


def axes_of(frame: Frame, end: End) -> dict[Role, int]:
    for pair in AXES:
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


def axes_without_an_end(frame: Frame) -> list[dict[Role, int]]:
    """As in `lat1, lon1, lat2, lon2`."""
    for a, b in AXES:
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


def place_axes(frame: Frame, ends: Ends, pairs: list[dict[Role, int]]) -> None:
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
