"""Checks on the rules for which hubs a node may use."""

from app.planning.input.faults import Faults, quote
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds
from app.planning.requests.schemas import Assignments


def check_assignments(rules: Assignments | None, network: Network | None, faults: Faults) -> None:
    """Rules that merely leave no network are no fault: the result says why it is infeasible."""
    if rules is None:
        return
    for node, hubs in rules.allowed.items():
        if not hubs:
            message = f"The list of hubs that {quote(node)} may use is empty."
            remedy = f"Name at least one hub, or leave {quote(node)} out to allow all."
            faults.at("allowed", node).add("invalid_value", message, remedy)
    for node, hubs in rules.forbidden.items():
        allowed = set(rules.allowed.get(node, ()))
        for position, hub in enumerate(hubs):
            if hub in allowed:
                message = f"{quote(hub)} is both allowed and forbidden for {quote(node)}."
                here = faults.at("forbidden", node, position)
                here.add("contradictory_assignments", message, "Take it off one list.")
    if network is not None:
        _require_known_nodes(rules, NodeIds(network.ids), faults)


def _require_known_nodes(rules: Assignments, ids: NodeIds, faults: Faults) -> None:
    for field, hubs_by_node in (("allowed", rules.allowed), ("forbidden", rules.forbidden)):
        for node, hubs in hubs_by_node.items():
            ids.require(node, faults.at(field, node))
            for position, hub in enumerate(hubs):
                if ids.find(hub) is None:
                    ids.require(hub, faults.at(field, node, position))
