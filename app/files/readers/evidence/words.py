"""From a name or a label to its words."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from app.files.readers.evidence.vocabulary import NO, PLURALS, TOTALS, WORDS, YES, Tag


class Word(NamedTuple):
    """One that is not in the vocabulary has no tags."""

    text: str
    tags: frozenset[Tag]
    is_plural: bool = False


_LETTERS = str.maketrans({"ı": "i", "ß": "ss", "ø": "o", "ł": "l", "№": "#", "\\": "/"})
_TURKISH_ENDINGS = ("lari", "leri", "lar", "ler", "si", "su", "i", "u")
# A shorter word is found by chance at the end of too many others.
_LEAST_HEAD = 5
_TOTAL = re.compile(TOTALS)
_WITH_TOTAL = re.compile(rf"(?<![a-z])({TOTALS}|sum of|ergebnis)(?![a-z])")
_PLURALS = set(PLURALS.split())
_TRUTHS = dict.fromkeys(YES.split(), True) | dict.fromkeys(NO.split(), False)


def _singular(word: str) -> str:
    return re.sub(r"(?<=...)s$", "", re.sub("ies$", "y", word))


def _tags_by_word() -> dict[str, frozenset[Tag]]:
    tags: dict[str, set[Tag]] = defaultdict(set)
    for tag, words in WORDS.items():
        for word in words.split():
            tags[_singular(word)].add(tag)
    return {word: frozenset(own) for word, own in tags.items()}


_TAGS = _tags_by_word()
# Chinese has no spaces, so its words are found longest first, and so are signs.
_UNSPACED = sorted((word for word in _TAGS if not re.match("[a-z]", word)), key=len, reverse=True)
_WORD = re.compile(
    "|".join(map(re.escape, _UNSPACED))
    + r"|(?<![A-Za-z])(?:[mM][23]|[cC][oO]2)|[A-Z]{2,}s\b|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_]"
)


@lru_cache(4096)
def words_of(name: str) -> tuple[Word, ...]:
    """`fixCost(fk)` has fix, cost and fk; `Ordernummer` has order and nummer."""
    plain = _without_accents(re.sub(r"\b[Nn]\.?[°º]", "no ", name[:200]))
    return tuple(word for found in _WORD.findall(plain) for word in _parts_of(found.lower()))


def _without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    return "".join(c for c in letters if not unicodedata.combining(c))


@lru_cache(4096)
def spelt_plainly(name: str) -> str:
    """`Durée_trajet` is "duree trajet", and `driveTime` "drive time"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[_-]", " ", _without_accents(name[:200]))
    return " ".join(spaced.lower().split())


def says(pattern: str, name: str) -> bool:
    """Whether the regular expression is found in its plain spelling."""
    return bool(re.search(pattern, spelt_plainly(name)))


def _parts_of(text: str) -> list[Word]:
    if word := _known(text):
        return [word]
    cuts = range(2, len(text) - 1)
    for cut in cuts:
        first, last = _known(text[:cut]), _known(text[cut:])
        # Of two short words, nearly any name can be made.
        if first and last and max(cut, len(text) - cut) > 3 and min(cut, len(text) - cut) > 2:
            return [first, last]
        if first and last and len(text) > 4 and (first.tags | last.tags) & {"id", "number", "to"}:
            return [first, last]
    for cut in cuts:
        if len(text) - cut >= _LEAST_HEAD and (last := _known(text[cut:])):
            return [Word(text[:cut], frozenset()), last]
    if re.fullmatch(r"\w{3,}id", text) and not text.endswith(("aid", "uid", "lid", "rid", "pid")):
        return [Word(text[:-2], frozenset()), Word("id", _TAGS["id"])]
    if len(text) > 3 and text[0] in "odxy" and (last := _known(text[1:])):
        return [Word(text[0], _TAGS.get(text[0], frozenset())), last]
    return [Word(text, frozenset())]


def _known(text: str) -> Word | None:
    if (singular := _singular(text)) in _TAGS:
        return Word(singular, _TAGS[singular], singular != text or text in _PLURALS)
    stems = (text.removesuffix(ending) for ending in _TURKISH_ENDINGS if text.endswith(ending))
    stem = next((one for one in stems if one in _TAGS and (len(one) > 3 or one == "il")), None)
    return Word(stem, _TAGS[stem]) if stem else None


def tags_in(words: Iterable[Word]) -> set[Tag]:
    return {tag for word in words for tag in word.tags}


def tags_of(name: str) -> set[Tag]:
    return tags_in(words_of(name))


def is_total(label: str) -> bool:
    """Whether it says "total" and nothing else."""
    return label in ("Sum", "sum", "All", "Σ") or bool(
        len(label) < 30 and _TOTAL.fullmatch(label.casefold().strip(":* "))
    )


def mentions_a_total(label: str) -> bool:
    """As both "Paris Total" and "Total Quay" do. Only their sums tell them apart."""
    return is_total(label) or bool(_WITH_TOTAL.search(label[:250].casefold()))


def truth_of(text: str) -> bool | None:
    return _TRUTHS.get(text.casefold())


def key_of(label: str) -> str:
    """The same for labels that differ in spaces, case or the coding of accents."""
    plain = " ".join(unicodedata.normalize("NFKC", label).split())
    return plain.replace("İ", "i").replace("ı", "i").casefold()


def without_zeros(label: str) -> str:
    """A spreadsheet makes 1067 of 01067, and a data frame 7.0 of 7. Empty for other labels."""
    number = re.fullmatch(r"(\d+)(?:\.0)?", label)
    return (number[1].lstrip("0") or "0") if number else ""


def loose_key_of(label: str) -> str:
    return without_zeros(label) or key_of(label)
