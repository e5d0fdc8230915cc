"""The places of a master list that no flow uses. They can be hubs, so by default they stay."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.words import truth_of
from app.files.readers.findings import Findings
from app.files.readers.network.hub_cells import hubs_by_text
from app.files.readers.network.node_hubs import role_in_row
from app.files.readers.network.node_lookup import NodeLookup, listed_nodes
from app.files.readers.options import ENDS, HUB_ROLES
from app.files.readers.tables.table import Table
from app.planning.input.faults import some_of
from app.planning.limits import Limits
from solvers.arrays import Flags

# Fewer idle places were more likely listed on purpose.
_LEAST_IN_A_MASTER_LIST = 20


class UnusedNodes:
    def __init__(self, tables: list[Table]) -> None:
        self._tables, self._lookup = tables, listed_nodes(tables, Findings())
        self._listing = next((table for table in tables if table.lists_the_nodes), None)

    @cached_property
    def _is_used(self) -> Flags:
        is_used = np.zeros(len(self._lookup), bool)
        for table in self._tables:
            if table.role == "demand" and not table.keys:
                return ~np.zeros_like(is_used)
            if table.role == "demand":
                found = [at for end in ENDS for at in self._lookup.found(table.keys[end]).values()]
            elif table.role == "candidate" and table.keys:
                labels, nodes = table.keys["id"].texts, self._lookup.found(table.keys["id"])
                marks = zip(labels, table.values.texts, strict=True)
                found = [nodes[label] for label, mark in marks if truth_of(mark)]
            else:
                continue
            is_used[[at for at in found if at is not None]] = True
        return self._with_their_hubs(is_used)

    def _with_their_hubs(self, is_used: Flags) -> Flags:
        """A place is in use too if one that is has it as its current or an allowed hub."""
        hubs: dict[int | None, set[int]] = defaultdict(set)
        for table in self._tables:
            if table.role in HUB_ROLES and "id" in table.keys:
                named, nodes = (
                    hubs_by_text(table, self._lookup),
                    self._lookup.found(table.keys["id"]),
                )
                for row, label in enumerate(table.keys["id"].texts):
                    if role_in_row(table, row) != "forbidden_hubs":
                        own = named[table.values.texts[row]]
                        hubs[nodes[label]].update(at for _, at in own if at is not None)
        waiting = np.flatnonzero(is_used).tolist()
        while waiting:
            new = [hub for hub in hubs.pop(waiting.pop(), ()) if not is_used[hub]]
            is_used[new] = True
            waiting += new
        return is_used

    @property
    def all_places(self) -> NodeLookup | None:
        """None if no table lists them."""
        return self._lookup if self._listing else None

    def _ids(self, *, used: bool) -> list[str]:
        return [self._lookup.ids[at] for at in np.flatnonzero(self._is_used == used).tolist()]

    @property
    def are_most(self) -> bool:
        used, unused = len(self._ids(used=True)), len(self._ids(used=False))
        return unused >= max(_LEAST_IN_A_MASTER_LIST, used) and used > 0

    def check_size(self, limits: Limits) -> None:
        if len(self._lookup) <= limits.max_nodes or not self._listing:
            return
        used = self._ids(used=True)
        if 0 < len(used) <= limits.max_nodes:
            message = (
                f"It lists {len(self._lookup):,} places, more than the limit of "
                f"{limits.max_nodes:,} nodes, but only {len(used):,} are in use: "
                f"{some_of(used, 10)}."
            )
            remedy = "Set the option drop_unused_nodes to keep only those."
            raise self._listing.source.refusal(
                "limit_exceeded", message, remedy, "drop_unused_nodes"
            )

    def warning_if_kept(self) -> list[str]:
        if not (unused := self._ids(used=False)):
            return []
        return [
            f"These places have no demand, but are kept as nodes: {some_of(unused)}. "
            "The option drop_unused_nodes leaves them out."
        ]

    def warning_if_dropped(self, why: str) -> list[str]:
        unused = self._ids(used=False)
        return [f"These places are not in use, and were left out: {some_of(unused)}.{why}"] * bool(
            unused
        )

    def dropped_from(self, tables: list[Table]) -> list[Table]:
        """The same tables, without the rows and columns of those places."""
        if self._is_used.all():
            return tables
        return [table if table.role == "demand" else self._cut(table) for table in tables]

    def _kept(self, labels: Grid | None, count: int, *, is_listed: bool = False) -> Flags:
        if labels is None:
            return self._is_used if count == len(self._is_used) else np.ones(count, bool)
        found = self._lookup.found(labels)
        # A label that means no node is a fault, unless it is missing from a row of the list.
        kept = {
            text: not is_listed if at is None else self._is_used[at] for text, at in found.items()
        }
        return np.array([kept[text] for text in labels.texts], bool)

    def _cut(self, table: Table) -> Table:
        keys, values = dict(table.keys), table.values
        if table.layout == "matrix" and not table.locations:
            rows = self._kept(keys.get("origin"), values.height)
            columns = self._kept(keys.get("destination"), values.width)
            for end, kept in zip(ENDS, (rows, columns), strict=True) if keys else ():
                keys[end] = (
                    keys[end].part(kept) if keys[end].width == 1 else keys[end].part(columns=kept)
                )
            return replace(table, values=values.part(rows, columns), keys=keys)
        if table.layout == "list":
            rows = self._kept(keys["origin"], 0) & self._kept(keys["destination"], 0)
        elif table.layout == "nodes":
            is_listed = any(
                one.lists_the_nodes and one.source == table.source for one in self._tables
            )
            rows = self._kept(keys.get("id"), values.height, is_listed=is_listed)
        else:
            return table
        return replace(
            table,
            values=values.part(rows),
            keys={role: labels.part(rows) for role, labels in keys.items()},
            aliases=[labels.part(rows) for labels in table.aliases],
            parts={name: part.part(rows) for name, part in table.parts.items()},
        )
