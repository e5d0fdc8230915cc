"""The cheapest way over one stop: a matrix product with a minimum in place of the sum."""

import numpy as np

from solvers.arrays import Floats
from solvers.kernel import WORK_PER_CALL, kernel, lesser
from solvers.thread_pool import ThreadPool


def min_plus(left: Floats, right: Floats, thread_pool: ThreadPool) -> Floats:
    """The matrix of  min_k left[i, k] + right[k, m]."""
    product = np.full((len(left), right.shape[1]), np.inf)
    stride = max(1, 2 * WORK_PER_CALL // right.size)
    parts = (slice(first, first + stride) for first in range(0, len(left), stride))
    list(thread_pool.map(lambda part: _min_plus(left[part], right, product[part]), parts))
    return product


@kernel
def _min_plus(left: Floats, right: Floats, product: Floats) -> None:
    """Four rows of `right` at a time, which stay in the cache and save three stores in four."""
    last = len(right) - 1
    for a in range(0, len(right), 4):
        b, c, d = min(a + 1, last), min(a + 2, last), min(a + 3, last)
        for i in range(len(left)):
            to_a, to_b, to_c, to_d = left[i, a], left[i, b], left[i, c], left[i, d]
            for m in range(right.shape[1]):
                one = lesser(to_a + right[a, m], to_b + right[b, m])
                other = lesser(to_c + right[c, m], to_d + right[d, m])
                product[i, m] = lesser(product[i, m], lesser(one, other))
