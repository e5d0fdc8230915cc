"""The size that each hub is built in."""

import math
from collections.abc import Iterable, Mapping

from app.planning.networks.schemas import Node, Size
from app.planning.requests.request import Request
from app.planning.results.check.comparing import require
from app.planning.results.schemas import HubLoad

# By hub, in node order: what gives its fixed cost and its capacity.
Sites = Mapping[str, Node | Size]

# A size still holds a load that passes it by this share.
_OVERFILL = 1e-10


def stated_sites(request: Request, hubs: list[str], stated: list[HubLoad] | None) -> Sites:
    """Each hub's size, or its node where that has none."""
    network, name_of = request.network, {entry.hub: entry.size for entry in stated or []}
    sites: dict[str, Node | Size] = {}
    for hub in hubs:
        node, name = network.nodes[network.index[hub]], name_of.get(hub)
        choices: dict[str | None, Node | Size] = {size.name: size for size in node.sizes or []}
        choices = choices or {None: node}
        require(name in choices, f"hub {hub} is not built in one of its sizes")
        sites[hub] = choices[name]
    return sites


def cheapest_sites(request: Request, hubs: list[str], loads: Iterable[float]) -> Sites:
    """The cheapest size that holds each load, or else the largest."""
    sites: dict[str, Node | Size] = {}
    for hub, load in zip(hubs, loads, strict=True):
        sites[hub] = node = request.network.nodes[request.network.index[hub]]
        if node.sizes:
            held = [(capacity_of(request, size), size) for size in node.sizes]
            largest = max(capacity for capacity, _ in held)
            enough = [
                size for room, size in held if room == largest or load <= room * (1 + _OVERFILL)
            ]
            sites[hub] = min(enough, key=lambda size: size.fixed_cost)
    return sites


def capacity_of(request: Request, site: Node | Size) -> float:
    return math.inf if request.model.capacity == "none" or site.capacity is None else site.capacity


def fixed_cost_of(request: Request, sites: Sites) -> float:
    costs = [site.fixed_cost or 0.0 for site in sites.values()]
    return float(sum(costs)) if request.model.fixed_costs else 0.0


def check_stated_sites(request: Request, sites: Sites, stated: list[HubLoad] | None) -> None:
    """Each entry must name its hub's size, and give that size's capacity."""
    for entry in stated or []:
        site = sites.get(entry.hub)
        name = site.name if isinstance(site, Size) else None
        require(entry.size == name, f"hub {entry.hub} has more than one size")
        capacity = math.inf if entry.capacity is None else entry.capacity
        is_right = site is not None and capacity == capacity_of(request, site)
        require(is_right, f"hub {entry.hub} is given a capacity that is not its own")


def check_free_sizes(request: Request, sites: Sites, loads: Iterable[float]) -> None:
    """Where fixed costs do not count, the objective cannot confirm the choice of a size."""
    if not request.model.fixed_costs:
        for hub, cheapest in cheapest_sites(request, list(sites), loads).items():
            is_cheapest = sites[hub].fixed_cost == cheapest.fixed_cost
            require(is_cheapest, f"hub {hub} is not in the cheapest size that holds its load")
