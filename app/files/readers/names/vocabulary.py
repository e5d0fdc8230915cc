"""What the names of files, sheets and columns say."""

import re
import unicodedata
from typing import NamedTuple

from app.files.readers.options import Role


class Guess(NamedTuple):
    """A stronger one wins: "distance" is the distance, and "time" only for want of better."""

    role: Role
    strength: int


WEAK, NAMED, STATED = 1, 2, 3

_WORDS: dict[Role, str] = {
    "origin": "origin from source src orig start sender fromnode von quelle origine origen",
    "destination": "destination to dest dst target sink end receiver tonode nach ziel destino",
    "demand": "demand flow volume traffic nachfrage demande demanda flux flujo",
    "distance": "distance dist km kilometre kilometer mile mileage entfernung distanz distancia",
    "lat": "lat latitude breite breitengrad latitud",
    "lon": "lon lng long longitude langengrad longitud",
    "fixed_cost": "fixed fix fixcost fixedcost fcost setup opening rent fixkosten",
    "capacity": "capacity cap capl capt kapazitat capacite capacidad",
    "candidate": "candidate eligible",
    "probability": "probability prob likelihood chance",
    "scenario": "scenario szenario escenario",
    "collection": "collection chi",
    "transfer": "transfer alpha discount",
    "distribution": "distribution delta",
    "nodes": "node city location site depot coordinate coord position place airport terminal",
    "ignore": "readme instruction note help",
}
_WEAK_WORDS: dict[Role, str] = {
    "demand": "amount quantity qty package parcel shipment passenger pax trip order pallet ton "
    "tonne kg weight load unit menge od wij w",
    "distance": "cost varcost length time duration minute hour cij dij",
}
_ID_WORDS = {"id", "code", "iata", "key", "no", "nr", "number", "index", "zip", "postcode", "plz"}
_PLACE_WORDS = {*_WORDS["nodes"].split(), "hub", "town", "station", "facility", "stadt", "ort"}
_LETTERS: dict[str, Guess] = {
    "i": Guess("origin", WEAK),
    "o": Guess("origin", WEAK),
    "j": Guess("destination", WEAK),
    "d": Guess("distance", WEAK),
    "c": Guess("distance", WEAK),
    "p": Guess("probability", WEAK),
}
_TOTAL = re.compile(
    r"(grand |sub ?|row |column )?totals?( \w+)?|.+ total|sum of .+|summe|gesamt(summe|ergebnis)?"
    r"|totale|totaal|toplam|итого|всего|合计|总计|合計"
)
_YES, _NO = {"1", "true", "yes", "y", "x", "ja", "oui"}, {"0", "false", "no", "n", "nein", "non"}


def words_of(name: str) -> list[str]:
    """`fixCost(fk)` has fix, cost and fk. Accents and plurals are dropped."""
    plain = unicodedata.normalize("NFKD", name[:200]).encode("ascii", "ignore").decode()
    found = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", plain)
    return [re.sub(r"(?<=...)s$", "", re.sub("ies$", "y", word.lower())) for word in found]


def _roles_among(words: list[str], table: dict[Role, str]) -> list[Role]:
    return [role for role, known in table.items() if not set(known.split()).isdisjoint(words)]


def role_of_table(name: str) -> Guess | None:
    words = words_of(name)
    roles = _roles_among(words, _WORDS)
    if {"fixed_cost", "capacity"} <= set(roles):
        return Guess("nodes", WEAK)
    if "hub" in words and "cost" in words:
        return Guess("fixed_cost", NAMED)
    unspecific = ("origin", "destination", "nodes", "scenario", "lat", "lon", "ignore")
    if len(specific := [role for role in roles if role not in unspecific]) > 1:
        specific = [role for role in specific if role in ("demand", "distance", "fixed_cost")]
    if specific:
        return Guess(specific[0], NAMED) if len(specific) == 1 else None
    if len(weak := _roles_among(words, _WEAK_WORDS)) == 1:
        return Guess(weak[0], WEAK)
    if words in (["c"], ["d"]) or words[-1:] in (["c"], ["d"]):
        return Guess("distance", WEAK)
    return next((Guess(role, WEAK) for role in ("nodes", "ignore") if role in roles), None)


def role_of_column(header: str) -> Guess | None:
    # What stands in brackets is mostly a unit.
    bare = re.sub(r"[(\[].*", "", header[:200])
    return _column_role(words_of(bare)) or _column_role(words_of(header[len(bare) :]))


def _column_role(words: list[str]) -> Guess | None:
    if len(words) == 1 and words[0] in _LETTERS:
        return _LETTERS[words[0]]
    roles = [role for role in _roles_among(words, _WORDS) if role not in ("nodes", "ignore")]
    if {"origin", "destination"} <= set(roles):
        roles = roles[2:]
    elif roles and roles[0] in ("origin", "destination"):
        rest = set(words) - {*_WORDS[roles[0]].split(), *_ID_WORDS, "node"}
        if rest <= {*_PLACE_WORDS, "name"}:
            return Guess(roles[0], WEAK if rest else NAMED)
        roles = roles[1:]
    if roles:
        return Guess("capacity" if "capacity" in roles else roles[0], NAMED)
    if {"hub", "cost"} <= set(words):
        return Guess("fixed_cost", NAMED)
    axes = set(words) - {"coord", "coordinate", "pos", "position"}
    if axes in ({"x"}, {"xcoord"}, {"easting"}, {"y"}, {"ycoord"}, {"northing"}):
        return Guess("x" if axes & {"x", "xcoord", "easting"} else "y", NAMED)
    if weak := _roles_among(words, _WEAK_WORDS):
        return Guess(weak[-1], WEAK)
    if words and set(words) <= {*_ID_WORDS, *_PLACE_WORDS, "name", "label", "postal", "nodeid"}:
        if "name" in words or "label" in words:
            return Guess("name", NAMED)
        if _ID_WORDS.isdisjoint(words) and words not in (["node"], ["nodeid"]):
            return Guess("name", WEAK)
        return Guess("id", NAMED if {"id", "node", "nodeid"} & set(words) else WEAK)
    return None


def names_a_scenario(name: str) -> bool:
    return "scenario" in _roles_among(words_of(name), _WORDS)


def scenario_in(name: str) -> str:
    """`Demand scenario peak` is peak."""
    filler = {*(_WORDS["scenario"] + " " + _WORDS["demand"]).split(), "distance"}
    parts = re.findall(r"[^\W\d_]+|\d+", name)
    return " ".join(one for one in parts if filler.isdisjoint(words_of(one))) or name


def is_total(label: str) -> bool:
    """SUM and ALL are airports."""
    return label in ("Sum", "sum", "All", "Σ") or bool(
        len(label) < 250 and _TOTAL.fullmatch(label.casefold().rstrip(": "))
    )


def truth_of(text: str) -> bool | None:
    word = text.casefold()
    return True if word in _YES else False if word in _NO else None


def key_of(label: str) -> str:
    """The same for labels that differ in spaces, case or the coding of accents."""
    plain = " ".join(unicodedata.normalize("NFKC", label).split())
    return plain.replace("İ", "i").replace("\u0131", "i").casefold()
