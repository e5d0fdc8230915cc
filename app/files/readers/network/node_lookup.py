"""The nodes, and which of them a label means."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property, partial

import numpy as np

from app.files.readers.cells.grid import Grid, text_of
from app.files.readers.evidence.words import key_of, loose_key_of, without_zeros
from app.files.readers.findings import MOST_LISTED, Findings
from app.files.readers.options import HUB_ROLES
from app.files.readers.tables.labelled_matrices import is_count
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError, Fault, quote, some_of
from app.planning.limits import Limits
from app.planning.networks.node_ids import NodeIds, repeats
from solvers.arrays import Indices

_ADD_OR_CORRECT = (
    "Add it to the node table, or correct it. If another column holds the labels, give it "
    "the role id, origin or destination."
)


class NodeLookup:
    """A label is an id; failing that, an id in other case, a name, or an id less leading zeros.

    A table may also go by another column of a node table, if all its labels stand there.
    """

    def __init__(self, ids: list[str], tables: Sequence[Table], findings: Findings) -> None:
        self.ids, self._tables, self._findings = ids, tables, findings
        self._exact = NodeIds(ids)
        names = dict.fromkeys(ids, "")
        for table in tables:
            if table.role == "name" and "id" in table.keys:
                names |= zip(map(_tidy, table.keys["id"].texts), table.values.texts, strict=True)
        self._loose: dict[str, int | None] = {}
        for keys in (
            map(key_of, ids),
            (key_of(names[one]) for one in ids),
            map(without_zeros, ids),
        ):
            self._loose = _unless_repeated(zip(keys, range(len(ids)), strict=True)) | self._loose
        self._loose.pop("", None)
        self._read: dict[Grid, Indices] = {}

    def __len__(self) -> int:
        return len(self.ids)

    def reporting_to(self, findings: Findings) -> "NodeLookup":
        other = copy(self)
        other._findings, other._read = findings, {}
        return other

    def find(self, label: str) -> int | None:
        for position in (self._exact.find(label), self._loose.get(key_of(label))):
            if position is not None:
                return position
        return self._loose.get(without_zeros(label))

    def found(self, labels: Grid) -> dict[str, int | None]:
        """The node of each label."""
        for find in self.finders():
            nodes = {text: find(text) for text in labels.distinct}
            if None not in nodes.values():
                return nodes
        return {text: self.find(text) for text in labels.distinct}

    def finders(self) -> Iterator[Callable[[str], int | None]]:
        """The ways that a table can name its nodes, the usual one first."""
        yield self.find
        for alias in self._aliases:
            yield partial(_find_in, alias)

    @cached_property
    def _aliases(self) -> list[dict[str, int | None]]:
        return [
            _unless_repeated(
                (loose_key_of(other), self.find(node))
                for other, node in zip(alias.texts, table.keys["id"].texts, strict=True)
                if other
            )
            for table in self._tables
            if table.lists_the_nodes
            for alias in table.aliases
        ]

    def positions(self, labels: Grid, *, once: bool = False) -> Indices:
        """Labels that mean no node are reported, and so are repeats if each may come only once."""
        if labels not in self._read:
            texts, known = labels.texts, self.found(labels)
            unknown = [text for text, position in known.items() if position is None]
            for text in unknown[:MOST_LISTED]:
                self._findings.add(self.unknown(labels, texts.index(text), text))
            self._findings.skip("unknown_node", len(unknown) - MOST_LISTED)
            if once and not unknown:
                _refuse_repeats(labels, [str(known[text]) for text in texts], self._findings)
            nodes = {text: -1 if position is None else position for text, position in known.items()}
            self._read[labels] = np.fromiter(map(nodes.__getitem__, texts), np.int64, len(texts))
        return self._read[labels]

    def unknown(self, labels: Grid, at: int, text: str, remedy: str = _ADD_OR_CORRECT) -> Fault:
        """The fault of a label that means no node. A hint at its spelling replaces the remedy."""
        code, message = "unknown_node", f"There is no node {quote(text)}."
        remedy = self._exact.hint(text) or remedy
        if key_of(text) in self._loose:
            message, remedy = f"Several nodes are called {quote(text)}.", "Use their ids."
        if not text:
            code, message, remedy = "missing_label", "A node is missing here.", "Name one."
        return labels.fault(at, code, message, remedy)


def _find_in(nodes: dict[str, int | None], label: str) -> int | None:
    return nodes.get(loose_key_of(label))


def _unless_repeated(nodes: Iterable[tuple[str, int | None]]) -> dict[str, int | None]:
    """A key of two nodes means neither."""
    found: dict[str, int | None] = {}
    for key, node in nodes:
        found[key] = node if found.get(key, node) == node else None
    return found


def _refuse_repeats(labels: Grid, keys: list[str], findings: Findings) -> None:
    for later, first in repeats(keys):
        if labels.texts[later]:
            message = f"{quote(labels.texts[later])} also stands in {labels.address(first)}."
            findings.add(labels.fault(later, "repeated_id", message, "Name each node once."))


def listed_nodes(tables: list[Table], findings: Findings) -> NodeLookup:
    """Those of all the node tables together. There are none if no table lists them."""
    listing = [table for table in tables if table.lists_the_nodes]
    # A table that holds all the places gives their order.
    labelled = {table: set(table.keys["id"].distinct) for table in listing}
    listing.sort(key=lambda table: any(labelled[table] < other for other in labelled.values()))
    ids: dict[str, None] = {}
    earlier: set[str] = set()
    aliases: list[set[str]] = []
    for table in [*listing, *(one for one in tables if one.end and listing)]:
        labels = [_tidy(text) for text in table.keys["id"].distinct if text]
        keys = set(map(loose_key_of, labels))
        if not any(keys <= alias for alias in aliases):
            ids |= dict.fromkeys(label for label in labels if loose_key_of(label) not in earlier)
        names = [one.values for one in tables if one.role == "name" and one.source == table.source]
        earlier |= keys | {key_of(name) for column in names for name in column.distinct}
        aliases += [set(map(loose_key_of, alias.distinct)) for alias in table.aliases]
    return NodeLookup(list(ids), tables, findings)


def node_lookup_of(tables: list[Table], limits: Limits, findings: Findings) -> NodeLookup:
    """From the node tables; else from the demand and the other labels; else numbered from 1."""
    if listing := next((table for table in tables if table.lists_the_nodes), None):
        lookup = listed_nodes(tables, findings)
        _check_size(len(lookup), listing, limits)
        is_split = all(one.values.height < len(lookup) for one in tables if one.lists_the_nodes)
        for table in tables if is_split else []:
            if not table.keys and table.layout != "value" and not table.locations:
                findings.warn(
                    f"{table} has no labels, so it is taken to be in this order: "
                    f"{some_of(lookup.ids, 20)}."
                )
        return lookup
    adding_none = ("candidate", "name", "duration", "max_transit_time", *HUB_ROLES)
    used = [one for one in tables if not one.end and one.role not in adding_none]
    used = [one for one in used if not one.is_of_a_catalogue]
    used.sort(key=_precedence)
    if not (ids := _named_in(used, limits, findings)):
        size = max((_size_of(table) for table in used if not table.keys), default=0)
        _check_size(size, used[0], limits)
        ids = [str(number + 1) for number in range(size)]
    return NodeLookup(ids, tables, findings)


def _precedence(table: Table) -> tuple[bool, bool]:
    """Lists have no order of their own."""
    return table.layout == "list", table.role != "demand"


def _size_of(table: Table) -> int:
    """A triangle without its diagonal lacks a row, so distances count last."""
    return max(table.values.cells.shape) if table.layout != "value" else 0


def _named_in(tables: list[Table], limits: Limits, findings: Findings) -> list[str]:
    ids: dict[str, None] = {}
    spelling: dict[str, str] = {}
    in_demand: set[str] = set()
    is_ordered = False
    for table in tables:
        labels = _labels_of(table)
        before = dict(spelling)
        for label in labels:
            key = key_of(label)
            # Within a matrix or a node column, a and A are two nodes.
            earlier = (spelling if table.layout == "list" else before).get(key)
            if earlier is None:
                ids[label], spelling[key] = None, label
            elif label not in ids:
                findings.warn(f"{table}: {quote(label)} is taken for {quote(earlier)}.")
            _check_size(len(ids), table, limits)
        if table.role == "demand":
            in_demand |= set(map(key_of, labels))
        is_ordered |= bool(labels) and table.layout != "list"
    if in_demand and (idle := [node for node in ids if key_of(node) not in in_demand]):
        findings.warn(f"These nodes are not in the demand, but in other tables: {some_of(idle)}.")
    if is_ordered or not ids:
        return list(ids)
    bare = next((one for one in tables if not one.keys and one.layout != "value"), None)
    if bare and not is_count(list(ids)):
        message = "It has no labels, and a list of pairs gives the nodes no order."
        remedy = "Label it with the node ids, or add a node table in its order."
        raise BadInputError(bare.values.fault(0, "missing_label", message, remedy))
    is_numbered = all(node.isdecimal() and len(node) < 200 for node in ids)
    return sorted(ids, key=int) if is_numbered else list(ids)


def _labels_of(table: Table) -> list[str]:
    """Each once, in the order of reading."""
    keys = [grid for role, grid in table.keys.items() if role not in ("scenario", "date")]
    labels: Iterable[str] = (label for grid in keys for label in grid.texts)
    if table.layout == "list":
        labels = np.hstack([grid.cells for grid in keys]).ravel().tolist()
    return [_tidy(text_of(label)) for label in dict.fromkeys(labels) if label != ""]


def _tidy(label: str) -> str:
    return " ".join(unicodedata.normalize("NFC", label).split())


def _check_size(size: int, table: Table, limits: Limits) -> None:
    if size > limits.max_nodes:
        message = f"It has more nodes than the limit of {limits.max_nodes:,}."
        remedy = "Merge nodes, or raise HUBLOC_MAX_NODES."
        raise table.source.refusal("limit_exceeded", message, remedy)
    if not size:
        raise table.source.refusal("missing_table", "It has no nodes.", "Fill in the table.")
