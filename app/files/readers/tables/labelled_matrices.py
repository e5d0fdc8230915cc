"""A matrix with labels on both sides, less its second labels, axis titles and totals."""

from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Grid, text_of
from app.files.readers.cells.numbers import is_number, is_value
from app.files.readers.evidence.guess import DOUBTED, NAMED, Guess
from app.files.readers.evidence.headers import LABEL_KINDS, meaning_of
from app.files.readers.evidence.words import is_total, key_of, mentions_a_total
from app.files.readers.tables.orientation import Remark, sides_in
from app.files.readers.tables.table import Table
from app.files.readers.tables.totals import note_totals, sums_among
from app.planning.input.faults import BadInputError, quote
from solvers.arrays import Flags

# A total of rounded figures is this close to their sum.
_ROUGH_SUM = 0.1


def is_count(texts: list[str]) -> bool:
    """Whether these are the numbers from 0 or 1 on, in any order."""
    numbers = sorted(int(text) for text in texts if text.isdecimal() and len(text) < 9)
    return any(numbers == list(range(first, first + len(texts))) for first in (0, 1))


def labelled(grid: Grid, j: int, above: Grid) -> Table:
    """The first row and column j name the nodes. `above` are the rows over it."""
    top, left = _first_of_the_body(grid, 0, j), _first_of_the_body(grid.transposed(), j, 0)
    body = grid.part(slice(top, None), slice(left, None))
    down, across = grid.part(slice(top, None), [j]), grid.part([0], slice(left, None))
    table = Table("matrix", body, title=grid.row(0).texts[j])
    columns = ~_remarks_beside(body, down, across, table.notes)
    rows = np.ones(body.height, bool)
    totals = [
        _totals(body.part(columns=columns), down.texts, across.texts),
        _totals(body.transposed(), across.texts, down.texts),
    ]
    # A last label that stands on both sides is a total only if it sums up both ways.
    if down.texts[-1:] == across.texts[-1:] and not mentions_a_total("".join(down.texts[-1:])):
        totals[0][0][-1:] = totals[1][0][-1:] = all(found[-1:].all() for found, _ in totals)
    for kept, (found, sums), lines in zip(
        (rows, columns), totals, (body, body.transposed()), strict=True
    ):
        note_totals(lines, found, sums, table.notes, table.doubts)
        kept &= ~found
    rows &= _labelled_rows(
        body.part(columns=columns & across.filled.ravel()), down.filled.ravel() | ~rows
    )
    columns &= _labelled_rows(body.part(rows).transposed(), across.filled.ravel() | ~columns)
    rows &= ~_are_placeholders(body, down.texts)
    columns &= ~_are_placeholders(body.transposed(), across.texts)
    table.values = _with_blank_diagonal(body.part(rows, columns))
    table.keys = {"origin": down.part(rows), "destination": across.part(columns=columns)}
    beside = grid.part(slice(top, None), slice(left)).part(rows)
    full = [k for k in range(left) if beside.filled[:, k].all() and beside.height > 1]
    table.aliases = [beside.column(k) for k in full if k != j]
    _orient(table, _remarks_around(grid, above, top, left, {j, *full}))
    return table


def _first_of_the_body(grid: Grid, i: int, j: int) -> int:
    """After the row of labels i may come one of other labels, and one with the side's title."""
    nodes = {key_of(text) for text in grid.row(i).texts[j + 1 :] if text}
    first = i + 1
    while first < min(i + 3, grid.height - 1):
        label, *others = grid.row(first).texts[j:]
        if key_of(label) in nodes:
            break
        meaning = meaning_of(label)
        heads_labels = not label or (
            meaning.is_plain and (meaning.end or meaning.kind in LABEL_KINDS)
        )
        cells = [text for text in others if text and not is_total(text)]
        numbers = [text for text in cells if is_value(text)]
        beside = [
            grid.column(k).texts[first + 1 :] for k in range(min(j + 3, grid.width)) if k != j
        ]
        is_twin = len(numbers) > 1 and (
            is_count(numbers) or any({*numbers} <= {*b} for b in beside)
        )
        if not ((cells and not numbers) or (heads_labels and (is_twin or not cells))):
            break
        first += 1
    return first


def _remarks_beside(body: Grid, down: Grid, across: Grid, notes: list[str]) -> Flags:
    nodes, found = {*map(key_of, down.texts)}, np.zeros(body.width, bool)
    for k, label in enumerate(across.texts):
        texts = [] if key_of(label) in nodes else list(filter(None, body.column(k).texts))
        if texts and not any(is_value(text) or text.startswith("#") for text in texts):
            found[k] = True
            notes.append(f"skipped the text under {quote(label)}")
    return found


def _totals(body: Grid, labels: list[str], others: list[str]) -> tuple[Flags, dict[int, int]]:
    """Which rows are totals, and which of them add up. `others` label the columns."""
    opposite = set(map(key_of, others))
    last, found = len(labels) - 1, np.zeros(len(labels), bool)
    suspects = [
        at for at, label in enumerate(labels) if not label or at == last or mentions_a_total(label)
    ]
    # The corner of the totals is often left blank.
    has_total_first = bool(others) and (not others[0] or mentions_a_total(others[0]))
    summed = body.part(columns=slice(has_total_first, -1)) if body.width > 2 else body
    sums = sums_among(summed, suspects, in_every_column=True)
    if labels and last not in sums and mentions_a_total(labels[last]):
        sums |= sums_among(summed, [last], in_every_column=True, rounding=_ROUGH_SUM)
    is_square = 2 * sum(key_of(label) in opposite for label in labels) > len(labels)
    for at in suspects:
        label = labels[at]
        is_on_one_side = key_of(label) not in opposite
        if not mentions_a_total(label):
            found[at] = sums.get(at, 0) > (1 if not label or is_on_one_side else 2)
        elif is_on_one_side:
            found[at] = at in sums or is_total(label) or (is_square and at in (0, last))
        else:
            corner = body.cells[at, -1]
            is_stale = is_total(label) and at == last and corner not in ("", "0", 0)
            found[at] = sums.get(at, 0) > (not is_total(label)) or is_stale
    return found, sums


def _are_placeholders(body: Grid, labels: list[str]) -> Flags:
    """A pivot table has a row "(blank)", in its own language, for rows without a label."""
    is_bracketed = np.array([label[:1] == "(" and label[-1:] == ")" for label in labels], bool)
    placeholders: Flags = is_bracketed & ~body.filled.any(axis=1)
    return placeholders


def _with_blank_diagonal(body: Grid) -> Grid:
    """One sign, such as x or NA, may stand wherever a node meets itself."""
    signs = set(body.cells.diagonal().tolist())
    if body.height != body.width or body.height < 3 or len(signs) > 1 or is_value(signs.pop()):
        return body
    cells = body.cells.copy()
    np.fill_diagonal(cells, "")
    return replace(body, cells=cells)


def _labelled_rows(body: Grid, is_fine: Flags) -> Flags:
    for i in np.flatnonzero(~is_fine).tolist():
        if numbers := [j for j, cell in enumerate(body.cells[i]) if is_number(cell)]:
            message = f"This {'column' if body.is_transposed else 'row'} has no label."
            remedy = "Name its node, or delete it."
            if body.source.delimiter == ",":
                remedy += " Put quotes around numbers that hold commas."
            at = i * body.width + numbers[0]
            raise BadInputError(body.fault(at, "missing_label", message, remedy))
    return is_fine


def _remarks_around(grid: Grid, above: Grid, top: int, left: int, labels: set[int]) -> list[Remark]:
    edge = grid.columns[left] if left < grid.width else grid.columns[-1] + 1
    remarks = [
        Remark(text_of(above.cells[i, k]), i - above.height, bool(above.columns[k] >= edge))
        for i, k in np.argwhere(above.filled)[-50:].tolist()
    ]
    return remarks + [
        Remark(text_of(grid.cells[i, k]), i, False)
        for i, k in np.argwhere(grid.filled[:, :left]).tolist()
        if i < top or k not in labels
    ]


def _orient(table: Table, remarks: list[Remark]) -> None:
    sides = sides_in(remarks)
    if sides:
        is_clear = sides[0].is_clear and len({side.rows for side in sides}) == 1
        evidence = f"it says {' and '.join(quote(side.text) for side in sides[:2])}"
        table.rows_are = Guess(sides[0].rows, NAMED if is_clear else DOUBTED, evidence)
    elif any(one.text.lower().endswith(" labels") for one in remarks):
        table.rows_are = Guess("origin", DOUBTED, "this pivot table does not name its sides")
