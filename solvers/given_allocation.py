"""What one single allocation costs, as it is."""

import math

import numpy as np

from solvers.allowed_hub_sets import CAPACITY_SLACK
from solvers.arrays import Indices
from solvers.coverage import usable_hubs
from solvers.problem import Problem
from solvers.search.model import Design


def design_of(problem: Problem, allocation: Indices) -> Design:
    """For a problem without uncertainty. The cost is infinite where a rule is broken."""
    demand, hubs = problem.demand, np.unique(allocation)
    legs = problem.legs
    cost = float(
        problem.fixed_cost[hubs].sum()
        + legs.access(demand, usable_hubs(problem))[np.arange(problem.size), allocation].sum()
        + np.vdot(demand, legs.transfer[np.ix_(allocation, allocation)])
    )
    load = np.bincount(allocation, demand.sum(axis=1), problem.size)
    fits = problem.capacity is None or (load <= problem.capacity * (1 + CAPACITY_SLACK)).all()
    return Design(cost if fits else math.inf, hubs, allocation)
