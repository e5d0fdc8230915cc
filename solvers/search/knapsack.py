"""The 0-1 knapsack problem."""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import inner_kernel

# Past this many steps the search gives way to the fractional optimum, which is a bound too.
_MOST_STEPS = 2000


@inner_kernel
def pack(value: Floats, weight: Floats, room: float, taken: Floats) -> float:
    """Fill `taken` with the best packing, or with a fractional one that is at least as good.

    Values are positive, and room is not negative. Returns what the last unit of room is worth.
    """
    size = len(value)
    weight_per_value, spare = np.empty(size), room
    for item in range(size):
        weight_per_value[item], taken[item] = weight[item] / value[item], 1.0
        spare -= weight[item]
    if spare >= 0:
        return 0.0
    order = _ascending_order(weight_per_value)
    sorted_value, sorted_weight = np.empty(size), np.empty(size)
    edge, spare = 0, room
    for position, item in enumerate(order):
        sorted_value[position], sorted_weight[position] = value[item], weight[item]
        taken[item] = position == edge < size - 1 and weight[item] <= spare
        if taken[item]:
            spare -= weight[item]
            edge += 1
    marginal, flips = order[edge], np.empty(size, np.int64)
    count = _best_flips(sorted_value, sorted_weight, edge, spare, flips)
    if count < 0:
        taken[marginal] = min(1.0, spare / weight[marginal])
    for flip in range(count):
        taken[order[flips[flip]]] = 1.0 - taken[order[flips[flip]]]
    return float(value[marginal] / weight[marginal])


@inner_kernel
def _ascending_order(key: Floats) -> Indices:
    """A merge sort. np.argsort takes seconds to compile."""
    size = len(key)
    order, merged = np.empty(size, np.int64), np.empty(size, np.int64)
    for place in range(size):
        order[place] = place
    width = 1
    while width < size:
        for first in range(0, size, 2 * width):
            middle, end = min(first + width, size), min(first + 2 * width, size)
            left, right = first, middle
            for place in range(first, end):
                if right == end or (left < middle and key[order[left]] <= key[order[right]]):
                    merged[place], left = order[left], left + 1
                else:
                    merged[place], right = order[right], right + 1
        order, merged, width = merged, order, 2 * width
    return order


@inner_kernel
def _best_flips(value: Floats, weight: Floats, edge: int, spare: float, best_flips: Indices) -> int:
    """Improve on the greedy packing, items 0 to `edge` − 1, by flips outward from its edge.

    Adds items while there is room and removes them while there is not, depth first. The next item's
    value per weight bounds what is left to gain. Returns the number of flips, or -1 on giving up.
    """
    size = len(value)
    to_remove, to_add = np.empty(size + 1, np.int64), np.empty(size + 1, np.int64)
    gain, room, flips = np.empty(size + 1), np.empty(size + 1), np.empty(size + 1, np.int64)
    to_remove[0], to_add[0], gain[0], room[0] = edge - 1, edge, 0.0, spare
    best_gain, best_count, depth = 0.0, 0, 0
    for _ in range(_MOST_STEPS):
        fits = room[depth] >= 0
        if fits and gain[depth] > best_gain:
            best_gain, best_count = gain[depth], depth
            for level in range(depth):
                best_flips[level] = flips[level]
        item = to_add[depth] if fits else to_remove[depth]
        if (
            not 0 <= item < size
            or gain[depth] + room[depth] * (value[item] / weight[item]) <= best_gain
        ):
            if depth == 0:
                return best_count
            depth -= 1
            continue
        sign = 1 if fits else -1
        to_add[depth] += fits
        to_remove[depth] -= not fits
        flips[depth] = item
        depth += 1
        to_add[depth], to_remove[depth] = to_add[depth - 1], to_remove[depth - 1]
        gain[depth] = gain[depth - 1] + sign * value[item]
        room[depth] = room[depth - 1] - sign * weight[item]
    return -1
