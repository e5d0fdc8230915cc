"""Each allocation to given hubs that may beat a target in whole trips, by depth-first search.

The bound is the sum of three: each node's least price (`first_prices.py`), the room that must stay
empty (`empty_room.py`), and the least that the hubs' sizes can cost. A node may not go where
its price would lift that to the target. This narrows the flows, which shows more empty room, and
so on. A node without demand is tried at one hub only, as all cost the same.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Indices
from solvers.kernel import WORK_PER_CALL, hot_kernel, inner_kernel, kernel
from solvers.single_allocation.pair_costs import PairCosts
from solvers.trunk_trips.empty_room import Options, empty_room, first_trips
from solvers.trunk_trips.first_prices import Prices, set_prices
from solvers.trunk_trips.placement import PRICE, Placements, copy_down, place, place_hubs
from solvers.trunk_trips.trip_costs import ROUNDING, TripCosts, least_hub_costs

# The entries of `Enumeration.cursor`.
_ROW, _DEPTH = range(2)
# Why the kernel returns.
_PAUSED, _FOUND, _TOO_DEEP = range(3)
# Narrowing is repeated while the empty room takes this share of what is left to the target.
_TELLING_SHARE = 0.1


class GivingUp(Exception):  # noqa: N818 (giving up is no error)
    """Unwinds a search that needs more work or memory than it may have."""


class Enumeration(NamedTuple):
    """Of hub sets of one size, a row of `sets` each. A depth of -1 is before a row's first step."""

    sets: Indices
    prices: Prices
    state: Placements
    options: Options
    cursor: Indices

    @classmethod
    def of(cls, sets: Indices, size: int) -> "Enumeration":
        shape = sets.shape[1], size
        tables = Prices.empty(*shape), Placements.empty(*shape), Options.empty(*shape)
        return cls(sets, *tables, np.array([0, -1]))

    @property
    def is_done(self) -> bool:
        return bool(self.cursor[_ROW] == len(self.sets))

    def advance(
        self, costs: TripCosts, pairs: PairCosts | None, target: float
    ) -> tuple[Indices | None, int]:
        """Go on for a while: the next allocation if one turns up, and the work in array entries.

        The target may fall from one call to the next. Raises GivingUp.
        """
        end, work = _advance(costs, pairs, self, float(target))
        if end == _TOO_DEEP:
            raise GivingUp
        if end == _PAUSED:
            return None, work
        row, depth = self.cursor
        self.cursor[:] = row + (depth == 0), depth - 1
        return self.sets[row, self.state.slot[depth]], work


@kernel
def _advance(
    costs: TripCosts, pairs: PairCosts | None, search: Enumeration, target: float
) -> tuple[int, int]:
    """A choice is tried one depth down, and ruled out at its own depth for when that is done."""
    sets, prices, state, options, cursor = search
    (count, size), work = prices.at_hub.shape, 0
    while cursor[_ROW] < len(sets) and work < WORK_PER_CALL:
        hubs, depth = sets[cursor[_ROW]], cursor[_DEPTH]
        if depth < 0:
            set_prices(costs, hubs, prices)
            work += size * (size + 4 * count * count)
        limit = target + _allowance(costs, hubs, prices, target)
        if depth < 0:
            if _first_bound(costs, hubs, prices) >= limit:
                cursor[_ROW] += 1
                continue
            place_hubs(costs, pairs, hubs, prices, state)
            depth = 0
        work += 20 * count * (state.left[depth] + count)
        if not _narrow(costs, pairs, hubs, prices, state, options, depth, limit):
            cursor[_ROW] += depth == 0
            cursor[_DEPTH] = depth - 1
            continue
        cursor[_DEPTH] = depth
        if state.left[depth] == 0:
            return _FOUND, work
        if depth + 1 == len(state.left):
            return _TOO_DEEP, work
        position, h = _next_choice(costs, state, options, depth)
        copy_down(state, depth)
        state.by_node[depth, PRICE, position, h] = np.inf
        place(costs, pairs, hubs, prices, state, depth + 1, position, h)
        cursor[_DEPTH] = depth + 1
    return _PAUSED, work


@hot_kernel
def _allowance(costs: TripCosts, hubs: Indices, prices: Prices, target: float) -> float:
    """What a bound may lie too high: by rounding, and on links whose trace of a load is free."""
    unit = trip = 0.0
    for h, k in enumerate(hubs):
        for g, m in enumerate(hubs):
            unit, trip = max(unit, prices.unit[0, h, g]), max(trip, costs.trip[k, m])
    return costs.trace_loads * trip + ROUNDING * (target + 4 * costs.total * unit)


@inner_kernel
def _first_bound(costs: TripCosts, hubs: Indices, prices: Prices) -> float:
    """Most hub sets end here."""
    total = first_trips(costs, hubs, prices.share)
    total += least_hub_costs(costs, hubs, np.zeros(len(hubs)))
    for i in range(prices.at_hub.shape[1]):
        least = np.inf
        for h in range(len(hubs)):
            least = min(least, prices.at_hub[h, i])
        total += least
    return total


@inner_kernel
def _narrow(
    costs: TripCosts,
    pairs: PairCosts | None,
    hubs: Indices,
    prices: Prices,
    state: Placements,
    options: Options,
    depth: int,
    limit: float,
) -> bool:
    """Rule out and place what the bound allows. False if it reaches the limit."""
    by_node, empty = state.by_node, 0.0
    while True:
        left = state.left[depth]
        bound = state.paid[depth] + least_hub_costs(costs, hubs, state.outflow[depth])
        for position in range(left):
            bound += by_node[depth, PRICE, position, _cheapest(state, depth, position)]
        slack = limit - bound - empty
        if slack <= 0:
            return False
        # Placing a node raises the prices of others, so all are ruled out before any is placed.
        for position in range(left):
            dearest = slack + by_node[depth, PRICE, position, _cheapest(state, depth, position)]
            for h in range(len(hubs)):
                if by_node[depth, PRICE, position, h] > dearest:
                    by_node[depth, PRICE, position, h] = np.inf
        for position in range(left - 1, -1, -1):
            choices = 0
            for h in range(len(hubs)):
                choices += by_node[depth, PRICE, position, h] < np.inf
            if choices == 1:
                h = _cheapest(state, depth, position)
                place(costs, pairs, hubs, prices, state, depth, position, h)
        before, empty = empty, empty_room(costs, hubs, prices.share, state, depth, options)
        if bound + empty >= limit:
            return False
        if state.left[depth] == left and empty - before <= _TELLING_SHARE * slack:
            return True


@hot_kernel
def _cheapest(state: Placements, depth: int, position: int) -> int:
    best, least = 0, np.inf
    for h in range(state.flow.shape[1]):
        if state.by_node[depth, PRICE, position, h] < least:
            best, least = h, state.by_node[depth, PRICE, position, h]
    return best


@inner_kernel
def _next_choice(
    costs: TripCosts, state: Placements, options: Options, depth: int
) -> tuple[int, int]:
    """A node's position, and a hub other than its cheapest.

    A link shows its empty room only once both its hubs have few nodes in doubt. So the node should
    hold much of the doubt at two hubs, and the move be dear, which makes it quick to refute.
    """
    by_node, chosen, hub, most = state.by_node, 0, 0, -1.0
    for position in range(state.left[depth]):
        i, best = state.nodes[depth, position], _cheapest(state, depth, position)
        traffic = costs.traffic[0, i] + costs.traffic[1, i]
        for h in range(len(options.listed)):
            if h != best and by_node[depth, PRICE, position, h] < np.inf:
                rise = by_node[depth, PRICE, position, h] - by_node[depth, PRICE, position, best]
                part = traffic / options.weight[h] + traffic / options.weight[best]
                merit = part * part * rise
                if merit > most:
                    chosen, hub, most = position, h, merit
    return chosen, hub
