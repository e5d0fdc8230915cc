"""The least cost of reaching each hub from an origin, and a destination from each hub."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import WORK_PER_CALL, kernel, lesser
from solvers.multiple_allocation.legs import Legs


class Reach(NamedTuple):
    """Nodes × `hubs`. They stay lower bounds when hubs are dropped or priced."""

    hubs: Indices
    inward: Floats
    onward: Floats


def reach_of(legs: Legs, hubs: Indices, check_stop: Callable[[], None]) -> Reach:
    """`legs` are those over `hubs`."""
    inward = min_plus(legs.collect, legs.transfer, check_stop)
    return Reach(hubs, inward, min_plus(legs.distribute, legs.transfer.T.copy(), check_stop))


def min_plus(left: Floats, right: Floats, check_stop: Callable[[], None]) -> Floats:
    """The matrix of  min_k left[i, k] + right[k, m]."""
    product = np.full(left.shape, np.inf)
    stride = max(1, WORK_PER_CALL // right.size)
    for first in range(0, len(left), stride):
        check_stop()
        _min_plus(left[first : first + stride], right, product[first : first + stride])
    return product


@kernel
def _min_plus(left: Floats, right: Floats, product: Floats) -> None:
    for i in range(len(left)):
        for k in range(len(right)):
            start = left[i, k]
            if start < np.inf:
                for m in range(len(right)):
                    product[i, m] = lesser(product[i, m], start + right[k, m])
