"""The least cost of reaching each hub from an origin, and a destination from each hub."""

from typing import NamedTuple

from solvers.arrays import Floats, Indices
from solvers.legs import Legs
from solvers.min_plus import min_plus
from solvers.thread_pool import ThreadPool


class ReachCosts(NamedTuple):
    """Nodes × `hubs`. They stay lower bounds when hubs are dropped or priced."""

    hubs: Indices
    inward: Floats
    onward: Floats


def reach_of(legs: Legs, hubs: Indices, thread_pool: ThreadPool) -> ReachCosts:
    """`legs` are those over `hubs`."""
    inward = min_plus(legs.collect, legs.transfer, thread_pool)
    return ReachCosts(hubs, inward, min_plus(legs.distribute, legs.transfer.T.copy(), thread_pool))


def least_over_hubs(legs: Legs, thread_pool: ThreadPool) -> Floats:
    """Nodes × nodes: the cheapest route, or the quickest where the legs are times."""
    inward = min_plus(legs.collect, legs.transfer, thread_pool)
    return min_plus(inward, legs.distribute.T.copy(), thread_pool)
