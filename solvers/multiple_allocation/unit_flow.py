"""One unit of demand, sent through hubs that are partly open."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import hot_kernel

# Openness below this is rounding.
_NO_ROOM = 1e-9
# A path must be shorter by this factor, or rounding could make it cycle.
_NEARLY = 1 + 1e-10


class UnitFlow(NamedTuple):
    """Room for one pair at a time: routes from first hubs a to second hubs b, at `cost[a, b]`.

    The caller fills in the first five. Each hub can carry its `room` in each role.
    """

    first_hub: Indices
    second_hub: Indices
    first_room: Floats
    second_room: Floats
    cost: Floats
    flow: Floats
    first_label: Floats
    second_label: Floats
    first_via: Indices
    second_via: Indices
    changed: Flags
    used_first: Indices
    used_second: Indices


def unit_flow_of_size(size: int) -> UnitFlow:
    def indices(length: int = size) -> Indices:
        return np.zeros(length, np.int64)

    return UnitFlow(
        first_hub=indices(),
        second_hub=indices(),
        first_room=np.zeros(size),
        second_room=np.zeros(size),
        cost=np.zeros((size, size)),
        flow=np.zeros((size, size)),
        first_label=np.zeros(size),
        second_label=np.zeros(size),
        first_via=indices(),
        second_via=indices(),
        changed=np.zeros(size, np.bool_),
        used_first=indices(size * size),
        used_second=indices(size * size),
    )


@hot_kernel
def send_unit(unit: UnitFlow, firsts: int, seconds: int, ceiling: float) -> tuple[float, int]:
    """Send up to one unit by successive shortest paths, on none that costs `ceiling` or more.

    Returns the cost of the last bit, which is `ceiling` if some is left, and the number of routes
    in `used_first` and `used_second`. Second hub b is then worth that cost less `second_label[b]`.
    """
    _, _, first_room, second_room, cost, flow, first_label, second_label = unit[:8]
    first_via, second_via, changed, used_first, used_second = unit[8:]
    for a in range(firsts):
        for b in range(seconds):
            flow[a, b] = -1.0
    left, used = 1.0, 0
    while True:
        for b in range(seconds):
            second_label[b] = np.inf
        for a in range(firsts):
            changed[a] = first_room[a] > _NO_ROOM
            first_label[a], first_via[a] = (0.0 if changed[a] else np.inf), -1
        for _ in range(firsts + 1):
            for a in range(firsts):
                if changed[a]:
                    changed[a] = False
                    for b in range(seconds):
                        label = first_label[a] + cost[a, b]
                        if label * _NEARLY < second_label[b]:
                            second_label[b], second_via[b] = label, a
            settled = True
            for route in range(used):
                a, b = used_first[route], used_second[route]
                label = second_label[b] - cost[a, b]
                if (
                    flow[a, b] > _NO_ROOM
                    and label + (_NEARLY - 1) * cost[a, b] < first_label[a] > 0
                ):
                    first_label[a], first_via[a], changed[a], settled = label, b, True, False
            if settled:
                break

        end, marginal = -1, ceiling
        for b in range(seconds):
            if second_room[b] > _NO_ROOM and second_label[b] < marginal:
                end, marginal = b, second_label[b]
        if end < 0:
            return ceiling, used
        amount, a, steps = min(left, second_room[end]), second_via[end], 0
        while first_via[a] >= 0:
            amount, steps = min(amount, flow[a, first_via[a]]), steps + 1
            a = second_via[first_via[a]]
            if steps > firsts:
                return marginal, used
        amount = min(amount, first_room[a])
        first_room[a] -= amount
        second_room[end] -= amount
        b = end
        while b >= 0:
            a = second_via[b]
            if flow[a, b] < 0:
                used_first[used], used_second[used], flow[a, b] = a, b, 0.0
                used += 1
            flow[a, b] += amount
            b = first_via[a]
            if b >= 0:
                flow[a, b] -= amount
        left -= amount
        if left <= _NO_ROOM:
            return marginal, used
