"""The labels that the tables have in common. A key is a column whose values other tables use."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from app.files.readers.cells.grid import Source
from app.files.readers.evidence.words import loose_key_of


class Places:
    def __init__(self) -> None:
        self._by_source: dict[Source, set[str]] = defaultdict(set)
        self._counts: Counter[str] = Counter()
        self.some_are_unlabelled = False

    def add(self, source: Source, labels: Iterable[str]) -> None:
        new = set(map(loose_key_of, set(labels))) - self._by_source[source] - {""}
        self._by_source[source] |= new
        self._counts.update(new)

    def apart_from(self, source: Source) -> "Known":
        return Known(self._counts, self._by_source[source], self.some_are_unlabelled)


@dataclass(frozen=True)
class Known:
    """The labels that the other tables use. Some may go by the order of the nodes instead."""

    counts: Counter[str]
    own: set[str]
    some_are_unlabelled: bool
    certain: frozenset[str] = frozenset()

    def also(self, labels: Iterable[str]) -> "Known":
        return replace(self, certain=frozenset(labels))

    def __bool__(self) -> bool:
        return len(self.counts) > len(self.own) or any(self.counts[key] > 1 for key in self.own)

    def __contains__(self, label: object) -> bool:
        key = loose_key_of(str(label))
        return label in self.certain or self.counts[key] > (key in self.own)

    def share_of(self, labels: Sequence[str]) -> float:
        distinct = set(labels) - {""}
        return sum(label in self for label in distinct) / max(1, len(distinct))
