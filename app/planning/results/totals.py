"""What traffic comes to, on each link and for each class and hub."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.routing import Traffic, factor_of, flat_index
from app.planning.results.schemas import Breakdown, ClassResult, HubLoad, Leg, Link, Summary
from app.planning.results.sizes import Sizes, fixed_costs_of
from app.planning.results.trips import Trips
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
        self._driven = self._direct_distance = self._time = self._longest_time = 0.0
        self._trips: Mapping[str, Trips] = {}

    def add(self, traffic: Traffic, weights: Sequence[float] = (1.0,)) -> Floats:
        """Returns the load of each hub in each of these cases."""
        request, weight, flow = self._request, np.array(weights), traffic.flow
        cases, size, _ = traffic.distance.shape
        distance, loads = traffic.distance.reshape(cases, -1), np.zeros((cases, len(self._hubs)))
        is_direct, self._trips = traffic.is_direct, traffic.trips
        by_hubs = flow * ~is_direct if is_direct.any() else flow
        for leg, link in traffic.legs():
            row, carried = (
                get_args(Leg).index(leg),
                flow * is_direct if leg == "direct" else by_hubs,
            )
            # np.add.at would be 20 times as slow on arrays that came through a pickle.
            link_flow = np.bincount(link, carried, distance.size).reshape(distance.shape)
            self._flow[row] += weight @ link_flow
            driven = weight @ (link_flow * distance)
            if (trips := traffic.trips.get(leg)) is not None:
                self._cost[row, trips.link] += trips.cost
            else:
                self._cost[row] += factor_of(request, leg) * driven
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
        if request.network.has_times:
            times = traffic.route_times(request.network)
            self._time += (flow * weight.take(traffic.case)) @ times
            self._longest_time = times.max(where=flow > 0, initial=self._longest_time)
        if len(self._wanted):
            entry = flat_index(routes.demand_class, routes.origin, routes.destination, size)
            self._served += np.bincount(entry, flow * weight.take(traffic.case), self._served.size)
            self._wanted += weight @ traffic.demand.sum(axis=(2, 3))
        return loads

    def fields(self, sizes: Sizes) -> dict[str, Any]:
        """Those of a result that follow from the sums."""
        return {"links": list(self._links()), **self.figures(sizes)}

    def figures(self, sizes: Sizes) -> dict[str, Any]:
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
        fields = costs_and_classes(self._request, self._hubs, sizes, *costs, revenue, served_share)
        cost = total_cost(fields["breakdown"])
        return fields | {"summary": self._summary(cost, at_one_hub.sum(), between_hubs.sum())}

    def _summary(self, cost: float, at_one_hub: float, at_two_hubs: float) -> Summary:
        direct = self._flow[get_args(Leg).index("direct")].sum()
        demand = at_one_hub + at_two_hubs + direct
        is_timed = self._request.network.has_times and demand > 0
        return Summary(
            demand=demand,
            cost_per_unit=ratio(cost, demand),
            mean_distance=ratio(self._driven, demand),
            detour=ratio(self._driven, self._direct_distance),
            direct=ratio(direct, demand),
            one_hub=ratio(at_one_hub, demand),
            two_hubs=ratio(at_two_hubs, demand),
            mean_transit_time=ratio(self._time, demand) if is_timed else None,
            longest_transit_time=self._longest_time if is_timed else None,
        )

    def _links(self) -> Iterator[Link]:
        ids = self._request.network.ids
        for leg, flow, cost in zip(get_args(Leg), self._flow, self._cost, strict=True):
            by_vehicle = dict(self._trips_and_fills(leg))
            for link in np.flatnonzero(flow).tolist():
                i, j = divmod(link, len(ids))
                if i != j:
                    yield Link(
                        origin=ids[i],
                        destination=ids[j],
                        leg=leg,
                        flow=flow[link],
                        cost=cost[link],
                        **by_vehicle.get(link, {}),
                    )

    def _trips_and_fills(self, leg: Leg) -> Iterator[tuple[int, dict[str, Any]]]:
        if (trips := self._trips.get(leg)) is None:
            return
        capacity = self._request.vehicles[leg].capacity
        for link, flow, number in zip(trips.link.tolist(), trips.flow, trips.number, strict=True):
            fill = min(1.0, flow / (number * capacity)) if number else None
            yield link, {"trips": number, "fill": fill}


def total_cost(breakdown: Breakdown) -> float:
    return float(sum(breakdown.model_dump(exclude={"revenue"}).values()))


def ratio(amount: float, whole: float) -> float | None:
    """None where the whole is 0, or so small that the ratio has no finite value."""
    quotient = float(amount) / float(whole) if whole else math.inf
    return quotient if math.isfinite(quotient) else None


def costs_and_classes(
    request: Request,
    hubs: Indices,
    sizes: Sizes,
    leg_costs: Floats,
    handling: float,
    revenue: Floats,
    served_share: Floats,
) -> dict[str, Any]:
    """Those fields of a result. `revenue` and `served_share` have an entry for each class, and
    `leg_costs` may leave out the last leg, which is direct."""
    classes = [
        ClassResult(name=entry.name, served_share=min(1.0, served_share[i]), revenue=revenue[i])
        for i, entry in enumerate(request.model.demand_classes or [])
    ]
    breakdown = Breakdown(
        fixed=fixed_costs_of(request, hubs, sizes).sum(),
        handling=handling,
        revenue=sum(served.revenue for served in classes),
        **dict(zip(get_args(Leg), leg_costs, strict=False)),
    )
    return {"breakdown": breakdown, "classes": classes or None}


def hub_loads(request: Request, hubs: Indices, sizes: Sizes, loads: Floats) -> list[HubLoad]:
    listed, is_limited = [], request.model.capacity != "none"
    for hub, load in zip(hubs.tolist(), loads.tolist(), strict=True):
        node = request.network.nodes[hub]
        size = sizes.get(node.id)
        capacity = (size or node).capacity if is_limited else None
        name = size.name if size else None
        listed.append(HubLoad(hub=node.id, load=load, capacity=capacity, size=name))
    return listed
