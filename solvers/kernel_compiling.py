"""`python -m solvers.kernel_compiling` puts every kernel in the cache, so that no solve waits."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

from solvers.problem import Problem
from solvers.single_allocation.assignments import blend
from solvers.solving import (
    prepare,
    trial_problem,
    warm_up_futures,
    warm_up_handling,
    warm_up_pair_rules,
    warm_up_sizes,
    warm_up_trips,
)
from solvers.uncertainty import Budget, Deviations, Hose


def compile_single_allocation() -> None:
    for has_capacities in (False, True):
        prepare(trial_problem("single", has_capacities))
    warm_up_handling()
    warm_up_pair_rules("single")
    for has_promise in (False, True):
        warm_up_trips(has_promise)
    # A cut is stored by columns, but with one live hub Numba takes it for another type: by rows.
    blend(np.zeros((1, 2)), np.zeros((1, 2)), 0.5)


def compile_multiple_allocation() -> None:
    for has_capacities in (False, True):
        prepare(trial_problem("multiple", has_capacities))
    warm_up_pair_rules("multiple")
    for has_pair_rules in (False, True):
        warm_up_sizes(has_pair_rules)
    warm_up_futures(True, True)
    plain = trial_problem("multiple", has_capacities=False)
    demand, distance = plain.demand, plain.distance
    prepare(plain.under(Budget(distance=Deviations(distance, 1))))
    # Benders needs the kernels of the search as well as those of its cuts.
    prepare(plain.under(Hose(plain.traffic)), "benders")
    prepare(Problem(demand, distance, allocation="multiple", revenue=distance), "benders")


# A process for each. They share few kernels, and take about equally long.
PARTS = (compile_single_allocation, compile_multiple_allocation)


def main() -> None:
    with ProcessPoolExecutor(len(PARTS)) as processes:
        for running in [processes.submit(part) for part in PARTS]:
            running.result()


if __name__ == "__main__":
    main()
