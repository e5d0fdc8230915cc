"""Which rows head the columns: a header, perhaps with a row of groups above or of units below."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from app.files.readers.cells.dates import is_date
from app.files.readers.cells.durations import is_duration
from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, split_unit
from app.files.readers.cells.speeds import without_speed_unit
from app.files.readers.evidence.guess import WEAK
from app.files.readers.evidence.headers import LABEL_KINDS, Meaning, meaning_of
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.evidence.words import tags_of
from app.files.readers.tables.frames import Frame
from app.files.readers.tables.titles import MOST_TITLE_ROWS, count_titles, head_of
from app.planning.input.faults import BadInputError, quote

# A wider header is that of a matrix.
MOST_COLUMNS = 500


def is_figure(text: str) -> bool:
    bare = split_unit(without_speed_unit(text))[0]
    return is_number(bare) or is_date(text) or is_duration(text)


def can_be_a_header(head: Grid, row: int) -> bool:
    """By its shape: it has words, and they do not come again below."""
    texts = head.row(row).texts
    words = [text for text in texts if text and not is_figure(text)]
    figures = [text for text in texts if text and is_figure(text)]
    if figures:
        are_periods = all(is_date(one) or one[:2] in ("19", "20") for one in figures) or (
            len(figures) > 2 and figures == [str(k + 1) for k in range(len(figures))]
        )
        known = _count_known([meaning_of(word) for word in words])
        if not are_periods or known < 2 or any(word.endswith(":") for word in words):
            return False
    others = [
        cells for cells in head.cells[row + 1 :].tolist() if cells != head.cells[row].tolist()
    ]
    # The header of another table is no sign.
    others = [cells for cells in others if any(map(is_number, cells))] or others
    below = {cell for cells in others for cell in cells}
    return 2 * sum(word in below for word in words) < len(words)


def names_a_layout(texts: Sequence[str]) -> bool:
    """Whether the words alone show a list of pairs, of nodes or of scenarios."""
    meanings = [meaning_of(text) for text in texts if text]
    kinds = {one.kind for one in meanings if one.is_plain and one.strength >= WEAK}
    ends = {one.end for one in meanings if one.end_strength >= WEAK and one.is_plain}
    has_figures = kinds & {"fixed_cost", "capacity", "candidate", "probability", "position"}
    return bool(
        {"origin", "destination"} <= ends
        or {"o", "d"} <= set(map(str.lower, texts))
        or {"lat", "lon"} <= {one.kind for one in meanings}
        or {"x", "y"} <= kinds
        or (has_figures and 2 * _count_known(meanings) >= len(meanings))
    )


def lies_on_its_side(grid: Grid) -> bool:
    """Whether it is a node table with its header down the first column."""
    body = head_of(grid).part(slice(count_titles(grid), None)).trimmed()
    first = body.column(0).texts
    kinds = {meaning_of(text).kind for text in first[1:] if meaning_of(text).is_plain}
    has_positions = {"lat", "lon"} <= kinds or {"x", "y"} <= kinds
    is_headed = meaning_of(first[0]).kind in LABEL_KINDS or len(first) == 3
    if not (has_positions and is_headed) or names_a_layout(body.row(0).texts):
        return False
    # X and Y can be nodes of a matrix or a list.
    is_apart = set(first[1:]).isdisjoint(body.part(columns=slice(1, None)).texts)
    is_apart &= body.width > 2 and sum(map(is_number, body.cells[1:, 1])) > 1
    return is_apart and _count_known([meaning_of(text) for text in first[1:]]) == len(first) - 1


def _count_known(meanings: Sequence[Meaning]) -> int:
    return sum(one.says_something and one.is_plain for one in meanings)


def header_row(grid: Grid, titles: int, statements: StatedRoles) -> tuple[int | None, bool]:
    """The likeliest, and whether its words show the layout. A title can look like a header."""
    head = head_of(grid)
    if grid.width > MOST_COLUMNS:
        return None, False
    best, best_score, width = None, (False, 0, 0), head.filled.sum(axis=1).max()
    for row in range(titles, min(MOST_TITLE_ROWS, grid.height)):
        texts = [text for text in head.row(row).texts if text]
        stated = sum(bool(statements.peek(grid.source, text)) for text in texts)
        if (stated > 1 and not all(map(is_figure, texts))) or can_be_a_header(head, row):
            known = _count_known([meaning_of(text) for text in texts])
            score = (names_a_layout(texts) or stated > 1, len(texts), known + stated)
            is_under_a_title = grid.width == 1 and known and row == titles + 1
            # Where all cells are words, the first row of data must not outbid the header.
            is_better = score[:2] > best_score[:2] or score[0] or row == titles
            if is_under_a_title or (score > best_score and is_better):
                best, best_score = row, score
        elif not any(text.endswith(":") for text in texts) and (
            len(texts) >= width or (best_score[0] and any(map(is_figure, texts)))
        ):
            break
    return best, best_score[0]


def frame_of(grid: Grid, row: int | None, titles: int, statements: StatedRoles) -> Frame:
    """The table under this header, or without one under its titles."""
    if row is None:
        body = grid.part(slice(titles, None)).trimmed()
        frame = Frame(body, [""] * body.width, [""] * body.width, statements)
        return _under_titles(frame, grid.part(slice(titles)))
    head = head_of(grid)
    first = row - 1 if row and _groups_the_next_row(head, row - 1) else row
    last = first + 1 if first < row or _holds_units(head, row + 1) else row
    whole = grid.part(slice(first, None)).trimmed()
    headers = whole.row(0).texts
    units = whole.row(1).texts if last > first else [""] * whole.width
    if first < row or "" in headers:
        headers, units = _joined(headers, units), [""] * whole.width
    frame = Frame(whole.part(slice(last - first + 1, None)), headers, units, statements)
    if last > first:
        frame.notes.append(f"took row {whole.rows[1] + 1} for part of the header")
    if grid.source.delimiter:
        _refuse_cells_past_the_header(frame)
    return _under_titles(_without_repeated_headers(frame, whole), grid.part(slice(first)))


def _under_titles(frame: Frame, titles: Grid) -> Frame:
    frame.title = " ".join(filter(None, titles.texts))
    if titles.height:
        frame.notes.append(f"skipped the title down to row {titles.rows[-1] + 1}")
    return frame


def _groups_the_next_row(head: Grid, row: int) -> bool:
    """As `From` and `To` do, each over `City`, `Lat` and `Lon`."""
    upper, lower = head.row(row).texts, head.row(row + 1).texts
    if head.rows[row + 1] > head.rows[row] + 1 or sum(map(bool, upper)) < 2:
        return False
    has_repeats = max(Counter(filter(None, lower)).values()) > 1
    fills_a_gap = any(above and not below for above, below in zip(upper, lower, strict=True))
    return (has_repeats or (fills_a_gap and names_a_layout(upper))) and not any(
        map(is_figure, upper)
    )


def _holds_units(head: Grid, row: int) -> bool:
    """It has no figure where the rows below have, and nothing that could be a node's name."""
    if row + 1 >= head.height:
        return False
    texts, below = head.row(row).texts, head.part(slice(row + 1, row + 6))
    over_figures = [any(map(is_figure, below.column(j).texts)) for j in range(head.width)]
    if any(map(is_figure, texts)) or not any(map(all, zip(texts, over_figures, strict=True))):
        return False
    labels = [text for text, over in zip(texts, over_figures, strict=True) if text and not over]
    seen = set(head.part(slice(row + 1, None)).texts)
    return all(map(_is_a_unit, labels or texts[:1])) and seen.isdisjoint(labels)


def _is_a_unit(text: str) -> bool:
    is_word = text.lower() in ("text", "string", "str", "char", "n/a", "none")
    is_sign = not any(map(str.isalnum, text)) or text[:1] in "(["
    meaning = meaning_of(text)
    is_known = len(text) > 1 and meaning.is_plain and bool(tags_of(text))
    return is_word or is_sign or is_known


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A merged cell has its text in the first of its columns."""
    counts, group, headers = Counter(lower), "", []
    for above, below in zip(upper, lower, strict=True):
        group = above or (group if below and counts[below] > 1 else "")
        headers.append(f"{group} {below}".strip())
    return headers


def _refuse_cells_past_the_header(frame: Frame) -> None:
    """They mean that a delimiter within a cell has shifted the row."""
    last = max(j for j, header in enumerate(frame.headers) if header)
    beyond = frame.body.part(columns=slice(last + 1, None))
    if beyond.width:
        message = "This row has more cells than the header."
        remedy = f"Put quotes around cells that hold {quote(frame.source.delimiter)}."
        raise BadInputError(
            beyond.fault(int(beyond.filled.argmax()), "wrong_shape", message, remedy)
        )


def _without_repeated_headers(frame: Frame, whole: Grid) -> Frame:
    """A printed report has its header on each page, perhaps under a title."""
    body, j = frame.body, int(whole.filled[0].argmax())
    rows = np.flatnonzero(body.cells[:, j] == whole.cells[0, j])
    rows = rows[(body.cells[rows] == whole.cells[0]).all(axis=1)]
    if not len(rows) or body.width == 1:
        return frame
    is_kept, counts = np.ones(body.height, bool), body.filled.sum(axis=1)
    for row in rows.tolist():
        is_kept[row] = False
        while row > 0 and counts[row - 1] == 1 and is_kept[row - 1]:
            row -= 1
            is_kept[row] = False
    frame.notes.append(f"skipped the header again in row {body.rows[rows[0]] + 1}")
    return frame.with_rows(is_kept)
