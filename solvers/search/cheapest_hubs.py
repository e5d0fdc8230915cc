"""The cheapest hub set at given prices, and what it costs to depart from it.

An infinite price rules a hub out. An infinite total means that no set is allowed.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.kernel import copy_into, dot, inner_kernel, kernel
from solvers.search.knapsack import pack
from solvers.search.model import HubLimits

# Steps toward the best charge for each hub. Every step gives a bound, and a few give the best.
_MOST_CHARGES = 10
# A huge charge swamps the prices that it is added to, so the bound gives up this share of it.
_ROUNDING = 1e-14


class Selection(NamedTuple):
    """Bounds on the total price of an allowed set: of any, and with each hub open and closed."""

    total: float
    if_open: Floats
    if_closed: Floats


@kernel
def choose_hubs(hub_price: Floats, limits: HubLimits, opening: Floats) -> float:
    """Return the least total price of an allowed set, and mark that set in `opening`.

    Where both the count and the capacity bind, it may return a bound and a mix of two sets.
    """
    total = _choose_by_count(hub_price, limits, opening)
    if limits.need == 0 or total == np.inf or dot(opening, limits.capacity) >= limits.need:
        return total
    return max(total, _choose_by_capacity(hub_price, limits, opening))


@inner_kernel
def _choose_by_count(hub_price: Floats, limits: HubLimits, opening: Floats) -> float:
    """Take the forced hubs, then the cheapest while the minimum needs them or while they pay."""
    count = 0
    total = 0.0
    for k in range(len(hub_price)):
        opening[k] = limits.forced[k]
        if limits.forced[k]:
            count += 1
            total += hub_price[k]
    # Few hubs open, so repeated scans beat a sort.
    while count < limits.maximum:
        cheapest = -1
        price = np.inf if count < limits.minimum else 0.0
        for k in range(len(hub_price)):
            if hub_price[k] < price and opening[k] == 0:
                cheapest, price = k, hub_price[k]
        if cheapest < 0:
            break
        opening[cheapest] = 1.0
        count += 1
        total += price
    return total if limits.minimum <= count <= limits.maximum else np.inf


@inner_kernel
def _choose_by_capacity(hub_price: Floats, limits: HubLimits, opening: Floats) -> float:
    """Hold the capacity rule exactly, and relax the count by a charge for each hub."""
    size = len(hub_price)
    other, trial = np.empty(size), np.empty(size)
    for k in range(size):
        other[k] = hub_price[k] < np.inf
    if dot(other, limits.capacity) < limits.need:
        return np.inf
    _cover(hub_price, 0.0, limits, opening)
    price, count = _price_and_count(hub_price, opening)
    if limits.minimum <= count <= limits.maximum:
        return price

    # `opening` breaks the count and `other` keeps it. Try the charge at which they cost the same.
    wanted, side = (limits.maximum, 1) if count > limits.maximum else (limits.minimum, -1)
    if side > 0:
        for k in range(size):
            trial[k] = -limits.capacity[k] if hub_price[k] < np.inf else np.inf
        if -_choose_by_count(trial, limits, other) < limits.need:
            return np.inf
    other_price, other_count = _price_and_count(hub_price, other)
    best = price
    for _ in range(_MOST_CHARGES):
        charge = side * max(0.0, (other_price - price) / abs(count - other_count))
        _cover(hub_price, charge, limits, trial)
        trial_price, trial_count = _price_and_count(hub_price, trial)
        rounding = _ROUNDING * abs(charge) * size
        best = max(best, trial_price + charge * (trial_count - wanted) - rounding)
        is_new = trial_count != count and trial_count != other_count
        if side * (trial_count - wanted) > 0:
            copy_into(opening, trial)
            price, count = trial_price, trial_count
        else:
            copy_into(other, trial)
            other_price, other_count = trial_price, trial_count
        if trial_count == wanted or not is_new:
            break
    for k in range(size):
        opening[k] += (other[k] - opening[k]) * ((count - wanted) / (count - other_count))
    return best


@inner_kernel
def _cover(hub_price: Floats, charge: float, limits: HubLimits, opening: Floats) -> None:
    """The cheapest set that holds enough: open all, and close what the surplus allows."""
    size = len(hub_price)
    closable, saving, held = np.empty(size, np.int64), np.empty(size), np.empty(size)
    count, surplus = 0, -limits.need
    for k in range(size):
        opening[k] = hub_price[k] < np.inf
        surplus += opening[k] * limits.capacity[k]
        if opening[k] and not limits.forced[k] and hub_price[k] + charge > 0:
            closable[count], saving[count], held[count] = (
                k,
                hub_price[k] + charge,
                limits.capacity[k],
            )
            count += 1
    closed = np.empty(count)
    pack(saving[:count], held[:count], max(0.0, surplus), closed)
    for item in range(count):
        opening[closable[item]] = 1 - closed[item]


@inner_kernel
def _price_and_count(hub_price: Floats, opening: Floats) -> tuple[float, float]:
    price = count = 0.0
    for k in range(len(opening)):
        if opening[k] > 0:
            price += opening[k] * hub_price[k]
            count += opening[k]
    return price, count


@kernel
def select(hub_price: Floats, limits: HubLimits) -> Selection:
    """Choose hubs, and price the reversal of each choice; infinite where the rules forbid it."""
    size = len(hub_price)
    opening, scratch = np.empty(size), np.empty(size)
    total = choose_hubs(hub_price, limits, opening)
    if_open, if_closed = np.full(size, total), np.full(size, total)
    price, forced = hub_price.copy(), limits.forced.copy()
    varied = HubLimits(forced, limits.minimum, limits.maximum, limits.capacity, limits.need)
    for k in range(size):
        if forced[k]:
            if_closed[k] = np.inf
            continue
        if opening[k] < 1:
            forced[k] = True
            if_open[k] = max(total, choose_hubs(price, varied, scratch))
            forced[k] = False
        if opening[k] > 0:
            price[k] = np.inf
            if_closed[k] = max(total, choose_hubs(price, varied, scratch))
            price[k] = hub_price[k]
    return Selection(total, if_open, if_closed)
