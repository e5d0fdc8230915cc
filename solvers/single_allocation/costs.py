"""The objective of single allocation, in the form that its kernels use."""

from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats
from solvers.coverage import usable_hubs
from solvers.legs import Legs
from solvers.problem import Problem


class Costs(NamedTuple):
    """With a(i) the hub of node i, a network costs

        Σ_hubs fixed[k]  +  Σ_i access[a(i), i]  +  Σ_i Σ_j sent[i, j]·transfer[a(i), a(j)].

    `access` is collection and distribution, and infinite where a node may not use a hub. `sent` is
    the demand with a zero diagonal, and `received` is its transpose. In each row of `outflow`, that
    of a hub's nodes must fit its `capacity`. Demand that may go direct is left to `PairCosts`.
    """

    fixed: Floats
    access: Floats
    sent: Floats
    received: Floats
    transfer: Floats
    outflow: Floats
    capacity: Floats


def costs_of(
    problem: Problem, rules: AllowedHubSets, legs: Legs | None = None, usable: Flags | None = None
) -> Costs:
    """Scenarios may share their `legs`, and under a fixed allocation the hubs that are `usable`."""
    demand, legs = problem.hub_demand, legs or problem.legs
    access = legs.access(demand, usable_hubs(problem) if usable is None else usable)
    if (spoke := problem.vehicles.spoke) is not None:
        access += spoke.spoke_costs(demand, problem.distance)
    sent = demand.copy()
    np.fill_diagonal(sent, 0)
    return Costs(
        problem.fixed_cost,
        access.T.copy(),
        sent,
        sent.T.copy(),
        legs.transfer,
        problem.demand.sum(axis=1)[None],
        rules.capacity,
    )
