"""Seeded random networks, and their optimum by brute force."""

import itertools

import numpy as np

from solvers import CostFactors, HubRules, Problem

DISTANCES = ["euclidean", "asymmetric", "non_metric", "ties", "forbidden_links"]


def random_problem(seed, kind, size=None, scale=1.0):
    random = np.random.default_rng(seed)
    size = size or int(random.integers(1, 8))
    distance = random_distance(random, kind, size)
    demand = random.lognormal(0, 1, (size, size)) * (random.random((size, size)) < random.random())
    fixed_cost = random.random(size) * random.choice([0, 1, 10])
    factors = random.choice([0, 0.2, 0.75, 1, 3], 3, p=[0.05, 0.15, 0.3, 0.4, 0.1])
    if kind == "ties":
        demand, fixed_cost = np.ceil(demand).clip(max=2), fixed_cost.round()
    return Problem(
        demand,
        distance * scale,
        fixed_cost=fixed_cost * scale,
        factors=CostFactors(collection=factors[0], transfer=factors[1], distribution=factors[2]),
        hubs=random_rules(random, size),
    )


def random_distance(random, kind, size):
    points = random.random((size, 2))
    straight = np.linalg.norm(points[:, None] - points, axis=2)
    noise = random.random((size, size))
    distance = {
        "euclidean": straight,
        "asymmetric": straight * (1 + noise),
        "non_metric": (noise + noise.T) ** 3,
        "ties": np.floor(3 * noise),
        "forbidden_links": np.where(noise < 0.2, 1e6, straight),
    }[kind]
    np.fill_diagonal(distance, 0)
    return distance


def random_rules(random, size):
    """Rules of every kind, built around a hub set that meets them."""
    nodes = random.permutation(size).tolist()
    count = int(random.integers(1, min(size, 4) + 1))
    hubs, others = nodes[:count], nodes[count:]
    if random.random() < 0.1:
        return HubRules.exactly(hubs)
    return HubRules(
        minimum=count if random.random() < 0.5 else 1,
        maximum=count if random.random() < 0.6 else None,
        open=[hub for hub in hubs if random.random() < 0.15],
        closed=[node for node in others if random.random() < 0.15],
    )


def unit_cost_of(problem, distance, o, t, k, m):
    """Straight from the definition of a route, allowed or not."""
    factors, handling = problem.factors, problem.handling_cost
    cost = factors.collection * distance[o, k] + factors.transfer * distance[k, m]
    return cost + factors.distribution * distance[m, t] + handling[k] + handling[m] * (k != m)


def listed_hubs(problem):
    """Nodes × hubs."""
    rules, nodes = problem.assignments, range(problem.size)
    return np.array(
        [
            [
                k in rules.allowed.get(i, nodes) and k not in rules.forbidden.get(i, ())
                for k in nodes
            ]
            for i in nodes
        ]
    )


def may_carry_flow(problem, o, t, k, m):
    listed, distance = listed_hubs(problem), problem.nominal_distance
    limit = problem.assignments.max_distance
    is_near = limit is None or np.maximum(distance[o, k], distance[m, t]) <= limit
    return listed[o, k] & listed[t, m] & is_near


def costs_of(problem, allocations):
    """The cost of each row of allocations. It is infinite where the assignments are broken."""
    nodes = np.arange(problem.size)
    route = (nodes[:, None], nodes, allocations[:, :, None], allocations[:, None, :])
    transport = (unit_cost_of(problem, problem.distance, *route) * problem.demand).sum(axis=(1, 2))
    is_allowed = (may_carry_flow(problem, *route) | (problem.demand == 0)).all(axis=(1, 2))
    is_allowed &= listed_hubs(problem)[nodes, allocations].all(axis=1)
    return np.where(is_allowed, transport + (allocations == nodes) @ problem.fixed_cost, np.inf)


def allowed_hub_sets(problem):
    rules = problem.hubs
    candidates = [node for node in range(problem.size) if node not in rules.closed]
    fewest = max(rules.minimum, problem.revenue is None)
    for count in range(fewest, (problem.size if rules.maximum is None else rules.maximum) + 1):
        for hubs in itertools.combinations(candidates, count):
            if set(rules.open) <= set(hubs):
                yield hubs


def allocations_to(hubs, size):
    return np.array(list(itertools.product(*([i] if i in hubs else hubs for i in range(size)))))


def hard_request(size=150, **solver):
    """A request that no solver proves while a test waits: its distances are pure noise."""
    random = np.random.default_rng(0)
    distance = random.integers(1, 100, (size, size)) * (1 - np.eye(size, dtype=int))
    instance = {
        "nodes": [{"id": node} for node in range(size)],
        "demand": random.integers(1, 10, (size, size)).tolist(),
        "distance": distance.tolist(),
    }
    return {"instance": instance, "model": {"hubs": {"count": 12}}, "solver": solver}


def small_request(**model):
    """Three nodes on a line, 1 and 2 apart. With one hub, B is best and costs 10 + 33 = 43."""
    instance = {
        "nodes": [
            {"id": "A", "x": 0, "y": 0, "fixed_cost": 100},
            {"id": "B", "x": 1, "y": 0, "fixed_cost": 10},
            {"id": "C", "x": 3, "y": 0, "fixed_cost": 100},
        ],
        "demand": [[0, 2, 4], [3, 0, 0], [2, 5, 0]],
    }
    return {"instance": instance, "model": model}


def profit_request(**model):
    """Hub B alone carries each half of the demand for 16.5. Express pays 8 × 10 = 80. Standard
    pays 1.5 a unit, which covers only the 2.5 units between A and B, at a cost of 1 each."""
    classes = [
        {"name": "express", "share": 0.5, "revenue": {"per_unit": 10}},
        {"name": "standard", "share": 0.5, "revenue": {"per_unit": 1.5}},
    ]
    return small_request(allocation="multiple", objective="profit", demand_classes=classes, **model)


def with_capacities(request, *capacities):
    for node, capacity in zip(request["instance"]["nodes"], capacities, strict=True):
        node["capacity"] = capacity
    return request


def line_of_nodes(size):
    """An instance that is short to send, as it has one demand."""
    nodes = [{"id": k, "x": k, "y": 0, "fixed_cost": 1} for k in range(size)]
    return {"nodes": nodes, "demand": [{"origin": 0, "destination": 1, "amount": 1}]}
