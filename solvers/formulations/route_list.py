"""The routes that an optimal network under multiple allocation may need."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.legs import Legs
from solvers.pair_rules import PairRules
from solvers.problem import Problem
from solvers.solution import NO_HUB
from solvers.uncertainty import Budget, Hose

# Routes are priced in blocks of this many, to bound the memory and to notice a stop.
_ROUTES_PER_BLOCK = 250_000


class Commodities(NamedTuple):
    """One entry for each class, origin and destination, with the most that it can send."""

    demand_class: Indices
    origin: Indices
    destination: Indices
    amount: Floats


class RouteList(NamedTuple):
    """One entry for each route, in order of commodity. Hubs are positions among the candidates.

    `cost` is that of the whole commodity on this route, less its revenue. A direct route has
    `NO_HUB` as both of its hubs, and is the last of its commodity.
    """

    commodity: Indices
    first: Indices
    second: Indices
    cost: Floats


def amounts_of(problem: Problem) -> Floats:
    """Classes × origins × destinations: the most demand in any case, and 0 if it earns nothing."""
    match problem.uncertainty:
        case Hose(bounds=bounds):
            return (np.minimum.outer(bounds, bounds) * ~np.eye(problem.size, dtype=bool))[None]
        case Budget(demand=deviations) if deviations is not None:
            return problem.class_demand + deviations.amount
    if problem.revenue is None:
        return problem.class_demand
    return np.where(problem.revenue > 0, problem.class_demand, 0)


def link_deviations(problem: Problem) -> Floats | None:
    """How much longer each link can grow. None if none can."""
    budget = problem.uncertainty
    return budget.distance.amount if isinstance(budget, Budget) and budget.distance else None


def commodities_of(problem: Problem) -> Commodities:
    amounts = amounts_of(problem)
    demand_class, origin, destination = np.nonzero(amounts)
    return Commodities(demand_class, origin, destination, amounts[amounts > 0])


def useful_routes(
    problem: Problem,
    rules: AllowedHubSets,
    commodities: Commodities,
    check_stop: Callable[[], None],
) -> RouteList:
    """All allowed routes but the dominated, the unprofitable and those over a hub without room."""
    hubs, deviations = rules.candidates, link_deviations(problem)
    has_room = np.ones(len(hubs), bool) if problem.capacity is None else problem.capacity[hubs] > 0
    possible = has_room[:, None] & (has_room | (problem.capacity_on == "collected"))
    order_matters = problem.capacity is not None and problem.capacity_on == "collected"
    count, legs = len(commodities.amount), problem.legs.among(hubs)
    all_rises = (
        None if deviations is None else problem.tariff.transport_over(deviations).among(hubs)
    )
    pair_rules = problem.pair_rules and problem.pair_rules.among(hubs)
    blocks = []
    for block in np.array_split(np.arange(count), 1 + count * possible.size // _ROUTES_PER_BLOCK):
        check_stop()
        origin, destination = commodities.origin[block], commodities.destination[block]
        demand_class, amount = commodities.demand_class[block], commodities.amount[block]
        unit_cost = legs.of_routes(origin, destination)
        if pair_rules is not None:
            # A late route must not stand in for another, so it goes before dominance is judged.
            unit_cost[pair_rules.are_late(origin, destination)] = np.inf
            unit_cost[unit_cost > pair_rules.direct[origin, destination, None, None]] = np.inf
        rises = all_rises and all_rises._replace(
            collect=all_rises.collect[origin], distribute=all_rises.distribute[destination]
        )
        keep = possible & (unit_cost < np.inf) & _undominated(unit_cost, rises, order_matters)
        if problem.revenue is not None:
            unit_cost -= problem.revenue[demand_class, origin, destination, None, None]
            keep &= unit_cost < 0
        within, first, second = np.nonzero(keep)
        blocks.append((block[within], first, second, amount[within] * unit_cost[keep]))
    routes = RouteList(*(np.concatenate(parts) for parts in zip(*blocks, strict=True)))
    return routes if pair_rules is None else _with_direct(routes, problem, commodities, pair_rules)


def _with_direct(
    routes: RouteList, problem: Problem, commodities: Commodities, rules: PairRules
) -> RouteList:
    demand_class, origin, destination, amount = commodities
    unit_cost = rules.direct[origin, destination]
    if problem.revenue is not None:
        unit_cost -= problem.revenue[demand_class, origin, destination]
    useful = np.flatnonzero(unit_cost < (np.inf if problem.revenue is None else 0))
    no_hub = np.full(len(useful), NO_HUB)
    direct = RouteList(useful, no_hub, no_hub, amount[useful] * unit_cost[useful])
    places = np.searchsorted(routes.commodity, useful, side="right")
    return RouteList(
        *(np.insert(old, places, new) for old, new in zip(routes, direct, strict=True))
    )


def _undominated(unit_cost: Floats, rises: Legs | None, order_matters: bool) -> Flags:
    """For commodities × first hub × second hub: no route as cheap asks less of the hubs.

    k → m can always give way to k alone. It can give way to m alone, or to m → k, only if that
    does not move the load to another hub, as it does where the first hub's capacity is used.
    Where links can rise, the other route must be as cheap after all its new legs have risen.
    `rises` has a row for each commodity.
    """
    k, m = np.indices(unit_cost.shape[1:])
    alone, reverse = unit_cost.diagonal(axis1=1, axis2=2), unit_cost.transpose(0, 2, 1)
    first_alone, second_alone = alone[:, :, None], alone[:, None, :]
    if rises is not None:
        each = np.arange(len(unit_cost))
        first_alone = first_alone + rises.distribute[:, :, None]
        second_alone = second_alone + rises.collect[:, None, :]
        reverse = reverse + rises.of_routes(each, each).swapaxes(1, 2)
    keep = unit_cost < first_alone
    if not order_matters:
        keep &= unit_cost < second_alone
        keep &= (unit_cost < reverse) | ((unit_cost == reverse) & (k < m))
    undominated: Flags = keep | (k == m)
    return undominated
