"""One unit of demand, sent through hubs that are partly open, by the network simplex method.

Each hub can carry its openness in each role. These limits are the same for all pairs, so each pair
starts from the flow of the one before, and takes a pivot or two if that was a neighbour.

With P places for hubs, vertex k is hub k as a first hub, and vertex P + m is hub m as a second.
The arcs are the routes k → P + m, the room left at either end, k → source and sink → P + m, and
source → sink for what is not sent.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import hot_kernel
from solvers.lanes import (
    LANES,
    in_all_lanes,
    lanes_below,
    least,
    load,
    lowest_lane,
    smallest,
    where_below,
    whole_lanes,
)
from solvers.legs import Legs
from solvers.pair_rules import PairRules

# Each limit grows by up to this share, and no two alike. Then no pivot is idle, and the cost of a
# unit is that of its last bit, and not of the next.
_LEEWAY = 1e-7
# A pivot must save this share of the unit's cost, or rounding could make pivots cycle.
_LEAST_SAVING = 1e-10
_MOST_PIVOTS_PER_PLACE = 8


class OpenHubs(NamedTuple):
    """The legs over the partly open hubs, with columns of infinite cost up to whole lanes.

    `onward` is nodes × hubs likewise: at most the cost from a first hub to a destination.
    """

    legs: Legs
    onward: Floats


class UnitFlow(NamedTuple):
    """A spanning tree. Each vertex has the `flow` and `cost` of the arc to its `parent`, which
    `is_up` if it points there.

    `order[1 : 1 + order[0]]` lists the vertices from the root down, but not the hubs that carry
    nothing. `price` is roles × hubs: what more openness would save. The rest is scratch.
    """

    parent: Indices
    is_up: Flags
    flow: Floats
    cost: Floats
    order: Indices
    price: Floats
    children: Indices
    depth: Indices
    potential: Floats
    moves: Flags
    listed: Indices


def padded(table: Floats) -> Floats:
    wide = np.full((len(table), whole_lanes(table.shape[1])), np.inf)
    wide[:, : table.shape[1]] = table
    return wide


def first_padded(legs: Legs, count: int) -> Legs:
    """Over the first so many hubs, as `OpenHubs` has them."""
    collect, transfer, distribute = legs
    return Legs._make(padded(leg[:, :count]) for leg in (collect, transfer[:count], distribute))


def idle_flow(openness: Floats) -> UnitFlow:
    """With nothing sent."""
    places = whole_lanes(len(openness))
    source, sink, size = 2 * places, 2 * places + 1, 2 * places + 2
    parent, order, children, depth, listed = np.zeros((5, size + 1), np.int64)
    (flow, cost, potential), (is_up, moves) = np.zeros((3, size)), np.zeros((2, size), bool)
    parent[:], parent[places:source], is_up[:places] = source, sink, True
    flow[: len(openness)] = flow[places : places + len(openness)] = openness
    flow *= 1 + _LEEWAY * np.sqrt(np.arange(2, size + 2) / size)
    flow[sink], order[:3] = 1.0, (2, source, sink)
    price = np.zeros((2, places))
    return UnitFlow(
        parent, is_up, flow, cost, order, price, children, depth, potential, moves, listed
    )


@hot_kernel
def send_unit(
    hubs: OpenHubs, rules: PairRules | None, o: int, t: int, ceiling: float, unit: UnitFlow
) -> float:
    """Send up to one unit from o to t, on no route that is late or costs more than `ceiling`.

    Returns the cost of the last bit, which is `ceiling` if some is left. The times of the `rules`
    have the same columns as the `hubs`.
    """
    parent, is_up, _, cost, order, price = unit[:6]
    places = price.shape[1]
    for position in range(2, 1 + order[0]):
        vertex = order[position]
        tail, head = (vertex, parent[vertex]) if is_up[vertex] else (parent[vertex], vertex)
        cost[vertex] = _arc_cost(hubs.legs, rules, o, t, ceiling, tail, head)
    marginal = ceiling
    for _ in range(_MOST_PIVOTS_PER_PLACE * places):
        marginal, cheapest, lowest = _set_prices(unit)
        tolerance = _LEAST_SAVING * abs(marginal)
        if lowest < -tolerance:
            tail, head = (cheapest, 2 * places) if cheapest < places else (2 * places + 1, cheapest)
        elif marginal - tolerance > ceiling:
            tail, head = 2 * places, 2 * places + 1
        else:
            tail, head = _cheaper_route(hubs, rules, o, t, marginal - tolerance, unit)
            if tail < 0:
                break
        _pivot(unit, tail, head, _arc_cost(hubs.legs, rules, o, t, ceiling, tail, head))
    return max(0.0, min(marginal, ceiling))


@hot_kernel
def _arc_cost(
    legs: Legs, rules: PairRules | None, o: int, t: int, ceiling: float, tail: int, head: int
) -> float:
    """A route that is ruled out or huge only needs to be dearer than sending nothing."""
    places = legs.transfer.shape[1]
    if max(tail, head) >= 2 * places:
        return ceiling if tail == 2 * places else 0.0
    k, m = np.uint64(tail), np.uint64(head - places)
    if rules is not None:
        time = rules.time.collect[o, k] + rules.time.transfer[k, m] + rules.time.distribute[t, m]
        if time > rules.deadline[o, t]:
            return 2 * ceiling
    return float(min(legs.collect[o, k] + legs.transfer[k, m] + legs.distribute[t, m], 2 * ceiling))


@hot_kernel
def _set_prices(unit: UnitFlow) -> tuple[float, int, float]:
    """Returns the cost of the last bit, and the vertex with the lowest price, and that price."""
    parent, is_up, _, cost, order, price, _, depth, potential = unit[:9]
    places = price.shape[1]
    for position in range(2, 1 + order[0]):
        vertex = np.uint64(order[position])
        above = np.uint64(parent[vertex])
        potential[vertex] = potential[above] + cost[vertex] * (1 - 2 * is_up[vertex])
        depth[vertex] = depth[above] + 1
    marginal, cheapest, lowest = potential[2 * places + 1], 0, 0.0
    for position in range(2, 1 + order[0]):
        hub = order[position]
        if hub < 2 * places:
            role = np.int64(hub >= places)
            worth = role * marginal + (1 - 2 * role) * potential[hub]
            price[role, hub - role * places] = worth
            cheapest, lowest = hub if worth < lowest else cheapest, min(worth, lowest)
    return marginal, cheapest, lowest


@hot_kernel
def _cheaper_route(
    hubs: OpenHubs, rules: PairRules | None, o: int, t: int, limit: float, unit: UnitFlow
) -> tuple[int, int]:
    """The arc of the cheapest route at the prices, if that is below the limit. Else -1."""
    (collect, transfer, distribute), price, listed = hubs.legs, unit.price, unit.listed
    places, count = price.shape[1], 0
    for first in range(0, places, LANES):
        arrived = load(collect, o, first) + load(price, 0, first)
        useful = lanes_below(arrived + load(hubs.onward, t, first), limit)
        while useful:
            listed[count], count = first + lowest_lane(useful), count + 1
            useful &= useful - 1
    head = -1
    for first in range(0, places, LANES):
        cost = in_all_lanes(np.inf)
        for position in range(count):
            k = listed[position]
            over_k = load(transfer, k, first) + (collect[o, k] + price[0, k])
            if rules is not None:
                time = load(rules.time.transfer, k, first) + rules.time.collect[o, k]
                time = time + load(rules.time.distribute, t, first)
                over_k = where_below(rules.deadline[o, t], time, np.inf, over_k)
            cost = least(cost, over_k)
        cost = cost + (load(distribute, t, first) + load(price, 1, first))
        if lanes_below(cost, limit):
            limit = smallest(cost)
            head = first + lowest_lane(~lanes_below(limit, cost))
    tail, limit = -1, np.inf
    for position in range(count if head >= 0 else 0):
        k = listed[position]
        over = transfer[k, head] + (collect[o, k] + price[0, k])
        if rules is not None:
            clock = rules.time
            taken = clock.collect[o, k] + clock.transfer[k, head] + clock.distribute[t, head]
            over = np.inf if taken > rules.deadline[o, t] else over
        tail, limit = k if over < limit else tail, min(over, limit)
    return tail, places + head


@hot_kernel
def _pivot(unit: UnitFlow, tail: int, head: int, arc_cost: float) -> None:
    """Send all that its cycle allows over this arc, which replaces the one that runs empty."""
    parent, is_up, flow, cost, order, price, children, depth = unit[:8]
    source = 2 * price.shape[1]
    for end in (tail, head):
        if end < source and parent[end] >= source and children[end] == 0:
            order[0] += 1
            order[order[0]], depth[end], cost[end] = end, depth[parent[end]] + 1, 0.0
    amount, leaving, is_at_tail, low, high = np.inf, tail, True, tail, head
    while low != high:
        on_tail_side = depth[low] >= depth[high]
        vertex = low if on_tail_side else high
        if is_up[vertex] == on_tail_side and flow[vertex] < amount:
            amount, leaving, is_at_tail = flow[vertex], vertex, on_tail_side
        low, high = (parent[low], high) if on_tail_side else (low, parent[high])
    for vertex, sign in ((tail, 1.0), (head, -1.0)):
        while vertex != low:
            flow[vertex] += sign * amount * (1 - 2 * is_up[vertex])
            vertex = parent[vertex]
    lower, upper = (tail, head) if is_at_tail else (head, tail)
    _rehang(unit, lower, upper, leaving, is_at_tail, amount, arc_cost)


@hot_kernel
def _rehang(
    unit: UnitFlow, vertex: int, above: int, leaving: int, up: bool, amount: float, arc_cost: float
) -> None:
    """Cut off the subtree of `leaving`, and hang it from `above` by a new arc at `vertex`."""
    parent, is_up, flow, cost, order, price, children, _, _, moves, listed = unit
    source, count, turned = 2 * price.shape[1], order[0], 0
    for position in range(2, 1 + count):
        member = order[position]
        moves[member] = (member == leaving) | moves[parent[member]]
    while True:
        former = parent[vertex]
        listed[turned], turned = vertex, turned + 1
        children[former] -= 1
        children[above] += 1
        parent[vertex], is_up[vertex], up = above, up, not is_up[vertex]
        flow[vertex], amount = amount, flow[vertex]
        cost[vertex], arc_cost = arc_cost, cost[vertex]
        if vertex == leaving:
            break
        vertex, above = former, vertex

    # The order becomes: those that stay, the path that was turned, and the rest of the subtree.
    kept, moved = 1, turned
    for position in range(turned):
        unit.depth[listed[position]] = -1
    for position in range(2, 1 + count):
        member = order[position]
        order[1 + kept] = listed[moved] = member
        is_used = (member >= source) | (parent[member] < source) | (children[member] > 0)
        kept += is_used & ~moves[member]
        moved += moves[member] & (unit.depth[member] >= 0) & is_used
    for position in range(moved):
        member = order[1 + kept] = listed[position]
        is_used = (member >= source) | (parent[member] < source) | (children[member] > 0)
        kept += is_used
        if not is_used:
            price[member // price.shape[1], member % price.shape[1]] = 0.0
    order[0] = kept
