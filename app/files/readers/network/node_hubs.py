"""The hub that each node uses today, and the rules on which it may use."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from app.files.readers.evidence.hub_words import rule_in
from app.files.readers.evidence.stated_roles import StatedRoles
from app.files.readers.findings import Findings
from app.files.readers.network.hub_cells import hubs_by_text
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.options import HUB_ROLES, Role
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError, Fault, Faults, Place, quote, some_of
from app.planning.networks.current_hubs import check_current_hubs
from app.planning.networks.network import Network
from app.planning.requests.assignments import check_assignments
from app.planning.requests.schemas import Assignments


class _Cell(NamedTuple):
    table: Table
    row: int

    def __str__(self) -> str:
        return f"{self.table.values.address(self.row)} of {self.table.source}"

    def fault(self, code: str, message: str, remedy: str) -> Fault:
        return self.table.values.fault(self.row, code, message, remedy)


def role_in_row(table: Table, row: int) -> Role | None:
    """What its hubs are to the node of this row. None if the row's rule is unknown."""
    if table.role != "assignments":
        return table.role
    rules = table.parts.get("rule")
    return rule_in(rules.texts[row], table.rule_header) if rules else None


class NodeHubs:
    """For each role and node: its hubs, and the cell that names each.

    `listed` also has the places that were dropped, which a node may still be forbidden to use.
    """

    def __init__(
        self,
        tables: list[Table],
        lookup: NodeLookup,
        listed: NodeLookup,
        statements: StatedRoles,
        findings: Findings,
    ) -> None:
        self._lookup, self._listed = lookup, listed
        self._statements, self._findings = statements, findings
        self._hubs: dict[Role, dict[str, dict[str, _Cell]]] = defaultdict(dict)
        self._rows_of_today: dict[str, _Cell] = {}
        for table in tables:
            if table.role in HUB_ROLES:
                self._read(table)

    def _read(self, table: Table) -> None:
        if "id" not in table.keys or (table.role == "assignments" and "rule" not in table.parts):
            lacking = "rules" if "id" in table.keys else "nodes"
            message, remedy = f"These hubs have no {lacking} beside them.", "Add a column of them."
            self._findings.add(_Cell(table, 0).fault("missing_label", message, remedy))
            return
        named, kept = hubs_by_text(table, self._listed), set(self._lookup.ids)
        self._refuse_unknown(
            table, {text: [a for a, at in own if at is None] for text, own in named.items()}
        )
        nodes = self._lookup.positions(table.keys["id"]).tolist()
        for row, (node, text) in enumerate(zip(nodes, table.values.texts, strict=True)):
            cell, role = _Cell(table, row), role_in_row(table, row)
            self._check_rule(cell, role, has_hubs=bool(named[text]))
            if node < 0 or role is None:
                continue
            if role == "current_hub":
                self._rows_of_today.setdefault(self._lookup.ids[node], cell)
            for _, at in named[text]:
                if at is not None and (hub := self._listed.ids[at]) in kept:
                    self._add(role, self._lookup.ids[node], hub, cell)

    def _refuse_unknown(self, table: Table, unknown: dict[str, list[str]]) -> None:
        seen: set[str] = set()
        for row, text in enumerate(table.values.texts):
            for label in unknown.pop(text, ()):
                if label not in seen:
                    seen.add(label)
                    remedy = f"Add it to the node table, or correct it. {self._way_out(table)}"
                    self._findings.add(self._listed.unknown(table.values, row, label, remedy))

    def _way_out(self, table: Table) -> str:
        option = self._statements.option(table.source, table.column, "ignore")
        return f"To do without this column, set the option role to {option}."

    def _check_rule(self, cell: _Cell, role: Role | None, *, has_hubs: bool) -> None:
        if (rules := cell.table.parts.get("rule")) is None:
            return
        text = rules.texts[cell.row]
        if role is None and has_hubs:
            message = f"{quote(text)} is no rule." if text else "A rule is missing here."
            remedy = "Write allowed, forbidden or pinned."
            self._findings.add(rules.fault(cell.row, "unknown_value", message, remedy))
        elif text and not has_hubs:
            self._findings.add(cell.fault("missing_label", "A hub is missing here.", "Name one."))

    def _add(self, role: Role, node: str, hub: str, cell: _Cell) -> None:
        own = self._hubs[role].setdefault(node, {})
        if role in ("current_hub", "pinned_hub") and own and hub not in own:
            [(other, earlier)] = own.items()
            where = "" if earlier == cell else f" in {earlier}"
            message = f"{quote(node)} has the {role} {quote(hub)}, and also {quote(other)}{where}."
            remedy = "Give it one." + " Several can be allowed." * (role == "pinned_hub")
            self._findings.add(cell.fault("repeated_id", message, remedy))
        else:
            own.setdefault(hub, cell)

    def with_current_hubs(self, network: Network) -> Network:
        cells = self._hubs["current_hub"]
        if not (given := {node: next(iter(hubs)) for node, hubs in cells.items()}):
            return network
        first = next(iter(self._rows_of_today.values()))
        # People leave the cell of a hub itself blank, and it can hold nothing else.
        if blank := [hub for hub in dict.fromkeys(given.values()) if hub not in given]:
            given |= {hub: hub for hub in blank}
            self._findings.warn(
                f"{first.table}: these hubs have none, and are taken to serve themselves: "
                f"{some_of(blank)}."
            )
        nodes = [one.model_copy(update={"current_hub": given.get(one.id)}) for one in network.nodes]
        network = replace(network, nodes=nodes)
        for place, fault in _faults_of(lambda faults: check_current_hubs(network, faults)):
            node = network.ids[int(place[0])]
            cell = (
                cells[node][given[node]] if node in cells else self._rows_of_today.get(node, first)
            )
            remedy = f"{fault.remedy} {self._way_out(cell.table)}"
            self._findings.add(cell.fault(fault.code, fault.message, remedy))
        return network

    def assignments(self) -> dict[str, dict[str, list[str]]]:
        """As in a request, without the lists that are empty."""
        allowed, forbidden = self._allowed(), self._hubs["forbidden_hubs"]
        lists = {
            name: {node: list(hubs) for node, hubs in own.items()}
            for name, own in (("allowed", allowed), ("forbidden", forbidden))
            if own
        }
        rules = Assignments().model_copy(update=lists)
        for place, fault in _faults_of(lambda faults: check_assignments(rules, None, faults)):
            node = str(place[1])
            hub = rules.forbidden[node][int(place[2])]
            message = f"{fault.message} It is allowed in {allowed[node][hub]}."
            self._findings.add(forbidden[node][hub].fault(fault.code, message, fault.remedy))
        self._warn_of_own_hubs()
        return lists

    def _warn_of_own_hubs(self) -> None:
        """The id and the name of each candidate look like a node and its hub."""
        allowed = self._hubs["allowed_hubs"]
        if allowed and all(hubs.keys() == {node} for node, hubs in allowed.items()):
            self._findings.warn(
                "These nodes are allowed only themselves, so they must be hubs: "
                f"{some_of(list(allowed))}. If they merely can be, list them as candidates."
            )

    def _allowed(self) -> dict[str, dict[str, _Cell]]:
        """A pin narrows a node's list down to one of its hubs."""
        allowed, pinned = self._hubs["allowed_hubs"], self._hubs["pinned_hub"]
        for node, pins in pinned.items():
            [(hub, cell)] = pins.items()
            if hub not in allowed.get(node, pins):
                message = (
                    f"{quote(node)} is pinned to {quote(hub)}, but may use only "
                    f"{some_of(list(allowed[node]))}, by {next(iter(allowed[node].values()))}."
                )
                remedy = "Allow that hub too, or take out the pin."
                self._findings.add(cell.fault("contradictory_assignments", message, remedy))
        return allowed | pinned


def _faults_of(check: Callable[[Faults], None]) -> Iterator[tuple[Place, Fault]]:
    faults = Faults()
    # A check gives up after many faults, and those so far still need their cells.
    with suppress(BadInputError):
        check(faults)
    return iter(faults)
