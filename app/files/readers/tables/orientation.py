"""Whether the rows of a matrix are its origins, by what its corner and its axis titles say."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from app.files.readers.evidence.end_words import ends_named_in
from app.files.readers.evidence.guess import FAINT
from app.files.readers.evidence.words import tags_of, words_of
from app.files.readers.options import End

_OTHER: dict[End, End] = {"origin": "destination", "destination": "origin"}


class Remark(NamedTuple):
    """A text around a matrix. `row` counts from the row of labels, so that above is negative."""

    text: str
    row: int
    is_over_the_body: bool


class Side(NamedTuple):
    """What the rows are, and the text that says so."""

    rows: End
    text: str
    is_clear: bool


def sides_in(remarks: list[Remark]) -> list[Side]:
    """All that the remarks say. They may disagree."""
    sides = [side for remark in remarks for side in _said_outright(remark.text)]
    if sides:
        return sides
    titles = [(one, ends_named_in(one.text)) for one in remarks if _is_an_axis_title(one.text)]
    beside = [(one, ends) for one, ends in titles if not one.is_over_the_body]
    for one, ends in titles:
        if one.is_over_the_body and len(ends) == 1:
            sides.append(Side(_OTHER[ends[0]], one.text, True))
    for one, ends in beside:
        if len(ends) == 2 and (one.row >= 0 or "\\" in one.text):
            sides.append(Side(ends[0], one.text, "\\" in one.text or ends[0] == "origin"))
    single = [(one, ends[0]) for one, ends in beside if len(ends) == 1]
    # Of two titles in the corner, the later stands closer to the rows.
    if single and (single[-1][0].row >= 0 or len(single) > 1 or sides):
        one, end = single[-1]
        is_alone = len(single) == 1 and one.row == 0
        if not (is_alone and sides):
            sides.append(Side(end, one.text, end == "origin" or not is_alone))
    return sides or [side for one in remarks for side in _hinted(one)][:1]


def _hinted(remark: Remark) -> Iterator[Side]:
    """Goods mostly go from plants to customers."""
    parts = re.split(r"[\\/]", remark.text)
    ends = [ends_named_in(part, FAINT) for part in parts]
    if not _is_an_axis_title(remark.text) or not any(ends) or max(map(len, ends)) > 1:
        return
    if len(parts) == 2:
        rows = ends[0][0] if ends[0] else _OTHER[ends[1][0]]
        yield from [Side(rows, remark.text, False)] * (rows == "destination")
    elif ends[0] == ["origin"] and remark.is_over_the_body:
        yield Side("destination", remark.text, False)
    elif ends[0] == ["destination"] and remark.row >= 0:
        # Alone in the corner, it may name the places of both sides.
        yield Side("origin", remark.text, False)


def _is_an_axis_title(text: str) -> bool:
    words = words_of(text)
    return len(ends_named_in(text)) == len(words) - 1 == 2 or (
        0 < len(words) <= 6 and 2 * sum(bool(word.tags) for word in words) > len(words)
    )


def _said_outright(text: str) -> Iterator[Side]:
    """As in `From ↓ To →`, or `rows: destination, columns: origin`."""
    if not tags_of(text) & {"row", "column"} or (re.search(r"\w ?→ ?\w", text) and "↓" not in text):
        return
    axes = [axis for word in words_of(text) for axis in ("row", "column") if axis in word.tags]
    # A title may also speak of flows "from depot to depot", so take the clause with the axis.
    clauses = [
        one
        for one in re.split(r"[,;.]| - |\((?=[^)]{12})", text)
        if tags_of(one) & {"row", "column"}
    ]
    ends = ends_named_in(" ".join(clauses))
    if ends and len(set(axes)) == len(ends):
        yield Side(ends[0] if axes[0] == "row" else _OTHER[ends[0]], text, True)
