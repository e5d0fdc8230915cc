"""The hubs that the cells of a column name."""

import re
from collections.abc import Callable, Iterator

from app.files.readers.evidence.hub_words import EVERY_HUB, NO_HUB
from app.files.readers.evidence.words import key_of
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.tables.table import Table

# Each label in a cell, with its node if it has one.
Hubs = list[tuple[str, int | None]]
Finder = Callable[[str], int | None]

# The comma comes last, as many more names hold one.
_SEPARATORS = (r"([;|\n])", r"(,)")
_MOST_PARTS_OF_A_LABEL = 5
_NO_RULE = {
    "allowed_hubs": EVERY_HUB,
    "forbidden_hubs": {"none", "keine", "aucun", "ninguno"},
    "pinned_hub": {"none", "any", "free"},
}


def hubs_by_text(table: Table, lookup: NodeLookup) -> dict[str, Hubs]:
    """For each text in the column. As with other labels, all may come from another key."""
    first = None
    for find in lookup.finders():
        found = {text: _hubs_in(text, table, find) for text in table.values.distinct}
        if all(node is not None for hubs in found.values() for _, node in hubs):
            return found
        first = first or found
    return first or {}


def _hubs_in(text: str, table: Table, find: Finder) -> Hubs:
    if find(text) is None and key_of(text) in NO_HUB | _NO_RULE.get(table.role, set()):
        return []
    hubs = [(label, find(label)) for label in _labels_in(text, find, _SEPARATORS)]
    return hubs or [(text, None)]


def _labels_in(text: str, find: Finder, separators: tuple[str, ...]) -> Iterator[str]:
    """The longest run of parts that names a node is one label, as `Portland, OR` is."""
    if not separators or find(text) is not None:
        yield text
        return
    parts, start = re.split(separators[0], text), 0
    while start < len(parts):
        ends = range(min(len(parts), start + 2 * _MOST_PARTS_OF_A_LABEL - 1), start + 1, -2)
        runs = (end for end in ends if find("".join(parts[start:end]).strip()) is not None)
        end = next(runs, start + 1)
        if label := "".join(parts[start:end]).strip():
            yield from _labels_in(label, find, separators[1:])
        start = end + 1
