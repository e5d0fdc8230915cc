"""Totals. A word can raise the suspicion, but the row's place and its sums decide."""

from collections.abc import Container, Sequence

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import is_number, rough_numbers
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.words import is_total, mentions_a_total
from app.planning.input.faults import quote
from solvers.arrays import Flags, Floats

# Totals are often rounded, or sum up rounded figures.
_SUM_ROUNDING = 1e-4
# Subtotals can be nested, so the rows that one sums up may begin some totals earlier.
_MOST_NESTED = 200
_MOST_COLUMNS_SUMMED = 40


def sums_among(
    grid: Grid, suspects: Sequence[int], *, in_every_column: bool, rounding: float = _SUM_ROUNDING
) -> dict[int, int]:
    """Those of the suspected rows that sum up the rows above or below, and how many rows."""
    if not suspects or not grid.width:
        return {}
    grid = grid.part(columns=slice(_MOST_COLUMNS_SUMMED))
    found: dict[int, int] = {}
    for values in rough_numbers(grid):
        found = max(
            found, _sums_among(values, sorted(suspects), in_every_column, rounding), key=len
        )
    return found


def _sums_among(
    values: Floats, suspects: list[int], in_every_column: bool, rounding: float
) -> dict[int, int]:
    def equals(sums: Floats, row: Floats) -> Flags:
        same = np.abs(sums - row) <= rounding * np.abs(row)
        matches: Flags = (same & (row != 0)).any(axis=-1)
        return matches & same.all(axis=-1) if in_every_column else matches

    before = np.vstack([np.zeros_like(values[:1]), values.cumsum(axis=0)])
    found: dict[int, int] = {}
    # Where a group can begin: the number of rows before it, and their sum, without totals.
    starts, sums, in_totals = [0], [before[0]], before[0]
    for at, following in zip(suspects, [*suspects[1:], len(values)], strict=True):
        count, so_far = at - len(found), before[at] - in_totals
        earlier = [0, *range(max(1, len(starts) - _MOST_NESTED), len(starts))]
        hits = np.flatnonzero(equals(so_far - np.array([sums[k] for k in earlier]), values[at]))
        if len(hits):
            found[at] = count - starts[earlier[hits[0]]]
        elif equals(before[following] - before[at + 1], values[at]):
            found[at] = following - at - 1
        elif (
            at == 0
            and equals(
                np.array([before[-1] - values[0], np.delete(values, suspects, axis=0).sum(axis=0)]),
                values[0],
            ).any()
        ):
            found[at] = len(values) - len(suspects)
        else:
            continue
        in_totals = in_totals + values[at]
        starts.append(count)
        sums.append(so_far)
    return found


def ends_in_sums(grid: Grid) -> bool:
    """Whether the last row adds up those above it."""
    if grid.height < 3 or not grid.width:
        return False
    # The corner of a totals row and column is often left blank.
    width = grid.width - (grid.cells[-1, -1] == "" and grid.width > 2)
    return bool(
        sums_among(grid.part(columns=slice(width)), [grid.height - 1], in_every_column=True)
    )


def totals_in_rows(
    keys: Sequence[Grid], body: Grid, known: Known, notes: list[str], doubts: list[str]
) -> Flags:
    """For a list or a node table. `known` labels are places, whatever they say."""
    is_blank = ~np.all([key.filled[:, 0] for key in keys], axis=0)
    worded = _worded_rows(keys, known)
    last = body.height - 1
    suspects = {*np.flatnonzero(is_blank).tolist(), *worded}
    if last > 1 and _is_a_stranger(keys, last, known):
        suspects.add(last)
    is_total_row = np.zeros(body.height, bool)
    if not suspects:
        return is_total_row
    sums = sums_among(_amounts_in(body, keys), list(suspects), in_every_column=False)
    failing = {label for at, label in worded.items() if at not in sums}
    for at in suspects:
        label = worded.get(at)
        # A matrix without labels may hold this place too.
        is_free = not (known.some_are_unlabelled and keys[0].texts[at])
        count = sums.get(at, 0) * is_free
        if is_blank[at]:
            has_word = any(one == "SUM" or mentions_a_total(one) for one in _words(body, at))
            is_a_place = any(key.texts[at] and key.texts[at] in known for key in keys)
            is_total_row[at] = bool(label) or (not is_a_place and (has_word or count > 1))
            # The subtotal of an origin may be marked by nothing but its sum.
            is_total_row[at] |= is_a_place and _closes_a_group(keys, at, sums.get(at, 0))
        elif label:
            is_total_row[at] = (
                is_total(label)
                or label not in failing
                or (at == last and len(keys) > 1 and _is_a_stranger(keys, at, known))
            )
        else:
            is_total_row[at] = count > 1
    note_totals(body, is_total_row, sums, notes, doubts)
    for at in np.flatnonzero(is_total_row).tolist():
        if (words := _words(body, at)) and not any(map(mentions_a_total, words)) and at in sums:
            doubts.append(
                f"row {body.rows[at] + 1}, {quote(words[0])}, sums up the rows next to it, "
                "and is left out as a total"
            )
            break
    return is_total_row


def note_totals(
    body: Grid, totals: Flags, sums: Container[int], notes: list[str], doubts: list[str]
) -> None:
    rows = np.flatnonzero(totals).tolist()
    if not rows:
        return
    more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
    notes.append(f"skipped the totals from {body.address(rows[0] * body.width)}{more}")
    failing = (at for at in rows if at not in sums and any(map(is_number, body.cells[at])))
    if (at := next(failing, None)) is not None:
        label = next((f" {quote(word)}" for word in _words(body, at)), "")
        doubts.append(
            f"the total{label} at {body.address(at * body.width)} is left out, but is not the sum "
            "of the figures next to it. Check that none are missing, and that it is no place"
        )


def _words(body: Grid, at: int) -> list[str]:
    return [cell for cell in body.cells[at, :20] if cell != "" and not is_number(cell)]


def _worded_rows(keys: Sequence[Grid], known: Known) -> dict[int, str]:
    worded: dict[int, str] = {}
    for key in keys:
        labels = {one for one in key.distinct if mentions_a_total(one) and one not in known}
        if labels:
            worded |= {at: text for at, text in enumerate(key.texts) if text in labels}
    return worded


def _is_a_stranger(keys: Sequence[Grid], at: int, known: Known) -> bool:
    """Whether the row's label is a word that no other row or table has."""
    labels = {key.texts[at] for key in keys}
    label = labels.pop()
    if labels or is_number(label) or label in known:
        return False
    if len(keys) == 1 and known.share_of(keys[0].texts[:100]) < 0.5:
        return False
    return all(key.texts.count(label) == 1 for key in keys)


def _closes_a_group(keys: Sequence[Grid], at: int, count: int) -> bool:
    """Whether the rows that it sums up, before or after it, all have its label."""
    texts = next(key.texts for key in keys if key.texts[at])
    groups = texts[max(0, at - count) : at], texts[at + 1 : at + 1 + count]
    return count > 0 and any(group == [texts[at]] * count for group in groups)


def _amounts_in(body: Grid, keys: Sequence[Grid]) -> Grid:
    taken = {int(key.columns[0]) for key in keys}
    ends = [*range(min(3, body.height)), body.height - 1]
    return body.part(
        columns=[
            j
            for j in range(body.width)
            if body.columns[j] not in taken and any(map(is_number, body.cells[ends, j]))
        ]
    )
