"""What a header says, from all its words together: `Order no` is a code, `No of orders` a count."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from app.files.readers.evidence.end_words import end_of
from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, WEAK
from app.files.readers.evidence.vocabulary import Tag
from app.files.readers.evidence.words import Word, tags_in, words_of
from app.files.readers.options import End

Kind = Literal[
    "quantity", "distance", "cost", "time", "days", "price", "rate", "date", "other",
    "id", "code", "postcode", "name", "place", "region",
    "lat", "lon", "x", "y", "position", "hemisphere",
    "fixed_cost", "capacity", "candidate", "probability", "scenario",
]  # fmt: skip
LABEL_KINDS: tuple[Kind, ...] = ("id", "code", "postcode", "name", "place", "region")
AXIS_KINDS: tuple[Kind, ...] = ("lat", "lon", "x", "y")


class Meaning(NamedTuple):
    """`end` is the end of a flow that it is about. `is_plain` says that every word is known."""

    kind: Kind | None = None
    strength: int = FAINT
    end: End | None = None
    end_strength: int = FAINT
    is_plain: bool = False
    tags: frozenset[Tag] = frozenset()

    @property
    def may_label_places(self) -> bool:
        """An order number labels something else."""
        is_of_goods = self.tags & {"document", "countable"} and not self.tags & {
            "place",
            "postcode",
        }
        return self.kind is None or (self.kind in LABEL_KINDS and not is_of_goods)

    @property
    def says_something(self) -> bool:
        return bool(self.kind or self.end)


_QUANTITIES: set[Tag] = {"flow", "unit", "space", "countable", "document", "count"}
_MONEY: set[Tag] = {"cost", "price", "currency", "fixed_cost"}
_MEASURES: set[Tag] = {*_QUANTITIES, *_MONEY, "distance", "time", "capacity"}
_LETTERS = {
    "i": Meaning(end="origin", end_strength=WEAK),
    "o": Meaning(end="origin", end_strength=WEAK),
    "j": Meaning(end="destination", end_strength=WEAK),
    "d": Meaning("distance", WEAK, "destination"),
    "a": Meaning(end="destination"),
    "c": Meaning("distance", WEAK),
    "cij": Meaning("distance", WEAK),
    "p": Meaning("probability", WEAK),
    "t": Meaning("quantity"),
}


@lru_cache(4096)
def meaning_of(header: str, unit: str = "") -> Meaning:
    """What stands in brackets is mostly a unit too."""
    bare = re.sub(r"[(\[\uff08].*", "", header[:200], flags=re.DOTALL)
    words, units = words_of(bare), words_of(f"{header[len(bare) :]} {unit}")
    if len(words) == 1 and words[0].text in _LETTERS:
        return _LETTERS[words[0].text]._replace(is_plain=True)
    (kind, strength), (unit_kind, unit_strength) = _kind_of(words), _kind_of(units)
    unit_tags = tags_in(units)
    if unit_kind and (kind is None or (strength == FAINT and kind == "quantity")):
        kind, strength = unit_kind, unit_strength
    elif kind == "quantity" and unit_kind in ("price", "rate"):
        kind = unit_kind
    elif kind == "quantity" and "space" in unit_tags:
        strength = min(strength, WEAK)
    elif (kind, strength, unit_kind) == ("distance", WEAK, "other"):
        kind = "other"
    elif (kind, unit_kind) in (("time", "days"), ("time", "date"), ("cost", "rate")):
        kind = "rate" if unit_kind == "rate" else "days"
    elif kind in ("distance", "fixed_cost", "capacity") and unit_kind == kind:
        strength = max(strength, unit_strength)
    elif kind in ("fixed_cost", "capacity") and (unit_kind == "date" or "share" in unit_tags):
        kind = kind if _is_per_period(units) else "other"
    elif (kind, strength) == ("date", WEAK) and re.search(r"\d", bare):
        # "Week 12" heads the figures of one week.
        kind, strength = None, FAINT
    is_plain = bool(words or units) and all(word.tags for word in words)
    end, end_strength = end_of(words) or end_of(units) or (None, FAINT)
    return Meaning(
        kind, strength, end, end_strength, is_plain, frozenset(tags_in(words) | unit_tags)
    )


def _is_per_period(words: Sequence[Word]) -> bool:
    return len(_without_periods(words)) < len(words)


def _without_periods(words: Sequence[Word]) -> list[Word]:
    """Parcels per day, or per lane, are parcels."""
    kept: list[Word] = []
    for word in words:
        is_period = "period" in word.tags or word.text in ("hour", "h", "hr", "lane", "od")
        if is_period and kept and "per" in kept[-1].tags and "distance" not in tags_in(kept):
            kept.pop()
        else:
            kept.append(word)
    return kept


def _is_a_rate(words: Sequence[Word]) -> bool:
    at = next((k for k, word in enumerate(words) if "per" in word.tags), 0)
    above, below = tags_in(words[:at]), tags_in(words[at + 1 :])
    if above & {*_MEASURES, "value"} and below & {*_MEASURES, "other"}:
        return True
    texts = [word.text for word in words]
    return "unit" in texts[:-1] and not tags_in(words[1:]).isdisjoint({*_MONEY, "unit", "space"})


def _kind_of(all_words: Sequence[Word]) -> tuple[Kind | None, int]:
    words = _without_periods(all_words)
    tags = tags_in(words)
    for decide in _DECIDERS:
        if found := decide(words, tags):
            return found
    return _measure_kind(words, tags) or _place_kind(tags)


Found = tuple[Kind, int] | None


def _position_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    if {"lat", "lon"} <= tags:
        return "position", NAMED
    if tags & {"lat", "lon"} and not tags & {"name", *_MEASURES} - {"time", "document"}:
        return ("hemisphere" if "hemisphere" in tags else "lat" if "lat" in tags else "lon"), NAMED
    if len(axes := tags & {"x", "y"}) == 1 and not tags & {*_MEASURES, "hub", "per"} - {"distance"}:
        return ("x" if "x" in axes else "y"), NAMED
    letters = "".join(word.text for word in words if word.text != "/")
    if letters in ("ns", "ew", "we", "eo", "ow") or tags - {"filler"} == {"hemisphere"}:
        return "hemisphere", NAMED
    return ("position", NAMED) if "position" in tags else None


def _model_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    if "probability" in tags:
        return "probability", NAMED
    if "scenario" in tags:
        return "scenario", NAMED
    if tags & {*_MONEY, "capacity", "date", "period", "id", "name", "code"}:
        return None
    if "candidate" in tags or ("hub" in tags and tags & {"allowed", "not"}):
        return "candidate", NAMED
    return ("candidate", WEAK) if {"allowed", "place"} <= tags and len(words) <= 3 else None


def _rate_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    if not _is_a_rate(words):
        return None
    # In a log, the weight or the distance per shipment is that of the row.
    if "document" in words[-1].tags and not tags & {*_MONEY, "value"}:
        if "distance" in tags:
            return "distance", NAMED
        if tags & {"unit", "flow"}:
            return "quantity", DOUBTED
    # The cost of one unit on a lane is what the papers call its distance.
    is_unit_cost = "cost" in tags and not tags & {"distance", "time"}
    return ("cost", DOUBTED) if is_unit_cost else ("rate", NAMED)


def _money_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    texts = [word.text for word in words]
    if "date" in tags or "share" in tags:
        return None
    is_of_a_hub = tags & {"fixed", "hub"} and not tags & {"variable", "handling"}
    if tags & _MONEY and (is_of_a_hub or "fixed" in texts or "fixed_cost" in tags):
        if "cost" in tags or not tags & {"period", "other", "code", "price"}:
            return "fixed_cost", NAMED
        # A hub's fee may be for a year or for a parcel.
        own: set[Tag] = {"fixed", "hub", "price", "currency", "filler"}
        if "rate" in texts or not all(word.tags & own for word in words):
            return "other", NAMED
        return "fixed_cost", NAMED if "fixed" in texts else FAINT
    if texts[:2] in (["cost", "centre"], ["cost", "center"]):
        return "code", NAMED
    if "cost" in tags:
        return "cost", DOUBTED if tags & {"variable", "handling", *_QUANTITIES} else WEAK
    prices = {word.text for word in words if word.tags & _MONEY}
    is_a_flow = (prices == {"rate"} and "flow" in tags) or (
        prices == {"sale"} and tags & _QUANTITIES
    )
    is_a_flow = is_a_flow or (prices <= {"eur", "euro"} and texts[-1:] == ["pallet"])
    if "amount" in texts and {"invoice", "freight", "net"} & {*texts}:
        return "price", NAMED
    return ("price", NAMED) if prices and not is_a_flow else None


def _hub_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    if "date" in tags or "share" in tags:
        return None
    if "capacity" in tags:
        # The capacity of a truck is none of a hub, and that of a container may not be.
        if words[0].text == "truck":
            return "other", NAMED
        return "capacity", FAINT if words[0].text == "container" else NAMED
    if "limit" in tags and tags & {"flow", "countable", "handling", "hub"}:
        return "capacity", FAINT
    is_alone = all(word.tags & {"fixed", "filler", "hub", "place"} for word in words)
    return ("fixed_cost", WEAK) if is_alone and says_fixed(words) else None


def says_fixed(words: Sequence[Word]) -> bool:
    """As "setup" does by itself. "Open" or "lease" does so only beside "cost"."""
    return any("fixed" in word.tags and "filler" not in word.tags for word in words)


def _time_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    if "date" in tags:
        return "date", NAMED
    has_days = any("period" in word.tags and word.is_plural for word in words)
    if "days" in tags or has_days or {"time", "period"} <= tags:
        return "days", NAMED
    if "time" in tags and not tags & {"flow", "unit", "countable", "distance"}:
        return "time", WEAK
    # "Parcels 2025" and "weight last month" are quantities, and "order month" is not.
    is_quantity = tags & {"flow", "unit", "count", "distance"} or any(
        word.is_plural and word.tags & _QUANTITIES for word in words
    )
    return ("date", WEAK) if "period" in tags and not is_quantity else None


def _label_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    if "postcode" in tags:
        return "postcode", NAMED
    counted = [word for word in words if word.tags & {"countable", "document"}]
    is_count = any(word.is_plural for word in counted)
    if any(word.text == "line" and not word.is_plural for word in words) and tags == {"document"}:
        return "code", NAMED
    if "count" in tags and (counted or "name" not in tags):
        return None
    if "name" in tags:
        return "name", NAMED
    if "id" in tags and not (tags & _MEASURES and "place" in tags):
        return ("code" if counted else "id"), NAMED
    if "code" in tags and not (is_count or tags & {"flow", "unit", "distance"}):
        return "code", NAMED
    return ("code", WEAK) if "number" in tags and not is_count else None


def _measure_kind(words: Sequence[Word], tags: set[Tag]) -> Found:
    texts = [word.text for word in words]
    if "flow" in tags and texts[-1] in ("level", "value"):
        return "quantity", FAINT
    if tags & {"other", "share", "factor"}:
        return ("quantity", DOUBTED) if "flow" in tags else ("other", NAMED)
    if "distance" in tags:
        return ("other" if tags & {"unit", "countable"} else "distance"), NAMED
    if "length" in tags:
        return ("quantity" if "loading" in tags else "distance"), WEAK
    if tags & _QUANTITIES and (
        texts[0] in ("min", "minimum") or texts[-1] in ("value", "discount")
    ):
        return "quantity", DOUBTED
    if "flow" in tags:
        return "quantity", WEAK if "space" in tags else NAMED
    if tags & {"unit", "space", "count"}:
        is_a_mean = not {"avg", "average", "mean"}.isdisjoint(texts)
        return "quantity", FAINT if is_a_mean or "limit" in tags else WEAK
    counted = [word for word in words if word.tags & {"countable", "document"}]
    if not counted or "place" in tags:
        return None
    if any(word.is_plural or not word.text.isascii() for word in counted):
        return "quantity", WEAK
    # "Pallet" may head how many or which one, and "truck" mostly which.
    return "quantity", DOUBTED if texts in (["truck"], ["container"]) else FAINT


def _place_kind(tags: set[Tag]) -> tuple[Kind | None, int]:
    if "region" in tags:
        return "region", WEAK
    return ("place", WEAK) if "place" in tags else (None, FAINT)


# The first that finds a kind decides, so that an "opening year" is no opening cost.
_DECIDERS = (
    _position_kind,
    _model_kind,
    _rate_kind,
    _money_kind,
    _hub_kind,
    _time_kind,
    _label_kind,
)
