"""What routes cost under multiple allocation, leg by leg."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.problem import Problem


class RouteCosts(NamedTuple):
    """A unit on o → k → m → t costs to_first[o, k] + between[k, m] + from_second[t, m]."""

    to_first: Floats
    between: Floats
    from_second: Floats


def route_costs(problem: Problem, nodes: Indices, hubs: Indices) -> RouteCosts:
    """Nodes and hubs are numbered by their positions in these lists."""
    distance, factors = problem.distance, problem.factors
    return RouteCosts(
        factors.collection * distance[np.ix_(nodes, hubs)],
        factors.transfer * distance[np.ix_(hubs, hubs)],
        factors.distribution * distance.T[np.ix_(nodes, hubs)],
    )
