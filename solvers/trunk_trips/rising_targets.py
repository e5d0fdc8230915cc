"""The bound past that of full vehicles: proofs that no network beats one target after another.

The nearer a target is to the bound, the more hubs and assignments it rules out. The work grows
about exponentially with it, so each target is set from how the work has grown so far.
"""

import math
from collections.abc import Callable

from solvers.search.monitor import Monitor

# The first target closes this share of the gap, and no other less than the second share.
_FIRST_STEP, _LEAST_STEP = 0.05, 0.03
# A step is meant to take so many times the work of the last. It is taken that a step as long as the
# last takes at least the second multiple, since fixed costs hide the growth at first.
_GROWTH, _LEAST_GROWTH = 3.0, 2.0
# The work that one target may take, some ten seconds' worth.
_MOST_WORK = 1.2e10
# The first may take this share of that, and the others are meant to stay within the second share.
_FIRST_SHARE, _PLANNED_SHARE = 0.3, 0.6


def raise_targets(monitor: Monitor, prove: Callable[[float, float], float]) -> None:
    """Until the best network is proved, or a step worth taking would be too much work.

    `prove` takes a target and the most work, and returns what it took. It may raise GivingUp.
    """
    step, growth = _FIRST_STEP * (monitor.cost - monitor.bound), _LEAST_GROWTH
    work = prove(monitor.bound + step, _FIRST_SHARE * _MOST_WORK)
    while not monitor.settles(monitor.bound):
        rate = math.log(max(growth, _LEAST_GROWTH)) / step
        least = _LEAST_STEP * (monitor.cost - monitor.bound)
        most = math.log(_PLANNED_SHARE * _MOST_WORK / work) / rate
        if most < least:
            return
        step = min(max(math.log(_GROWTH) / rate, least), most)
        before, work = work, prove(monitor.bound + step, _MOST_WORK)
        growth = work / before
