"""What is kept of running one choice of hubs on some draws."""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices, SmallIndices
from solvers.problem import Problem
from solvers.scenarios import outcomes_of
from solvers.search.model import Design
from solvers.solution import Outcome, Routes


class Totals(NamedTuple):
    """Sums over the draws that fit. The last three are by class, and count only for profit."""

    leg_costs: Floats
    handling_cost: float
    revenue: Floats
    served: Floats
    demand: Floats

    @classmethod
    def zero(cls, problem: Problem) -> "Totals":
        return cls(np.zeros(3), 0.0, *np.zeros((3, len(problem.class_demand))))

    def plus(self, other: "Totals") -> "Totals":
        return Totals._make(map(operator.add, self, other))


class Runs(NamedTuple):
    """Each draw's cost, infinite where it does not fit. `outcome` has one that does in full."""

    costs: list[float]
    totals: Totals
    outcome: Callable[[int], Outcome]


def run_of(future: Problem, design: Design) -> Runs:
    """From the best network for one draw."""
    if design.cost == math.inf:
        totals = Totals.zero(future)
    elif design.routes is not None:
        totals = _totals_of_routes(future, design.routes())
    else:
        assert design.allocation is not None
        totals = _totals_of_allocation(future, design.allocation)
    # Routes are too large to wait in memory, and seldom wanted again.
    return Runs([design.cost], totals, lambda _: outcomes_of(future, [design])[0])


def _totals_of_routes(future: Problem, routes: Routes) -> Totals:
    origin, destination, demand_class, first, second, share = routes
    size, classes = future.size, len(future.class_demand)
    place = (demand_class.astype(np.int64) * size + origin) * size + destination
    flow = share * future.class_demand.take(place)
    legs = ((origin, first), (first, second), (second, destination))
    carried = [flow @ future.distance.take(start * size + end) for start, end in legs]
    totals = _totals_of_costs(future, carried, flow, first, second)
    if future.revenue is None:
        return totals
    return totals._replace(
        revenue=np.bincount(demand_class, flow * future.revenue.take(place), classes).astype(float),
        served=np.bincount(demand_class, flow, classes).astype(float),
        demand=future.class_demand.sum(axis=(1, 2)),
    )


def _totals_of_allocation(future: Problem, hub_of: Indices) -> Totals:
    demand, distance, nodes = future.demand, future.distance, np.arange(future.size)
    carried = [
        demand.sum(axis=1) @ distance[nodes, hub_of],
        np.vdot(demand, distance[hub_of][:, hub_of]),
        demand.sum(axis=0) @ distance[hub_of, nodes],
    ]
    return _totals_of_costs(future, carried, demand, hub_of[:, None], hub_of)


def _totals_of_costs(
    future: Problem,
    carried: list[Any],
    flow: Floats,
    first: Indices | SmallIndices,
    second: Indices | SmallIndices,
) -> Totals:
    """`carried` is flow times distance on each leg, and `flow` goes through these hubs."""
    tariff = future.tariff
    handling = np.vdot(flow, tariff.handling_on(first, second)) if tariff.handling.any() else 0
    leg_costs = tariff.factors * carried
    return Totals.zero(future)._replace(leg_costs=leg_costs, handling_cost=float(handling))
