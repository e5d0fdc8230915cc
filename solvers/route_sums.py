"""The cost or the time of one route, for kernels."""

from solvers.kernel import hot_kernel
from solvers.legs import Legs
from solvers.pair_rules import PairRules


@hot_kernel
def on_route(legs: Legs, o: int, k: int, m: int, t: int) -> float:
    return float(legs.collect[o, k] + legs.transfer[k, m] + legs.distribute[t, m])


@hot_kernel
def is_late(pairs: PairRules, o: int, k: int, m: int, t: int) -> bool:
    return bool(on_route(pairs.time, o, k, m, t) > pairs.deadline[o, t])
