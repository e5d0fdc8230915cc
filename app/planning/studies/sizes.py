"""Designs whose hubs keep their sizes."""

from collections.abc import Mapping
from dataclasses import replace

from app.planning.input.faults import Faults, quote, some_of
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds
from app.planning.networks.schemas import MOST_SIZES, Node
from app.planning.studies.schemas import Design


def in_sizes(network: Network, sizes: Mapping[str, str], *, are_settled: bool) -> Network:
    """The hubs in `sizes` have no other. If settled, each node is plain, and in its first size
    unless it is named."""

    def narrowed(node: Node) -> Node:
        if not node.sizes:
            return node
        left = [size for size in node.sizes if sizes.get(node.id) in (None, size.name)]
        if not are_settled:
            return node.model_copy(update={"sizes": left})
        return node.model_copy(update={"sizes": None, **left[0].model_dump(exclude={"name"})})

    return replace(network, nodes=list(map(narrowed, network.nodes)))


def check_sizes(design: Design, network: Network, faults: Faults, *, needs_all: bool) -> None:
    """`faults` is at the design's sizes."""
    ids, given = NodeIds(network.ids), design.sizes or {}
    for hub, name in given.items():
        here = faults.at(hub)
        if (position := ids.find(hub)) is None:
            ids.require(hub, here)
        elif hub not in design.hubs:
            message = f"{quote(hub)} has a size, but is not among the design's hubs."
            here.add("contradictory_hub_rules", message, "Add it to them, or leave out its size.")
        elif name not in (names := [size.name for size in network.nodes[position].sizes or []]):
            remedy = f"Use one of {some_of(names, MOST_SIZES)}." if names else "Leave it out."
            here.add("unknown_value", f"{quote(hub)} has no size {quote(name)}.", remedy)
    with_a_choice = {node.id for node in network.nodes if len(node.sizes or []) > 1}
    lacking = [hub for hub in design.hubs if hub in with_a_choice and hub not in given]
    if needs_all and lacking:
        message = f"A hub is built before any draw, but these have no size: {some_of(lacking)}."
        faults.add("missing_field", message, "Name the size of each.")
