"""Benders cuts on the transfer cost.

A cut is a matrix G, live hubs × nodes, with  transfer(a) ≥ Σ_i G[a(i), i]  for every allocation a.
It is a sum over pairs of nodes of prices with  u[k] + v[m] ≤ distance[k, m]  for all hubs k and m.
A node that has one hub left needs that for this hub only, so its pairs are priced exactly.
Likewise, where nodes have few hubs left, the prices are raised as far as those hubs allow.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import WORK_PER_CALL, hot_kernel, kernel, lesser
from solvers.lanes import LANES, in_all_lanes, least, load, most, smallest, store
from solvers.single_allocation.hub_distances import HubDistances
from solvers.single_allocation.node_groups import MOST_HUBS_PER_GROUP, Groups
from solvers.thread_pool import ThreadPool
from solvers.transportation_problem import Transport, solve_transport, transport_of_size

# The work is split for threads into at most so many parts, each worth the handing over.
_MOST_PARTS, _LEAST_WORK = 4, 2_000_000
# Prices are raised where two groups have at most so many hubs left between them.
_MOST_OPTIONS = 150
# A transport leaves shares below this unmoved. That saves a third of its time, and weakens little.
_CRUMB = 0.004
# The rows of a pair's prices.
_ORIGIN, _DESTINATION, _FROM_SOURCES, _TO_SINKS = range(4)


class Cut(NamedTuple):
    """`magnitude` bounds the size of what was summed into `matrix`, and so its rounding error."""

    matrix: Floats
    magnitude: float


class Options(NamedTuple):
    """The members of group g have only the hubs `hub[g, :hub_count[g]]` left. Empty if unknown."""

    hub_count: Indices
    hub: Indices

    @classmethod
    def of(cls, groups: Groups, is_allowed: Flags | None) -> "Options":
        """`is_allowed` is live hubs × nodes."""
        if is_allowed is None:
            return cls(np.empty(0, np.int64), np.empty((0, 0), np.int64))
        by_group = np.logical_or.reduceat(is_allowed.T[groups.members], groups.first_member[:-1])
        listed = np.argsort(~by_group, axis=1, kind="stable")
        return cls(by_group.sum(axis=1), np.ascontiguousarray(listed))


class CutGenerator:
    """Makes the cut that is tight at the mean hub shares of groups of nodes."""

    def __init__(
        self,
        sent: Floats,
        received: Floats,
        symmetric: bool,
        thread_pool: ThreadPool,
        damping: float = 1.0,
    ) -> None:
        # Over symmetric distances the two directions of a pair are one problem.
        self._symmetric = symmetric
        self._sent = sent + received if symmetric else sent
        self._received, self._damping = received, damping
        self._thread_pool = thread_pool
        self._transports: list[Transport] = []

    def cut_at(self, groups: Groups, links: HubDistances, is_allowed: Flags | None = None) -> Cut:
        """It may claim too much for an assignment that is not allowed."""
        options = Options.of(groups, is_allowed)
        from_group = _sum_rows(self._sent, groups)
        to_group = from_group if self._symmetric else _sum_rows(self._received, groups)
        count, live = groups.share.shape
        if live < LANES:
            links = HubDistances._make(table[:, np.arange(LANES) % live].copy() for table in links)
        pairs = count * count // (2 if self._symmetric else 1)
        work = count * len(self._sent) * live + pairs * int(groups.hub_count.mean() * (live + 200))
        parts = max(min(_MOST_PARTS, 1 + work // _LEAST_WORK), work // (4 * WORK_PER_CALL))
        while len(self._transports) < parts:
            self._transports.append(transport_of_size(MOST_HUBS_PER_GROUP))

        def part_of_cut(part: int) -> tuple[Floats, float]:
            by_node, origins = np.zeros((len(self._sent), live)), np.arange(part, count, parts)
            tables = (to_group, from_group, links, self._transports[part])
            return by_node, _add_pairs(
                groups, options, origins, self._symmetric, self._damping, *tables, by_node
            )

        made = self._thread_pool.map(part_of_cut, range(parts))
        total, magnitude = next(made)
        for by_node, more in made:
            total += by_node
            magnitude += more
        return Cut(total.T, magnitude)


@kernel
def _sum_rows(matrix: Floats, groups: Groups) -> Floats:
    """Groups × nodes: the rows of each group's members, added up."""
    total = np.zeros((len(groups.hub_count), len(matrix)))
    for g in range(len(total)):
        for j in groups.members[groups.first_member[g] : groups.first_member[g + 1]]:
            for i in range(len(matrix)):
                total[g, i] += matrix[j, i]
    return total


@kernel
def _add_pairs(
    groups: Groups,
    options: Options,
    origins: Indices,
    symmetric: bool,
    damping: float,
    to_group: Floats,
    from_group: Floats,
    links: HubDistances,
    transport: Transport,
    by_node: Floats,
) -> float:
    """Add the traffic from some groups to the cut (nodes × live hubs); return its magnitude.

    `to_group[h, i]` is what node i sends to group h, and `from_group[g, j]` what node j receives
    from group g. Traffic within a group adds nothing, which is valid as no distance is negative.
    """
    hub_total = by_node.shape[1]
    price = np.empty((4, links.direct.shape[1]))
    origin_price, destination_price = price[_ORIGIN, :hub_total], price[_DESTINATION, :hub_total]
    members, first_member = groups.members, groups.first_member
    magnitude = 0.0
    for g in origins:
        for h in range(g if symmetric else len(groups.hub_count)):
            traffic = 0.0
            for position in range(first_member[g], first_member[g + 1]):
                traffic += to_group[h, members[position]]
            if h == g or traffic == 0:
                continue
            part = 1.0 if groups.settled[g] or groups.settled[h] else damping
            if groups.settled[h]:
                row = links.direct_reverse[groups.hub[h, 0]]
                magnitude += traffic * _price_one_end(row, origin_price, destination_price)
            elif groups.settled[g]:
                row = links.direct[groups.hub[g, 0]]
                magnitude += traffic * _price_one_end(row, destination_price, origin_price)
            else:
                sources, sinks = _load_pair(groups, g, h, links, transport)
                if sources == 0 or sinks == 0:
                    continue
                solve_transport(transport, sources, sinks, _CRUMB)
                magnitude += traffic * _extend_prices(transport, sources, sinks, links, price)
                if (
                    len(options.hub_count)
                    and options.hub_count[g] + options.hub_count[h] <= _MOST_OPTIONS
                ):
                    reverse = links.direct_reverse
                    size = _raise_prices(options, h, reverse, destination_price, origin_price)
                    size += _raise_prices(options, g, links.direct, origin_price, destination_price)
                    magnitude += traffic * size
            for position in range(first_member[g], first_member[g + 1]):
                i = members[position]
                amount = part * to_group[h, i]
                for k in range(hub_total):
                    by_node[i, k] += amount * origin_price[k]
            for position in range(first_member[h], first_member[h + 1]):
                j = members[position]
                amount = part * from_group[g, j]
                for k in range(hub_total):
                    by_node[j, k] += amount * destination_price[k]
    return magnitude


@hot_kernel
def _price_one_end(distance: Floats, price: Floats, other_price: Floats) -> float:
    size = 0.0
    for k in range(len(price)):
        price[k], other_price[k] = distance[k], 0.0
        size = max(size, distance[k])
    return size


@hot_kernel
def _load_pair(
    groups: Groups, g: int, h: int, links: HubDistances, transport: Transport
) -> tuple[int, int]:
    """Set up the transport from the shares of g to those of h; count its sources and sinks.

    What both have at one hub stays there at no cost, so only the difference is moved.
    """
    sources = sinks = 0
    for s in range(groups.hub_count[g]):
        k = groups.hub[g, s]
        transport.source_hub[sources] = k
        transport.supply[sources] = groups.share[g, k] - groups.share[h, k]
        sources += transport.supply[sources] > 0
    for s in range(groups.hub_count[h]):
        k = groups.hub[h, s]
        transport.sink_hub[sinks] = k
        transport.need[sinks] = groups.share[h, k] - groups.share[g, k]
        sinks += transport.need[sinks] > 0
    for a in range(sources):
        for b in range(sinks):
            transport.cost[a, b] = links.direct[transport.source_hub[a], transport.sink_hub[b]]
    return sources, sinks


@hot_kernel
def _extend_prices(
    transport: Transport,
    sources: int,
    sinks: int,
    links: HubDistances,
    price: Floats,
) -> float:
    """Extend the prices u of the sources A and v of the sinks B to all hubs; return their size.

    With d the direct distance and p the shortest path, let

        P[x] = min_a p[a, x] - u[a]      P'[x] = min_a d[a, x] - u[a]
        Q[x] = min_b p[x, b] - v[b]      Q'[x] = min_b d[x, b] - v[b]

    One extension prices destinations at v on B and at P elsewhere, and origins at min(-P, Q').
    For a destination m in B, Q'[k] + v[m] ≤ d[k, m]. For any other, P[m] - P[k] ≤ p[k, m] ≤ d[k, m]
    by the triangle inequality. So it is valid whatever u and v are. The second extension is its
    mirror image, and the result is their mean.
    """
    direct, direct_reverse, path, path_reverse = links
    source, sink, width = transport.source_hub, transport.sink_hub, price.shape[1]
    largest = in_all_lanes(0.0)
    for first in range(0, width, LANES):
        # The last lanes overlap those before them.
        x = min(first, width - LANES)
        from_sources = direct_from = to_sinks = direct_to = in_all_lanes(np.inf)
        for a in range(sources):
            k, paid = source[a], transport.source_price[a]
            from_sources = least(from_sources, load(path, k, x) - paid)
            direct_from = least(direct_from, load(direct, k, x) - paid)
        for b in range(sinks):
            m, paid = sink[b], transport.sink_price[b]
            to_sinks = least(to_sinks, load(path_reverse, m, x) - paid)
            direct_to = least(direct_to, load(direct_reverse, m, x) - paid)
        store(price, _ORIGIN, x, 0.5 * (least(0.0 - from_sources, direct_to) + to_sinks))
        store(price, _DESTINATION, x, 0.5 * (from_sources + least(0.0 - to_sinks, direct_from)))
        store(price, _FROM_SOURCES, x, from_sources)
        store(price, _TO_SINKS, x, to_sinks)
        largest = most(
            largest, most(from_sources, 0.0 - from_sources) + most(to_sinks, 0.0 - to_sinks)
        )
    size = -smallest(0.0 - largest)
    for a in range(sources):
        size = max(size, abs(transport.source_price[a]))
        price[_ORIGIN, source[a]] += 0.5 * (transport.source_price[a] - price[_TO_SINKS, source[a]])
    for b in range(sinks):
        size = max(size, abs(transport.sink_price[b]))
        price[_DESTINATION, sink[b]] += 0.5 * (
            transport.sink_price[b] - price[_FROM_SOURCES, sink[b]]
        )
    return size


@hot_kernel
def _raise_prices(
    options: Options, g: int, distance: Floats, given: Floats, price: Floats
) -> float:
    """The highest prices at one end that are valid with those `given` for the hubs of group g.

    Returns the size of the numbers.
    """
    size = 0.0
    for m in range(len(price)):
        price[m] = np.inf
    for s in range(options.hub_count[g]):
        k = options.hub[g, s]
        paid = given[k]
        size = max(size, abs(paid))
        for m in range(len(price)):
            price[m] = lesser(price[m], distance[k, m] - paid)
    for m in range(len(price)):
        size = max(size, abs(price[m]))
    return size
