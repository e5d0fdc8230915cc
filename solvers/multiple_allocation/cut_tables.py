"""What the kernels of a cut read, and what they add up."""

from typing import NamedTuple

from solvers.arrays import Floats
from solvers.legs import Legs
from solvers.multiple_allocation.unit_flow import OpenHubs


class Tables(NamedTuple):
    """Priced legs over the live hubs, the partly open ones first. `back` is `transfer.T`.

    Nodes × live hubs: `inward` and `onward` are at most the cost from an origin to a second hub,
    and from a first hub to a destination. No route costs `dearest`.
    `bins_per_cost` is 0 without capacities.
    """

    legs: Legs
    inward: Floats
    back: Floats
    onward: Floats
    open_hubs: OpenHubs
    dearest: float
    on_throughput: bool
    bins_per_cost: float


class Sums(NamedTuple):
    """What the pairs add up to. `constant` and `saving` are for each block of origins.

    `load` is the flow that uses each hub's capacity. For each hub and bin, `amount` and `worth`
    hold the demand, and demand times price, whose price a dearer capacity would replace.
    `unit_cost` is empty, or takes the cost of each pair's flow.
    """

    constant: Floats
    magnitude: Floats
    saving: Floats
    load: Floats
    amount: Floats
    worth: Floats
    unit_cost: Floats
