"""What traffic comes to, on each link and for each class and hub."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.routing import Traffic
from app.planning.results.schemas import Breakdown, ClassResult, HubLoad, Leg, Link
from solvers.arrays import Floats, Indices, SmallIndices


class Totals:
    """A weighted sum over cases."""

    def __init__(self, request: Request, hubs: Indices) -> None:
        self._request, self._hubs, size = request, hubs, len(request.network.ids)
        self._flow, self._cost = np.zeros((2, len(get_args(Leg)), size * size))
        self._unit_revenue = np.array(
            [request.revenue_of(i) for i in range(len(request.model.demand_classes or []))]
        )
        self._revenue, self._served, self._wanted = np.zeros((3, len(self._unit_revenue)))

    def add(self, traffic: Traffic, weights: Sequence[float] = (1.0,)) -> Floats:
        """Returns the load of each hub in each of these cases."""
        weight, flow, size = np.array(weights), traffic.flow, len(self._request.network.ids)
        weighted = flow * weight[traffic.case]
        for row, (_, start, end, unit_cost) in enumerate(traffic.legs(self._request)):
            link = start * np.int64(size) + end
            np.add.at(self._flow[row], link, weighted)
            np.add.at(self._cost[row], link, weighted * unit_cost)
        routes = traffic.routes
        if len(self._revenue):
            paid = self._unit_revenue[routes.demand_class, routes.origin, routes.destination]
            np.add.at(self._revenue, routes.demand_class, weighted * paid)
            np.add.at(self._served, routes.demand_class, weighted)
            self._wanted += weight @ traffic.demand.sum(axis=(2, 3))
        loads = _flow_by_hub(traffic, routes.first_hub, flow)
        if self._request.model.capacity == "throughput":
            onward = flow * (routes.second_hub != routes.first_hub)
            loads += _flow_by_hub(traffic, routes.second_hub, onward)
        return loads[:, self._hubs]

    def fields(self) -> dict[str, Any]:
        """Those of a result that follow from the sums."""
        served_share = self._served / np.where(self._wanted > 0, self._wanted, np.inf)
        sums = (self._cost.sum(axis=1), self._revenue, served_share)
        return {"links": list(self._links()), **costs_and_classes(self._request, self._hubs, *sums)}

    def _links(self) -> Iterator[Link]:
        ids = self._request.network.ids
        for leg, flow, cost in zip(get_args(Leg), self._flow, self._cost, strict=True):
            for link in np.flatnonzero(flow).tolist():
                i, j = divmod(link, len(ids))
                if i != j:
                    yield Link(
                        origin=ids[i], destination=ids[j], leg=leg, flow=flow[link], cost=cost[link]
                    )


def costs_and_classes(
    request: Request, hubs: Indices, leg_costs: Floats, revenue: Floats, served_share: Floats
) -> dict[str, Any]:
    """Those fields of a result. `revenue` and `served_share` have an entry for each class."""
    classes = [
        ClassResult(name=entry.name, served_share=min(1.0, served_share[i]), revenue=revenue[i])
        for i, entry in enumerate(request.model.demand_classes or [])
    ]
    breakdown = Breakdown(
        fixed=request.fixed_cost[hubs].sum(),
        revenue=sum(served.revenue for served in classes),
        **dict(zip(get_args(Leg), leg_costs, strict=True)),
    )
    return {"breakdown": breakdown, "classes": classes or None}


def hub_loads(request: Request, hubs: Indices, loads: Floats) -> list[HubLoad]:
    nodes, is_limited = request.network.nodes, request.model.capacity != "none"
    return [
        HubLoad(hub=nodes[k].id, load=load, capacity=nodes[k].capacity if is_limited else None)
        for k, load in zip(hubs.tolist(), loads.tolist(), strict=True)
    ]


def _flow_by_hub(traffic: Traffic, hub: SmallIndices, flow: Floats) -> Floats:
    """Cases × nodes, from a hub and a flow for each route."""
    cases, size, _ = traffic.distance.shape
    sums = np.zeros(cases * size)
    np.add.at(sums, traffic.case * np.int64(size) + hub, flow)
    return sums.reshape(cases, size)
