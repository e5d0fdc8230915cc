"""Numbers as people write them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import cache

import numpy as np

from app.files.readers.cells.durations import duration_in, is_duration
from app.files.readers.cells.grid import Cell, Grid, Source
from app.files.readers.cells.speeds import without_speed_unit
from app.files.readers.findings import MOST_LISTED, Findings
from app.files.readers.options import (
    FACTOR_ROLES,
    PAIR_ROLES,
    POSITION_ROLES,
    SPEED_ROLES,
    TIME_ROLES,
    Role,
)
from app.planning.input.faults import quote
from app.planning.input.fields import LARGEST_NUMBER
from solvers.arrays import Floats

_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}
_SPACES = " \u00a0\u202f\u2009'\u2019"
_MONEY = r"(?:R?\$|[€£¥₺₹]|EUR|USD|GBP|CHF|TL)"
_CURRENCY = re.compile(rf"^{_MONEY}\s*|\s*{_MONEY}$")
_UNIT = re.compile(
    r"(.*\d) ?(kg|t|tonnes?|tons?|lbs?|pcs|pallets?|parcels?|m3|m³|km|mi|miles?|m|min|h|days?)",
    re.IGNORECASE,
)
_PART = r"(\d+(?:[.,]\d+)?)"
_DEGREES = re.compile(
    rf"([NSEW])? ?([-+−])?{_PART}(?: ?[°º:] ?| |(?=[NSEWO]?$))"
    rf"(?:{_PART}(?: ?['\u2032\u2019:] ?| |(?=[NSEWO]?$)))?"
    rf"(?:{_PART} ?(?:[\"\u2033\u201d]|'')? ?)?([NSEWO])?"
)
_DASHES = ("-", "\u2013", "\u2014")
_UNLIMITED = ("inf", "infinity", "infinite", "unlimited", "∞")
_TWO_WAYS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_SAMPLE_ROWS = 1000
# These are never in the thousands, so a mark in them is a decimal one.
_SMALL: tuple[Role, ...] = ("lat", "lon", "probability", "direct_factor", *FACTOR_ROLES)
_OPTIONAL: tuple[Role, ...] = (
    "fixed_cost", "handling_cost", "handling_time", "capacity",
    "cost_per_distance", "cost_per_trip",
)  # fmt: skip


def number_in(cell: Cell, mark: str) -> float:
    """With this decimal mark. NaN for what is no number."""
    if not isinstance(cell, str):
        return cell
    text = _CURRENCY.sub("", cell).replace("−", "-").removeprefix("'")
    if not _pattern(mark).fullmatch(text):
        return math.nan
    return float(text.translate(_to_plain(mark)))


def any_number_in(cell: Cell) -> float:
    """With either decimal mark. It serves as evidence, and not as the value that is read."""
    number = number_in(cell, ".")
    return number_in(cell, ",") if math.isnan(number) else number


def is_number(cell: Cell) -> bool:
    return not math.isnan(any_number_in(cell))


def rough_numbers(grid: Grid) -> Iterator[Floats]:
    """The cells with each decimal mark that they may have, and 0 for what is no number."""
    written = _written(grid)
    for mark in ".," if "," in written or "." in written else ".":
        values = np.zeros(grid.cells.shape)
        is_plain = mark == "." and "," not in written and _convert(grid, values)
        if not (is_plain or _convert_text(grid, mark, values)):
            cells = grid.cells.ravel().tolist()
            known = {cell: number_in(cell, mark) for cell in set(cells)}
            values.flat[:] = [known[cell] for cell in cells]
        yield np.nan_to_num(values, posinf=0, neginf=0).clip(-LARGEST_NUMBER, LARGEST_NUMBER)
        if is_plain and grid.source.delimiter in (",", " "):
            return


def has_currency(text: str) -> bool:
    return bool(_CURRENCY.search(text[:50]))


def split_unit(text: str) -> tuple[str, str]:
    """`150 kg` is 150 and kg."""
    found = _UNIT.fullmatch(text) if len(text) < 50 else None
    return (found[1], found[2].lower().removesuffix("s")) if found else (text, "")


def degrees_in(text: str) -> float:
    """From -1.75, 1.75 W or 1°45'00"W. NaN for anything else."""
    found = _DEGREES.fullmatch(text) if len(text) < 50 else None
    if not found:
        return math.nan
    before, sign, *parts, after = found.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    side = before or after
    # O is east in German and Dutch, and west in French, Spanish, Portuguese and Italian.
    if max(minutes, seconds) > 60 or (before and after) or side == "O":
        return math.nan
    is_negative = sign in ("-", "−")
    if is_negative and side in ("N", "E"):
        return math.nan
    return (degrees + minutes / 60 + seconds / 3600) * (
        -1 if is_negative or side in ("S", "W") else 1
    )


def is_number_or_time(cell: Cell) -> bool:
    return is_number(cell) or is_duration(cell)


def is_value(cell: Cell) -> bool:
    """Whether it can stand in the body of a matrix."""
    return cell == "" or cell in _DASHES or is_number_or_time(cell)


@cache
def _pattern(mark: str) -> re.Pattern[str]:
    group = f"[{_OTHER[mark]}{_SPACES}]"
    # The second form is India's: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?")


@cache
def _to_plain(mark: str) -> dict[int, str | None]:
    return dict.fromkeys(map(ord, _OTHER[mark] + _SPACES)) | {ord(mark): "."}


def _marks_shown(text: str, role: Role | None) -> set[str]:
    """The decimal marks that some number in the text cannot do without."""
    shown = set()
    for mark, other in _OTHER.items():
        m = re.escape(mark)
        after = r"\d{1,2}(?![\d.,])|\d{4}|\d+[eE]"
        before = rf"(?<=\d{{4}}{m})|(?<=[{other}{_SPACES}]\d{{3}}{m})|(?<=(?<!\d)0{m})|(?<!\d{m})"
        is_decimal = rf"{m}\d" if role in _SMALL else rf"{m}(?:{after}|(?:{before})\d)"
        if re.search(is_decimal, text) or re.search(rf"\{other}\d{{2,3}}\{other}\d{{3}}", text):
            shown.add(mark)
    return shown


class Numbers:
    """Reads cells with the decimal mark that they show, or else that their file shows.

    `unread` are the numbers that are left out. They can still show the mark.
    """

    def __init__(
        self,
        blocks: Iterable[tuple[Grid, Role | None]],
        unread: Sequence[Grid],
        stated: str | None,
        findings: Findings,
    ) -> None:
        self._stated = {"point": ".", "comma": ",", None: None}[stated]
        self._unread, self._findings = unread, findings
        self._shown: dict[Grid, set[str]] = {}
        self._in_file: dict[str, set[str]] = defaultdict(set)
        self._asked: set[Source] = set()
        self.notes: dict[Grid, str] = {}
        for grid, role in blocks:
            self._shown[grid] = _marks_shown(_written(grid), role)
            self._in_file[grid.source.file] |= self._shown[grid]

    def reporting_to(self, findings: Findings) -> "Numbers":
        other = copy(self)
        other._findings, other._asked = findings, set()
        return other

    def read(self, grid: Grid, role: Role) -> Floats:
        """NaN for blank cells, and for faulty ones, which are reported.

        Each time is in the unit that its cell names, and `2:30` in hours.
        """
        written = _written(grid)
        mark = self._mark_of(grid, written)
        if "," in written:
            self.notes[grid] = "decimal commas" if mark == "," else "commas between thousands"
        elif mark == "," and "." in written:
            self.notes[grid] = "points between thousands"
        values = np.full(grid.cells.shape, np.nan)
        is_plain = not re.search("[_a-df-zA-DF-Z]", written) and (mark == "." or "." not in written)
        if not ((is_plain and _convert(grid, values)) or _convert_text(grid, mark, values)):
            cells = grid.cells[grid.filled].tolist()
            if role in (*TIME_ROLES, *SPEED_ROLES):
                plain = {cell: _amount_in(cell, role) for cell in set(cells)}
            else:
                plain = self._without_their_unit(grid, set(cells))
            known = {cell: _value_of(number, mark, role) for cell, number in plain.items()}
            values[grid.filled] = [known[cell] for cell in cells]
        least = -LARGEST_NUMBER if role in POSITION_ROLES else 0
        doubtful = np.flatnonzero(grid.filled & ~((values >= least) & (values <= LARGEST_NUMBER)))
        suspects = zip(doubtful.tolist(), grid.cells.flat[doubtful].tolist(), strict=True)
        faulty = [at for at, cell in suspects if not _means_blank(cell, role)]
        for at in faulty[:MOST_LISTED]:
            self._refuse(grid, at, float(values.flat[at]), mark)
        self._findings.skip("not_a_number", len(faulty) - MOST_LISTED)
        values.flat[doubtful] = np.nan
        return values

    def _without_their_unit(self, grid: Grid, cells: set[Cell]) -> dict[Cell, Cell]:
        """Only if all numbers have the same one. Otherwise those with a unit are faults."""
        parts = {cell: split_unit(cell) if type(cell) is str else (cell, "") for cell in cells}
        units = {unit for number, unit in parts.values() if any_number_in(number) > 0}
        if len(units) != 1 or not (unit := units.pop()):
            return {cell: cell for cell in cells}
        self.notes[grid] = f"all in {unit}"
        return {cell: number for cell, (number, _) in parts.items()}

    def _mark_of(self, grid: Grid, written: str) -> str:
        shown = self._shown.get(grid, set())
        if self._stated or shown:
            return self._stated or ("." if "." in shown else ",")
        if len(in_file := self._in_file[grid.source.file]) == 1:
            return next(iter(in_file))
        found = _TWO_WAYS.search(written) if "." in written or "," in written else None
        # Where a comma or a space parts the cells, a program wrote 1.234, and meant a fraction.
        if found and not (grid.source.delimiter in (",", " ") and "," not in written):
            beside = [one for one in self._unread if one.source.file == grid.source.file]
            written = "\n".join(_written(one.part(slice(_SAMPLE_ROWS))) for one in beside)
            if len(shown := _marks_shown(written, None)) == 1 and not in_file:
                return shown.pop()
            self._ask(grid, found[0])
        return "."

    def _ask(self, grid: Grid, number: str) -> None:
        if grid.source in self._asked:
            return
        self._asked.add(grid.source)
        at = next(at for at, cell in enumerate(grid.cells.flat) if number in str(cell))
        readings = [f"{number_in(number, mark):g}" for mark in _OTHER]
        message = f"{quote(number)} can be {' or '.join(readings)}, and no other number settles it."
        remedy = f"Set the option decimal: point gives {readings[0]}, and comma {readings[1]}."
        self._findings.add(grid.fault(at, "ambiguous_number", message, remedy, "decimal"))

    def _refuse(self, grid: Grid, at: int, value: float, mark: str) -> None:
        cell, option = grid.cells.flat[at], None
        code, message, remedy = "not_a_number", "is not a number", "Give a number alone."
        if abs(value) > LARGEST_NUMBER:
            code, message, remedy = "out_of_range", "is out of range", "Stay within 1e50."
        elif value < 0:
            code, message, remedy = "negative", "is negative", "Give a number that is at least 0."
        elif isinstance(cell, str) and is_number(cell):
            message += f" with a decimal {_NAMES[mark]}"
            remedy, option = "Write all numbers in one way, or set the option decimal.", "decimal"
        self._findings.add(grid.fault(at, code, f"{quote(cell)} {message}.", remedy, option))


def _written(grid: Grid) -> str:
    return "\n".join([cell for cell in grid.cells.ravel().tolist() if type(cell) is str])


def _convert(grid: Grid, values: Floats) -> bool:
    """The quick way, for plain numbers."""
    with suppress(ValueError):
        values[grid.filled] = grid.cells[grid.filled].astype(np.float64)
        return True
    return False


def _convert_text(grid: Grid, mark: str, values: Floats) -> bool:
    """The quick way, for a text file that has only numbers and blanks here."""
    if grid.source.delimiter is None:
        return False
    written = "\n".join(grid.cells.ravel().tolist())
    lines = rf"(?:(?:{_pattern(mark).pattern})?\n)*+"
    if written.count("\n") + 1 != values.size or not re.fullmatch(lines, written + "\n"):
        return False
    plain = written.translate(_to_plain(mark)).split("\n")
    values.flat[:] = [float(text or "nan") for text in plain]
    return True


def _amount_in(cell: Cell, role: Role) -> Cell:
    """Of a time or a speed, without its unit."""
    if role in SPEED_ROLES:
        return without_speed_unit(cell) if isinstance(cell, str) else cell
    return written.amount if (written := duration_in(cell)) else cell


def _value_of(cell: Cell, mark: str, role: Role) -> float:
    if isinstance(cell, str) and role in _SMALL:
        if role in POSITION_ROLES:
            return number_in(cell, mark) if is_number(cell) else degrees_in(cell)
        if cell.endswith("%"):
            return number_in(cell[:-1].strip(), mark) / 100
    return number_in(cell, mark)


def _means_blank(cell: Cell, role: Role) -> bool:
    if role in PAIR_ROLES:
        return cell in _DASHES
    is_unlimited = role == "capacity" and str(cell).lower() in _UNLIMITED
    return is_unlimited or (role in _OPTIONAL and cell in _DASHES)
