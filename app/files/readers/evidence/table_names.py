"""What the name of a file or a sheet, or a table's title, says that it holds."""

import re

from app.files.readers.evidence.factor_names import factor_named
from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess
from app.files.readers.evidence.handling_words import handling_cost_in
from app.files.readers.evidence.headers import says_fixed
from app.files.readers.evidence.hub_words import hubs_named_in
from app.files.readers.evidence.time_words import driving_time_in, handling_time_in, names_a_promise
from app.files.readers.evidence.vehicle_words import names_a_speed
from app.files.readers.evidence.vocabulary import Tag
from app.files.readers.evidence.words import tags_of, words_of
from app.files.readers.options import Role

_OWN_WORDS: dict[Tag, Role] = {
    "flow": "demand",
    "distance": "distance",
    "fixed_cost": "fixed_cost",
    "capacity": "capacity",
    "probability": "probability",
}
_QUANTITIES: set[Tag] = {"unit", "countable", "document", "space"}


def role_of_table(name: str) -> Guess | None:
    """A cost can stand in for the distance. Prices and lead times hardly can."""
    found = _role_of(name)
    return Guess(*found, "its name says so") if found else None


def names_candidates(name: str) -> bool:
    tags = tags_of(name)
    return "not" not in tags and ("candidate" in tags or {"allowed", "place"} <= tags)


def _role_of(name: str) -> tuple[Role, int] | None:
    tags, words = tags_of(name), words_of(name)
    if "handling" in tags and handling_cost_in(name):
        return "handling_cost", NAMED
    if (hubs := hubs_named_in(name)) and hubs.role == "assignments" and hubs.strength == NAMED:
        return "assignments", NAMED
    roles = {role for tag, role in _OWN_WORDS.items() if tag in tags}
    if says_fixed(words) or ("cost" in tags and tags & {"hub", "fixed", "candidate"}):
        roles.add("fixed_cost")
    if not roles and (timed := _role_of_times(name)):
        return timed
    if not roles and names_candidates(name):
        return "candidate", NAMED
    if {"fixed_cost", "capacity"} <= roles:
        return "nodes", WEAK
    if len(roles) > 1:
        roles &= {"demand", "distance", "fixed_cost"}
    if roles:
        return (roles.pop(), NAMED) if len(roles) == 1 else None
    if (factor := factor_named(name)) and len(words) <= 2 and not tags & {"place", *_QUANTITIES}:
        return factor, WEAK
    if "factor" in tags and "cost" not in tags:
        return None
    is_time = any("time" in word.tags and len(word.text) > 3 for word in words)
    if tags & {"days", "price"} or ("period" in tags and is_time and "per" not in tags):
        return "distance", FAINT
    is_cost = tags & {"cost", "length"} or (words and words[-1].text in ("c", "d"))
    if is_cost:
        return "distance", WEAK
    is_time |= (driving_time_in(name) or FAINT) > FAINT
    if is_time and not ("per" in tags and tags & _QUANTITIES):
        return "duration", WEAK
    if tags & _QUANTITIES and "position" not in tags:
        return "demand", WEAK
    is_of_hubs = (
        "hub" in tags and not tags & {"existing", "not"} and all(word.tags for word in words)
    )
    if is_of_hubs or any(word.text in ("possible", "potential") for word in words):
        return "candidate", WEAK
    if tags & {"place", "position", "buyer", "seller"}:
        return "nodes", WEAK
    return ("ignore", WEAK) if "remark" in tags else None


def _role_of_times(name: str) -> tuple[Role, int] | None:
    if names_a_promise(name):
        return "max_transit_time", NAMED
    if handling_time_in(name):
        # Products have handling times too.
        return "handling_time", WEAK
    if driving_time_in(name) == NAMED:
        return "duration", NAMED
    return ("speed", WEAK) if names_a_speed(name) else None


def names_a_scenario(name: str) -> bool:
    return "scenario" in tags_of(name)


def scenario_in(name: str) -> str:
    """`Demand scenario peak` is peak."""
    parts = re.findall(r"[^\W\d_]+|\d+", name)
    kept = [one for one in parts if not tags_of(one) & {"scenario", "flow", "distance"}]
    return " ".join(kept) or name
