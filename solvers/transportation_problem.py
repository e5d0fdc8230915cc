"""Dense transportation problems, with their dual prices."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import hot_kernel

# Supplies add up to 1 or more; less than this is rounding.
_NO_MASS = 1e-10


class Transport(NamedTuple):
    """Room for one problem at a time. The caller fills in the first five."""

    source_hub: Indices
    sink_hub: Indices
    cost: Floats
    supply: Floats
    need: Floats
    source_price: Floats
    sink_price: Floats
    flow: Floats
    source_label: Floats
    sink_label: Floats
    source_via: Indices
    sink_via: Indices
    sink_done: Flags


def transport_of_size(size: int) -> Transport:
    return Transport(
        source_hub=np.zeros(size, np.int64),
        sink_hub=np.zeros(size, np.int64),
        cost=np.zeros((size, size)),
        supply=np.zeros(size),
        need=np.zeros(size),
        source_price=np.zeros(size),
        sink_price=np.zeros(size),
        flow=np.zeros((size, size)),
        source_label=np.zeros(size),
        sink_label=np.zeros(size),
        source_via=np.zeros(size, np.int64),
        sink_via=np.zeros(size, np.int64),
        sink_done=np.zeros(size, np.bool_),
    )


@hot_kernel
def solve_transport(problem: Transport, sources: int, sinks: int) -> None:
    """Leave an optimal flow, and prices with source_price[a] + sink_price[b] ≤ cost[a, b].

    Successive shortest paths. Uses up `supply` and `need`.
    """
    cost, flow, supply, need = problem.cost, problem.flow, problem.supply, problem.need
    for a in range(sources):
        problem.source_price[a] = 0.0
    for b in range(sinks):
        nearest = 0
        for a in range(sources):
            flow[a, b] = 0.0
            if cost[a, b] < cost[nearest, b]:
                nearest = a
        problem.sink_price[b] = cost[nearest, b]
        flow[nearest, b] = min(supply[nearest], need[b])
        supply[nearest] -= flow[nearest, b]
        need[b] -= flow[nearest, b]

    for source in range(sources):
        while supply[source] > _NO_MASS:
            sink = _shortest_path(problem, sources, sinks, source)
            if sink < 0:
                return
            _augment(problem, source, sink)


@hot_kernel
def _shortest_path(problem: Transport, sources: int, sinks: int, source: int) -> int:
    """Dijkstra on reduced costs to the nearest sink in need (-1: none); then shift the prices."""
    cost, source_price, sink_price = problem.cost, problem.source_price, problem.sink_price
    source_label, sink_label, done = problem.source_label, problem.sink_label, problem.sink_done
    for a in range(sources):
        source_label[a] = np.inf
    source_label[source] = 0.0
    for b in range(sinks):
        sink_label[b] = cost[source, b] - source_price[source] - sink_price[b]
        problem.sink_via[b] = source
        done[b] = False

    while True:
        sink, length = -1, np.inf
        for b in range(sinks):
            if not done[b] and sink_label[b] < length:
                sink, length = b, sink_label[b]
        if sink < 0:
            return sink
        if problem.need[sink] > _NO_MASS:
            break
        done[sink] = True
        for a in range(sources):
            if source_label[a] == np.inf and problem.flow[a, sink] > _NO_MASS:
                source_label[a], problem.source_via[a] = length, sink
                for b in range(sinks):
                    label = length + cost[a, b] - source_price[a] - sink_price[b]
                    if not done[b] and label < sink_label[b]:
                        sink_label[b], problem.sink_via[b] = label, a

    for a in range(sources):
        source_price[a] += max(0.0, length - source_label[a])
    for b in range(sinks):
        sink_price[b] -= max(0.0, length - sink_label[b])
    return sink


@hot_kernel
def _augment(problem: Transport, source: int, sink: int) -> None:
    """Send all that the path just found can carry."""
    flow, source_via, sink_via = problem.flow, problem.source_via, problem.sink_via
    amount = min(problem.supply[source], problem.need[sink])
    a = sink_via[sink]
    while a != source:
        amount = min(amount, flow[a, source_via[a]])
        a = sink_via[source_via[a]]

    problem.supply[source] -= amount
    problem.need[sink] -= amount
    a = sink_via[sink]
    flow[a, sink] += amount
    while a != source:
        b = source_via[a]
        flow[a, b] -= amount
        a = sink_via[b]
        flow[a, b] += amount
