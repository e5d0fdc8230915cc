"""The nodes, and which of them a label means."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.findings import MOST_LISTED, Findings
from app.files.readers.names.vocabulary import key_of
from app.files.readers.tables.matrices import is_count
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError, quote, some_of
from app.planning.limits import Limits
from app.planning.networks.node_ids import NodeIds, repeats
from solvers.arrays import Indices


class NodeLookup:
    """A label is an id; failing that, an id in other case, a name, or an id less leading zeros."""

    def __init__(self, ids: list[str], names: list[str], findings: Findings) -> None:
        self.ids, self._findings = ids, findings
        self._exact = NodeIds(ids)
        self._loose: dict[str, int | None] = {}
        for keys in (map(key_of, ids), map(key_of, names), map(_without_zeros, ids)):
            found: dict[str, int | None] = {}
            for position, key in enumerate(keys):
                found[key] = None if key in found else position
            self._loose = found | self._loose
        self._loose.pop("", None)
        self._read: dict[Grid, Indices] = {}

    def __len__(self) -> int:
        return len(self.ids)

    def find(self, label: str) -> int | None:
        for position in (self._exact.find(label), self._loose.get(key_of(label))):
            if position is not None:
                return position
        return self._loose.get(_without_zeros(label))

    def positions(self, labels: Grid, *, once: bool = False) -> Indices:
        """Labels that mean no node are reported, and so are repeats if each may come only once."""
        if labels not in self._read:
            texts = labels.texts
            known = {text: self.find(text) for text in dict.fromkeys(texts)}
            unknown = [text for text, position in known.items() if position is None]
            for text in unknown[:MOST_LISTED]:
                self._refuse(labels, texts.index(text), text)
            self._findings.skip("unknown_node", len(unknown) - MOST_LISTED)
            if once and not unknown:
                _refuse_repeats(labels, [str(known[text]) for text in texts], self._findings)
            self._read[labels] = np.array([known[text] or 0 for text in texts], np.int64)
        return self._read[labels]

    def _refuse(self, labels: Grid, at: int, text: str) -> None:
        code, message = "unknown_node", f"There is no node {quote(text)}."
        remedy = self._exact.hint(text) or "Add it to the node table, or correct it."
        if not text:
            code, message, remedy = "missing_label", "A node is missing here.", "Name one."
        self._findings.add(labels.fault(at, code, message, remedy))


def _without_zeros(label: str) -> str:
    """A spreadsheet makes 1067 of 01067, and a data frame 7.0 of 7."""
    number = re.fullmatch(r"(\d+)(?:\.0)?", label)
    return (number[1].lstrip("0") or "0") if number else ""


def _refuse_repeats(labels: Grid, keys: list[str], findings: Findings) -> None:
    for later, first in repeats(keys):
        if labels.texts[later]:
            message = f"{quote(labels.texts[later])} also stands in {labels.address(first)}."
            findings.add(labels.fault(later, "repeated_id", message, "Name each node once."))


def node_lookup_of(tables: list[Table], limits: Limits, findings: Findings) -> NodeLookup:
    """From the node table; else from the demand and the other labels; else numbered from 1."""
    used = sorted((one for one in tables if one.role != "ignore"), key=_precedence)
    leading = next((one for one in tables if one.lists_the_nodes and "id" in one.keys), None)
    if leading:
        labels = leading.keys["id"]
        _check_size(labels.height, leading, limits)
        ids = [_tidy(text) for text in labels.texts]
        _refuse_repeats(labels, ids, findings)
    else:
        ids = _named_in(used, limits, findings)
    if not ids:
        leading = leading or used[0]
        size = max((_size_of(table) for table in used if not table.keys), default=0)
        _check_size(size, leading, limits)
        ids = [str(number + 1) for number in range(size)]
    names = dict.fromkeys(ids, "")
    for table in used:
        if table.role == "name" and "id" in table.keys:
            names |= zip(map(_tidy, table.keys["id"].texts), table.values.texts, strict=True)
    return NodeLookup(ids, [names[node] for node in ids], findings)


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
    keys = [grid.texts for role, grid in table.keys.items() if role != "scenario"]
    labels: Iterable[str] = (label for texts in keys for label in texts)
    if table.layout == "list":
        labels = (label for pair in zip(*keys, strict=True) for label in pair)
    return [_tidy(label) for label in dict.fromkeys(labels) if label]


def _tidy(label: str) -> str:
    return " ".join(unicodedata.normalize("NFC", label).split())


def _check_size(size: int, table: Table, limits: Limits) -> None:
    if size > limits.max_nodes:
        message = f"It has more nodes than the limit of {limits.max_nodes:,}."
        remedy = "Merge nodes, or raise HUBLOC_MAX_NODES."
        raise table.source.refusal("limit_exceeded", message, remedy)
    if not size:
        raise table.source.refusal("missing_table", "It has no nodes.", "Fill in the table.")
