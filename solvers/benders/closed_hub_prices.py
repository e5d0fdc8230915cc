"""The least prices that cover the routes between two closed hubs: section 4.3.2 and EC.1 of
Taherkhani, Alumur and Hosseini."""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import kernel
from solvers.legs import Legs
from solvers.transportation_problem import NO_MASS, Transport, solve_transport


@kernel
def add_least_covers(
    costs: Legs,
    ends: Indices,
    spare: Floats,
    closed: Indices,
    first_price: Floats,
    second_price: Floats,
    u: Floats,
    room: Transport,
) -> None:
    """Raise u[q] by the least in total, until no route between closed hubs costs below spare[q].

    `ends` is 2 × commodities and `u` commodities × hubs. What each two hubs lack is the weight of
    an edge. The cover is dual to the heaviest matching between two copies of the hubs, and gives
    each hub the mean price of its copies. A hub may match its own copy for 0, so none is negative.
    """
    to_first, between, from_second = costs
    as_first, as_second, member = np.empty(len(closed)), np.empty(len(closed)), room.source_hub
    is_lacking = np.empty(len(closed), np.bool_)
    for q in range(len(spare)):
        for a, k in enumerate(closed):
            as_first[a] = to_first[ends[0, q], k] + first_price[k] + u[q, k]
            as_second[a] = from_second[ends[1, q], k] + second_price[k] + u[q, k]
            is_lacking[a] = False
        for a, k in enumerate(closed):
            if as_first[a] < spare[q]:
                for c, m in enumerate(closed):
                    if c != a and as_first[a] + between[k, m] + as_second[c] < spare[q]:
                        is_lacking[a] = is_lacking[c] = True
        count = 0
        for a in range(len(closed)):
            if is_lacking[a]:
                member[count], room.supply[count], room.need[count] = a, 1.0, 1.0
                count += 1
        for i in range(count):
            room.cost[i, i] = 0.0
            for j in range(i):
                a, c = member[i], member[j]
                forth = as_first[a] + between[closed[a], closed[c]] + as_second[c]
                back = as_first[c] + between[closed[c], closed[a]] + as_second[a]
                room.cost[i, j] = room.cost[j, i] = min(0.0, min(forth, back) - spare[q])
        solve_transport(room, count, count, NO_MASS)
        for i in range(count):
            u[q, closed[member[i]]] += max(0.0, -(room.source_price[i] + room.sink_price[i]) / 2)
