"""The sizes that a hub can be built in, at each node."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from pydantic import ValidationError

from app.files.readers.cells.grid import Grid, Source
from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.evidence.words import key_of
from app.files.readers.findings import Findings
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote, some_of
from app.planning.networks.schemas import MOST_SIZES, Size


class _Row(NamedTuple):
    size: Size
    names: Grid
    at: int


class NodeSizes:
    """`listed` also has the places that were dropped, whose sizes do not matter."""

    def __init__(
        self,
        tables: list[Table],
        lookup: NodeLookup,
        listed: NodeLookup,
        numbers: Numbers,
        cost_scale: float,
        statements: StatedRoles,
        findings: Findings,
    ) -> None:
        self._ids, self._statements, self._findings = lookup.ids, statements, findings
        # By node id, and then by name. The sizes for all candidates have None.
        self._rows: dict[str | None, dict[str, _Row]] = defaultdict(dict)
        by_source: dict[Source, list[Table]] = defaultdict(list)
        for table in tables:
            if table.layout == "sizes":
                by_source[table.source].append(table)
        for own in by_source.values():
            figures = {one.role: numbers.read(one.values, one.role).ravel() for one in own}
            if "fixed_cost" in figures:
                figures["fixed_cost"] *= cost_scale
            for row, node in self._nodes_of(own[0], listed.reporting_to(findings)):
                fields = {str(role): float(values[row]) for role, values in figures.items()}
                self._add(node, own[0].keys["size"], row, fields)

    def by_node(
        self, candidates: Collection[int], own_figures: Mapping[int, Table]
    ) -> dict[int, list[Size]]:
        """`own_figures` has a table for each node that has a fixed cost or a capacity there."""
        sizes = {}
        for node, node_id in enumerate(self._ids):
            if rows := self._rows.get(node_id):
                sizes[node] = [row.size for row in rows.values()]
                if node in own_figures:
                    self._refuse_clash(rows, node, own_figures[node])
        if not (for_all := self._rows.get(None)):
            return sizes
        others = [node for node in candidates if node not in sizes]
        keeping = [node for node in others if node in own_figures]
        if keeping and keeping == others:
            self._refuse_clash(for_all, keeping[0], own_figures[keeping[0]])
        elif keeping:
            self._findings.warn(
                f"{next(iter(for_all.values())).names.source}: these nodes keep their own fixed "
                f"cost and capacity, and get no sizes: {some_of([self._ids[k] for k in keeping])}."
            )
        shared = [row.size for row in for_all.values()]
        return sizes | {node: shared for node in others if node not in own_figures}

    def _nodes_of(self, table: Table, listed: NodeLookup) -> list[tuple[int, str | None]]:
        """Each row, with its node."""
        nodes: dict[int, str | None] = dict.fromkeys(range(table.values.height))
        if labels := table.keys.get("id"):
            rows, kept = [row for row in nodes if labels.texts[row]], set(self._ids)
            for row, at in zip(rows, listed.positions(labels.part(rows)).tolist(), strict=True):
                nodes[row] = listed.ids[at]
                if at < 0 or nodes[row] not in kept:
                    del nodes[row]
        return list(nodes.items())

    def _add(self, node: str | None, names: Grid, at: int, figures: dict[str, float]) -> None:
        name, own = " ".join(names.texts[at].split()), self._rows[node]
        fields: dict[str, Any] = {role: v for role, v in figures.items() if not math.isnan(v)}
        whose = f" of {quote(node)}" if node else ""
        if not fields:
            if name:
                self._findings.warn(f"{names.source}: {quote(name)} has no figures, so is no size.")
            return
        if not name:
            message, remedy = "A size is missing here.", "Name it."
            self._findings.add(names.fault(at, "missing_label", message, remedy))
            return
        try:
            size = Size(name=name, **fields)
        except ValidationError as invalid:
            message = f"The size {quote(name)} is not allowed. {invalid.errors()[0]['msg']}."
            self._findings.add(names.fault(at, "invalid_value", message, "Correct it."))
            return
        if earlier := own.get(key_of(name)):
            where = f"{earlier.names.address(earlier.at)} of {earlier.names.source}"
            message = f"The size {quote(name)}{whose} also stands in {where}."
            remedy = "Name each size once. If a column holds their nodes, give it the role id."
            self._findings.add(names.fault(at, "repeated_name", message, remedy))
        elif len(own) == MOST_SIZES:
            message = f"There are more than {MOST_SIZES} sizes{whose}."
            self._findings.add(names.fault(at, "out_of_range", message, "Keep fewer."))
        else:
            own[key_of(name)] = _Row(size, names, at)
        if "fixed_cost" not in fields:
            self._findings.warn(f"{names.source}: {quote(name)} has no fixed cost, so it is free.")

    def _refuse_clash(self, rows: dict[str, _Row], node: int, table: Table) -> None:
        _, names, at = next(iter(rows.values()))
        message = (
            f"Sizes take the place of a node's {table.role}, but {quote(self._ids[node])} has one "
            f"in {table}."
        )
        options = [
            self._statements.option(table.source, table.column, "ignore"),
            self._statements.option(names.source, None, "ignore"),
        ]
        remedy = f"Clear it there, or set the option role to {' or '.join(options)}."
        self._findings.add(names.fault(at, "conflicting_fields", message, remedy, "role"))
