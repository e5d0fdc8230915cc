"""Checks on a network's driving times, and on the sizes of its hubs."""

from pydantic import TypeAdapter

from app.planning.input.faults import Faults, quote
from app.planning.input.fields import Divisor, Schema
from app.planning.input.validation import read
from app.planning.networks.node_ids import NodeIds, repeats
from app.planning.networks.schemas import Instance, Node, Speeds
from app.planning.networks.tables import read_amount, read_distance
from solvers.arrays import Floats

_SPEED: TypeAdapter[float] = TypeAdapter(Divisor, config=Schema.model_config)


def read_times(
    instance: Instance, ids: NodeIds, faults: Faults
) -> tuple[float | Speeds | None, Floats | None]:
    """The speed and the durations. A faulty speed is read as 1, so that it is not also missing."""
    sent: object = instance.speed
    speed: float | Speeds | None = None
    if isinstance(sent, dict):
        speed = read(Speeds, sent, faults.at("speed")) or 1.0
    elif sent is not None:
        speed = read_amount(sent, faults.at("speed"), _SPEED) or 1.0
    if instance.duration is None:
        return speed, None
    if speed is not None:
        message = "There are both a speed and durations, and either would give the driving times."
        faults.at("duration").add("conflicting_fields", message, "Leave out speed or duration.")
    return speed, read_distance(instance.duration, ids, faults.at("duration"), "duration")


def check_sizes(nodes: list[Node], faults: Faults) -> None:
    """`faults` is at the list of nodes."""
    for position, node in enumerate(nodes):
        if node.sizes is None:
            continue
        for field in ("fixed_cost", "capacity"):
            if getattr(node, field) is not None:
                message = f"{quote(node.id)} has sizes, which take the place of its {field}."
                remedy = f"Leave out the node's {field}, and give one to each size."
                faults.at(position, field).add("conflicting_fields", message, remedy)
        names = [size.name for size in node.sizes]
        for repeated, _ in repeats(names):
            message = f"{quote(node.id)} has two sizes named {quote(names[repeated])}."
            here = faults.at(position, "sizes", repeated, "name")
            here.add("repeated_name", message, "Give each size its own name.")
