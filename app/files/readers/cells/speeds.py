"""The units of a speed, in a header or after its number."""

import re
from typing import NamedTuple

from app.files.readers.cells.durations import SPELLINGS, unit_spelt
from app.files.readers.options import TimeUnit

KILOMETRES = {"km": 1.0, "miles": 1.609344, "m": 0.001}
_LENGTHS = {"km": "kms?|kilom[eè]t(?:er|re|ro)s?", "miles": "mi|miles?", "m": "m|met(?:er|re)s?"}
_PER = r"(?: ?/ ?|[ _](?:per|pro|par|por|je|an)[ _])"
_UNIT = re.compile(
    rf"(?<![a-z])(?:(km[ _]?p?h|kph)|(mph)|({'|'.join(_LENGTHS.values())})?"
    rf"{_PER}({'|'.join(SPELLINGS.values())}))(?![a-z])",
    re.IGNORECASE,
)


class SpeedUnit(NamedTuple):
    """`length` is a key of `KILOMETRES`, or None where only the time is named."""

    length: str | None
    time: TimeUnit


def length_spelt(word: str) -> str | None:
    return next((unit for unit, own in _LENGTHS.items() if re.fullmatch(own, word.lower())), None)


def speed_unit_in(text: str) -> SpeedUnit | None:
    if not (found := _UNIT.search(text[:200])):
        return None
    if found[1] or found[2]:
        return SpeedUnit("km" if found[1] else "miles", "h")
    return SpeedUnit(length_spelt(found[3] or ""), unit_spelt(found[4]) or "h")


def without_speed_unit(text: str) -> str:
    """`70 km/h` is 70."""
    found = re.fullmatch(r"(.*\d) ?(\D+)", text) if len(text) < 50 else None
    return found[1] if found and _UNIT.fullmatch(found[2]) else text
