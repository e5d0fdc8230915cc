"""The rules that a given network breaks, in words."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.routing import Traffic
from app.planning.results.schemas import HubLoad
from solvers.allowed_hub_sets import CAPACITY_SLACK
from solvers.assignments import DISTANCE_SLACK
from solvers.pair_rules import TIME_SLACK
from solvers.wording import figures, with_unit

# Pairs can number millions.
_MOST_LATE_PAIRS_NAMED = 5


def broken_hub_rules(request: Request, hubs: Sequence[str]) -> Iterator[str]:
    network, rules, count, opened = request.network, request.model.hubs, len(hubs), set(hubs)
    limits = [
        (rules.count not in (None, count), f"ask for {rules.count}"),
        (count < (rules.min or 0), f"ask for at least {rules.min}"),
        (rules.max is not None and count > rules.max, f"allow at most {rules.max}"),
    ]
    has = "There is 1 hub" if count == 1 else f"There are {count} hubs"
    yield from (f"{has}, but the rules {wish}." for is_broken, wish in limits if is_broken)
    required, possible = {*rules.open, *(rules.exactly or [])}, set(request.candidates)
    for node, label in zip(network.nodes, network.labels, strict=True):
        if node.id in required and node.id not in opened:
            yield f"{label} is no hub, but must be one."
        elif node.id in opened and node.id not in possible:
            is_by_rule = node.candidate or rules.exactly is not None
            yield f"{label} is a hub, but {'must be closed' if is_by_rule else 'is no candidate'}."


def overloads(request: Request, loads: Sequence[HubLoad]) -> Iterator[str]:
    network = request.network
    duty = "handles" if request.model.capacity == "throughput" else "collects"
    for hub in loads:
        if hub.capacity is not None and hub.load > hub.capacity * (1 + CAPACITY_SLACK):
            load, held = figures(hub.load, hub.capacity)
            load = with_unit(load, network.units.demand if network.units else None)
            yield f"{network.labels[network.index[hub.hub]]} {duty} {load}, but holds {held}."


def broken_assignments(request: Request, allocation: Mapping[str, str]) -> Iterator[str]:
    """`allocation` need not name every node."""
    if (rules := request.model.assignments) is None:
        return
    network, demand = request.network, request.class_demand
    sends, receives = np.any(demand, axis=(0, 2)), np.any(demand, axis=(0, 1))
    for i, node in enumerate(network.ids):
        has_flow = sends[i] or receives[i]
        if node not in allocation or not (has_flow or request.model.allocation == "single"):
            continue
        hub, k = allocation[node], network.index[allocation[node]]
        town, its_hub = network.labels[i], network.labels[k]
        if hub in rules.forbidden.get(node, ()):
            yield f"{town} uses {its_hub}, which is forbidden for it."
        elif hub not in rules.allowed.get(node, [hub]):
            yield f"{town} uses {its_hub}, which is not among its allowed hubs."
        length = max(network.distance[i, k] * sends[i], network.distance[k, i] * receives[i])
        if rules.max_distance is not None and length > rules.max_distance * (1 + DISTANCE_SLACK):
            far, most = figures(length, rules.max_distance, fewest_digits=3)
            far = with_unit(far, network.distance_unit)
            yield f"{town} lies {far} from its hub {its_hub}, but the limit is {most}."


def broken_promises(request: Request, traffic: Traffic) -> Iterator[str]:
    """The pairs that are latest, and a count of the rest. Each pair has one route."""
    if request.max_transit_time is None:
        return
    network, routes = request.network, traffic.routes
    by_pair = np.broadcast_to(request.max_transit_time, network.demand.shape)
    times, promised = traffic.route_times(network), by_pair[routes.origin, routes.destination]
    late = np.flatnonzero(times > promised * (1 + TIME_SLACK))
    for route in late[np.argsort((promised - times)[late], kind="stable")[:_MOST_LATE_PAIRS_NAMED]]:
        origin, end = (network.labels[node[route]] for node in (routes.origin, routes.destination))
        taken, most = (
            with_unit(figure, network.time_unit)
            for figure in figures(times[route], promised[route], fewest_digits=3)
        )
        yield f"{origin} to {end} takes {taken}, but the promise is {most}."
    if (more := len(late) - _MOST_LATE_PAIRS_NAMED) > 0:
        yield f"{more:,} more {'pair takes' if more == 1 else 'pairs take'} longer than promised."
