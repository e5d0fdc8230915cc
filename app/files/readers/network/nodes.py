"""The nodes, from the columns that describe them."""

import math
from typing import Any

import numpy as np
from pydantic import ValidationError

from app.files.readers.cells.numbers import Numbers
from app.files.readers.findings import Findings
from app.files.readers.names.vocabulary import truth_of
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.options import NODE_ROLES, ImportOptions, Role
from app.files.readers.tables.table import Table
from app.planning.input.faults import Fault, quote, some_of
from app.planning.networks.schemas import Node

_AXES: tuple[tuple[Role, Role], ...] = (("lat", "lon"), ("x", "y"))


class NodeColumns:
    """For each role: its table, and for each node its value and its row in that table."""

    def __init__(
        self, tables: list[Table], lookup: NodeLookup, numbers: Numbers, findings: Findings
    ) -> None:
        self._all, self._lookup, self._findings = tables, lookup, findings
        self._tables = {table.role: table for table in tables if table.role in NODE_ROLES}
        self._values: dict[Role, dict[int, Any]] = {}
        self._rows: dict[Role, dict[int, int]] = {}
        for role, table in self._tables.items():
            self._rows[role] = rows = self._rows_of(table)
            values = self._read(table, numbers)
            self._values[role] = {
                node: values[row] for node, row in rows.items() if values[row] is not None
            }

    def nodes(self, options: ImportOptions, *, need_positions: bool) -> list[Node]:
        costs = self._values.get("fixed_cost", {})
        costs = {node: cost * options.fixed_cost_scale for node, cost in costs.items()}
        if options.fixed_cost is not None:
            costs = dict.fromkeys(range(len(self._lookup)), options.fixed_cost) | costs
        self._values["fixed_cost"] = costs
        self._check_positions(need_positions)
        nodes = []
        for node, node_id in enumerate(self._lookup.ids):
            fields = {role: own[node] for role, own in self._values.items() if node in own}
            try:
                nodes.append(Node.model_validate({"id": node_id, **fields}))
            except ValidationError as invalid:
                self._refuse(node, invalid.errors()[0])
        return nodes

    def _rows_of(self, table: Table) -> dict[int, int]:
        size, grid = len(self._lookup), table.values
        if "id" in table.keys:
            nodes = self._lookup.positions(table.keys["id"], once=True).tolist()
            return {node: row for row, node in enumerate(nodes)}
        if table.layout == "value":
            table.notes.append("one value for all nodes")
            return dict.fromkeys(range(size), 0)
        if grid.height == size:
            return {node: node for node in range(size)}
        message = f"It has {grid.height:,} values without ids, but there are {size:,} nodes."
        remedy = "Give one for each node, or put the ids beside them."
        self._findings.add(grid.fault(0, "wrong_shape", message, remedy))
        return {}

    def _read(self, table: Table, numbers: Numbers) -> list[Any]:
        grid = table.values
        if table.role == "name":
            return [" ".join(text.split()) or None for text in grid.texts]
        if table.role != "candidate":
            values = numbers.read(grid, table.role).ravel().tolist()
            return [None if math.isnan(value) else value for value in values]
        truths = [truth_of(text) for text in grid.texts]
        for at in np.flatnonzero(grid.filled).tolist():
            if truths[at] is None:
                message = f"{quote(grid.texts[at])} is neither yes nor no."
                self._findings.add(grid.fault(at, "unknown_value", message, "Write yes or no."))
        # Where only some are ticked, a blank is the opposite.
        blank = False in truths or True not in truths
        if None in truths and not blank:
            self._findings.warn(f"{table}: a blank is taken for no, as the others say yes.")
        return [blank if truth is None else truth for truth in truths]

    def _check_positions(self, are_needed: bool) -> None:
        everyone = range(len(self._lookup))
        given = [axes for axes in _AXES if any(self._values.get(axis) for axis in axes)]
        if are_needed and len(given) == 2:
            self._findings.warn("Distances follow from lat and lon. x and y are left out.")
            for axis in given.pop():
                self._values.pop(axis, None)
        if are_needed and not given and len(everyone) > 1:
            message = "There are no distances, and no positions to work them out from."
            remedy = "Add a distance table, or a node table with lat and lon, or x and y."
            self._findings.add(Fault(code="missing_distance", message=message, remedy=remedy))
        for axes in given:
            first, second = (self._values.get(axis, {}).keys() for axis in axes)
            lacking = sorted(set(everyone) - (first & second) if are_needed else first ^ second)
            if lacking:
                names = some_of([self._lookup.ids[node] for node in lacking])
                message = f"These nodes lack {' or '.join(axes)}: {names}."
                role = axes[lacking[0] in first]
                self._add(
                    role if role in self._tables else axes[role == axes[0]],
                    lacking[0],
                    "missing_position",
                    message,
                    "Give both, or give a distance table.",
                )

    def _refuse(self, node: int, error: Any) -> None:
        role, value = error["loc"][0], error["input"]
        if role not in ("lat", "lon"):
            message = f"The {role} {quote(value)} is not allowed. {error['msg']}."
            self._add(role, node, "invalid_value", message, "Correct it.")
            return
        remedy = "Give degrees. If they are not, head the columns x and y."
        if role == "lat" and max(map(abs, self._values.get("lon", {}).values()), default=99) <= 90:
            remedy = "Latitude and longitude look swapped. Swap their headers."
        self._add(role, node, "out_of_range", f"The {role} {value:g} is out of range.", remedy)

    def _add(self, role: Role, node: int, code: str, message: str, remedy: str) -> None:
        if role in self._tables:
            grid, at = self._tables[role].values, self._rows[role].get(node, 0)
        else:
            labels = (grid for table in self._all for grid in table.keys.values())
            node_id = self._lookup.ids[node]
            grid = next((grid for grid in labels if node_id in grid.texts), self._all[0].values)
            at = grid.texts.index(node_id) if node_id in grid.texts else 0
        self._findings.add(grid.fault(at, code, message, remedy))
