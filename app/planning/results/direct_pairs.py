"""The pairs that skip their hubs under a single allocation."""

from weakref import WeakKeyDictionary

import numpy as np

from app.planning.requests.problem import nominal_problem_of
from app.planning.requests.request import Request
from solvers.arrays import Flags, SmallIndices

# It takes several whole tables to find them, and each page of routes asks again.
_latest: WeakKeyDictionary[Request, tuple[SmallIndices, Flags]] = WeakKeyDictionary()


def direct_pairs(request: Request, hub_of: SmallIndices) -> Flags | None:
    """Cases × nodes × nodes, for the allocation of each case. None without `direct`."""
    if request.model.direct is None:
        return None
    if (known := _latest.get(request)) is not None and np.array_equal(known[0], hub_of):
        return known[1]
    problem = nominal_problem_of(request)
    if (rules := problem.pair_rules) is None:
        return None
    legs, (distinct, place) = problem.legs, np.unique(hub_of, axis=0, return_inverse=True)
    found: Flags = np.array([rules.goes_direct(legs, one) for one in distinct])[place.ravel()]
    _latest[request] = hub_of, found
    return found
