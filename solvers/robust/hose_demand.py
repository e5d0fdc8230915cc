"""The demand within a hose that is worth the most."""

import numpy as np

from solvers.arrays import Floats
from solvers.kernel import kernel
from solvers.transportation_problem import NO_MASS, Transport, solve_transport, transport_of_size

# The bounds are scaled to this total, far above what the transport takes for rounding.
_TOTAL_SUPPLY = 1e4


def heaviest_demand(worth: Floats, bounds: Floats) -> Floats:
    """Maximise Σ worth·demand. Both are nodes × nodes, and no worth is negative.

    Two nodes only trade in their better direction. That leaves a transport from every node to
    every node, whose mean with its mirror image is the demand; what stays at a node is unused.
    """
    size, total = len(bounds), bounds.sum()
    if total == 0:
        return np.zeros((size, size))
    transport = transport_of_size(size)
    # A node that trades nothing may lie behind huge distances, which would drown the others.
    transport.cost[:size, :size] = -np.maximum(worth, worth.T) * np.outer(bounds > 0, bounds > 0)
    np.fill_diagonal(transport.cost, 0)
    transport.supply[:] = transport.need[:] = bounds * (_TOTAL_SUPPLY / total)
    _solve(transport, size)
    flow = (transport.flow + transport.flow.T)[:size, :size] * (total / _TOTAL_SUPPLY / 2)
    is_better = (worth > worth.T) | np.triu(worth == worth.T, 1)
    return np.where(is_better & (flow > 0), flow, 0)


@kernel
def _solve(transport: Transport, size: int) -> None:
    solve_transport(transport, size, size, NO_MASS)
