"""The nodes, from the columns that describe them."""

import math
from collections import defaultdict
from collections.abc import Container
from typing import Any

import numpy as np
from pydantic import ValidationError

from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.findings import Findings
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.network.node_values import values_of
from app.files.readers.network.sizes import NodeSizes
from app.files.readers.options import AXES, NODE_ROLES, ImportOptions, Role
from app.files.readers.tables.table import Table
from app.planning.input.faults import Fault, quote, some_of
from app.planning.networks.schemas import Node
from solvers.arrays import Floats

# About 100 m. One place is geocoded no more alike from one row of a log to the next.
_SAME_DEGREES = 1e-3
_LIKE_SIZES: tuple[Role, ...] = ("capacity", "fixed_cost")


class NodeColumns:
    """For each role and node: its value, and the table and the row that it stands in."""

    def __init__(
        self,
        tables: list[Table],
        lookup: NodeLookup,
        numbers: Numbers,
        statements: StatedRoles,
        findings: Findings,
    ) -> None:
        self._all, self._lookup, self._findings = tables, lookup, findings
        self._statements = statements
        self._values: dict[Role, dict[int, Any]] = defaultdict(dict)
        self._cells: dict[Role, dict[int, tuple[Table, int]]] = defaultdict(dict)
        # A node table counts before the positions in a list.
        for table in sorted(tables, key=lambda one: one.end is not None):
            if table.role in NODE_ROLES and table.role != "handling_time":
                self._add_column(table, values_of(table, numbers, findings))
        self._rule_out_the_unlisted()

    def add_handling_times(self, columns: dict[Table, list[float | None]]) -> None:
        """They come late, as their unit depends on the other times."""
        for table in sorted(columns, key=lambda one: one.layout == "value"):
            own = dict(self._values["handling_time"]) if table.layout == "value" else {}
            self._add_column(table, columns[table], but_for=own)

    def _add_column(self, table: Table, values: list[Any], but_for: Container[int] = ()) -> None:
        for row, node in self._nodes_of(table):
            if node not in but_for:
                self._set(table, row, node, values[row])

    @property
    def places_all(self) -> bool:
        size = len(self._lookup)
        return any(len(self._values[a]) == len(self._values[b]) == size for a, b in AXES)

    def degrees(self) -> Floats | None:
        lat, lon = self._values["lat"], self._values["lon"]
        nodes = range(len(self._lookup))
        is_whole = len(lat) == len(lon) == len(nodes)
        return np.array([(lat[node], lon[node]) for node in nodes]) if is_whole else None

    def nodes(
        self, options: ImportOptions, sizes: NodeSizes, *, need_positions: bool
    ) -> list[Node]:
        everyone = range(len(self._lookup))
        own_figures = {
            node: self._cells[role][node][0] for role in _LIKE_SIZES for node in self._values[role]
        }
        candidates = [node for node in everyone if self._values["candidate"].get(node, True)]
        sized = self._values["sizes"] = sizes.by_node(candidates, own_figures)
        if options.handling_time is not None:
            times = dict.fromkeys(everyone, options.handling_time)
            self._values["handling_time"] = times | self._values["handling_time"]
        costs = self._values["fixed_cost"]
        costs = {node: cost * options.fixed_cost_scale for node, cost in costs.items()}
        if options.fixed_cost is not None:
            costs = {node: options.fixed_cost for node in everyone if node not in sized} | costs
        self._values["fixed_cost"] = costs
        self._warn_of_free_hubs()
        self._check_positions(need_positions)
        if need_positions:
            self._warn_of_degrees_on_a_plane()
        nodes = []
        for node, node_id in enumerate(self._lookup.ids):
            fields = {role: own[node] for role, own in self._values.items() if node in own}
            try:
                nodes.append(Node.model_validate({"id": node_id, **fields}))
            except ValidationError as invalid:
                self._refuse(node, invalid.errors()[0])
        return nodes

    def _nodes_of(self, table: Table) -> list[tuple[int, int]]:
        """Each row, with its node."""
        size, grid = len(self._lookup), table.values
        if "id" in table.keys:
            nodes = self._lookup.positions(table.keys["id"]).tolist()
            return [(row, node) for row, node in enumerate(nodes) if node >= 0]
        if table.layout == "value":
            table.notes.append("one value for all nodes")
            return [(0, node) for node in range(size)]
        if grid.height == size:
            return [(node, node) for node in range(size)]
        message = f"It has {grid.height:,} values without ids, but there are {size:,} nodes."
        remedy = "Give one for each node, or put the ids beside them."
        self._findings.add(grid.fault(0, "wrong_shape", message, remedy))
        return []

    def _set(self, table: Table, row: int, node: int, value: Any) -> None:
        values, cells = self._values[table.role], self._cells[table.role]
        if node not in values:
            cells[node] = table, row
            values |= {} if value is None else {node: value}
            return
        first, first_row = cells[node]
        is_near = table.role in ("lat", "lon") and math.isclose(
            value or 0, values[node], abs_tol=_SAME_DEGREES
        )
        if (
            value is None
            or value == values[node]
            or is_near
            or (table.role == "name" and first is not table)
        ):
            return
        labels = table.keys["id"]
        message = (
            f"{quote(labels.texts[row])} has the {table.role} {quote(value)} here, and "
            f"{quote(values[node])} in {first.values.address(first_row)}"
            + ("." if first.source == table.source else f" of {first.source}.")
        )
        has_distances = any(one.role == "distance" for one in self._all)
        if table.end and (has_distances or not first.end):
            self._findings.warn(f"{table.source}: {message} The latter counts.")
            return
        remedy = "Name each node once."
        if table.end:
            remedy = "Give each place one position. Without the names, the positions serve as ids."
        self._findings.add(labels.fault(row, "repeated_id", message, remedy))

    def _rule_out_the_unlisted(self) -> None:
        """Where a table is there to name the possible hubs, the places that it lacks are none."""
        flags, ids = self._values["candidate"], self._lookup.ids
        unlisted = [node for node in range(len(ids)) if node not in flags]
        if not flags or not unlisted:
            return
        table = next(iter(self._cells["candidate"].values()))[0]
        names = some_of([ids[node] for node in unlisted])
        if any(flags.values()):
            flags |= dict.fromkeys(unlisted, False)
            self._findings.warn(
                f"{table} is taken to name all possible hubs, so these are none: {names}."
            )
        else:
            self._findings.warn(f"{table} does not rule out these, so they can be hubs: {names}.")

    def _warn_of_free_hubs(self) -> None:
        costs, flags, ids = self._values["fixed_cost"], self._values["candidate"], self._lookup.ids
        priced = costs.keys() | self._values["sizes"].keys()
        free = [
            ids[node] for node in range(len(ids)) if node not in priced and flags.get(node, True)
        ]
        if priced and free:
            table = self._cells["fixed_cost"][next(iter(costs))][0] if costs else None
            warning = f"These nodes have no fixed cost, so a hub there is free: {some_of(free)}."
            if table and table.values.height < len(ids):
                option = self._statements.option(table.source, None, "candidate")
                warning += f" If they cannot be hubs, set the option role to {option}."
            self._findings.warn(warning)

    def _warn_of_degrees_on_a_plane(self) -> None:
        if not self._values["x"] or not self._values["y"]:
            return
        x, y = (np.abs(list(self._values[axis].values())) for axis in AXES[1])
        has_fractions = 2 * (np.count_nonzero(x % 1) + np.count_nonzero(y % 1)) > len(x) + len(y)
        if has_fractions and max(x.max(), y.max()) <= 180 and min(x.max(), y.max()) <= 90:
            roles: tuple[Role, ...] = ("lon", "lat") if y.max() <= 90 else ("lat", "lon")
            tables = [next(iter(self._cells[axis].values()))[0] for axis in AXES[1]]
            options = [
                self._statements.option(table.source, table.column, role)
                for table, role in zip(tables, roles, strict=True)
            ]
            self._findings.warn(
                f"{tables[0].source}: x and y look like degrees, but are taken for positions on a "
                f"plane. For kilometres, set the option role to {' and '.join(options)}."
            )

    def _check_positions(self, are_needed: bool) -> None:
        everyone = range(len(self._lookup))
        given = [axes for axes in AXES if any(self._values[axis] for axis in axes)]
        if are_needed and len(given) == 2:
            self._findings.warn("Distances follow from lat and lon. x and y are left out.")
            for axis in given.pop():
                self._values[axis].clear()
        if are_needed and not given and len(everyone) > 1:
            message = "There are no distances, and no positions to work them out from."
            remedy = (
                "Add a distance table, or a node table with lat and lon, or x and y. If the files "
                "have them under other names, set the option role."
            )
            self._findings.add(Fault(code="missing_distance", message=message, remedy=remedy))
        for axes in given:
            first, second = (self._values[axis].keys() for axis in axes)
            lacking = sorted(set(everyone) - (first & second) if are_needed else first ^ second)
            if lacking:
                names = some_of([self._lookup.ids[node] for node in lacking])
                message = f"These nodes lack {' or '.join(axes)}: {names}."
                remedy = "Give both, or give a distance table."
                self._add(
                    axes[lacking[0] in first], lacking[0], "missing_position", message, remedy
                )

    def _refuse(self, node: int, error: Any) -> None:
        role, value = error["loc"][0], error["input"]
        if role not in ("lat", "lon"):
            message = f"The {role} {quote(value)} is not allowed. {error['msg']}."
            self._add(role, node, "invalid_value", message, "Correct it.")
            return
        remedy = "Give degrees. If they are not, head the columns x and y."
        if role == "lat" and max(map(abs, self._values["lon"].values()), default=99) <= 90:
            remedy = "Latitude and longitude look swapped. Swap their headers."
        self._add(role, node, "out_of_range", f"The {role} {value:g} is out of range.", remedy)

    def _add(self, role: Role, node: int, code: str, message: str, remedy: str) -> None:
        if node in self._cells[role]:
            table, at = self._cells[role][node]
            grid = table.values
        else:
            labels = (grid for table in self._all for grid in table.keys.values())
            node_id = self._lookup.ids[node]
            grid = next((grid for grid in labels if node_id in grid.texts), self._all[0].values)
            at = grid.texts.index(node_id) if node_id in grid.texts else 0
        self._findings.add(grid.fault(at, code, message, remedy))
