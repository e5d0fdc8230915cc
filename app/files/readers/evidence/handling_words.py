"""Whether some words name what a hub pays for each unit that it handles."""

import re
from functools import lru_cache

from app.files.readers.evidence.guess import FAINT, NAMED, WEAK
from app.files.readers.evidence.vocabulary import Tag
from app.files.readers.evidence.words import Word, tags_in, words_of

_GOODS: set[Tag] = {"unit", "space", "countable", "document"}
_NO_UNIT_COST: set[Tag] = {
    "time", "days", "period", "date", "distance", "share", "capacity", "limit", "total",
    "fixed_cost", "other", "code", "id",
}  # fmt: skip
_NO_UNIT_WORDS = {"annual", "yearly", "monthly", "weekly", "daily", "truck", "trip", "storage"}
_BESIDE_A_COST: set[Tag] = {"cost", "currency", "hub", "place", "filler"}


@lru_cache(4096)
def handling_cost_in(name: str) -> int | None:
    """How surely it names a handling cost. None for a time, or for a cost by the year."""
    words = words_of(name)
    tags, texts = tags_in(words), {word.text for word in words}
    at = next((k for k, word in enumerate(words) if "per" in word.tags), len(words))
    above, below = words[:at], words[at + 1 :]
    is_per_unit = bool(tags_in(below) & _GOODS)
    is_per_many = re.search(r"(?i)(/|\b(per|pro|par|por|je)) ?\d", name)
    if tags & _NO_UNIT_COST or texts & _NO_UNIT_WORDS or "fixed" in tags or is_per_many:
        return None
    if below and not is_per_unit:
        return None
    has_money = bool(tags & {"cost", "currency"} or texts & {"fee", "charge"})
    if "handling" in tags:
        # A sorting centre has a cost too, and "sort rate" is a speed.
        is_of_a_site = any("place" in word.tags and "hub" not in word.tags for word in words)
        is_speed = texts & {"rate", "throughput"} and not has_money
        if is_speed or not (has_money or "price" in tags) or (is_of_a_site and not is_per_unit):
            return None
        return NAMED if is_per_unit or all(word.tags for word in words) else FAINT
    if not has_money or not all(map(_goes_with_a_unit_cost, above)):
        return None
    if is_per_unit:
        return WEAK
    return FAINT if "cost" in tags and any(map(_says_for_each, above)) else None


def _says_for_each(word: Word) -> bool:
    return word.text in ("variable", "var", "unit", "stuck", "unitaire", "unitario")


def _goes_with_a_unit_cost(word: Word) -> bool:
    """Unlike "delivery" or "transport", which make it the cost of something else."""
    return (
        bool(word.tags & _BESIDE_A_COST) or word.text in ("fee", "charge") or _says_for_each(word)
    )
