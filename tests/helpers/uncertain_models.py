"""Seeded random problems under uncertainty, and what brute force says of them."""

import itertools
from dataclasses import replace

import highspy
import numpy as np
import pytest

from solvers import Budget, Deviations, Hose, Scenario, Scenarios
from tests.helpers.networks import (
    allocations_to,
    allowed_hub_sets,
    costs_of,
    may_carry_flow,
    random_distance,
    unit_cost_of,
)
from tests.helpers.random_models import (
    MODELS,
    _random_capacity,
    best_routing,
    cost_of,
    least_over_hub_sets,
    random_model,
)

# uncertainty, its variant, allocation, capacity, objective
UNCERTAIN_MODELS = [
    *(("hose", None, "multiple", capacity, "cost") for capacity in (None, "collected")),
    *(("budget", on, "multiple", None, "cost") for on in ("demand", "links", "both")),
    *(("scenarios", None, *model) for model in MODELS),
    *(("scenarios", "fixed", *model) for model in MODELS if model[0] == "single"),
]


def random_uncertain(seed, kind, model, size=None, scale=1.0):
    name, variant, *plain_model = model
    random = np.random.default_rng([seed, 2])
    size = size or int(random.choice([1, 2, 3, 4, 5], p=[0.04, 0.11, 0.25, 0.35, 0.25]))
    plain = random_model(seed, kind, plain_model, size, scale)
    if name == "hose":
        return _random_hose(random, plain)
    if name == "budget":
        return plain.under(_random_budget(random, plain, variant, kind, scale))
    return _random_scenarios(random, plain, variant == "fixed", kind, scale)


def _random_hose(random, plain):
    """Some bounds are 0, and one may be larger than all others together."""
    bounds = random.lognormal(0, 1, plain.size) * (random.random(plain.size) > 0.15)
    if random.random() < 0.3:
        bounds = np.ceil(bounds)
    if random.random() < 0.2:
        bounds[random.integers(plain.size)] = 1.5 * bounds.sum()
    hose = Hose(bounds)
    if plain.capacity is not None:
        parts = bounds / (bounds.sum() or 1)
        _draw_capacity(random, plain, parts * hose.most_demand * random.choice([1, 1.5, 2]))
    return plain.under(hose)


def _random_budget(random, plain, on, kind, scale):
    """Few entries can rise, so that every case can be listed. Some have no nominal demand."""
    size, most = plain.size, 5 if on == "both" else 7

    def few_of(amount):
        amount.flat[random.permutation(np.flatnonzero(amount))[random.integers(most + 1) + 1 :]] = 0
        count = np.count_nonzero(amount)
        budget = 0 if random.random() < 0.08 else random.integers(min(1, count), count + 1)
        return Deviations(amount, int(budget))

    demand = random.lognormal(0, 1, (size, size))
    demand = few_of(np.ceil(demand) if kind == "ties" else demand)
    links = few_of(random_distance(random, kind, size) * random.choice([0.3, 1, 5]) * scale)
    return Budget(
        demand=None if on == "links" else demand, distance=None if on == "demand" else links
    )


def _random_scenarios(random, plain, is_fixed, kind, scale):
    """One to four: some nominal, some with their own distances, some of probability 0."""
    count, shape = int(random.integers(1, 5)), plain.class_demand.shape
    chances = random.random(count) * (random.random(count) > 0.2)
    chances[random.integers(count)] += 0.1
    listed = []
    for chance in chances / chances.sum():
        demand = plain.class_demand * random.choice([0, 0.5, 1, 2], shape)
        demand += random.random(shape) < random.choice([0, 0.2])
        distance = random_distance(random, kind, plain.size) * scale
        listed.append(
            Scenario(
                demand=demand if random.random() < 0.85 else None,
                distance=distance if random.random() < 0.3 else None,
                probability=float(chance),
            )
        )
    problem = plain.under(Scenarios(listed, fixed_allocation=is_fixed))
    if problem.capacity is not None:
        outflows = np.array([future.demand.sum(axis=1) for _, future in problem.futures])
        heaviest = outflows[outflows.sum(axis=1).argmax()]
        _draw_capacity(random, problem, heaviest if random.random() < 0.5 else outflows.max(axis=0))
    return problem


def _draw_capacity(random, problem, outflow):
    hub_sets = [hubs for hubs in allowed_hub_sets(problem) if hubs]
    capacity = _random_capacity(random, outflow, hub_sets) * random.choice([1, 1, 1, 2])
    problem.capacity = capacity if np.isfinite(capacity).any() else None


def uncertain_optimum(problem):
    """The least cost, less revenue, over every allowed hub set; infinite if none is feasible."""
    best_on = {Hose: _best_under_hose, Budget: _best_under_budget, Scenarios: _best_mean}
    return least_over_hub_sets(problem, best_on[type(problem.uncertainty)])


def _best_mean(problem, hubs):
    chances, futures = zip(*problem.futures, strict=True)
    if problem.allocation == "multiple":
        costs = np.array([[best_routing(future, hubs)] for future in futures])
    else:
        costs = np.array([_allocation_costs(future, hubs) for future in futures])
        if not problem.uncertainty.fixed_allocation:
            costs = costs.min(axis=1, keepdims=True)
    return (chances @ costs[:, np.isfinite(costs).all(axis=0)]).min(initial=np.inf)


def _allocation_costs(problem, hubs):
    allocations = allocations_to(hubs, problem.size)
    costs = costs_of(problem, allocations)
    if problem.capacity is not None:
        load = problem.demand.sum(axis=1) @ (allocations[:, :, None] == np.array(hubs))
        costs[(load > problem.capacity[list(hubs)] * (1 + 1e-12)).any(axis=1)] = np.inf
    return costs


def _best_under_hose(problem, hubs):
    """Shares, and prices on the nodes' bounds that cover each pair's cost, and its use of a hub."""
    bounds, fixed = problem.uncertainty.bounds, problem.fixed_cost[list(hubs)].sum()
    pairs = list(itertools.permutations(np.flatnonzero(bounds), 2))
    if not pairs:
        return fixed
    serves, o, t, k, m = _allowed_routes(problem, pairs, hubs)
    if not serves.any(axis=1).all():
        return np.inf
    cost = unit_cost_of(problem, problem.distance, o, t, k, m)
    if problem.capacity is None:
        cheapest = serves * (cost == _least_by_pair(serves, cost)[:, None])
        share = (cheapest / cheapest.sum(axis=1, keepdims=True)).sum(axis=0)
        return fixed + _hose_maximum(bounds, o, t, share * cost)

    total = _hose_maximum(bounds, *np.array(pairs).T, 1)
    if problem.capacity[list(hubs)].sum() < total * (1 - 1e-12):
        return np.inf
    limited = [hub for hub in hubs if np.isfinite(problem.capacity[hub])]
    amounts = [_scaled(cost, 1e3), *(k == hub for hub in limited)]
    ends, each = np.eye(problem.size)[np.array(pairs)].sum(axis=1), np.eye(len(amounts))
    covers = [np.vstack([serves * amount for amount in amounts]), -np.kron(each, ends)]
    totals = np.hstack([np.zeros((len(amounts), len(cost))), np.kron(each, bounds)])
    most = np.append(np.zeros(len(covers[0])), problem.capacity[limited])
    share = _best_shares(totals[0], serves, np.vstack([np.hstack(covers), totals[1:]]), most)
    return np.inf if share is None else fixed + _hose_maximum(bounds, o, t, share * cost)


def _hose_maximum(bounds, origin, destination, amount):
    """The most that a demand in the set can make of these amounts per unit."""
    weight = np.zeros((len(bounds), len(bounds)))
    np.add.at(weight, (origin, destination), amount)
    pairs = np.argwhere(weight * np.outer(bounds, bounds))
    if len(pairs) == 0:
        return 0.0
    gain, ends = weight[tuple(pairs.T)], np.eye(len(bounds))[pairs].sum(axis=1)
    return gain @ _minimiser(-_scaled(gain, 1e5), ends.T, np.zeros(len(bounds)), bounds)


def _best_under_budget(problem, hubs):
    """Shares, and one more column that is at least their cost in every case."""
    cases, fixed = _budget_cases(problem), problem.fixed_cost[list(hubs)].sum()
    pairs = np.argwhere(sum(demand for demand, _ in cases))
    if len(pairs) == 0:
        return fixed
    serves, *route = _allowed_routes(problem, pairs, hubs)
    if not serves.any(axis=1).all():
        return np.inf
    costs = _case_costs(problem, cases, *route)
    # Scaled to a good routing, so that forbidden links do not drown the other costs.
    dearest = _least_by_pair(serves, costs.max(axis=0)).sum()
    if dearest == 0:
        return fixed
    rows = np.hstack([costs * (100 / dearest), -np.ones((len(costs), 1))])
    share = _best_shares(np.append(np.zeros(costs.shape[1]), 1), serves, rows, np.zeros(len(rows)))
    return fixed + (costs @ share).max()


def _budget_cases(problem):
    """The demand and distances for every way to spend the whole budgets."""

    def raised(nominal, deviations):
        if deviations is None:
            return [nominal]
        entries = np.arange(nominal.size).reshape(nominal.shape)
        choices = itertools.combinations(entries[deviations.amount > 0], deviations.budget)
        return [nominal + deviations.amount * np.isin(entries, chosen) for chosen in choices]

    budget = problem.uncertainty
    demands = raised(problem.demand, budget.demand)
    return list(itertools.product(demands, raised(problem.distance, budget.distance)))


def _case_costs(problem, cases, o, t, k, m):
    """Cases × routes."""
    return np.array([one[o, t] * unit_cost_of(problem, far, o, t, k, m) for one, far in cases])


def _allowed_routes(problem, pairs, hubs):
    """Which routes serve each pair, and then the four nodes of each route."""
    routes = np.array([(*pair, k, m) for pair in pairs for k in hubs for m in hubs])
    is_allowed = may_carry_flow(problem, *routes.T)
    return np.eye(len(pairs)).repeat(len(hubs) ** 2, axis=1)[:, is_allowed], *routes[is_allowed].T


def _least_by_pair(serves, cost):
    return np.where(serves, cost, np.inf).min(axis=1)


def _scaled(cost, largest):
    return cost * (largest / (cost.max() or 1.0))


def _best_shares(cost, serves, rows, most):
    """The shares are the first columns, and serve each pair in full. None if none fit."""
    count, routes = serves.shape
    matrix = np.vstack([np.pad(serves, [(0, 0), (0, len(cost) - routes)]), rows])
    lower = np.append(np.ones(count), np.full(len(rows), -np.inf))
    values = _minimiser(cost, matrix, lower, np.append(np.ones(count), most))
    if values is None:
        return None
    share = values[:routes].clip(min=0)
    return share / (serves @ share @ serves)


def _minimiser(cost, matrix, lower, upper):
    """The x ≥ 0 of least cost with lower ≤ matrix @ x ≤ upper. None if there is none."""
    lp = highspy.Highs()
    lp.silent()
    lp.setOptionValue("presolve", "off")
    lp.setOptionValue("dual_feasibility_tolerance", 1e-9)
    lp.setOptionValue("primal_feasibility_tolerance", 1e-9)
    lp.addVars(len(cost), np.zeros(len(cost)), np.full(len(cost), np.inf))
    lp.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
    row, column = np.nonzero(matrix)
    starts = np.searchsorted(row, np.arange(len(matrix)))
    lp.addRows(len(matrix), lower, upper, len(row), starts, column, matrix[row, column])
    # Beside forbidden links each method fails now and then.
    for option, value in ("solver", "simplex"), ("simplex_strategy", 4), ("solver", "ipm"):
        lp.setOptionValue(option, value)
        lp.run()
        if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return np.array(lp.getSolution().col_value)
        if lp.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return None
        lp.clearSolver()
    raise AssertionError("no method solves the linear programme")


def uncertain_cost_of(problem, solution):
    """The worst or mean cost, less revenue, of a solution's network.

    Asserts that the network is feasible, and that its worst case or its outcomes are right.
    """
    if isinstance(problem.uncertainty, Scenarios):
        return _mean_cost_of(problem, solution)
    assert tuple(solution.hubs) in set(allowed_hub_sets(problem))
    o, t, _, k, m, share = solution.routes
    assert np.isin([k, m], solution.hubs).all()
    assert may_carry_flow(problem, o, t, k, m).all()
    assert (share > 0).all()
    served = np.zeros_like(problem.demand)
    np.add.at(served, (o, t), share)
    worst = solution.worst_case
    check = _hose_cost_of if isinstance(problem.uncertainty, Hose) else _budget_cost_of
    cost, loads, needed = check(problem, solution)
    assert served == pytest.approx(needed.astype(float), abs=1e-8)
    attained = share @ _case_costs(problem, [(worst.demand, worst.distance)], o, t, k, m)[0]
    assert attained == pytest.approx(cost, rel=1e-9, abs=0)
    assert worst.hub_load == pytest.approx(loads, rel=1e-8, abs=1e-12)
    if problem.capacity is not None:
        assert (loads <= problem.capacity[solution.hubs] * (1 + 1e-8)).all()
    return problem.fixed_cost[solution.hubs].sum() + cost


def _hose_cost_of(problem, solution):
    """The worst cost of transport, each hub's worst load, and the pairs that need routes."""
    (o, t, _, k, m, share), worst = solution.routes, solution.worst_case
    bounds = problem.uncertainty.bounds
    assert np.array_equal(worst.distance, problem.distance)
    assert (worst.demand >= 0).all()
    assert not worst.demand.diagonal().any()
    assert (worst.demand.sum(axis=0) + worst.demand.sum(axis=1) <= bounds * (1 + 1e-9)).all()
    cost = _hose_maximum(bounds, o, t, share * unit_cost_of(problem, problem.distance, o, t, k, m))
    loads = np.array([_hose_maximum(bounds, o, t, share * (k == hub)) for hub in solution.hubs])
    needs_route = np.outer(bounds > 0, bounds > 0) | (problem.spokes is None)
    # Assignments may leave none for a pair that can send nothing.
    needs_route[o, t] = True
    return cost, loads, needs_route & ~np.eye(problem.size, dtype=bool)


def _budget_cost_of(problem, solution):
    (o, t, _, k, m, share), worst = solution.routes, solution.worst_case
    budget, cases = problem.uncertainty, _budget_cases(problem)
    for case, nominal, deviations in (
        (worst.demand, problem.demand, budget.demand),
        (worst.distance, problem.distance, budget.distance),
    ):
        risen, deviations = case != nominal, deviations or Deviations(0, 0)
        assert risen.sum() <= deviations.budget
        assert np.allclose(case, nominal + risen * deviations.amount, rtol=1e-12, atol=0)
    flows = np.array([demand[o, t] * share for demand, _ in cases])
    loads = (flows @ (k[:, None] == solution.hubs)).max(axis=0)
    cost = (_case_costs(problem, cases, o, t, k, m) @ share).max()
    return cost, loads, sum(demand for demand, _ in cases) > 0


def _mean_cost_of(problem, solution):
    sign, mean = 1 if problem.revenue is None else -1, 0.0
    assert solution.routes is None
    assert solution.allocation is not None or not problem.uncertainty.fixed_allocation
    for (chance, future), outcome in zip(problem.futures, solution.scenarios, strict=True):
        assert solution.allocation is None or (solution.allocation == outcome.allocation).all()
        network = replace(solution, allocation=outcome.allocation, routes=outcome.routes)
        cost = cost_of(future, network)
        # Revenue can cancel the fixed costs, all but their rounding errors.
        rounding = 1e-12 * problem.fixed_cost[solution.hubs].sum()
        assert sign * outcome.objective == pytest.approx(cost, rel=1e-9, abs=rounding)
        mean += chance * cost
    return mean
