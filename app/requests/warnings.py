"""What is allowed in a request, but may not be meant."""

from collections.abc import Iterator

from app.input.faults import quote
from app.requests.classes import SHARE_ROUNDING
from app.requests.request import Request

_NODES_NAMED = 5


def warnings_about(request: Request) -> Iterator[str]:
    network, model = request.network, request.model
    if not request.class_demand.any():
        yield "All demand is 0, so only fixed costs count."
    free = [
        hub for hub in request.candidates if network.nodes[network.index[hub]].fixed_cost is None
    ]
    if free and request.fixed_cost.any():
        named = ", ".join(map(quote, free[:_NODES_NAMED]))
        named += f" and {len(free) - _NODES_NAMED} more" if len(free) > _NODES_NAMED else ""
        yield f"These candidates have no fixed_cost, so a hub there is free: {named}."
    if model.capacity != "none" and all(node.capacity is None for node in network.nodes):
        yield "The model has capacities, but no node has one."
    shares = [entry.share for entry in model.demand_classes or [] if entry.share is not None]
    if (
        shares
        and len(shares) == len(model.demand_classes or [])
        and sum(shares) < 1 - SHARE_ROUNDING
    ):
        yield f"The shares of the classes add up to {sum(shares):g}. The rest is never served."
