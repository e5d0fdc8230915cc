"""Which end of a flow some words are about."""

import re
from collections.abc import Sequence

from app.files.readers.evidence.guess import DOUBTED, FAINT, NAMED, WEAK
from app.files.readers.evidence.vocabulary import Tag
from app.files.readers.evidence.words import Word, tags_in, words_of
from app.files.readers.options import ENDS, End

_END_WORDS: list[tuple[Tag, Tag, int]] = [
    ("origin", "destination", NAMED),
    ("from", "to", NAMED),
    ("loading", "unloading", WEAK),
    ("seller", "buyer", FAINT),
]


def end_of(words: Sequence[Word]) -> tuple[End, int] | None:
    tags = tags_in(words)
    # In "ciudad de entrega", de is no end.
    marking = tags_in([w for k, w in enumerate(words) if k == 0 or "filler" not in w.tags])
    for origin, destination, strength in _END_WORDS:
        if len(found := marking & {origin, destination}) == 2:
            return None
        if found:
            end: End = "origin" if origin in found else "destination"
            return end, DOUBTED if "aside" in tags else strength
    if len(words) == 2 and words[0].text in ("o", "d") and words[1].tags:
        return ("origin" if words[0].text == "o" else "destination"), WEAK
    return None


def ends_named_in(text: str, least: int = WEAK) -> list[End]:
    """In the order of the words: `To \\ From` has the destination first."""
    if letters := re.fullmatch(r"([ODIJ]) ?[\\/] ?(?!\1)[ODIJ]", text.upper()):
        return [*ENDS] if letters[1] in "OI" else [*ENDS[::-1]]
    found = [end_of([word]) for word in words_of(text)]
    return list(dict.fromkeys(one[0] for one in found if one and one[1] >= least))
