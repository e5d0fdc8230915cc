"""The rows of a list that are no flows, and the labels that a pivot table leaves out."""

import numpy as np

from app.files.readers.cells.numbers import is_number
from app.files.readers.evidence.places import Known
from app.files.readers.tables.frames import Frame
from app.files.readers.tables.totals import totals_in_rows
from app.planning.input.faults import quote


def flows_in(frame: Frame, keys: list[int], known: Known) -> Frame:
    """`keys` are the columns of the two ends."""
    outer, inner = sorted(keys)
    frame = _with_inner_labels(frame, outer, inner)
    filled = frame.body.filled
    is_lone = (filled.sum(axis=1) == 1) & (frame.body.width > 2)
    is_heading = is_lone & ~filled[:, inner]
    is_heading[is_heading] = [not any(map(is_number, row)) for row in frame.body.cells[is_heading]]
    is_heading |= is_lone & filled[:, outer]
    if _names_each_group_once(frame, outer, inner):
        labels = _filled_down(frame, outer)
    else:
        labels = None
        is_heading[is_heading] = [
            not any(text in known for text in frame.body.row(at).texts) and bool(known)
            for at in np.flatnonzero(is_heading).tolist()
        ]
    columns = [frame.columns[at].cells for at in keys]
    if labels is not None:
        has_flow = filled[:, inner] & ~filled[:, outer]
        shown = np.where(has_flow, labels, frame.body.cells[:, outer])
        columns[keys.index(outer)] = columns[keys.index(outer)].holding(shown.tolist())
    is_total = totals_in_rows(columns, frame.body, known, frame.notes, frame.doubts)
    if labels is not None:
        is_total |= _open_a_group(frame, outer, inner)
        frame.doubts.append(
            f"a blank under {quote(frame.columns[outer].name)} is taken to repeat the label above "
            "it, as in a pivot table"
        )
        frame = frame.with_cells(frame.columns[outer], shown)
    elif (is_heading & ~is_total).any():
        frame.notes.append(f"skipped the heading in row {frame.body.rows[is_heading.argmax()] + 1}")
    is_flow = ~(is_total | is_heading)
    return frame if is_flow.all() else frame.with_rows(is_flow)


def _with_inner_labels(frame: Frame, outer: int, inner: int) -> Frame:
    """Under a third level, such as the product, a pivot table leaves out both ends."""
    filled = frame.body.filled
    is_bare = ~filled[:, outer] & ~filled[:, inner]
    third = next((one for one in frame.columns[inner + 1 :] if one.values.are_words), None)
    if third is None or (is_bare := is_bare & third.cells.filled[:, 0]).sum() < 2:
        return frame
    labels = np.where(is_bare, _filled_down(frame, inner), frame.body.cells[:, inner])
    completed = frame.with_cells(frame.columns[inner], labels)
    return completed if _names_each_group_once(completed, outer, inner) else frame


def _names_each_group_once(frame: Frame, outer: int, inner: int) -> bool:
    """A list with gaps, unlike a pivot table, names the same origin again and again."""
    filled = frame.body.filled
    is_left_out = filled[:, inner] & ~filled[:, outer]
    if not is_left_out.any() or not filled[: is_left_out.argmax(), outer].any():
        return False
    # A column further left, such as the month, begins the groups anew. It has gaps too.
    further = [j for j in range(outer) if not filled[is_left_out, j].any()]
    rounds = filled[:, further].any(axis=1).cumsum()
    heads = np.flatnonzero(filled[:, outer])
    labels = zip(rounds[heads].tolist(), frame.body.cells[heads, outer].tolist(), strict=True)
    has_no_flow = (~filled[heads, inner]).tolist()
    return len(set(zip(labels, has_no_flow, strict=True))) == len(heads)


def _filled_down(frame: Frame, j: int) -> np.ndarray:
    rows = np.where(frame.body.filled[:, j], np.arange(frame.body.height), 0)
    return frame.body.cells[:, j].take(np.maximum.accumulate(rows))


def _open_a_group(frame: Frame, outer: int, inner: int) -> np.ndarray:
    """In outline form, the row that opens a group has its subtotal, and no flow of its own."""
    filled = frame.body.filled
    opens = filled[:-1, outer] & ~filled[:-1, inner] & filled[1:, inner] & ~filled[1:, outer]
    is_outline = not (filled[:, outer] & filled[:, inner]).any()
    return np.append(opens & is_outline, False)
