"""What traffic comes to, on each link and for each class and hub."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, get_args

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.routing import Traffic, flat_index
from app.planning.results.schemas import Breakdown, ClassResult, HubLoad, Leg, Link, Summary
from solvers.arrays import Floats, Indices


class Totals:
    """A weighted sum over cases."""

    def __init__(self, request: Request, hubs: Indices) -> None:
        self._request, self._hubs, size = request, hubs, len(request.network.ids)
        self._flow, self._cost = np.zeros((2, len(get_args(Leg)), size * size))
        self._unit_revenue = np.array(
            [request.revenue_of(i) for i in range(len(request.model.demand_classes or []))]
        ).reshape(-1, size * size)
        self._served = np.zeros(self._unit_revenue.size)
        self._wanted = np.zeros(len(self._unit_revenue))
        self._driven = self._direct_distance = 0.0

    def add(self, traffic: Traffic, weights: Sequence[float] = (1.0,)) -> Floats:
        """Returns the load of each hub in each of these cases."""
        request, weight, flow = self._request, np.array(weights), traffic.flow
        cases, size, _ = traffic.distance.shape
        distance, loads = traffic.distance.reshape(cases, -1), np.zeros((cases, len(self._hubs)))
        for row, (leg, link) in enumerate(traffic.legs()):
            # np.add.at would be 20 times as slow on arrays that came through a pickle.
            link_flow = np.bincount(link, flow, distance.size).reshape(distance.shape)
            self._flow[row] += weight @ link_flow
            driven = weight @ (link_flow * distance)
            self._cost[row] += getattr(request.factors, leg) * driven
            self._driven += driven.sum()
            into_hubs = link_flow.reshape(cases, size, size)[:, :, self._hubs]
            if leg == "collection":
                loads += into_hubs.sum(axis=1)
            elif leg == "transfer" and request.model.capacity == "throughput":
                from_elsewhere = np.arange(size)[:, None] != self._hubs
                loads += into_hubs.sum(axis=1, where=from_elsewhere)
        routes = traffic.routes
        pair = flat_index(traffic.case, routes.origin, routes.destination, size)
        pair_flow = np.bincount(pair, flow, distance.size).reshape(distance.shape)
        self._direct_distance += weight @ (pair_flow * distance).sum(axis=1)
        if len(self._wanted):
            entry = flat_index(routes.demand_class, routes.origin, routes.destination, size)
            self._served += np.bincount(entry, flow * weight.take(traffic.case), self._served.size)
            self._wanted += weight @ traffic.demand.sum(axis=(2, 3))
        return loads

    def fields(self) -> dict[str, Any]:
        """Those of a result that follow from the sums."""
        return {"links": list(self._links()), **self.figures()}

    def figures(self) -> dict[str, Any]:
        """The same without the links, which are many."""
        served = self._served.reshape(self._unit_revenue.shape)
        revenue = (served * self._unit_revenue).sum(axis=1)
        served_share = served.sum(axis=1) / np.where(self._wanted > 0, self._wanted, np.inf)
        handling_cost = self._request.network.handling_cost
        between_hubs = self._flow[1].reshape(len(handling_cost), -1).copy()
        at_one_hub = between_hubs.diagonal().copy()
        np.fill_diagonal(between_hubs, 0)
        handled = at_one_hub + between_hubs.sum(axis=0) + between_hubs.sum(axis=1)
        costs = (self._cost.sum(axis=1), handling_cost @ handled)
        fields = costs_and_classes(self._request, self._hubs, *costs, revenue, served_share)
        cost = total_cost(fields["breakdown"])
        return fields | {"summary": self._summary(cost, at_one_hub.sum(), between_hubs.sum())}

    def _summary(self, cost: float, at_one_hub: float, at_two_hubs: float) -> Summary:
        demand = at_one_hub + at_two_hubs
        return Summary(
            demand=demand,
            cost_per_unit=ratio(cost, demand),
            mean_distance=ratio(self._driven, demand),
            detour=ratio(self._driven, self._direct_distance),
            direct=ratio(0, demand),
            one_hub=ratio(at_one_hub, demand),
            two_hubs=ratio(at_two_hubs, demand),
        )

    def _links(self) -> Iterator[Link]:
        ids = self._request.network.ids
        for leg, flow, cost in zip(get_args(Leg), self._flow, self._cost, strict=True):
            for link in np.flatnonzero(flow).tolist():
                i, j = divmod(link, len(ids))
                if i != j:
                    yield Link(
                        origin=ids[i], destination=ids[j], leg=leg, flow=flow[link], cost=cost[link]
                    )


def total_cost(breakdown: Breakdown) -> float:
    return float(sum(breakdown.model_dump(exclude={"revenue"}).values()))


def ratio(amount: float, whole: float) -> float | None:
    """None where the whole is 0, or so small that the ratio has no finite value."""
    quotient = float(amount) / float(whole) if whole else math.inf
    return quotient if math.isfinite(quotient) else None


def costs_and_classes(
    request: Request,
    hubs: Indices,
    leg_costs: Floats,
    handling: float,
    revenue: Floats,
    served_share: Floats,
) -> dict[str, Any]:
    """Those fields of a result. `revenue` and `served_share` have an entry for each class."""
    classes = [
        ClassResult(name=entry.name, served_share=min(1.0, served_share[i]), revenue=revenue[i])
        for i, entry in enumerate(request.model.demand_classes or [])
    ]
    breakdown = Breakdown(
        fixed=request.fixed_cost[hubs].sum(),
        handling=handling,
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
