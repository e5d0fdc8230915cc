"""Looking nodes up by the ids that a user wrote."""

from collections.abc import Iterator, Sequence

from app.planning.input.faults import Faults, quote
from app.planning.input.fields import digits_of_integer
from app.planning.input.spelling import nearest

# Finding the nearest id compares with every node, so only the first unknown ids get a hint.
_MOST_HINTS = 20
_LEAST_LIKENESS = 0.6


class NodeIds:
    def __init__(self, listed: Sequence[str]) -> None:
        self.listed = listed
        self._index = {node_id: i for i, node_id in enumerate(listed)}
        self._hints: dict[str, str | None] = {}

    def __len__(self) -> int:
        return len(self.listed)

    @property
    def are_unique(self) -> bool:
        return len(self._index) == len(self.listed)

    def find(self, node_id: object) -> int | None:
        node_id = digits_of_integer(node_id)
        return self._index.get(node_id) if isinstance(node_id, str) else None

    def require(self, node_id: str, faults: Faults) -> None:
        if node_id not in self._index:
            faults.add(*self.fault_of_unknown(node_id))

    def fault_of_unknown(self, node_id: str) -> tuple[str, str, str]:
        """Its code, message and remedy."""
        remedy = self.hint(node_id) or "Use the id of one of the nodes."
        return "unknown_node", f"There is no node {quote(node_id)}.", remedy

    def hint(self, node_id: str) -> str | None:
        if node_id not in self._hints and len(self._hints) < _MOST_HINTS:
            plain = node_id.strip().lower()
            alike = next((known for known in self.listed if known.lower() == plain), None)
            self._hints[node_id] = alike or nearest(node_id, self.listed, _LEAST_LIKENESS)
        hint = self._hints.get(node_id)
        return f"Did you mean {quote(hint)}?" if hint else None


def repeats(ids: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The position of each id that came before, with the position where it first stood."""
    first: dict[str, int] = {}
    for position, node_id in enumerate(ids):
        if first.setdefault(node_id, position) != position:
            yield position, first[node_id]
