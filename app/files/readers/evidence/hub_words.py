"""Words about the hubs of a node: the one that it uses today, and those that it may or may not."""

import re
from functools import lru_cache
from typing import Literal

from app.files.readers.cells.grid import Source, stem_of
from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess
from app.files.readers.evidence.vocabulary import Tag
from app.files.readers.evidence.words import Word, tags_in, truth_of, words_of
from app.files.readers.options import Role

Rule = Literal["allowed_hubs", "forbidden_hubs", "pinned_hub"]

NO_HUB = {"", "-", "\u2013", "\u2014", "n/a"}
EVERY_HUB = {"all", "any", "*", "alle", "tous", "todos"}
_FITTING: set[Tag] = {
    "hub", "existing", "allowed", "candidate", "not", "pinned", "assignment", "rule",
    "id", "code", "name", "number", "filler",
}  # fmt: skip
_LINKS = {"to", "by", "von", "par", "por", "via", "use", "only", "network", "plan", "netz"}
_LIKE_HUBS = {"depot", "dc", "terminal", "centre", "center", "warehouse", "lager"}
# Whole phrases, as one more word can turn a rule around.
_RULES: dict[Rule, str] = {
    "allowed_hubs": """allowed, allow, permitted, permit, may, may use, can, can use, ok, only,
        possible, eligible, include, included, whitelist, erlaubt, zulassig, autorise, permis,
        permitido, consentito, ammesso, toegestaan, izinli, 允许""",
    "forbidden_hubs": """forbidden, forbid, not allowed, disallowed, disallow, not permitted,
        prohibited, banned, ban, blocked, block, excluded, exclude, never, not, deny, denied,
        must not, may not, cannot, blacklist, verboten, gesperrt, nicht erlaubt, interdit,
        non autorise, prohibido, no permitido, proibido, vietato, verboden, yasak, 禁止""",
    "pinned_hub": """pinned, pin, pinned to, fixed, fix, locked, forced, force, must, must use,
        always, required, mandatory, fest, fixe, impose, obligatoire, fijo, obligatorio, fixo,
        fisso, vast, sabit, 固定""",
}
_RULE_OF = {
    tuple(word.text for word in words_of(phrase)): rule
    for rule, phrases in _RULES.items()
    for phrase in phrases.split(",")
}


@lru_cache(4096)
def hubs_named_in(name: str) -> Guess | None:
    """What a header or the name of a table says of the hubs in it.

    It is NAMED only with a word such as "hub". The role is `assignments` if it says no more.
    """
    bare = _guess_from(_words_in(re.sub(r"\(.*", "", name, flags=re.DOTALL)))
    # What stands in brackets is a remark, unless the rest says only "hub".
    return _guess_from(_words_in(name)) or bare if bare and bare.strength == FAINT else bare


def hubs_by_name_of(source: Source, title: str = "") -> Guess | None:
    """What a table's names say. "Candidate hubs" and "possible sites" are plain lists."""
    for name in filter(None, (source.part, source.sheet, title, stem_of(source.file))):
        guess = hubs_named_in(name)
        if guess and guess.strength > FAINT and not says_possible(name):
            return guess._replace(evidence="the name of its table says so")
    return None


def says_possible(name: str) -> bool:
    words, texts = words_of(name), ("possible", "potential", "moglich", "posible")
    return "assignment" not in tags_in(words) and any(
        "candidate" in word.tags or word.text in texts for word in words
    )


def _guess_from(words: list[Word]) -> Guess | None:
    if not words or not all(map(_fits, words)):
        return None
    tags, texts = tags_in(words), {word.text for word in words}
    is_of_hubs = "hub" in tags or bool(tags & {"pinned", "not"} and "to" in texts)
    if role := _role_of(tags, texts):
        if "fixed" in tags and not (is_of_hubs or "assignment" in tags):
            return None
        return Guess(role, NAMED if is_of_hubs else WEAK)
    if "assignment" in tags or {"hub", "rule"} <= tags:
        return Guess("assignments", NAMED)
    return Guess("assignments", FAINT) if "hub" in tags else None


def _words_in(name: str) -> list[Word]:
    """Without the letters of "today's" and "d'affectation"."""
    return [word for word in words_of(name) if len(word.text) > 1 or not word.text.isascii()]


def _fits(word: Word) -> bool:
    return bool(word.tags & _FITTING) or word.text in _LINKS or word.text in _LIKE_HUBS


def _role_of(tags: set[Tag], texts: set[str]) -> Role | None:
    if "not" in tags:
        return "forbidden_hubs"
    if "pinned" in tags:
        return "pinned_hub"
    if tags & {"allowed", "candidate"}:
        return "allowed_hubs"
    is_current = ("existing" in tags and "nearest" not in texts) or {"as", "is"} <= texts
    return "current_hub" if is_current else None


def is_plural(header: str) -> bool:
    return any(word.is_plural and "hub" in word.tags for word in words_of(header))


def rule_in(text: str, header: str = "") -> Rule | None:
    """A yes or a no answers the header, if that is a rule itself."""
    if (truth := truth_of(text)) is None:
        return _RULE_OF.get(tuple(word.text for word in words_of(text)))
    if text.lower() in NO_HUB:
        return None
    asked = _RULE_OF.get(tuple(one.text for one in _words_in(header) if "hub" not in one.tags))
    if asked == "allowed_hubs" or (asked is None and text.isalpha() and text.lower() != "x"):
        return "allowed_hubs" if truth else "forbidden_hubs"
    # That a hub is not forbidden does not make it the only one allowed.
    return asked if truth else None
