"""The trips of vehicles under a single allocation."""

from typing import NamedTuple

import numpy as np

from app.planning.requests.request import Request
from solvers import Vehicle
from solvers.arrays import Floats, Indices, SmallIndices
from solvers.vehicles import trunk_flows


class Trips(NamedTuple):
    """Those of one leg: an entry for each link that has flow, by its flat index."""

    link: Indices
    flow: Floats
    number: Floats
    cost: Floats

    def unit_costs(self, links: SmallIndices, size: int) -> Floats:
        """A unit's part in the cost of each of these links."""
        by_link = np.zeros(size * size)
        by_link[self.link] = self.cost / self.flow
        return by_link.take(links)


def trips_by_leg(request: Request, hub_of: SmallIndices) -> dict[str, Trips]:
    """For the legs that have a vehicle, at nominal values."""
    trips, distance = {}, request.network.distance
    for leg, given in request.vehicles.items():
        start, end, flow = _link_flows(leg, request.class_demand[0], hub_of.astype(np.int64))
        is_used = (start != end) & (flow > 0)
        link, flow = (start * len(hub_of) + end)[is_used], flow[is_used]
        number = Vehicle(**given.model_dump()).trips_for(flow)
        cost = number * (given.cost_per_trip + given.cost_per_distance * distance.take(link))
        trips[leg] = Trips(link, flow, number, cost)
    return trips


def _link_flows(leg: str, demand: Floats, hub_of: Indices) -> tuple[Indices, Indices, Floats]:
    """Added up as the solvers do, since the last digit of a flow can decide on a trip."""
    nodes = np.arange(len(hub_of))
    if leg == "collection":
        return nodes, hub_of, demand.sum(axis=1)
    if leg == "distribution":
        return hub_of, nodes, demand.sum(axis=0)
    hubs = np.unique(hub_of)
    flow = trunk_flows(demand, hub_of, hubs)
    return hubs.repeat(len(hubs)), np.tile(hubs, len(hubs)), flow.ravel()
