"""The network without hubs, which only profit allows. It earns what goes direct, if anything."""

import numpy as np

from solvers.problem import Problem
from solvers.search.model import Design
from solvers.solution import NO_HUB, Outcome, Routes, no_routes


def without_hubs(problem: Problem) -> Design:
    chances, futures = zip(*problem.futures, strict=True)
    hubs, each = np.empty(0, np.int64), [_all_direct(future) for future in futures]
    cost = 0.0 - float(np.dot(chances, [one.objective for one in each]))
    if problem.uncertainty is None:
        return Design(cost, hubs, routes=lambda: each[0].routes or no_routes())
    return Design(cost, hubs, scenarios=lambda: each)


def _all_direct(problem: Problem) -> Outcome:
    if problem.pair_rules is None or problem.revenue is None:
        return Outcome(0.0, None, no_routes())
    profit = problem.class_demand * (problem.revenue - problem.pair_rules.direct).clip(min=0)
    origin, destination, demand_class = np.array(profit.transpose(1, 2, 0).nonzero(), np.int32)
    hubs = np.full_like(origin, NO_HUB)
    routes = Routes(origin, destination, demand_class, hubs, hubs, np.ones(len(origin)))
    return Outcome(float(profit.sum()), None, routes)
