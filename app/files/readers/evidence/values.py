"""What the values of a column or a matrix say, judged on a sample."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from app.files.readers.cells.dates import is_date
from app.files.readers.cells.durations import is_duration
from app.files.readers.cells.grid import Cell, Grid, text_of
from app.files.readers.cells.numbers import any_number_in, degrees_in, has_currency, split_unit
from app.files.readers.evidence.words import truth_of
from app.planning.input.fields import LARGEST_NUMBER
from solvers.arrays import Floats

_SAMPLE = 400
# Fewer values show a pattern by chance.
_LEAST_FOR_A_PATTERN, _LEAST_FOR_CATEGORIES = 4, 20
_YEARS = (1900, 2100)
# A spreadsheet's numbers for the days of 2010 to 2040.
_DAY_NUMBERS = (40_179, 51_500)
_MOST_NODES_COMPARED = 30


def sample_rows(height: int) -> list[int]:
    """The first rows, and others from all over."""
    if height <= _SAMPLE:
        return list(range(height))
    spread = np.linspace(_SAMPLE // 2, height - 1, _SAMPLE // 2).astype(int)
    return [*range(_SAMPLE // 2), *spread.tolist()]


class Values:
    def __init__(self, column: Grid) -> None:
        self._column = column
        self.by_row: list[Cell] = column.cells[sample_rows(column.height), 0].tolist()
        cells = [cell for cell in self.by_row if cell != ""]
        if not cells and column.height > _SAMPLE:
            cells = column.cells[column.filled][:_SAMPLE].tolist()
        self.texts = list(map(text_of, cells))

    def _mostly(self, test: Callable[[str], object]) -> bool:
        """A few faulty cells do not change what a column is."""
        return bool(self.texts) and 2 * sum(map(bool, map(test, self.texts))) >= len(self.texts)

    @cached_property
    def numbers(self) -> Floats:
        numbers = np.array([any_number_in(split_unit(text.rstrip("% "))[0]) for text in self.texts])
        return _finite(numbers)

    @cached_property
    def are_numbers(self) -> bool:
        given = [text for text in self.texts if text != "-"]
        return bool(given) and 2 * len(self.numbers) >= len(given) and not self.are_dates

    @cached_property
    def are_whole(self) -> bool:
        return self.are_numbers and self._mostly(lambda text: re.fullmatch(r"\d+(\.0)?", text))

    @cached_property
    def are_dates(self) -> bool:
        return self._mostly(is_date)

    @cached_property
    def are_durations(self) -> bool:
        """With their unit, or as on a clock."""
        return self._mostly(is_duration)

    @property
    def can_be_times(self) -> bool:
        return self.are_durations or (self.are_numbers and self.no_quantity != "money")

    @cached_property
    def are_words(self) -> bool:
        return bool(self.texts) and not (self.are_numbers or self.are_dates or self.are_durations)

    @cached_property
    def are_labels(self) -> bool:
        """Whether they can name nodes."""
        is_whole = self.are_whole and bool((self.numbers % 1 == 0).all())
        return is_whole or (self.are_words and not self.are_degrees)

    @cached_property
    def are_truths(self) -> bool:
        return bool(self.texts) and all(truth_of(text) is not None for text in self.texts)

    @cached_property
    def degrees(self) -> Floats:
        degrees = np.array([degrees_in(text) for text in self.texts])
        return _finite(degrees)

    @cached_property
    def are_degrees(self) -> bool:
        """Within 180, and with fractions."""
        fit = self.degrees[np.abs(self.degrees) <= 180]
        return bool(self.texts) and 2 * int(np.count_nonzero(fit % 1)) > len(self.texts)

    @cached_property
    def are_distinct(self) -> bool:
        return len(set(self.texts)) == len(self.texts)

    @cached_property
    def are_running(self) -> bool:
        numbers = self.numbers[: _SAMPLE // 2]
        if not self.are_whole or len(numbers) < _LEAST_FOR_A_PATTERN:
            return False
        steps = np.diff(numbers)
        is_count = self.are_distinct and np.ptp(numbers) + 1 == len(numbers)
        # Order numbers have gaps, and the lines of one order share theirs.
        is_rising = (steps >= 0).all() and 2 * np.count_nonzero(steps) >= len(steps)
        is_narrow = numbers.min() >= 1000 and np.ptp(numbers) < numbers.min() / 2
        return bool(is_count or (is_rising and is_narrow and (numbers % 10).any()))

    @cached_property
    def no_quantity(self) -> str | None:
        """What they are, where that is clearly no quantity."""
        if self.are_dates:
            return "dates"
        if self._mostly(has_currency):
            return "money"
        if self._mostly(lambda text: text.endswith("%")):
            return "percentages"
        if not self.are_whole:
            return None
        low, high = self.numbers.min(), self.numbers.max()
        if (
            len(self.numbers) >= 3
            and _YEARS[0] <= low <= high <= _YEARS[1]
            and (self.numbers % 50).any()
        ):
            return "years"
        if all(re.fullmatch(r"20\d\d(0\d|1[012])([0-3]\d)?", text) for text in self.texts):
            return "dates" if len(self.texts) >= 3 else None
        if self.are_running:
            return "a running number"
        has_zeros = any(re.fullmatch(r"0\d+", text) for text in self.texts)
        return "codes" if has_zeros or (self._are_of_one_length and low >= 1e7) else None

    @cached_property
    def hardly_a_quantity(self) -> str | None:
        """What they look like, though a quantity can look so by chance."""
        if not self.are_whole or len(self.numbers) <= _LEAST_FOR_A_PATTERN:
            return None
        low, high = self.numbers.min(), self.numbers.max()
        if _DAY_NUMBERS[0] <= low <= high <= _DAY_NUMBERS[1]:
            return "dates"
        if self._are_of_one_length and (low >= 10_000 or (low >= 1000 and high < 1.1 * low)):
            return "codes"
        if len(self.numbers) >= _LEAST_FOR_CATEGORIES and 0 == low < high <= 3:
            return "codes"
        steps = np.diff(self.numbers[: _SAMPLE // 2])
        is_cycle = low >= 1 and high <= 53 and np.isin(steps, (0, 1)).mean() > 0.85
        return "weeks or months" if is_cycle and high > low + 1 else None

    @property
    def _are_of_one_length(self) -> bool:
        """And not round, as estimates are."""
        is_round = 2 * np.count_nonzero(self.numbers % 10) < len(self.numbers)
        is_enough = len(self.texts) > _LEAST_FOR_A_PATTERN
        return is_enough and len(set(map(len, self.texts))) == 1 and not is_round

    def follow_from(self, other: "Values") -> bool:
        """Whether each value of the other column always comes with the same one of these."""
        seen: dict[Cell, set[Cell]] = defaultdict(set)
        for own, key in zip(self.by_row, other.by_row, strict=True):
            if own != "" and key != "":
                seen[key].add(own)
        return all(len(own) == 1 for own in seen.values())

    def shown(self, most: int = 3) -> list[str]:
        return list(dict.fromkeys(self.texts))[:most]


def _finite(numbers: Floats) -> Floats:
    return np.compress(np.isfinite(numbers), numbers)


def numbers_in(cells: Sequence[Sequence[Cell]]) -> Floats:
    """NaN for what is no number."""
    return np.array([[any_number_in(cell) for cell in row] for row in cells], float)


def unlikeness_to_distances(matrix: Floats) -> float:
    """0 for true distances. It grows with the share of detours that are shorter than the direct
    way, and of pairs whose way back differs much. NaN marks what is not given.
    """
    size = min(*matrix.shape, _MOST_NODES_COMPARED)
    given = np.abs(matrix[:size, :size]).clip(max=LARGEST_NUMBER)
    if np.nansum(given.diagonal()) > 0:
        return math.inf
    given = np.where(np.isnan(given), given.T, given)
    beaten = given[:, None, :] > 1.05 * (given[:, :, None] + given[None, :, :])
    return float(beaten.any(axis=1).mean() + (given > 1.25 * given.T).mean()) if size else 0.0
