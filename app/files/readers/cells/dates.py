"""Dates as people write them."""

import re
import unicodedata
from datetime import date, timedelta

from app.files.readers.options import DATE_ORDERS, DateOrder

# How each month begins in the languages of the vocabulary.
_MONTHS = (
    "jan ene gen oca", "feb fev sub", "mar mrt maa", "apr avr abr nis", "may mai mag mei",
    "jun juin giu haz", "jul juil lug tem", "aug aou ago agu", "sep set eyl", "oct okt out ott eki",
    "nov kas", "dec dez dic ara",
)  # fmt: skip
_TIME = r"(?:[T, ] ?\d{1,2}[:h]\d\d.*)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.年](\d\d?)[-/.月](\d\d?)日?{_TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.])(\d\d?)\2(\d{{4}}|\d\d){_TIME}")
_NAME = r"([^\W\d_]{3,10})\.?"
_DAY_AND_NAME = re.compile(rf"(\d\d?)\.?[- ]?{_NAME}[-, ]*(\d{{4}}|\d\d){_TIME}")
_NAME_AND_DAY = re.compile(rf"{_NAME} (\d\d?),? (\d{{4}}){_TIME}")
_MONTH_ALONE = re.compile(r"((?:19|20)\d\d)[-/](0[1-9]|1[012])")
_FIRST_DAY_OF_SPREADSHEETS = date(1899, 12, 30)


def is_date(text: str) -> bool:
    if len(text) > 40 or not (text[:1].isdigit() or text[-1:].isdigit()):
        return False
    if _MONTH_ALONE.fullmatch(text) or re.fullmatch(r"\d\d?:\d\d(:\d\d)?", text):
        return True
    return any(_written_day(text, order) for order in DATE_ORDERS)


def day_in(text: str, order: DateOrder, *, month_will_do: bool = False) -> date | None:
    """Also from 20260131, and from the number that a spreadsheet keeps for a day."""
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):
        return _FIRST_DAY_OF_SPREADSHEETS + timedelta(int(text[:5]))
    if re.fullmatch(r"(19|20)\d{6}", text):
        return _day(text[:4], text[4:6], text[6:])
    if month_will_do and (month := _MONTH_ALONE.fullmatch(text)):
        return _day(month[1], month[2], 1)
    return _written_day(text, order)


def _written_day(text: str, order: DateOrder) -> date | None:
    if found := _YEAR_FIRST.fullmatch(text):
        return _day(*found.groups())
    if found := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = found.groups()
        # Nobody who writes points puts the month first.
        is_day_first = order == "day_first" or mark == "."
        return _day(year, second, first) if is_day_first else _day(year, first, second)
    if found := _DAY_AND_NAME.fullmatch(text):
        return _day(found[3], month_named(found[2]), found[1])
    if found := _NAME_AND_DAY.fullmatch(text):
        return _day(found[3], month_named(found[1]), found[2])
    return None


def month_named(name: str) -> int:
    """From 1. 0 for any other word."""
    plain = unicodedata.normalize("NFKD", name.lower()).encode("ascii", "ignore").decode()
    found = (k for k, starts in enumerate(_MONTHS, 1) if plain.startswith(tuple(starts.split())))
    return next(found, 0)


def _day(year: str, month: str | int, day: str | int) -> date | None:
    try:
        return date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    except ValueError:
        return None
