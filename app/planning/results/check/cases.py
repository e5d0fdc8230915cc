"""Running a network in given cases. Scenarios can be many and tiny, so they come in stacks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from app.planning.requests.request import Request, class_matrix_name
from app.planning.results.check.assignments import check_assignments
from app.planning.results.check.comparing import TOLERANCE, require
from app.planning.results.check.direct import are_direct, check_direct_routes
from app.planning.results.check.sizes import Sites, fixed_cost_of
from app.planning.results.check.times import check_promise, times_of
from app.planning.results.check.vehicles import Haul, haul_of, vehicle_on
from app.planning.results.schemas import Breakdown
from solvers.arrays import Flags, Floats, SmallIndices
from solvers.solution import Routes


class Case(NamedTuple):
    """`demand` is classes × nodes × nodes."""

    demand: Floats
    distance: Floats


class Figures(NamedTuple):
    """Each array has an entry for each case; in `loads` that is a row with one for each hub.

    `amounts` are the sums over the routes that a summary is made from. `flow` and `times` have an
    entry for each route, and `hauls` one for each leg with a vehicle.
    """

    parts: dict[str, Floats]
    objective: Floats
    loads: Floats
    amounts: dict[str, Floats]
    flow: Floats
    times: Floats | None
    hauls: dict[str, Haul]

    @property
    def longest_time(self) -> float | None:
        """In any case."""
        return None if self.times is None else float(self.times.max(where=self.flow > 0, initial=0))

    def sums_of_only_case(self) -> tuple[dict[str, float], dict[str, float]]:
        parts, amounts = (
            {name: float(sums[0]) for name, sums in by_name.items()}
            for by_name in (self.parts, self.amounts)
        )
        return parts, amounts


def nominal_case(request: Request, demand: Floats | None = None) -> Case:
    """`demand` replaces the instance's, before the classes take their parts of it."""
    network, classes = request.network, request.model.demand_classes
    whole = network.demand if demand is None else demand
    if classes is None:
        return Case(whole[None], network.distance)
    own = {
        i: request.matrices[class_matrix_name(i, "demand")]
        for i, one in enumerate(classes)
        if one.share is None
    }
    if demand is not None and own:
        usual = np.where(network.demand > 0, network.demand, sum(own.values()))
        own = {i: table / np.where(usual > 0, usual, 1) * demand for i, table in own.items()}
    by_class = [own[i] if one.share is None else one.share * whole for i, one in enumerate(classes)]
    return Case(np.array(by_class), network.distance)


def changed(case: Case, demand: Floats | None, distance: Floats | None) -> Case:
    return Case(
        case.demand if demand is None else demand, case.distance if distance is None else distance
    )


def run_in(
    request: Request,
    sites: Sites,
    cases: Sequence[Case],
    allocations: Sequence[dict[str, str] | None],
    routes: Routes,
    case_of: SmallIndices | int = 0,
    stated: Breakdown | None = None,
) -> Figures:
    """Check that the routes are allowed and carry the demand, and add up what they come to.

    Route r belongs to `cases[case_of[r]]`, in rising order. Capacities are left to the caller.
    """
    network, model, count = request.network, request.model, len(cases)
    size, places = len(network.ids), [network.index[hub] for hub in sites]
    case = np.broadcast_to(np.asarray(case_of, np.int32), routes.share.shape)
    demand, distance = (
        np.stack(tables) if count > 1 else tables[0][None] for tables in zip(*cases, strict=True)
    )
    classes = demand.shape[1]
    _check_indices(routes, case, count, classes, size)
    is_direct = are_direct(routes)
    if is_direct.any():
        direct = Routes._make(field[is_direct] for field in routes)
        check_direct_routes(request, nominal_case(request).demand, direct)
    by_hubs, their_case = _without(is_direct, routes, case)
    if model.allocation == "single":
        _check_allocations(request, list(sites), allocations, by_hubs, their_case)
    is_hub = np.isin(np.arange(size), places)
    uses_hubs = is_hub.take(by_hubs.first_hub).all() and is_hub.take(by_hubs.second_hub).all()
    require(uses_hubs, "a route passes through a node that is no hub")
    check_assignments(request, allocations, by_hubs)

    entry = _place(case * classes + routes.demand_class, routes.origin, routes.destination, size)
    require((routes.share > 0).all(), "a route has no share")
    served = _sums(entry, routes.share, demand.size)
    if model.objective == "cost":
        require(_are_whole(served[demand.ravel() > 0]), "its routes do not carry the demand")
    require((served <= 1 + TOLERANCE).all(), "its routes carry more than the demand")

    flow = routes.share * demand.take(entry)
    figures = add_up(request, sites, distance, routes, case, flow, stated)
    check_promise(request, routes, flow, figures.times)
    return figures


def add_up(
    request: Request,
    sites: Sites,
    distance: Floats,
    routes: Routes,
    case: SmallIndices,
    flow: Floats,
    stated: Breakdown | None = None,
) -> Figures:
    """What routes come to, allowed or not. `distance` has a table for each case.

    `stated` settles only a trip that rounding leaves open.
    """
    network, model, (count, size, _) = request.network, request.model, distance.shape
    is_direct, times = are_direct(routes), times_of(request, distance, routes, case)
    straight = flow * distance.take(_place(case, routes.origin, routes.destination, size))
    amounts = {
        "straight": _sums_by_case(case, straight, count),
        "driven": _sums_by_case(case[is_direct], straight[is_direct], count),
        "direct": _sums_by_case(case[is_direct], flow[is_direct], count),
    }
    if times is not None:
        amounts["time"] = _sums_by_case(case, flow * times, count)
    parts = {
        "fixed": np.full(count, fixed_cost_of(request, sites)),
        "direct": (model.direct.factor if model.direct else 0.0) * amounts["driven"],
    }
    revenue = np.zeros(count)
    if model.demand_classes:
        revenue = _sums_by_case(case, flow * _unit_revenue(request, routes), count)

    by_hubs, case = _without(is_direct, routes, case)
    carried, hauls = flow[~is_direct] if is_direct.any() else flow, {}
    for leg, factor, start, end in legs_of(request, by_hubs):
        on_leg = _sums_by_case(case, carried * distance.take(_place(case, start, end, size)), count)
        parts[leg] = factor * on_leg
        amounts["driven"] += on_leg
        if (vehicle := vehicle_on(request, leg)) is not None:
            hauls[leg] = haul_of(vehicle, network.distance, start, end, carried)
            parts[leg] = np.array([hauls[leg].cost_nearest(getattr(stated, leg, 0.0))])

    is_transferred = by_hubs.first_hub != by_hubs.second_hub
    collected, passed_on = (
        _sums(case * size + hub, amount, count * size).reshape(count, size)
        for hub, amount in (
            (by_hubs.first_hub, carried),
            (by_hubs.second_hub, carried * is_transferred),
        )
    )
    parts["handling"] = (collected + passed_on) @ _handling_costs(request)
    amounts["one_hub"] = _sums_by_case(case, carried * ~is_transferred, count)
    amounts["two_hubs"] = passed_on.sum(axis=1)
    amounts["cost"] = cost = np.sum(list(parts.values()), axis=0)
    parts["revenue"] = revenue

    loads = collected + passed_on if model.capacity == "throughput" else collected
    objective = revenue - cost if model.objective == "profit" else cost
    hubs = [network.index[hub] for hub in sites]
    return Figures(parts, objective, loads[:, hubs], amounts, flow, times, hauls)


def _without(left_out: Flags, routes: Routes, case: SmallIndices) -> tuple[Routes, SmallIndices]:
    if not left_out.any():
        return routes, case
    return Routes._make(field[~left_out] for field in routes), case[~left_out]


def handling_of(request: Request, routes: Routes) -> Floats:
    """What a unit pays at the hubs of each route."""
    costs, first, second = _handling_costs(request), routes.first_hub, routes.second_hub
    paid: Floats = costs[first] + np.where(first == second, 0, costs[second])
    return paid


def _handling_costs(request: Request) -> Floats:
    return np.array([node.handling_cost or 0.0 for node in request.network.nodes])


def legs_of(
    request: Request, routes: Routes
) -> Iterator[tuple[str, float, SmallIndices, SmallIndices]]:
    """Each leg's name and cost factor, and where it starts and ends on each route."""
    stops = pairwise([routes.origin, routes.first_hub, routes.second_hub, routes.destination])
    for leg, (start, end) in zip(["collection", "transfer", "distribution"], stops, strict=True):
        override = getattr(request.model.cost_factors, leg, None)
        factor = getattr(request.network.cost_factors, leg) if override is None else override
        yield leg, factor, start, end


def require_routes_for(pairs: Flags, routes: Routes) -> None:
    """Routes are fixed before demand is known, so each pair that can have any needs them."""
    served = np.zeros(pairs.shape)
    np.add.at(served, (routes.origin, routes.destination), routes.share)
    require(_are_whole(served[pairs]), "a pair that can have demand has no routes for all of it")


def _are_whole(served_shares: Floats) -> bool:
    return bool((np.abs(served_shares - 1) <= TOLERANCE).all())


def _place(table: SmallIndices, row: SmallIndices, column: SmallIndices, size: int) -> SmallIndices:
    """In a stack of square tables, counted through. One index is much quicker than three."""
    return (table * size + row) * size + column


def _sums(group: SmallIndices, amounts: Floats, count: int) -> Floats:
    return np.bincount(group, amounts, count).astype(np.float64, copy=False)


def _sums_by_case(case: SmallIndices, amounts: Floats, count: int) -> Floats:
    """As `_sums`, but ten times as quick, since the routes of a case lie together."""
    starts = np.searchsorted(case, np.arange(count + 1, dtype=case.dtype))
    sums, has_routes = np.zeros(count), np.diff(starts) > 0
    sums[has_routes] = np.add.reduceat(amounts, starts[:-1][has_routes])
    return sums


def _check_indices(routes: Routes, case: SmallIndices, count: int, classes: int, size: int) -> None:
    """An index out of its range would give the `_place` of some other entry."""
    by_hubs = _without(are_direct(routes), routes, case)[0]
    stops = (routes.origin, by_hubs.first_hub, by_hubs.second_hub, routes.destination)
    for index, end in [(case, count), (routes.demand_class, classes), *((s, size) for s in stops)]:
        is_known = index.min(initial=0) >= 0 and index.max(initial=0) < end
        require(is_known, "a route has an unknown node, class or scenario")
    require((case[:-1] <= case[1:]).all(), "its routes are not in the order of their scenarios")


def _check_allocations(
    request: Request,
    hubs: list[str],
    allocations: Sequence[dict[str, str] | None],
    routes: Routes,
    case: SmallIndices,
) -> None:
    ids, index, rows = request.network.ids, request.network.index, []
    for given in allocations:
        allocation = given or {}
        require(allocation.keys() == index.keys(), "not every node has a hub")
        require(
            set(allocation.values()) <= set(hubs), "a node is allocated to a node that is no hub"
        )
        require(all(allocation[hub] == hub for hub in hubs), "a hub is not allocated to itself")
        rows.append([index[allocation[node]] for node in ids])
    hub_of, row_start = np.array(rows, np.int32), case * len(ids)
    require(
        np.array_equal(routes.first_hub, hub_of.take(row_start + routes.origin))
        and np.array_equal(routes.second_hub, hub_of.take(row_start + routes.destination)),
        "a route does not follow the allocation",
    )


def _unit_revenue(request: Request, routes: Routes) -> Floats:
    """Rates go by the nominal distance in every case."""
    distance = request.network.distance
    by_class = [
        request.matrices[class_matrix_name(position, "revenue")]
        if (rates := entry.revenue) is None
        else rates.per_unit + rates.per_distance * distance
        for position, entry in enumerate(request.model.demand_classes or [])
    ]
    entries = _place(routes.demand_class, routes.origin, routes.destination, len(distance))
    return np.array(by_class).take(entries)
