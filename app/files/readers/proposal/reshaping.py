"""Tables that hold two things in one column."""

import re
from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Cell, Grid
from app.files.readers.cells.numbers import rough_numbers
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.words import is_total, words_of
from app.files.readers.tables.frames import Column, Frame
from app.planning.input.faults import quote
from solvers.arrays import Floats

_DEGREES = r"[-+]?\d{1,3}\.\d+"
_POSITION = re.compile(rf"[(\[]? ?({_DEGREES}) ?[,; ] ?({_DEGREES}) ?[)\]]?")
_POINT = re.compile(r"(?i)(?:SRID=4326;)?POINT ?Z? ?\( ?([-+\d.]+) ([-+\d.]+)(?: [-+\d.]+)? ?\)")
_LANE_MARKS = ("→", "->", ">", " to ", " - ", "\u2013", "-", "_", "/")


def reshaped(frame: Frame, known: Known) -> Frame:
    """With a column for each thing."""
    for position in reversed(range(frame.body.width)):
        frame = _with_position_split(frame, frame.columns[position]) or frame
    if any(
        column.meaning.end or column.stated in ("origin", "destination") for column in frame.columns
    ):
        return frame
    return _from_compact_pivot(frame) or _with_lane_split(frame, known) or frame


def _with_two(
    frame: Frame, column: Column, pairs: list[tuple[Cell, Cell]], headers: list[str]
) -> Frame:
    j, body = column.position, frame.body
    cells = np.hstack([body.cells[:, :j], np.array(pairs, object), body.cells[:, j + 1 :]])
    return replace(
        frame,
        body=Grid(body.source, cells, body.rows, np.insert(body.columns, j, body.columns[j])),
        headers=[*frame.headers[:j], *headers, *frame.headers[j + 1 :]],
        units=[*frame.units[:j], "", "", *frame.units[j + 1 :]],
    )


def _with_position_split(frame: Frame, column: Column) -> Frame | None:
    """`50.12, 8.25`, or `POINT (8.25 50.12)`."""
    sample = column.values.texts[:20]
    fit = [
        one
        for one in (_POSITION, _POINT)
        if 2 * sum(map(bool, map(one.fullmatch, sample))) > len(sample)
    ]
    has_own = any(
        other.meaning.kind in ("lat", "x") and other.meaning.end == column.meaning.end
        for other in frame.columns
    )
    if not fit or column.stated or has_own:
        return None
    said = [
        axis for word in words_of(column.header) for axis in ("lat", "lon") if axis in word.tags
    ]
    axes = ["lon", "lat"] if fit[0] is _POINT or said[:1] == ["lon"] else ["lat", "lon"]
    if fit[0] is _POSITION and not said:
        frame.doubts.append(f"{quote(column.name)} is taken for a latitude and then a longitude")
    found = {text: fit[0].fullmatch(text) for text in column.cells.distinct}
    pairs: dict[str, tuple[Cell, Cell]] = {
        text: (one[1], one[2]) if one else (text, text) for text, one in found.items()
    }
    headers = [f"{column.meaning.end or ''} {axis}".strip() for axis in axes]
    return _with_two(frame, column, [pairs[text] for text in column.cells.texts], headers)


def _with_lane_split(frame: Frame, known: Known) -> Frame | None:
    """`LYS-PAR`, where both parts are nodes and the whole is none."""
    worded = [column for column in frame.columns if column.values.are_words]
    if any(known.share_of(column.values.texts) > 0.5 for column in worded):
        return None
    for column in worded:
        for mark in _LANE_MARKS:
            parts = [_lane_in(text, mark) for text in column.values.texts[:50]]
            if sum(a in known and b in known for a, b in parts) > 0.8 * len(parts):
                frame.notes.append(f"split {quote(column.name)} into origin and destination")
                lanes: list[tuple[Cell, Cell]] = [
                    _lane_in(text, mark) for text in column.cells.texts
                ]
                return _with_two(frame, column, lanes, ["origin", "destination"])
    return None


def _lane_in(text: str, mark: str) -> tuple[str, str]:
    origin, _, destination = text.partition(mark)
    return origin.strip(), destination.strip()


def _from_compact_pivot(frame: Frame) -> Frame | None:
    """Each origin stands with its subtotal above its destinations, in the same column."""
    if frame.body.width < 2 or frame.body.height < 4:
        return None
    labels, amounts = frame.columns[:2]
    if (
        labels.values.are_distinct
        or not (labels.values.are_words or frame.body.width == 2)
        or not amounts.values.are_numbers
    ):
        return None
    texts = labels.cells.texts
    height = len(texts) - is_total(texts[-1])
    found = (_group_heads(values[:height, 0]) for values in rough_numbers(amounts.cells))
    if not (heads := next(filter(None, found), None)):
        return None
    frame.doubts.append(
        "this pivot table is taken to have each origin above its destinations. If it is the other "
        'way round, set the option role to "outer=destination" and "inner=origin"'
    )
    pairs: list[tuple[Cell, Cell]] = [(texts[head], texts[at]) for at, head in enumerate(heads)]
    inner = [at for at, head in enumerate(heads) if at != head]
    return _with_two(frame.with_rows(slice(height)), labels, pairs, ["outer", "inner"]).with_rows(
        inner
    )


def _group_heads(amounts: Floats) -> list[int] | None:
    """For each row, the row whose amount is the sum of its group. None if the sums do not fit."""
    heads: list[int] = []
    head, rest = 0, 0.0
    for at, amount in enumerate(amounts.tolist()):
        is_used_up = abs(rest) <= 1e-9 * abs(amounts[head])
        if at == 0 or (is_used_up and amount and at > head + 1):
            head, rest = at, amount
        elif (rest := rest - amount) < -1e-9 * abs(amounts[head]):
            return None
        heads.append(head)
    return heads if abs(rest) <= 1e-9 * abs(amounts[head]) and len(set(heads)) > 1 else None
