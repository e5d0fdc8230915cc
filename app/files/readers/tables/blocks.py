"""Several tables on one sheet, below or beside each other."""

import re
from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, is_number_or_time, is_value
from app.files.readers.evidence.factor_names import factor_named
from app.files.readers.evidence.guess import NAMED
from app.files.readers.evidence.headers import LABEL_KINDS, meaning_of
from app.files.readers.evidence.hub_words import hubs_named_in
from app.files.readers.evidence.setting_names import setting_named
from app.files.readers.evidence.table_names import names_candidates, role_of_table
from app.files.readers.evidence.unit_words import says_units
from app.files.readers.evidence.words import key_of
from app.files.readers.tables.header_rows import (
    can_be_a_header,
    is_figure,
    lies_on_its_side,
    names_a_layout,
)
from app.files.readers.tables.titles import count_titles, head_of

# Blank rows that are more than these part no tables; they stand between all rows or groups.
_MOST_TABLES = 200
_MOST_TITLES = 5


def blocks_of(grid: Grid) -> list[Grid]:
    """Each with its title. If there are several, each is named by that, or by its number."""
    blocks = _split(grid, depth=3)
    if len(blocks) == 1:
        return blocks
    titles = [_title_of(block)[:100] for block in blocks]
    names = [
        title if title and titles.count(title) == 1 else f"{title or 'table'} {number}"
        for number, title in enumerate(titles, 1)
    ]
    return [
        replace(block, source=block.source._replace(part=name))
        for block, name in zip(blocks, names, strict=True)
    ]


def _title_of(block: Grid) -> str:
    titles = [text for text in block.part(slice(count_titles(block))).texts if text]
    named = [text for text in titles if role_of_table(text)]
    return next(reversed(named), titles[0] if titles else "")


def _split(grid: Grid, depth: int) -> list[Grid]:
    pieces = _side_by_side(grid)
    pieces = pieces if len(pieces) > 1 else _stacked(grid)
    if len(pieces) == 1 or depth == 1:
        return pieces
    return [block for piece in pieces for block in _split(piece, depth - 1)]


def _side_by_side(grid: Grid) -> list[Grid]:
    gaps = (np.flatnonzero(np.diff(grid.columns) > 1) + 1).tolist()
    if not gaps or len(gaps) > _MOST_TABLES:
        return [grid]
    head, cuts = head_of(grid), [0]
    for gap, end in zip(gaps, [*gaps[1:], grid.width], strict=True):
        left = head.part(columns=slice(cuts[-1], gap)).trimmed()
        right = head.part(columns=slice(gap, end)).trimmed()
        if left.width > 1 and right.height and _opens_a_table(left) and _stands_alone(right, left):
            cuts.append(gap)
    ends = [*cuts[1:], grid.width]
    return [grid.part(columns=slice(a, b)).trimmed() for a, b in zip(cuts, ends, strict=True)]


def _stands_alone(right: Grid, left: Grid) -> bool:
    """Columns after a spacer have no labels of their own."""
    labels = {text for text in right.part(columns=slice(2)).texts if text and not is_figure(text)}
    header = right.row(count_titles(right))
    has_a_key = any(meaning_of(text).kind == "id" or meaning_of(text).end for text in header.texts)
    is_other_length = (right.rows[0], right.rows[-1]) != (left.rows[0], left.rows[-1])
    has_labels = bool(labels & set(left.texts)) or (has_a_key and is_other_length)
    if right.width == 1:
        return has_labels and is_other_length and _is_titled(right, 1)
    is_whole = _is_titled(right, count_titles(right)) or _holds_factors(right)
    return is_whole or _has_crossing_labels(right) or (has_labels and _opens_a_table(right))


def _stacked(grid: Grid) -> list[Grid]:
    counts = grid.filled.sum(axis=1)
    after_gap = np.concatenate([[False], np.diff(grid.rows) > 1])
    is_lone = (counts == 1) & (grid.width > 1)
    first_lone = is_lone & ~np.concatenate([[True], is_lone[:-1]])
    few = [rows for rows in (after_gap, first_lone) if rows.sum() <= 5 * _MOST_TABLES]
    cuts = [0]
    for row in np.flatnonzero(np.any(few, axis=0)).tolist() if few else []:
        above, below = grid.part(slice(cuts[-1], row)), grid.part(slice(row, None))
        if after_gap[row] and _are_two_squares(above, below):
            cuts.append(row)
        elif not _goes_on(below):
            above, below = head_of(above).trimmed(), head_of(below).trimmed()
            if _is_a_table(above) and _begins_another(below, above, is_apart=bool(after_gap[row])):
                cuts.append(row)
    ends = [*cuts[1:], grid.height]
    return [grid.part(slice(a, b)).trimmed() for a, b in zip(cuts, ends, strict=True)]


def _goes_on(below: Grid) -> bool:
    """A quick test of most rows: this one has figures, and they label no row under it."""
    cells = below.cells[0][below.filled[0]].tolist()
    if sum(map(is_number_or_time, cells[:8])) < 3:
        return False
    numbers = [cell for cell in cells if is_number(cell)]
    has_a_corner = not (below.filled[0, 0] and is_number(cells[0]))
    columns = below.cells[2:4, :2].T.tolist()
    are_labels = 0 < len(set(numbers)) == len(numbers) and any(
        {*one} <= {*numbers} for one in columns
    )
    return not (has_a_corner and are_labels)


def _are_two_squares(above: Grid, below: Grid) -> bool:
    """Matrices without labels."""
    size = int(above.filled[-1].sum())
    if not 2 < size <= min(above.height, below.height) or above.height > size + _MOST_TITLES:
        return False
    first = above.part(slice(count_titles(above), None)).trimmed()
    titles = count_titles(below)
    second = below.part(slice(titles, titles + size)).trimmed()
    # The rows of one origin in a list can make a square too.
    is_a_group = len(first.column(0).distinct) == 1
    return _is_square_of_numbers(first) and _is_square_of_numbers(second) and not is_a_group


def _is_a_table(head: Grid) -> bool:
    titles = count_titles(head)
    body = head.part(slice(titles, None))
    if _holds_factors(head) or lies_on_its_side(head) or _is_square_of_numbers(body.trimmed()):
        return True
    if body.height < 2 or any(text.endswith(":") for text in body.column(0).texts[1:]):
        return False
    has_figures = any(map(is_figure, body.part(slice(1, None)).texts))
    is_named = head.width == 1 and head.height > 2 and _is_titled(head, 1)
    is_named &= has_figures or names_candidates(head.texts[0])
    # Tables side by side have their titles in one row.
    if has_figures and names_a_layout(body.row(1).texts) and body.height > 2:
        return True
    return is_named or ((has_figures or body.height > 2) and _opens_a_table(head))


def _begins_another(below: Grid, above: Grid, *, is_apart: bool) -> bool:
    titles = count_titles(below)
    if _holds_factors(below):
        return not _holds_factors(above) and is_apart
    if below.height - titles < 2 and not _is_titled(below, 1):
        return False
    if _has_crossing_labels(below):
        return True
    header, earlier = below.row(titles).trimmed().texts, count_titles(above)
    if header == above.row(earlier).trimmed().texts:
        title = _title_of(below)
        return bool(title) and title != _title_of(above) and not re.search(r"(?i)page \d", title)
    if titles and _is_titled(below, titles) and (is_apart or len(_title_of(below).split()) < 3):
        return True
    if titles > _MOST_TITLES:
        return False
    is_new = set(header).isdisjoint(above.part(slice(earlier + 1, None)).texts)
    if is_new and is_apart and _heads_words(header):
        return True
    if len(header) < 2 or below.height - titles < 2 or not can_be_a_header(below, titles):
        return False
    is_over_figures = any(map(is_figure, below.row(titles + 1).texts))
    return is_new and (names_a_layout(header) or (is_apart and is_over_figures))


def _heads_words(header: list[str]) -> bool:
    """Tables of hubs and of units have no figures to show where they begin."""
    is_plain = len(header) > 1 and all(
        meaning_of(text).is_plain and not re.search(r"\d", text) for text in header[:2]
    )
    return is_plain and any(hubs_named_in(text) or says_units(text) for text in header[1:2])


def _opens_a_table(head: Grid) -> bool:
    titles = count_titles(head)
    header = [text for text in head.row(titles).texts if text]
    if lies_on_its_side(head):
        return True
    if _has_crossing_labels(head) or _holds_factors(head) or _is_titled(head, titles):
        return True
    is_labelled = any(meaning_of(text).kind in LABEL_KINDS for text in header)
    has_figures = head.height > titles + 1 and any(map(is_figure, head.row(titles + 1).texts))
    is_full = len(header) == head.filled[titles:].sum(axis=1).max()
    return (
        len(header) > 1
        and can_be_a_header(head, titles)
        and (names_a_layout(header) or (is_full and (is_labelled or has_figures)))
    )


def _is_titled(head: Grid, titles: int) -> bool:
    guesses = [role_of_table(text) for text in head.part(slice(titles)).texts if text]
    return head.height > titles and any(one and one.strength >= NAMED for one in guesses)


def _holds_factors(head: Grid) -> bool:
    rows = [
        [cell for cell in row if cell != ""]
        for row in head.cells[count_titles(head) :][:3].tolist()
    ]
    for cells in rows:
        if 1 < len(cells) < 5 and is_number(cells[1]):
            name = str(cells[0])
            return bool(factor_named(name) or setting_named(name)) and not any(
                map(is_number, cells[2:])
            )
    return False


def _has_crossing_labels(head: Grid) -> bool:
    """Whether one of its first rows has the labels that one of its first columns has below."""
    titles = count_titles(head)
    for row in range(titles, min(titles + 2, head.height - 2)):
        across = [text for text in head.row(row).texts if text]
        are_numbers = all(map(is_number, across[1:]))
        if are_numbers and head.filled[row, 0] and is_number(head.cells[row, 0]):
            return False
        for j in range(min(3, head.width - 2)):
            down = list(map(key_of, head.column(j).texts[row + 1 : row + 2 + len(across)]))
            labels = {key_of(text) for text in head.row(row).texts[j + 1 :] if text}
            shared = len(labels & set(down))
            is_header = not are_numbers or j == 0
            if is_header and shared > 1 and shared + 1 >= min(len(labels), len(set(down))):
                return all(map(is_value, head.cells[row + 2, j + 2 : j + 4]))
    return False


def _is_square_of_numbers(body: Grid) -> bool:
    return body.height == body.width and all(map(is_value, body.cells[:5, :5].ravel()))
