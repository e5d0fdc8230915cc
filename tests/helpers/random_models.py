"""Seeded random problems of every model, and what brute force says of them."""

import copy
import itertools

import highspy
import numpy as np

from solvers import HubRules, Problem
from tests.helpers.networks import (
    allocations_to,
    allowed_hub_sets,
    costs_of,
    may_carry_flow,
    random_problem,
    unit_cost_of,
)

# allocation, capacity, objective
MODELS = [
    ("single", None, "cost"),
    ("single", "collected", "cost"),
    *itertools.product(["multiple"], [None, "collected", "throughput"], ["cost", "profit"]),
]


def model_id(model):
    return "-".join(filter(None, model))


def random_model(seed, kind, model, size=None, scale=1.0):
    """Capacities run from ample over exactly full to too small, with some 0 and some unlimited."""
    allocation, capacity_on, objective = model
    random = np.random.default_rng([seed, 1])
    plain = random_problem(seed, kind, size or int(random.integers(1, 7)), scale)
    size, demand, rules, revenue = plain.size, plain.demand, plain.hubs, None
    if objective == "profit":
        classes = int(random.integers(1, 4))
        demand = demand * random.choice([0, 0.5, 1], (classes, size, size))
        revenue = random.integers(0, 6, demand.shape) * random.choice([0.1, 1]) * scale
        if rules.minimum == 1 and len(rules.open) != rules.maximum:
            rules = HubRules(maximum=rules.maximum, open=rules.open, closed=rules.closed)
    outflow = demand.reshape(-1, size, size).sum(axis=(0, 2))
    return Problem(
        demand,
        plain.distance,
        fixed_cost=plain.fixed_cost,
        factors=plain.factors,
        hubs=rules,
        allocation=allocation,
        capacity=capacity_on and _random_capacity(random, outflow, list(allowed_hub_sets(plain))),
        capacity_on=capacity_on or "collected",
        revenue=revenue,
    )


def _random_capacity(random, outflow, hub_sets):
    size = len(outflow)
    capacity = outflow.sum() * random.random(size) * random.choice([0.4, 0.8, 1.2])
    capacity[random.random(size) < 0.1] = 0
    if random.random() < 0.3:
        hubs = list(hub_sets[random.integers(len(hub_sets))])
        allocation = random.choice(hubs, size)
        allocation[hubs] = hubs
        capacity *= 0.3
        capacity[hubs] = np.bincount(allocation, outflow, size)[hubs]
    elif random.random() < 0.2:
        capacity[random.integers(size)] = np.inf
    return capacity


def optimum_of(problem):
    """The least cost, less revenue, over every allowed hub set; infinite if none is feasible."""
    best_on = _best_allocation if problem.allocation == "single" else best_routing
    return least_over_hub_sets(problem, best_on)


def least_over_hub_sets(problem, best_on):
    """Capacities only add cost, so a set that loses even without them needs no programme."""
    hub_sets = list(allowed_hub_sets(problem))
    if problem.capacity is None or problem.allocation == "single" or len(hub_sets) == 1:
        return min(best_on(problem, hubs) for hubs in hub_sets)
    unlimited, least = copy.copy(problem), np.inf
    unlimited.capacity = None
    for floor, hubs in sorted((best_on(unlimited, hubs), hubs) for hubs in hub_sets):
        if floor >= least:
            break
        least = min(least, best_on(problem, hubs))
    return least


def _best_allocation(problem, hubs):
    allocations = allocations_to(hubs, problem.size)
    costs = costs_of(problem, allocations)
    if problem.capacity is not None:
        load = problem.demand.sum(axis=1) @ (allocations[:, :, None] == np.array(hubs))
        costs[(load > problem.capacity[list(hubs)] * (1 + 1e-12)).any(axis=1)] = np.inf
    return costs.min()


def best_routing(problem, hubs):
    """One linear programme with a share for every class, pair and route."""
    fixed = problem.fixed_cost[list(hubs)].sum()
    demands = np.argwhere(problem.class_demand)
    if len(demands) == 0 or not hubs:
        return fixed
    routes = np.array(list(itertools.product(hubs, hubs)))
    c, o, t = demands.repeat(len(routes), axis=0).T
    k, m = np.tile(routes, (len(demands), 1)).T
    flow = problem.class_demand[c, o, t]
    cost = flow * _net_unit_cost(problem, c, o, t, k, m)
    is_allowed = may_carry_flow(problem, o, t, k, m)
    cheapest = np.where(is_allowed, cost, np.inf).reshape(len(demands), -1).min(axis=1)
    unlimited = fixed + (cheapest if problem.revenue is None else cheapest.clip(max=0)).sum()
    if problem.capacity is None or unlimited == np.inf:
        return unlimited

    must_serve = problem.demand.sum() if problem.revenue is None else 0
    if problem.capacity[list(hubs)].sum() < 0.999 * must_serve:
        return np.inf
    lp = highspy.Highs()
    lp.silent()
    lp.setOptionValue("presolve", "off")
    lp.setOptionValue("dual_feasibility_tolerance", 1e-9)
    lp.setOptionValue("primal_feasibility_tolerance", 1e-9)
    columns = np.arange(len(cost), dtype=np.int32)
    lp.addVars(len(cost), np.zeros(len(cost)), is_allowed.astype(float))
    unit = 1e-5 * np.abs(cost).max() or 1.0
    lp.changeColsCost(len(cost), columns, cost / unit)
    for shares in columns.reshape(len(demands), -1):
        lp.addRow(float(problem.revenue is None), 1, len(shares), shares, np.ones(len(shares)))
    for hub in hubs:
        uses = _uses(problem, hub, k, m)
        lp.addRow(0, problem.capacity[hub], uses.sum(), columns[uses], flow[uses])
    lp.run()
    if lp.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return np.inf
    assert lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return fixed + cost @ np.array(lp.getSolution().col_value)


def _net_unit_cost(problem, c, o, t, k, m):
    cost = unit_cost_of(problem, problem.distance, o, t, k, m)
    return cost if problem.revenue is None else cost - problem.revenue[c, o, t]


def _uses(problem, hub, first, second):
    return (first == hub) | ((second == hub) & (problem.capacity_on == "throughput"))


def cost_of(problem, solution):
    """The cost, less revenue, of a solution's network. Asserts that the network is feasible."""
    assert tuple(solution.hubs) in set(allowed_hub_sets(problem))
    if problem.allocation == "single":
        assert np.array_equal(np.unique(solution.allocation), solution.hubs)
        assert np.array_equal(solution.allocation[solution.hubs], solution.hubs)
        first = second = solution.allocation
        flow, cost = problem.demand.sum(axis=1), costs_of(problem, solution.allocation[None])[0]
    else:
        o, t, c, first, second, share = solution.routes
        assert np.isin([first, second], solution.hubs).all()
        assert may_carry_flow(problem, o, t, first, second).all()
        assert (share > 0).all()
        served = np.zeros_like(problem.class_demand)
        np.add.at(served, (c, o, t), share)
        assert (served <= 1 + 1e-8).all()
        assert problem.revenue is not None or (served[problem.class_demand > 0] >= 1 - 1e-8).all()
        flow = share * problem.class_demand[c, o, t]
        cost = flow @ _net_unit_cost(problem, c, o, t, first, second)
        cost += problem.fixed_cost[solution.hubs].sum()
    for hub in solution.hubs if problem.capacity is not None else []:
        assert flow[_uses(problem, hub, first, second)].sum() <= problem.capacity[hub] * (1 + 1e-8)
    return cost
