"""The routes that an optimal network under multiple allocation may need."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.problem import Problem
from solvers.rules import Rules

# Routes are priced in blocks of this many, to bound the memory and to notice a stop.
_ROUTES_PER_BLOCK = 250_000


class Commodities(NamedTuple):
    """One entry for each class, origin and destination with demand."""

    demand_class: Indices
    origin: Indices
    destination: Indices
    amount: Floats


class RouteList(NamedTuple):
    """One entry for each route, in order of commodity. Hubs are positions among the candidates.

    `cost` is that of the whole commodity on this route, less its revenue.
    """

    commodity: Indices
    first: Indices
    second: Indices
    cost: Floats


def commodities_of(problem: Problem) -> Commodities:
    wanted = problem.class_demand > 0
    if problem.revenue is not None:
        wanted &= problem.revenue > 0
    demand_class, origin, destination = np.nonzero(wanted)
    return Commodities(demand_class, origin, destination, problem.class_demand[wanted])


def useful_routes(
    problem: Problem, rules: Rules, commodities: Commodities, check_stop: Callable[[], None]
) -> RouteList:
    """All routes but the dominated, the unprofitable, and those that need a hub without room."""
    hubs, distance, factors = rules.candidates, problem.distance, problem.factors
    has_room = rules.capacity[hubs] > 0
    possible = has_room[:, None] & (has_room | (problem.capacity_on == "collected"))
    order_matters = problem.capacity is not None and problem.capacity_on == "collected"
    transfer = factors.transfer * distance[np.ix_(hubs, hubs)]
    count = len(commodities.amount)
    blocks = []
    for block in np.array_split(np.arange(count), 1 + count * transfer.size // _ROUTES_PER_BLOCK):
        check_stop()
        origin, destination = commodities.origin[block], commodities.destination[block]
        demand_class, amount = commodities.demand_class[block], commodities.amount[block]
        collection = factors.collection * distance[np.ix_(origin, hubs)]
        distribution = factors.distribution * distance[np.ix_(hubs, destination)].T
        unit_cost = collection[:, :, None] + transfer + distribution[:, None, :]
        keep = possible & _undominated(unit_cost, order_matters)
        if problem.revenue is not None:
            unit_cost -= problem.revenue[demand_class, origin, destination, None, None]
            keep &= unit_cost < 0
        within, first, second = np.nonzero(keep)
        blocks.append((block[within], first, second, amount[within] * unit_cost[keep]))
    return RouteList(*(np.concatenate(parts) for parts in zip(*blocks, strict=True)))


def _undominated(unit_cost: Floats, order_matters: bool) -> Flags:
    """For commodities × first hub × second hub: no route as cheap asks less of the hubs.

    k → m can always give way to k alone. It can give way to m alone, or to m → k, only if that
    does not move the load to another hub, as it does where the first hub's capacity is used.
    """
    alone = unit_cost.diagonal(axis1=1, axis2=2)
    k, m = np.indices(unit_cost.shape[1:])
    keep = unit_cost < alone[:, :, None]
    if not order_matters:
        reverse = unit_cost.transpose(0, 2, 1)
        keep &= unit_cost < alone[:, None, :]
        keep &= (unit_cost < reverse) | ((unit_cost == reverse) & (k < m))
    undominated: Flags = keep | (k == m)
    return undominated
