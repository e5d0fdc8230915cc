"""Some of a network's routes, found without making the others.

Routes are numbered from 0 by case, origin and destination, whatever the filter.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from app.planning.input.faults import BadInputError
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds
from app.planning.requests.request import Request
from app.planning.results.direct_pairs import direct_pairs
from app.planning.results.routing import Traffic, future_of, joined_routes, traffic_in
from app.planning.results.trips import trips_by_leg
from solvers.arrays import Flags, Indices, SmallIndices
from solvers.solution import NO_HUB, Outcome, Routes, Solution, no_routes
from solvers.uncertainty import Scenario


class RouteFilter(NamedTuple):
    """Node ids. A route must match all that are given; `hub` may be its first or its second."""

    origin: str | None = None
    destination: str | None = None
    hub: str | None = None

    def require_nodes_of(self, network: Network) -> None:
        for name, node_id in self._asdict().items():
            if node_id is not None and node_id not in network.index:
                fault = NodeIds(network.ids).fault_of_unknown(node_id)
                raise BadInputError.because(*fault, f"query.{name}")

    def narrow(self, chosen: Flags, network: Network, *stops: Any) -> None:
        """`stops` are the origin, destination, first and second hub, and broadcast to `chosen`."""
        origin, destination, first_hub, second_hub = stops
        if self.origin is not None:
            chosen &= origin == network.index[self.origin]
        if self.destination is not None:
            chosen &= destination == network.index[self.destination]
        if self.hub is not None:
            hub = network.index[self.hub]
            chosen &= (first_hub == hub) | (second_hub == hub)


class RouteBlock(NamedTuple):
    """Some cases, whose routes are numbered from `first_route`. Only scenarios have numbers."""

    first_route: int
    scenarios: range
    futures: Sequence[Scenario]
    outcomes: Sequence[Outcome]

    @classmethod
    def of_all(cls, solution: Solution) -> Self:
        """For a model without scenarios."""
        outcome = Outcome(0, solution.allocation, solution.routes)
        return cls(0, range(0), [future_of(solution)], [outcome])


def select_routes(
    request: Request, block: RouteBlock, wanted: RouteFilter, first: int, most: int
) -> tuple[Traffic, Indices]:
    """At most so many routes that pass the filter, from number `first` on; and their numbers."""
    outcomes, first = block.outcomes, max(first - block.first_route, 0)
    unrouted = traffic_in(request, block.futures, [Outcome(0, None, None)] * len(outcomes))
    if allocations := [one.allocation for one in outcomes if one.allocation is not None]:
        hub_of = np.array(allocations, np.int32)
        traffic, numbers = _allocated(request, unrouted, hub_of, wanted, first, most)
    else:
        traffic, numbers = _listed(request, unrouted, outcomes, wanted, first, most)
    return traffic, block.first_route + numbers


def _listed(
    request: Request,
    unrouted: Traffic,
    outcomes: Sequence[Outcome],
    wanted: RouteFilter,
    first: int,
    most: int,
) -> tuple[Traffic, Indices]:
    each = [one.routes or no_routes() for one in outcomes]
    routes = each[0] if len(each) == 1 else joined_routes(outcomes)[1]
    chosen = np.ones(len(routes.share), bool)
    chosen[:first] = False
    stops = routes.origin, routes.destination, routes.first_hub, routes.second_hub
    wanted.narrow(chosen, request.network, *stops)
    numbers = _first_among(chosen, most)
    case = np.searchsorted(np.cumsum([len(one.share) for one in each]), numbers, "right")
    routes = Routes._make(field[numbers] for field in routes)
    return unrouted._replace(case=case.astype(np.int32), routes=routes), numbers


def _allocated(
    request: Request,
    unrouted: Traffic,
    hub_of: SmallIndices,
    wanted: RouteFilter,
    first: int,
    most: int,
) -> tuple[Traffic, Indices]:
    """Each pair with demand has one route. A row holds those of one origin in one case."""
    size = len(request.network.ids)
    has_route, nodes = unrouted.demand[:, 0] != 0, np.arange(size)
    chosen = has_route.copy()
    wanted.narrow(
        chosen, request.network, nodes[:, None], nodes, hub_of[..., None], hub_of[:, None]
    )
    is_direct = direct_pairs(request, hub_of)
    if is_direct is not None and wanted.hub is not None:
        chosen &= ~is_direct
    has_route, chosen = has_route.reshape(-1, size), chosen.reshape(-1, size)
    row_starts = np.cumsum([0, *map(np.count_nonzero, has_route)])
    first_row = int(np.searchsorted(row_starts, first, "right")) - 1
    chosen[:first_row] = False
    if first_row < len(chosen):
        earlier = np.flatnonzero(has_route[first_row])[: first - row_starts[first_row]]
        chosen[first_row, earlier] = False

    row, destination = np.divmod(_first_among(chosen.ravel(), most), size)
    rows, place = np.unique(row, return_inverse=True)
    numbers = row_starts[row] + has_route[rows].cumsum(axis=1, dtype=np.int32)[place, destination]
    case, origin = np.divmod(row.astype(np.int32), size)
    hubs = hub_of[case, origin], hub_of[case, destination]
    if is_direct is not None:
        for hub in hubs:
            hub[is_direct[case, origin, destination]] = NO_HUB
    routes = Routes(origin, destination, np.zeros_like(origin), *hubs, np.ones(len(origin)))
    trips = trips_by_leg(request, hub_of[0])
    return unrouted._replace(case=case, routes=routes, trips=trips), numbers - 1


def _first_among(chosen: Flags, most: int) -> Indices:
    """The first so many places that are set, without listing millions of later ones."""
    start, length = int(chosen.argmax()) if len(chosen) else 0, most
    while start + length < len(chosen) and np.count_nonzero(chosen[start : start + length]) < most:
        length *= 4
    return start + np.flatnonzero(chosen[start : start + length])[:most]
