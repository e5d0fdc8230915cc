"""A routing that fits any hubs whose capacities add up to the demand."""

from solvers.arrays import Floats
from solvers.kernel import inner_kernel
from solvers.legs import Legs


@inner_kernel
def fill_nearest_hubs(
    demand: Floats, legs: Legs, capacity: Floats, share: Floats, load: Floats
) -> float:
    """Each origin fills the nearest hubs that have room, with one hub on each route.

    `share` is origins × hubs, and starts at 0, as `load` does. Returns the cost.
    """
    (size, count), cost = share.shape, 0.0
    for o in range(size):
        outflow = 0.0
        for t in range(size):
            outflow += demand[o, t]
        left = outflow
        while left > 0:
            hub = -1
            for k in range(count):
                if load[k] < capacity[k] and (hub < 0 or legs.collect[o, k] < legs.collect[o, hub]):
                    hub = k
            if hub < 0:
                break
            amount = min(left, capacity[hub] - load[hub])
            load[hub] = load[hub] + amount if amount == left else capacity[hub]
            share[o, hub], left = amount / outflow, left - amount
            for t in range(size):
                unit_cost = legs.collect[o, hub] + legs.distribute[t, hub]
                cost += share[o, hub] * demand[o, t] * unit_cost
    return cost
