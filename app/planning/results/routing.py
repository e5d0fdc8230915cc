"""The routes of a network. Under single allocation they follow from the allocation."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, get_args

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.solver_uncertainty import scenario_of
from app.planning.requests.uncertainty import scenario_label
from app.planning.results.schemas import Leg, Route
from solvers.arrays import Floats, SmallIndices
from solvers.solution import Outcome, Routes, Solution, no_routes
from solvers.uncertainty import Scenario

# Scenarios are handled in blocks: large enough for NumPy, small enough to rebuild for one page.
_BLOCK_SCENARIOS, _BLOCK_NUMBERS = 250, 100_000
ROUTE_COLUMNS = [field.serialization_alias or name for name, field in Route.model_fields.items()]


class Traffic(NamedTuple):
    """Routes in one or more cases. Route r belongs to case `case[r]`.

    `demand` is cases × classes × nodes × nodes, and `distance` is cases × nodes × nodes.
    """

    demand: Floats
    distance: Floats
    case: SmallIndices
    routes: Routes

    @property
    def flow(self) -> Floats:
        routes = self.routes
        return (
            routes.share
            * self.demand[self.case, routes.demand_class, routes.origin, routes.destination]
        )

    def legs(self, request: Request) -> Iterator[tuple[Leg, SmallIndices, SmallIndices, Floats]]:
        """Each leg, with its start, its end and its unit cost on each route."""
        routes = self.routes
        stops = [routes.origin, routes.first_hub, routes.second_hub, routes.destination]
        for leg, start, end in zip(get_args(Leg), stops, stops[1:], strict=False):
            yield (
                leg,
                start,
                end,
                getattr(request.factors, leg) * self.distance[self.case, start, end],
            )

    def route_costs(self, request: Request) -> Floats:
        costs: Floats = self.flow * sum(unit_cost for *_, unit_cost in self.legs(request))
        return costs

    def part(self, first: int, end: int) -> "Traffic":
        routes = Routes._make(field[first:end] for field in self.routes)
        return self._replace(case=self.case[first:end], routes=routes)


def routes_of(request: Request, solution: Solution) -> Routes:
    """The routes of the demand that is served, by origin and then by destination."""
    return traffic_of(request, solution).routes


def traffic_of(request: Request, solution: Solution) -> Traffic:
    """In the worst case where the solution has one, and else at nominal values."""
    worst, future = solution.worst_case, Scenario()
    if worst is not None:
        future = Scenario(demand=worst.demand[None], distance=worst.distance)
    return traffic_in(request, [future], [Outcome(0, solution.allocation, solution.routes)])


def scenario_traffic(
    request: Request, outcomes: Sequence[Outcome]
) -> Iterator[tuple[range, Traffic]]:
    """Block by block: the numbers of its scenarios, and their traffic."""
    step = min(_BLOCK_SCENARIOS, max(1, _BLOCK_NUMBERS // request.class_demand.size))
    for first in range(0, len(outcomes), step):
        numbers = range(first, min(first + step, len(outcomes)))
        futures = [scenario_of(request, number) for number in numbers]
        yield numbers, traffic_in(request, futures, outcomes[first : first + step])


def traffic_in(
    request: Request, futures: Sequence[Scenario], outcomes: Sequence[Outcome]
) -> Traffic:
    demand = _stacked([one.demand for one in futures], request.class_demand)
    distance = _stacked([one.distance for one in futures], request.network.distance)
    if allocations := [one.allocation for one in outcomes if one.allocation is not None]:
        case, origin, destination = (index.astype(np.int32) for index in np.nonzero(demand[:, 0]))
        hub_of = np.array(allocations, np.int32)
        hubs = hub_of[case, origin], hub_of[case, destination]
        routes = Routes(origin, destination, np.zeros_like(origin), *hubs, np.ones(len(origin)))
        return Traffic(demand, distance, case, routes)
    each = [one.routes or no_routes() for one in outcomes]
    case = np.arange(len(each), dtype=np.int32).repeat([len(one.share) for one in each])
    routes = (
        each[0] if len(each) == 1 else Routes._make(map(np.concatenate, zip(*each, strict=True)))
    )
    return Traffic(demand, distance, case, routes)


def describe(request: Request, traffic: Traffic, scenarios: Sequence[str] = ()) -> list[Route]:
    """`scenarios` names the cases, where they are scenarios."""
    rows = _route_rows(request, traffic, scenarios)
    return [Route(**dict(zip(Route.model_fields, row, strict=True))) for row in rows]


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
    ids = np.array(request.network.ids, object)
    class_names = [one.name for one in request.model.demand_classes or []]
    classes, cases = (
        np.array(names, object) if names else np.array([None]) for names in (class_names, scenarios)
    )
    for first in range(0, len(traffic.case), _BLOCK_NUMBERS):
        part = traffic.part(first, first + _BLOCK_NUMBERS)
        routes = part.routes
        stops = (routes.origin, routes.destination, routes.first_hub, routes.second_hub)
        amounts = (routes.share, part.flow, part.route_costs(request))
        names = (classes[routes.demand_class], cases[part.case])
        columns = (*(ids[stop] for stop in stops), *amounts, *names)
        yield from zip(*(column.tolist() for column in columns), strict=True)


def _stacked(tables: Sequence[Floats | None], nominal: Floats) -> Floats:
    filled = [nominal if table is None else table for table in tables]
    if all(table is filled[0] for table in filled):
        return np.broadcast_to(filled[0], (len(filled), *nominal.shape))
    return np.array(filled)
