"""Requests on the three nodes of `small_request`, and solutions for them that are made by hand.

All solutions have the one hub B. A unit then costs 1 between A and B, 2 between B and C and 3
between A and C, and the nominal cost is 10 + 33.
"""

import copy

import numpy as np

from app.planning.requests.reading import read_request
from app.service.settings import Settings
from solvers import Routes, Solution
from solvers.solution import Estimate, Outcome, WorstCase
from tests.helpers.networks import small_request

DEMAND = np.array([[0.0, 2, 4], [3, 0, 0], [2, 5, 0]])
DISTANCE = np.array([[0.0, 1, 3], [1, 0, 2], [3, 2, 0]])
A, B, C = range(3)
ALL_ON_B = np.array([B, B, B])

HOSE = {"type": "hose", "scale": 2}
ON_DEMAND = {"type": "budget", "demand": {"deviation": 0.5, "budget": 1}}
ON_LINKS = {"type": "budget", "distance": {"deviation": 1, "budget": 1}}
ON_BOTH = ON_DEMAND | ON_LINKS
LISTED = {
    "type": "scenarios",
    "scenarios": [
        {"name": "peak", "probability": 0.25, "demand": 2},
        {
            "probability": 0.75,
            "demand": [{"origin": "A", "destination": "C", "amount": 1}],
            "distance": (3 * DISTANCE).tolist(),
        },
    ],
}
GENERATED = {
    "type": "scenarios",
    "generate": {"count": 3, "demand": {"distribution": "poisson", "node_spread": 0.5}},
}
SAMPLED = {
    "type": "sampled",
    "demand": {"distribution": "normal", "cv": 0.2},
    "distance": {"distribution": "uniform", "spread": 0.2},
    "sample_size": 3,
    "replications": 3,
    "evaluation_size": 20,
}


def uncertain(uncertainty, **model):
    allocation = "multiple" if uncertainty["type"] in ("hose", "budget") else "single"
    return copy.deepcopy(
        small_request(**{"allocation": allocation} | model, uncertainty=uncertainty)
    )


def read(document, **settings):
    return read_request(document, Settings(**settings), stored_network=None)


def cost_over_b(demand, distance):
    return 10 + float((demand * (distance[:, [B]] + distance[B])).sum())


def network_on_b(objective, **fields):
    claims = {"status": "feasible", "objective": objective, "bound": 0.0, "seconds": 1.0}
    return Solution(**claims | {"hubs": np.array([B])} | fields)


def robust_solution(demands=(), distances=(), *, load, start=DEMAND):
    """Its worst case is `start` and the nominal distances, with these entries changed."""
    demand, distance = start.copy(), DISTANCE.copy()
    for matrix, changes in ((demand, demands), (distance, distances)):
        for pair, value in dict(changes).items():
            matrix[pair] = value
    origin, destination = np.array(np.nonzero(DISTANCE), np.int32)
    hub = np.full_like(origin, B)
    routes = Routes(origin, destination, 0 * origin, hub, hub, np.ones(len(origin)))
    worst = WorstCase(demand, distance, np.array([load], float))
    return network_on_b(cost_over_b(demand, distance), routes=routes, worst_case=worst)


def scenario_solution(problem):
    outcomes = [
        Outcome(cost_over_b(future.demand, future.distance), ALL_ON_B, None)
        for _, future in problem.futures
    ]
    mean = np.dot([p for p, _ in problem.futures], [one.objective for one in outcomes])
    return network_on_b(mean, allocation=ALL_ON_B, scenarios=outcomes)


def sampled_solution(request, first_draw=7, replications=3):
    draws = [request.drawer(first_draw + i) for i in range(4)]
    objectives = np.array([cost_over_b(draw.demand[0], draw.distance) for draw in draws])
    mean = objectives.mean()
    estimate = Estimate(
        lower=mean - 1,
        upper=mean + 1,
        gap_interval=(0, 2 / (mean + 1)),
        confidence=0.95,
        replications=replications,
        replication_mean=mean,
        misfit_share=0,
        first_draw=first_draw,
        objectives=objectives,
        outcomes={first_draw + 1: Outcome(objectives[1], ALL_ON_B, None)},
        leg_costs=np.array([0.5, 0, 0.5]) * (mean - 10),
        class_revenue=np.zeros(1),
        class_served_share=np.ones(1),
    )
    return network_on_b(mean, bound=mean - 1, allocation=ALL_ON_B, estimate=estimate)
