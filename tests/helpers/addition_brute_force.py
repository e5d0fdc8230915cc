"""Brute force for promises, direct shipments, sizes and vehicles, straight from their definitions.

It reads the rules as they were stated, and nothing that `Problem` derives from them.
"""

import itertools
import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pytest

from solvers import Direct, Problem, Promise, Size, Vehicles
from solvers.solution import NO_HUB
from tests.helpers.networks import allocations_to, allowed_hub_sets, listed_hubs, may_carry_flow
from tests.helpers.uncertain_models import _minimiser, _scaled


@dataclass(frozen=True, eq=False)
class Case:
    """A `plain` problem, and the rules that are added to it. `sizes` replace a node's own."""

    plain: Problem
    promise: Promise | None = None
    direct: Direct | None = None
    sizes: dict[int, list[Size]] = field(default_factory=dict)
    vehicles: Vehicles = field(default_factory=Vehicles)

    @cached_property
    def problem(self):
        plain, has_sizes = self.plain, np.isin(np.arange(self.plain.size), list(self.sizes))
        capacity = np.inf if plain.capacity is None else plain.capacity
        return Problem(
            plain.class_demand,
            plain.distance,
            fixed_cost=np.where(has_sizes, 0, plain.fixed_cost),
            factors=plain.factors,
            hubs=plain.hubs,
            allocation=plain.allocation,
            capacity=np.where(has_sizes, np.inf, capacity),
            capacity_on=plain.capacity_on,
            revenue=plain.revenue,
            uncertainty=plain.uncertainty,
            handling_cost=plain.handling_cost,
            assignments=plain.assignments,
            promise=self.promise,
            direct=self.direct,
            sizes=self.sizes,
            vehicles=self.vehicles,
        )

    @cached_property
    def optimum(self):
        """The least cost, less revenue; infinite if no network is feasible."""
        hub_sets = list(allowed_hub_sets(self.plain))
        if self.plain.allocation == "single":
            return min(_best_allocation(self, hubs) for hubs in hub_sets)
        return _best_of_multiple(self, hub_sets)

    def sizes_at(self, node):
        plain = self.plain
        capacity = math.inf if plain.capacity is None else plain.capacity[node]
        return self.sizes.get(node, [Size(capacity=capacity, fixed_cost=plain.fixed_cost[node])])


def driving_times(promise, distance):
    """Legs × nodes × nodes."""
    if promise.duration is not None:
        return np.array([promise.duration] * 3)
    return distance / np.broadcast_to(promise.speed, 3)[:, None, None]


def transit_times(promise, distance, o, t, k, m):
    collection, transfer, distribution = driving_times(promise, distance)
    handling = np.broadcast_to(promise.handling_time, len(distance))
    driving = collection[o, k] + transfer[k, m] + distribution[m, t]
    return driving + handling[k] + handling[m] * (k != m)


def _is_on_time(case, o, t, time):
    promised = np.broadcast_to(case.promise.max_transit_time, case.plain.distance.shape)
    return time <= promised[o, t] * (1 + 1e-9)


def hub_unit_costs(case, o, t, k, m):
    """Infinite where the route may carry no flow. Trips are not in it."""
    plain, distance, factors = case.plain, case.plain.distance, case.plain.factors
    cost = plain.handling_cost[k] + plain.handling_cost[m] * (k != m)
    if case.vehicles.spoke is None:
        cost = cost + factors.collection * distance[o, k] + factors.distribution * distance[m, t]
    if case.vehicles.trunk is None:
        cost = cost + factors.transfer * distance[k, m]
    is_allowed = may_carry_flow(plain, o, t, k, m)
    if case.promise is not None:
        is_allowed &= _is_on_time(case, o, t, transit_times(case.promise, distance, o, t, k, m))
    return np.where(is_allowed, cost, np.inf)


def direct_unit_costs(case, o, t):
    """Infinite where the pair may not skip the hubs."""
    if case.direct is None:
        return np.full(np.broadcast(o, t).shape, np.inf)
    distance = case.plain.distance
    is_allowed = (o != t) & (case.plain.demand[o, t] >= case.direct.min_demand)
    if case.promise is not None:
        is_allowed &= _is_on_time(case, o, t, driving_times(case.promise, distance)[1, o, t])
    return np.where(is_allowed, case.direct.factor * distance[o, t], np.inf)


def _builds(case, hubs):
    """Every choice of a size for each hub: what it costs, and what the hubs hold."""
    for sizes in itertools.product(*map(case.sizes_at, hubs)):
        yield sum(size.fixed_cost for size in sizes), np.array([size.capacity for size in sizes])


def _best_allocation(case, hubs):
    plain, least = case.plain, np.inf
    allocations = allocations_to(hubs, plain.size)
    chances, demands = zip(*((chance, one.demand) for chance, one in plain.futures), strict=True)
    running = np.array([_allocation_costs(case, demand, allocations) for demand in demands])
    members = allocations[:, :, None] == np.array(hubs)
    loads = np.array([demand.sum(axis=1) @ members for demand in demands])
    for fixed, capacity in _builds(case, hubs):
        costs = np.where((loads <= capacity * (1 + 1e-12)).all(axis=2), running, np.inf)
        if plain.uncertainty is None or not plain.uncertainty.fixed_allocation:
            costs = costs.min(axis=1, keepdims=True)
        means = chances @ costs[:, np.isfinite(costs).all(axis=0)]
        least = min(least, fixed + means.min(initial=np.inf))
    return least


def _allocation_costs(case, demand, allocations):
    """All but the fixed costs, for each row of allocations. Infinite where a rule is broken."""
    nodes, (o, t) = np.arange(len(demand)), np.nonzero(demand)
    k, m = allocations[:, o], allocations[:, t]
    cost = np.minimum(hub_unit_costs(case, o, t, k, m), direct_unit_costs(case, o, t))
    cost, spoke, trunk = cost @ demand[o, t], case.vehicles.spoke, case.vehicles.trunk
    for vehicle, start, end in (spoke, o, k), (trunk, k, m), (spoke, m, t):
        if vehicle is not None:
            flow = np.zeros((len(allocations), *demand.shape))
            np.add.at(flow, (np.arange(len(allocations))[:, None], start, end), demand[o, t])
            trips = np.ceil(flow / vehicle.capacity - 1e-9) * (nodes[:, None] != nodes)
            per_trip = vehicle.cost_per_trip + vehicle.cost_per_distance * case.plain.distance
            cost += (trips * per_trip).sum(axis=(1, 2))
    return np.where(listed_hubs(case.plain)[nodes, allocations].all(axis=1), cost, np.inf)


def _best_of_multiple(case, hub_sets):
    """Less room only adds cost, so most sizes lose without a programme of their own."""
    least = np.inf
    unlimited = {hubs: _mean_routing(case, hubs, np.full(len(hubs), np.inf)) for hubs in hub_sets}
    for hubs in sorted(hub_sets, key=unlimited.get):
        builds, floor = sorted(_builds(case, hubs), key=lambda build: build[0]), unlimited[hubs]
        if len(builds) > 1 and builds[0][0] + floor < least:
            floor = _mean_routing(case, hubs, np.max([held for _, held in builds], axis=0))
        for fixed, capacity in builds:
            if fixed + floor < least:
                least = min(least, fixed + _mean_routing(case, hubs, capacity))
    return least


def _mean_routing(case, hubs, capacity):
    mean = 0.0
    for chance, future in case.plain.futures:
        if (cost := _best_routing(case, future.class_demand, hubs, capacity)) == np.inf:
            return np.inf
        mean += chance * cost
    return mean


def _best_routing(case, demand, hubs, capacity):
    """One linear programme with a share for every class, pair and route."""
    demands, must_serve = np.argwhere(demand), case.plain.revenue is None
    if len(demands) == 0:
        return 0.0
    routes = np.array([*itertools.product(hubs, hubs), (NO_HUB, NO_HUB)])
    c, o, t = demands.repeat(len(routes), axis=0).T
    k, m = np.tile(routes, (len(demands), 1)).T
    cost = demand[c, o, t] * _net_unit_costs(case, c, o, t, k, m)
    cheapest = cost.reshape(len(demands), -1).min(axis=1)
    unlimited = (cheapest if must_serve else cheapest.clip(max=0)).sum()
    is_useful = cost < (np.inf if must_serve else 0)
    if np.isinf(capacity).all() or unlimited == np.inf or not is_useful.any():
        return unlimited
    serves = np.eye(len(demands)).repeat(len(routes), axis=1)
    matrix = np.vstack([serves, demand[c, o, t] * _uses(case, hubs, k, m)])[:, is_useful]
    lower = np.append(np.full(len(demands), float(must_serve)), np.zeros(len(hubs)))
    cost, upper = cost[is_useful], np.append(np.ones(len(demands)), capacity)
    share = _minimiser(np.sign(cost) * _scaled(np.abs(cost), 1e5), matrix, lower, upper)
    return np.inf if share is None else cost @ share


def _net_unit_costs(case, c, o, t, k, m):
    cost = np.where(k == NO_HUB, direct_unit_costs(case, o, t), hub_unit_costs(case, o, t, k, m))
    return cost if case.plain.revenue is None else cost - case.plain.revenue[c, o, t]


def _uses(case, hubs, first, second):
    """Hubs × routes."""
    hubs = np.array(hubs, int)[:, None]
    return (first == hubs) | ((second == hubs) & (case.plain.capacity_on == "throughput"))


def cost_in(case, solution):
    """The cost, less revenue, of a solution's network. Asserts that it obeys every rule."""
    plain, hubs = case.plain, solution.hubs.tolist()
    assert tuple(hubs) in set(allowed_hub_sets(plain))
    networks = [solution]
    if plain.uncertainty is not None:
        assert solution.routes is None
        assert solution.allocation is not None or not plain.uncertainty.fixed_allocation
        networks = [replace(solution, **_network_of(one, solution)) for one in solution.scenarios]
    run = _run_allocation if plain.allocation == "single" else _run_routes
    chances, futures = zip(*plain.futures, strict=True)
    runs = [run(case, *both) for both in zip(futures, networks, strict=True)]
    fixed = _fixed_cost(case, solution, np.max([load for _, load in runs], axis=0))
    costs = [fixed + cost for cost, _ in runs]
    # Revenue can cancel the fixed costs, all but their rounding errors.
    stated = [plain.objective_of(network.objective) for network in networks]
    assert stated == pytest.approx(costs, rel=1e-9, abs=1e-12 * fixed)
    return np.dot(chances, costs)


def _network_of(outcome, solution):
    assert solution.allocation is None or (solution.allocation == outcome.allocation).all()
    return outcome._asdict()


def _run_allocation(case, future, network):
    """Its cost without the fixed costs, and the load of each hub."""
    hubs, allocation = network.hubs, network.allocation
    assert np.array_equal(np.unique(allocation), hubs)
    assert np.array_equal(allocation[hubs], hubs)
    [cost] = _allocation_costs(case, future.demand, allocation[None])
    assert cost < np.inf, "a node or a pair has a hub that the rules forbid"
    return cost, future.demand.sum(axis=1) @ (allocation[:, None] == hubs)


def _run_routes(case, future, network):
    (o, t, c, k, m, share), demand = network.routes, future.class_demand
    assert (np.isin([k, m], network.hubs).all(axis=0) | ((k == NO_HUB) & (m == NO_HUB))).all()
    assert (share > 0).all()
    served = np.zeros_like(demand)
    np.add.at(served, (c, o, t), share)
    assert (served <= 1 + 1e-8).all()
    assert future.revenue is not None or (served[demand > 0] >= 1 - 1e-8).all()
    flow, unit_cost = share * demand[c, o, t], _net_unit_costs(case, c, o, t, k, m)
    assert np.isfinite(unit_cost).all(), "a route is late, or not allowed"
    return flow @ unit_cost, _uses(case, network.hubs, k, m) @ flow


def _fixed_cost(case, solution, loads):
    """Asserts that each hub has the cheapest size that holds its load."""
    assert (solution.sizes is not None) == bool(case.sizes)
    positions, cost = solution.sizes if case.sizes else np.full(len(loads), -1), 0.0
    for hub, position, load in zip(solution.hubs.tolist(), positions, loads, strict=True):
        assert (position >= 0) == (hub in case.sizes)
        built = case.sizes_at(hub)[position]
        assert load <= built.capacity * (1 + 1e-8)
        holding = [size for size in case.sizes_at(hub) if load <= size.capacity]
        assert all(built.fixed_cost <= size.fixed_cost for size in holding)
        cost += built.fixed_cost
    return cost
