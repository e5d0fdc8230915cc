"""The few hub sets that a bound leaves in question."""

import math
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from solvers.arrays import Floats
from solvers.search.model import HubLimits

# Sets that lack capacity are passed over; this many times the limit may be looked at.
_STEPS_PER_SET = 10


def sets_below(
    hub_price: Floats, limits: HubLimits, room: float, most: int
) -> list[tuple[float, list[int]]] | None:
    """All allowed sets whose price is below `room`, cheapest first. None if they are too many."""
    found = []
    for step, (price, held, hubs) in enumerate(_walk(hub_price, limits, room)):
        if len(hubs) >= limits.minimum and price < room and held >= limits.need:
            found.append((price, sorted(hubs)))
        if len(found) > most or step > _STEPS_PER_SET * most:
            return None
    return sorted(found)


def _walk(
    hub_price: Floats, limits: HubLimits, room: float
) -> Iterator[tuple[float, float, list[int]]]:
    """Each set that can still grow into one below `room`, with its price and its capacity."""
    free = np.flatnonzero(~limits.forced)
    free = free[np.argsort(hub_price[free], kind="stable")]
    hub, price, capacity = free.tolist(), hub_price[free].tolist(), limits.capacity[free].tolist()
    paying = int(np.count_nonzero(hub_price[free] < 0))
    largest = [*accumulate(reversed(capacity), max)][::-1]
    forced = np.flatnonzero(limits.forced)
    stack = [(hub_price[forced].sum(), limits.capacity[forced].sum(), forced.tolist(), 0)]
    while stack:
        total, held, hubs, first = stack.pop()
        yield total, held, hubs
        for j in range(first, len(hub) if len(hubs) < limits.maximum else 0):
            # The cheapest way on takes the hubs from j in order: enough, and all that pay.
            enough = max(1, limits.minimum - len(hubs))
            if held < limits.need:
                lacking = (limits.need - held) / largest[j] if largest[j] else math.inf
                enough = max(enough, math.ceil(min(lacking * (1 - 1e-12), len(hub) + 1)))
            count = max(enough, min(paying - j, limits.maximum - len(hubs)))
            is_allowed = j + count <= len(hub) and len(hubs) + count <= limits.maximum
            if not is_allowed or total + sum(price[j : j + count]) >= room:
                break
            stack.append((total + price[j], held + capacity[j], [*hubs, hub[j]], j + 1))
