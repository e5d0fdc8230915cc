"""`python -m solvers.kernel_compiling` puts every kernel in the cache, so that no solve waits."""

import numpy as np

from solvers.kernel_helper import warm_up_on_two_cores
from solvers.single_allocation.assignments import blend
from solvers.trials import ALL_TRIALS


def main() -> None:
    warm_up_on_two_cores(ALL_TRIALS)
    # A cut is stored by columns, but with one live hub Numba takes it for another type: by rows.
    blend(np.zeros((1, 2)), np.zeros((1, 2)), 0.5)


if __name__ == "__main__":
    main()
