"""From an instance as it was sent to a network."""

from app.planning.input.faults import Faults, quote
from app.planning.input.validation import read
from app.planning.limits import Limits
from app.planning.networks.current_hubs import check_current_hubs
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds, repeats
from app.planning.networks.schemas import Instance, Node
from app.planning.networks.tables import read_demand, read_distance
from app.planning.networks.times_and_sizes import check_sizes, read_times

_AXES = (("lat", "lon"), ("x", "y"))


def read_instance(document: object, limits: Limits) -> Network:
    """Raises BadInputError with every fault."""
    faults = Faults()
    network = read_network(document, limits, faults)
    if faults or network is None:
        raise faults.refusal()
    return network


def read_network(document: object, limits: Limits, faults: Faults) -> Network | None:
    """Note every fault. With faults, the network is good only for finding more of them."""
    sent_nodes = document.get("nodes") if isinstance(document, dict) else None
    if isinstance(sent_nodes, list) and len(sent_nodes) > limits.max_nodes:
        message = f"There are {len(sent_nodes):,} nodes, and the limit is {limits.max_nodes:,}."
        faults.at("nodes").add("limit_exceeded", message, "Merge nodes, or raise HUBLOC_MAX_NODES.")
        return None
    instance = read(Instance, document, faults)
    if instance is None or not isinstance(sent_nodes, list):
        return None

    ids = NodeIds([node.id for node in instance.nodes])
    for position, first in repeats(ids.listed):
        message = f"The id {quote(ids.listed[position])} is also that of nodes[{first}]."
        faults.at("nodes", position, "id").add("repeated_id", message, "Give each node its own id.")
    # Judged on what was sent: a coordinate that is out of range is not also missing.
    axes = [_axes_of(node, faults.at("nodes", i)) for i, node in enumerate(sent_nodes)]
    demand = read_demand(instance.demand, ids, faults.at("demand"))
    if instance.distance is None:
        distance = None
        _require_positions(instance.nodes, axes, faults)
    else:
        distance = read_distance(instance.distance, ids, faults.at("distance"))
    speed, duration = read_times(instance, ids, faults)
    check_sizes(instance.nodes, faults.at("nodes"))
    network = Network(
        name=instance.name,
        nodes=instance.nodes,
        demand=demand,
        given_distance=distance,
        distance_scale=instance.distance_scale,
        cost_factors=instance.cost_factors,
        units=instance.units,
        speed=speed,
        duration=duration,
    )
    check_current_hubs(network, faults.at("nodes"))
    return network


def _axes_of(node: dict[str, object], faults: Faults) -> list[str]:
    """The kinds of position that the node has."""
    kinds = []
    for pair in _AXES:
        lacking = [axis for axis in pair if node.get(axis) is None]
        if len(lacking) == 1:
            message = f"A position needs both {pair[0]} and {pair[1]}."
            faults.at(lacking[0]).add("missing_field", message, f"Add {lacking[0]}.")
        if len(lacking) < 2:
            kinds.append("/".join(pair))
    return kinds


def _require_positions(nodes: list[Node], axes: list[list[str]], faults: Faults) -> None:
    if len(nodes) == 1:
        return
    usual = next((kinds[0] for kinds in axes if kinds), None)
    if usual is None:
        message = "There are no distances, and no positions to work them out from."
        remedy = "Give distance, or give every node lat and lon, or x and y."
        faults.at("distance").add("missing_distance", message, remedy)
        return
    remedy = f"Give every node {usual} and no other position, or give distance."
    for i, (node, kinds) in enumerate(zip(nodes, axes, strict=True)):
        if not kinds:
            message = f"There are no distances, and {quote(node.id)} has no position."
            faults.at("nodes", i).add("missing_position", message, remedy)
        elif kinds != [usual]:
            message = f"Distances would follow from {usual}, but {quote(node.id)} has "
            faults.at("nodes", i).add("mixed_positions", f"{message}{' and '.join(kinds)}.", remedy)
