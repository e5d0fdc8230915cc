"""The names of the three cost factors."""

import re

from app.files.readers.evidence.words import tags_of, words_of
from app.files.readers.options import Role

_CARRIAGE: dict[str, Role] = {"pre": "collection", "main": "transfer", "on": "distribution"}


def factor_named(label: str) -> Role | None:
    """The cost factor that a label names, by its word or by its leg, such as "spoke to hub"."""
    tags = tags_of(label)
    named: list[Role] = [one for one in ("collection", "transfer", "distribution") if one in tags]
    if leg := re.search(r"(?i)(pre|main|on)\W?_?carriage", label):
        return _CARRIAGE[leg[1].lower()]
    if tags & {"period", "date", "days", "time", "other", "capacity"}:
        return None
    if named:
        return named[0] if len(named) == 1 and "fixed" not in tags else None
    words = [word for word in words_of(label) if not word.tags & {"factor", "cost", "filler"}]
    hubs = [k for k, word in enumerate(words) if "hub" in word.tags]
    texts = [word.text for word in words]
    if len(hubs) == 2 or (hubs and "between" in texts):
        return "transfer"
    if not hubs or not (tags & {"from", "to", "origin", "destination"} or "spoke" in texts):
        return None
    is_from_hub = hubs[0] == 0 or "from" in words[hubs[0] - 1].tags
    return "distribution" if is_from_hub else "collection"
