"""The links that are direct, and those that vehicles drive."""

from collections.abc import Iterator, Mapping

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.check.comparing import require, require_close
from app.planning.results.check.summary import require_quotient
from app.planning.results.check.vehicles import Haul
from app.planning.results.schemas import Link, Result
from solvers.arrays import Floats


def check_direct_links(request: Request, result: Result, flow: Floats) -> None:
    """`flow` is nodes × nodes, in one case or as a mean."""
    factor = request.model.direct.factor if request.model.direct else 0.0
    for name, link, pair in _links_with(request, result, "direct", flow):
        cost = factor * request.network.distance[pair] * flow[pair]
        require_close(f"the cost of {name}", link.cost, cost)


def check_trips(request: Request, result: Result, hauls: Mapping[str, Haul]) -> None:
    others = (link for link in result.links or [] if link.leg not in hauls)
    has_none = all(link.trips is None and link.fill is None for link in others)
    require(has_none, "a link has trips, but no vehicle")
    for leg, haul in hauls.items():
        for name, link, pair in _links_with(request, result, leg, haul.flow):
            trips = -1.0 if link.trips is None else float(link.trips)
            is_right = haul.fewest_trips[pair] <= trips <= haul.most_trips[pair]
            require(is_right, f"{name} has {link.trips} trips, but needs {haul.most_trips[pair]:g}")
            require_close(f"the cost of {name}", link.cost, trips * haul.trip_cost[pair])
            require_quotient(f"the fill of {name}", link.fill, link.flow, trips * haul.capacity)


def _links_with(
    request: Request, result: Result, leg: str, flow: Floats
) -> Iterator[tuple[str, Link, tuple[int, int]]]:
    """The stated links of a leg, once they are found to have this flow and no other."""
    index, links = request.network.index, [one for one in result.links or [] if one.leg == leg]
    pairs = [(index[link.origin], index[link.destination]) for link in links]
    is_whole = sorted(pairs) == [(i, j) for i, j in np.argwhere(flow).tolist()]
    require(is_whole, f"its {leg} links are not those of its routes")
    for link, pair in zip(links, pairs, strict=True):
        name = f"the {leg} link from {link.origin} to {link.destination}"
        require_close(f"the flow on {name}", link.flow, flow[pair])
        yield name, link, pair
