"""The hub sets that a bound leaves in question, where they are few enough to list."""

import numpy as np

from solvers.arrays import Floats, Indices, SmallIndices
from solvers.kernel import kernel
from solvers.search.model import HubLimits, HubSets, Model, Screening

# Sets that lack capacity are passed over; this many times the limit may be looked at.
_STEPS_PER_SET = 10
# All listed sets together hold no more hubs than this, which bounds the memory.
_MOST_MEMBERS = 20_000_000


def sets_below(
    hubs: Indices, constant: float, hub_price: Floats, limits: HubLimits, target: float, most: int
) -> HubSets | None:
    """All allowed sets whose bound is below `target`. None if there are more than `most`."""
    forced, free = np.flatnonzero(limits.forced), np.flatnonzero(~limits.forced)
    free = free[np.argsort(hub_price[free], kind="stable")]
    base, capacity = constant + hub_price[forced].sum(), limits.capacity[free]
    largest = np.maximum.accumulate(capacity[::-1])[::-1].copy()
    rest = HubLimits(
        limits.forced[free],
        limits.minimum - len(forced),
        min(limits.maximum - len(forced), len(free)),
        capacity,
        float(limits.need * (1 - 1e-12) - limits.capacity[forced].sum()),
    )
    job = (hub_price[free], rest, largest, float(target - base), _STEPS_PER_SET * most)
    count, width = _walk(*job, most, np.empty((0, 0), np.int32), np.empty(0))
    if count > most or count * (width + len(forced)) > _MOST_MEMBERS:
        return None
    added, price = np.full((count, width), -1, np.int32), np.empty(count)
    _walk(*job, most, added, price)
    members = np.hstack(
        [np.tile(np.arange(-1 - len(forced), -1), (count, 1)), added], dtype=np.int32
    )
    position = np.concatenate([free, forced, [-1]], dtype=np.int32)
    return HubSets(hubs, position[members], base + price)


def warm_up_listing(model: Model, hubs: Indices) -> None:
    pairs = HubLimits(np.zeros(len(hubs), bool), 2, 2, np.ones(len(hubs)), 0.0)
    sets = sets_below(hubs, 0.0, np.ones(len(hubs)), pairs, np.inf, len(hubs) ** 2)
    if sets is not None and isinstance(model, Screening):
        model.screen(sets, np.inf, is_new=True)


@kernel
def _walk(
    price: Floats,
    limits: HubLimits,
    largest: Floats,
    room: float,
    steps: int,
    most: int,
    members: SmallIndices,
    totals: Floats,
) -> tuple[int, int]:
    """Count the sets that cost less than `room`, and list those that fit into `members`.

    Prices ascend, and `largest[j]` is the largest capacity from j on. Returns the count, which is
    past `most` on giving up, and the size of the largest set.
    """
    size, paying = len(price), 0
    for j in range(size):
        paying += price[j] < 0
    chosen, total, held = np.empty(size + 1, np.int64), np.zeros(size + 1), np.zeros(size + 1)
    count = width = depth = j = 0
    is_new = True
    for _ in range(steps):
        lacking = limits.need - held[depth]
        if is_new and depth >= limits.minimum and total[depth] < room and lacking <= 0:
            if count < len(totals):
                totals[count] = total[depth]
                for level in range(depth):
                    members[count, level] = chosen[level]
            count, width = count + 1, max(width, depth)
            if count > most:
                break
        # The cheapest way on takes the hubs from j in order: enough of them, and all that pay.
        more = max(1, limits.minimum - depth, min(paying - j, limits.maximum - depth))
        if lacking > 0 and j < size:
            more = max(more, int(np.ceil(min(lacking / largest[j], size + 1))))
        is_new = j + more <= size and depth + more <= limits.maximum
        is_new = is_new and total[depth] + price[j : j + more].sum() < room
        if is_new:
            total[depth + 1], held[depth + 1] = (
                total[depth] + price[j],
                held[depth] + limits.capacity[j],
            )
            chosen[depth], depth, j = j, depth + 1, j + 1
        elif depth == 0:
            return count, width
        else:
            depth, j = depth - 1, chosen[depth - 1] + 1
    return most + 1, width
