"""What a user may have meant."""

from collections.abc import Iterable

from rapidfuzz import fuzz, process

_LONGEST_COMPARED = 200


def nearest(word: str, known: Iterable[str], least_likeness: float = 0) -> str | None:
    """Likeness runs from 0 to 1."""
    cutoff = 100 * least_likeness
    best = process.extractOne(
        word[:_LONGEST_COMPARED], known, scorer=fuzz.ratio, score_cutoff=cutoff
    )
    return None if best is None else best[0]
