"""The routes of a network. Under single allocation they follow from the allocation."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from app.planning.networks.network import Network
from app.planning.requests.draws import scenarios_per_block
from app.planning.requests.request import Request
from app.planning.requests.solver_uncertainty import scenario_of
from app.planning.requests.uncertainty import scenario_label
from app.planning.results.direct_pairs import direct_pairs
from app.planning.results.schemas import DirectRoute, Leg, Route
from app.planning.results.trips import Trips, trips_by_leg
from solvers.arrays import Flags, Floats, SmallIndices
from solvers.solution import NO_HUB, Outcome, Routes, Solution, no_routes
from solvers.uncertainty import Scenario

_ROWS_AT_A_TIME = 100_000
_LEGS_BY_HUBS: tuple[Leg, ...] = ("collection", "transfer", "distribution")
ROUTE_COLUMNS = [field.serialization_alias or name for name, field in Route.model_fields.items()]


class Traffic(NamedTuple):
    """Routes in one or more cases. Route r belongs to case `case[r]`.

    `demand` is cases × classes × nodes × nodes, and `distance` is cases × nodes × nodes. `trips`
    are those of the whole network, by leg, even where these are only some of its routes.
    """

    demand: Floats
    distance: Floats
    case: SmallIndices
    routes: Routes
    trips: Mapping[str, Trips]

    @property
    def is_direct(self) -> Flags:
        return np.asarray(self.routes.first_hub == NO_HUB)

    @property
    def flow(self) -> Floats:
        routes, (_, classes, size, _) = self.routes, self.demand.shape
        table = self.case * classes + routes.demand_class
        entry = flat_index(table, routes.origin, routes.destination, size)
        return routes.share * self.demand.take(entry)

    def legs(self) -> Iterator[tuple[Leg, SmallIndices]]:
        """Each leg, with the link that it takes on each route, as a flat index of `distance`.

        On a leg that it skips, a route stays at its origin. A link like that has no length.
        """
        routes, size, is_direct = self.routes, self.distance.shape[-1], self.is_direct
        stops = [routes.origin, routes.first_hub, routes.second_hub, routes.destination]
        if is_direct.any():
            end = np.where(is_direct, routes.destination, routes.origin)
            yield "direct", flat_index(self.case, routes.origin, end, size)
            stops = [np.where(is_direct, routes.origin, stop) for stop in stops]
        for leg, start, end in zip(_LEGS_BY_HUBS, stops, stops[1:], strict=False):
            yield leg, flat_index(self.case, start, end, size)

    def route_costs(self, request: Request) -> Floats:
        unit_cost = self._at_hubs(request.network.handling_cost)
        for leg, link in self.legs():
            if leg in self.trips:
                unit_cost += self.trips[leg].unit_costs(link, self.distance.shape[-1])
            else:
                unit_cost += factor_of(request, leg) * self.distance.take(link)
        costs: Floats = self.flow * unit_cost
        return costs

    def route_times(self, network: Network) -> Floats:
        """For a network with times. Those from a speed follow the distances of each case."""
        times, duration = self._at_hubs(network.handling_time), network.duration
        for leg, link in self.legs():
            if duration is not None:
                times += duration.take(link % duration.size)
            else:
                speed = getattr(network.speeds, "transfer" if leg == "direct" else leg)
                times += self.distance.take(link) / speed
        return times

    def _at_hubs(self, by_node: Floats) -> Floats:
        """The sum over the hubs that each route visits."""
        first, second = self.routes.first_hub, self.routes.second_hub
        sums = by_node.take(first) + by_node.take(second) * (first != second)
        return np.where(self.is_direct, 0.0, sums)

    def route_lengths(self) -> Floats:
        lengths: Floats = np.sum([self.distance.take(link) for _, link in self.legs()], axis=0)
        return lengths

    def part(self, first: int, end: int) -> "Traffic":
        routes = Routes._make(field[first:end] for field in self.routes)
        return self._replace(case=self.case[first:end], routes=routes)


def factor_of(request: Request, leg: Leg) -> float:
    """What a unit costs over a unit of distance, unless the leg has a vehicle."""
    if leg == "direct":
        return request.model.direct.factor if request.model.direct else 0.0
    return float(getattr(request.factors, leg))


def flat_index(
    table: SmallIndices, row: SmallIndices, column: SmallIndices, size: int
) -> SmallIndices:
    """In a stack of square tables. NumPy follows one index several times faster than three."""
    return (table * size + row) * size + column


def routes_of(request: Request, solution: Solution) -> Routes:
    """The routes of the demand that is served, by origin and then by destination."""
    return traffic_of(request, solution).routes


def traffic_of(request: Request, solution: Solution) -> Traffic:
    outcome = Outcome(0, solution.allocation, solution.routes)
    return traffic_in(request, [future_of(solution)], [outcome])


def future_of(solution: Solution) -> Scenario:
    """The worst case where the solution has one, and else the nominal values."""
    if (worst := solution.worst_case) is None:
        return Scenario()
    return Scenario(demand=worst.demand[None], distance=worst.distance)


def scenario_blocks(request: Request, count: int) -> Iterator[range]:
    """The numbers of `count` scenarios, block by block."""
    _let_freed_memory_be_reused()
    step = scenarios_per_block(request.class_demand)
    return (range(first, min(first + step, count)) for first in range(0, count, step))


def scenario_traffic(
    request: Request, outcomes: Sequence[Outcome]
) -> Iterator[tuple[range, Traffic]]:
    """Block by block: the numbers of its scenarios, and their traffic."""
    for numbers in scenario_blocks(request, len(outcomes)):
        futures = [scenario_of(request, number) for number in numbers]
        yield numbers, traffic_in(request, futures, outcomes[numbers.start : numbers.stop])


def traffic_in(
    request: Request,
    futures: Sequence[Scenario],
    outcomes: Sequence[Outcome],
    *,
    may_go_direct: bool = True,
) -> Traffic:
    demand = _stacked([one.demand for one in futures], request.class_demand)
    distance = _stacked([one.distance for one in futures], request.network.distance)
    if allocations := [one.allocation for one in outcomes if one.allocation is not None]:
        hub_of = np.array(allocations, np.int32)
        is_direct = direct_pairs(request, hub_of) if may_go_direct else None
        case, routes = _allocated_routes(demand[:, 0] != 0, hub_of, is_direct)
        return Traffic(demand, distance, case, routes, trips_by_leg(request, hub_of[0]))
    return Traffic(demand, distance, *joined_routes(outcomes), trips={})


def joined_routes(outcomes: Sequence[Outcome]) -> tuple[SmallIndices, Routes]:
    """Under multiple allocation: the case of each route, and the routes of all cases."""
    each = [one.routes or no_routes() for one in outcomes]
    case = np.arange(len(each), dtype=np.int32).repeat([len(one.share) for one in each])
    *indices, shares = zip(*each, strict=True)
    # Stored indices are too narrow for a flat index. An unpickled dtype makes `np.add.at` crawl.
    fields = [np.concatenate(field, dtype=np.int32) for field in indices]
    return case, Routes._make([*fields, np.concatenate(shares, dtype=np.float64)])


def _allocated_routes(
    has_demand: Flags, hub_of: SmallIndices, is_direct: Flags | None
) -> tuple[SmallIndices, Routes]:
    """The same under single allocation. `has_demand` is cases × nodes × nodes."""

    def on_routes(values: SmallIndices) -> SmallIndices:
        return np.broadcast_to(values, has_demand.shape)[has_demand]

    cases, nodes = (np.arange(count, dtype=np.int32) for count in hub_of.shape)
    origin, destination = on_routes(nodes[:, None]), on_routes(nodes)
    first, second = on_routes(hub_of[:, :, None]), on_routes(hub_of[:, None, :])
    if is_direct is not None:
        skips_hubs = is_direct[has_demand]
        first[skips_hubs] = second[skips_hubs] = NO_HUB
    routes = Routes(origin, destination, np.zeros_like(origin), first, second, np.ones(len(origin)))
    return on_routes(cases[:, None, None]), routes


def describe(
    request: Request, traffic: Traffic, scenarios: Sequence[str] = ()
) -> list[Route | DirectRoute]:
    """`scenarios` names the cases, where they are scenarios."""
    rows = _route_rows(request, traffic, scenarios)
    fields = (dict(zip(Route.model_fields, row, strict=True)) for row in rows)
    return [DirectRoute(**one) if one["first_hub"] is None else Route(**one) for one in fields]


def all_route_rows(request: Request, solution: Solution) -> Iterator[tuple[Any, ...]]:
    """Every route, under ROUTE_COLUMNS. Few are held at a time."""
    if not request.scenarios:
        yield from _route_rows(request, traffic_of(request, solution), ())
    for numbers, traffic in scenario_traffic(request, solution.scenarios or []):
        labels = [scenario_label(request.scenarios[number].name, number) for number in numbers]
        yield from _route_rows(request, traffic, labels)


def _route_rows(
    request: Request, traffic: Traffic, scenarios: Sequence[str]
) -> Iterator[tuple[Any, ...]]:
    network = request.network
    # The place of NO_HUB is the one after the last node.
    ids = np.array([*network.ids, None], object)
    class_names = [one.name for one in request.model.demand_classes or []]
    classes, cases = (
        np.array(names, object) if names else np.array([None]) for names in (class_names, scenarios)
    )
    for first in range(0, len(traffic.case), _ROWS_AT_A_TIME):
        part = traffic.part(first, first + _ROWS_AT_A_TIME)
        routes = part.routes
        stops = (routes.origin, routes.destination, routes.first_hub, routes.second_hub)
        amounts = (routes.share, part.flow, part.route_costs(request))
        names = (classes[routes.demand_class], cases[part.case])
        times = part.route_times(network) if network.has_times else np.full(len(part.case), None)
        columns = (*(ids[stop] for stop in stops), *amounts, *names, part.route_lengths(), times)
        yield from zip(*(column.tolist() for column in columns), strict=True)


def _let_freed_memory_be_reused() -> None:
    """Without this, a third of the time goes to page faults, as each block gets fresh memory.

    glibc keeps freed memory only up to twice the largest array freed so far: see M_MMAP_THRESHOLD
    in mallopt(3). This array is larger than a block's together, and free as it is never touched.
    """
    np.empty(16 << 20, np.uint8)


def _stacked(tables: Sequence[Floats | None], nominal: Floats) -> Floats:
    filled = [nominal if table is None else table for table in tables]
    if all(table is filled[0] for table in filled):
        return np.broadcast_to(filled[0], (len(filled), *nominal.shape))
    return np.array(filled)
