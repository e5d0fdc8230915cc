"""The cheapest hub set at given prices, and what it costs to depart from it."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.kernel import kernel
from solvers.search.model import HubLimits


class Selection(NamedTuple):
    """The cheapest allowed set, and the least total price with each hub open and closed."""

    chosen: Flags
    total: float
    if_open: Floats
    if_closed: Floats


@kernel
def choose_hubs(hub_price: Floats, limits: HubLimits, chosen: Flags) -> float:
    """Mark the allowed set of least total price in `chosen`, and return that price.

    It takes the forced hubs, then the cheapest while the minimum needs them or while they pay.
    """
    count = 0
    total = 0.0
    for k in range(len(hub_price)):
        chosen[k] = limits.forced[k]
        if chosen[k]:
            count += 1
            total += hub_price[k]
    # Few hubs open, so repeated scans beat a sort.
    while count < limits.maximum:
        cheapest = -1
        price = np.inf if count < limits.minimum else 0.0
        for k in range(len(hub_price)):
            if hub_price[k] < price and not chosen[k]:
                cheapest, price = k, hub_price[k]
        if cheapest < 0:
            break
        chosen[cheapest] = True
        count += 1
        total += price
    return total


@kernel
def select(hub_price: Floats, limits: HubLimits) -> Selection:
    """Choose hubs, and price the reversal of each choice; infinite where the rules forbid it.

    The best set with one more hub either adds it or swaps it for the dearest free hub. The best
    set without a hub either drops it or swaps it for the cheapest unchosen one.
    """
    size = len(hub_price)
    chosen = np.empty(size, np.bool_)
    total = choose_hubs(hub_price, limits, chosen)
    count = 0
    dearest_chosen, cheapest_other = -np.inf, np.inf
    for k in range(size):
        count += chosen[k]
        if not chosen[k]:
            cheapest_other = min(cheapest_other, hub_price[k])
        elif not limits.forced[k]:
            dearest_chosen = max(dearest_chosen, hub_price[k])
    refund = max(dearest_chosen, 0.0) if count < limits.maximum else dearest_chosen
    refill = min(cheapest_other, 0.0) if count > limits.minimum else cheapest_other

    if_open, if_closed = np.empty(size), np.empty(size)
    for k in range(size):
        if chosen[k]:
            if_open[k] = total
            if_closed[k] = np.inf if limits.forced[k] else total - hub_price[k] + refill
        else:
            if_open[k] = total + hub_price[k] - refund
            if_closed[k] = total
    return Selection(chosen, total, if_open, if_closed)
