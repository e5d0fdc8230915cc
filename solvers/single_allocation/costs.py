"""The objective of single allocation, in the form that its kernels use."""

from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats
from solvers.problem import Problem


class Costs(NamedTuple):
    """With a(i) the hub of node i, a network costs

        Σ_hubs fixed[k]  +  Σ_i access[a(i), i]  +  Σ_i Σ_j sent[i, j]·distance[a(i), a(j)].

    `access` is collection and distribution. `sent` is demand times the transfer factor, with a
    zero diagonal, and `received` is its transpose. In each row of `outflow`, that of a hub's nodes
    must fit its `capacity`.
    """

    fixed: Floats
    access: Floats
    sent: Floats
    received: Floats
    distance: Floats
    outflow: Floats
    capacity: Floats


def costs_of(problem: Problem, rules: AllowedHubSets) -> Costs:
    factors, demand, distance = problem.factors, problem.demand, problem.distance
    access = distance * (factors.distribution * demand.sum(axis=0))
    access += distance.T * (factors.collection * demand.sum(axis=1))
    sent = factors.transfer * demand
    np.fill_diagonal(sent, 0)
    return Costs(
        problem.fixed_cost,
        access,
        sent,
        sent.T.copy(),
        distance,
        demand.sum(axis=1)[None],
        rules.capacity,
    )
