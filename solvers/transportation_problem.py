"""Dense transportation problems, with their dual prices."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import hot_kernel
from solvers.lanes import (
    LANES,
    in_all_lanes,
    lanes_below,
    least,
    load,
    lowest_lane,
    most,
    smallest,
    store,
    where_below,
    whole_lanes,
)

# Supplies add up to 1 or more; less than this is rounding.
NO_MASS = 1e-10
# The rows of `Transport.rows`. A sink's `_TOLL` is minus its price, until a search has reached it.
_SINK_PRICE, _SOURCE_PRICE, _SINK_LABEL, _OPEN_LABEL, _TOLL, _VIA, _PADDING, _SOURCE_LABEL = range(
    8
)


class Transport(NamedTuple):
    """Room for one problem at a time, in whole lanes. The caller fills in the first five.

    `cost` is sources × sinks, and `flow` sinks × sources. The prices are views of two `rows`.
    """

    source_hub: Indices
    sink_hub: Indices
    cost: Floats
    supply: Floats
    need: Floats
    source_price: Floats
    sink_price: Floats
    flow: Floats
    rows: Floats
    source_via: Indices


def transport_of_size(size: int) -> Transport:
    width = whole_lanes(size)
    rows, (cost, flow) = np.zeros((8, width)), np.zeros((2, width, width))
    (source_hub, sink_hub, via), (supply, need) = np.zeros((3, size), np.int64), np.zeros((2, size))
    prices = rows[_SOURCE_PRICE, :size], rows[_SINK_PRICE, :size]
    return Transport(source_hub, sink_hub, cost, supply, need, *prices, flow, rows, via)


@hot_kernel
def solve_transport(problem: Transport, sources: int, sinks: int, crumb: float) -> None:
    """Leave an optimal flow, and prices with source_price[a] + sink_price[b] ≤ cost[a, b].

    Successive shortest paths. Uses up `supply` and `need`, but for what is less than a `crumb`.
    """
    _start_greedily(problem, sources, sinks)
    for source in range(sources):
        while problem.supply[source] > crumb:
            sink = _shortest_path(problem, sources, sinks, source, crumb)
            if sink < 0:
                return
            _augment(problem, source, sink)


@hot_kernel
def _start_greedily(problem: Transport, sources: int, sinks: int) -> None:
    """Each source pays its least cost, and each sink takes from the source that is then nearest."""
    _, _, cost, supply, need, source_price, _, flow, rows, _ = problem
    for b in range(rows.shape[1]):
        rows[_PADDING, b] = 0.0 if b < sinks else np.inf
    for a in range(sources):
        lowest = in_all_lanes(np.inf)
        for first in range(0, sinks, LANES):
            lowest = least(lowest, load(cost, a, first) + load(rows, _PADDING, first))
        source_price[a] = smallest(lowest)
    for first in range(0, sinks, LANES):
        lowest, nearest = in_all_lanes(np.inf), in_all_lanes(0.0)
        for a in range(sources):
            net = load(cost, a, first) - source_price[a]
            lowest, nearest = least(lowest, net), where_below(net, lowest, float(a), nearest)
        store(rows, _SINK_PRICE, first, lowest)
        store(rows, _VIA, first, nearest)
    for b in range(sinks):
        for first in range(0, sources, LANES):
            store(flow, b, first, 0.0)
        a = int(rows[_VIA, b])
        flow[b, a] = min(supply[a], need[b])
        supply[a] -= flow[b, a]
        need[b] -= flow[b, a]


@hot_kernel
def _shortest_path(problem: Transport, sources: int, sinks: int, source: int, crumb: float) -> int:
    """Dijkstra on reduced costs to the nearest sink in need (-1: none); then shift the prices."""
    cost, source_price, rows = problem.cost, problem.source_price, problem.rows
    for first in range(0, sources, LANES):
        store(rows, _SOURCE_LABEL, first, np.inf)
    rows[_SOURCE_LABEL, source] = 0.0
    for first in range(0, sinks, LANES):
        toll = load(rows, _PADDING, first) - load(rows, _SINK_PRICE, first)
        store(rows, _TOLL, first, toll)
        store(rows, _OPEN_LABEL, first, load(cost, source, first) - source_price[source] + toll)
        store(rows, _SINK_LABEL, first, np.inf)
        store(rows, _VIA, first, float(source))

    while True:
        sink, length = -1, np.inf
        for first in range(0, sinks, LANES):
            label = load(rows, _OPEN_LABEL, first)
            lowest = smallest(label)
            if lowest < length:
                sink, length = first + lowest_lane(~lanes_below(lowest, label)), lowest
        if sink < 0:
            return sink
        if problem.need[sink] > crumb:
            break
        rows[_SINK_LABEL, sink], rows[_OPEN_LABEL, sink], rows[_TOLL, sink] = length, np.inf, np.inf
        for group in range(0, sources, LANES):
            senders = lanes_below(NO_MASS, load(problem.flow, sink, group))
            while senders:
                a, senders = group + lowest_lane(senders), senders & (senders - 1)
                if rows[_SOURCE_LABEL, a] < np.inf:
                    continue
                rows[_SOURCE_LABEL, a], problem.source_via[a] = length, sink
                for first in range(0, sinks, LANES):
                    over_a = load(cost, a, first) + (length - source_price[a])
                    over_a, label = (
                        over_a + load(rows, _TOLL, first),
                        load(rows, _OPEN_LABEL, first),
                    )
                    via = where_below(over_a, label, float(a), load(rows, _VIA, first))
                    store(rows, _VIA, first, via)
                    store(rows, _OPEN_LABEL, first, least(label, over_a))

    for first in range(0, sources, LANES):
        rise = most(0.0, length - load(rows, _SOURCE_LABEL, first))
        store(rows, _SOURCE_PRICE, first, load(rows, _SOURCE_PRICE, first) + rise)
    for first in range(0, sinks, LANES):
        fall = most(0.0, length - load(rows, _SINK_LABEL, first))
        store(rows, _SINK_PRICE, first, load(rows, _SINK_PRICE, first) - fall)
    return sink


@hot_kernel
def _augment(problem: Transport, source: int, sink: int) -> None:
    """Send all that the path just found can carry."""
    flow, source_via, rows = problem.flow, problem.source_via, problem.rows
    amount = min(problem.supply[source], problem.need[sink])
    a = int(rows[_VIA, sink])
    while a != source:
        amount = min(amount, flow[source_via[a], a])
        a = int(rows[_VIA, source_via[a]])

    problem.supply[source] -= amount
    problem.need[sink] -= amount
    a = int(rows[_VIA, sink])
    flow[sink, a] += amount
    while a != source:
        b = source_via[a]
        flow[b, a] -= amount
        a = int(rows[_VIA, b])
        flow[b, a] += amount
