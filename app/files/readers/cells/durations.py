"""Lengths of time as people write them: `2:30`, `2h30`, `1 h 30 min` or `45 min`."""

import re
from typing import NamedTuple

from app.files.readers.options import TimeUnit

SECONDS: dict[TimeUnit, int] = {"s": 1, "min": 60, "h": 3600, "days": 86_400}
SPELLINGS: dict[TimeUnit, str] = {
    "s": "s|secs?|sek|seg|seconde?s?|sekunden?|segundos?|secondi|seconden|saniye|秒",
    "min": "mins?|mn|minutes?|minuten|minutos?|minuti|dakika|dk|分钟",
    "h": "h|hrs?|hours?|std|stunden?|heures?|horas?|ore|uur|uren|saat|小时",
    "days": "days?|tagen?|tage?|jours?|d[ií]as?|giorni|dagen|天",
}
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?(?:h|Std\.?))?")
_HOURS_AND_MINUTES = re.compile(
    rf"(\d{{1,4}}) ?(?:{SPELLINGS['h']})\.? ?([0-5]?\d) ?(?:m|{SPELLINGS['min']})?\.?", re.I
)
# 2H and 3S are more likely the ids of places.
_WITH_A_UNIT = re.compile(r"(-?\d(?:[\d.,\s]*\d)?)(?:\s|(?![A-Z]$))([^\W\d_]+)\.?")


class Written(NamedTuple):
    """`amount` is text where it needs a decimal mark to be read."""

    amount: str | float
    unit: TimeUnit


def unit_spelt(word: str) -> TimeUnit | None:
    return next((unit for unit, own in SPELLINGS.items() if re.fullmatch(own, word.lower())), None)


def duration_in(cell: str | float) -> Written | None:
    """None for a bare number, and for anything else."""
    if not isinstance(cell, str) or len(cell) > 40 or not cell.lstrip("-")[:1].isdigit():
        return None
    if found := _CLOCK.fullmatch(cell) or _HOURS_AND_MINUTES.fullmatch(cell):
        parts = zip(found.groups(), (3600, 60, 1), strict=False)
        return Written(sum(float(part or 0) * seconds for part, seconds in parts) / 3600, "h")
    found = _WITH_A_UNIT.fullmatch(cell)
    unit = unit_spelt(found[2]) if found else None
    return Written(found[1], unit) if found and unit else None


def is_duration(cell: str | float) -> bool:
    return duration_in(cell) is not None


def is_clock(cell: str | float) -> bool:
    """Such a cell can also be a time of day."""
    return isinstance(cell, str) and bool(_CLOCK.fullmatch(cell))
