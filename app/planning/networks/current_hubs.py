"""Checks that the nodes' `current_hub` describes a whole network."""

from app.planning.input.faults import Faults, quote, some_of
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds


def check_current_hubs(network: Network, faults: Faults) -> None:
    """`faults` is at the list of nodes."""
    nodes, ids = network.nodes, NodeIds(network.ids)
    if all(node.current_hub is None for node in nodes):
        return
    # A value that could not be read is not also missing.
    unread = {place[-2] for place, _ in faults if place[-1] == "current_hub"}
    for position, node in enumerate(nodes):
        if node.current_hub is None:
            continue
        here = faults.at(position, "current_hub")
        if (hub := ids.find(node.current_hub)) is None:
            ids.require(node.current_hub, here)
        elif (own := nodes[hub].current_hub) != node.current_hub and own in network.index:
            used = quote(node.current_hub)
            message = f"{quote(node.id)} uses {used}, which is no hub: it uses {quote(own)} itself."
            remedy = f"Give {used} itself as its current_hub, or give {quote(node.id)} another."
            here.add("invalid_current_hub", message, remedy)
    lacking = [
        position
        for position, node in enumerate(nodes)
        if node.current_hub is None and network.has_demand[position] and position not in unread
    ]
    if lacking:
        named = some_of([nodes[position].id for position in lacking])
        message = f"Some nodes have a current_hub, but these have demand and none: {named}."
        remedy = "Give one to every node that has demand, or to none. A hub names itself."
        faults.at(lacking[0], "current_hub").add("missing_field", message, remedy)
