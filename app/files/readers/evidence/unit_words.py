"""The quantities that have a unit, and the units that a header leaves no doubt about."""

import re

from app.files.readers.evidence.vocabulary import Tag
from app.files.readers.evidence.words import tags_in, tags_of, words_of

_QUANTITIES: dict[str, set[Tag]] = {
    "demand": {"flow"},
    "distance": {"distance", "length"},
    "money": {"cost", "money"},
    "time": {"time"},
}
# Neither "$" nor "t" is here, as there are several dollars and tons.
_UNITS = {
    "demand": "parcels packages pallets shipments passengers containers kg tonnes TEU m3",
    "distance": "km miles mi",
    "money": "EUR € USD GBP £ CHF",
}


def quantity_named(label: str) -> str | None:
    """The field of an instance's `units` that a label such as "Currency" means."""
    words = [one for one in words_of(label) if "filler" not in one.tags and not _is_unit(one.text)]
    if len(words) != 1:
        return None
    if words[0].text in ("quantity", "menge", "quantite", "cantidad"):
        return "demand"
    return next((name for name, own in _QUANTITIES.items() if own & tags_in(words)), None)


def says_units(name: str) -> bool:
    return any(_is_unit(word.text) for word in words_of(name))


def _is_unit(text: str) -> bool:
    return "uom" in tags_of(text)


def unit_in(header: str, quantity: str) -> str | None:
    """As in `pallets`, `distance_km` and `Cost (EUR/parcel)`, but not `k€` or `1000 kg`."""
    above = re.split(r"(?i)/|[ _]per[ _]", header[:200])[0]
    *others, last = re.findall(r"[^\s_()\[\],]+", above) or [""]
    is_scaled = any(not word.tags or word.text == "k" for word in words_of(" ".join(others)))
    if is_scaled or re.search(r"\d", " ".join(others)):
        return None
    if above != header and (quantity != "money" or re.search(r"\d", header)):
        return None
    units = {unit.casefold(): unit for unit in _UNITS[quantity].split()}
    # "Pallet kg" is in kg, but "tonne km" in neither.
    if any(word.casefold() in units for word in others) or (
        quantity == "distance" and tags_of(" ".join(others)) & {"unit", "countable"}
    ):
        return None
    unit = units.get(last.casefold())
    return unit and {"€": "EUR", "£": "GBP", "mi": "miles"}.get(unit, unit)
