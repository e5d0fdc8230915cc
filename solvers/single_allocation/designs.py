"""Networks on given hubs."""

import math

from solvers.arrays import Indices
from solvers.search.model import Design
from solvers.single_allocation.allocation import allocate
from solvers.single_allocation.costs import Costs
from solvers.single_allocation.packing import fits, repack


def design_from(
    costs: Costs, hubs: Indices, slot: Indices, target: float, room_price: float = 0.0
) -> Design:
    """Start with node i at `hubs[slot[i]]` and improve; make it fit if it can beat `target`."""
    freely = slot.copy()
    cost = allocate(costs, hubs, freely)
    if fits(costs, hubs, freely):
        return Design(cost, hubs, hubs[freely])
    cost = repack(costs, hubs, slot, room_price) if cost < target else math.inf
    return Design(cost, hubs, hubs[slot])
