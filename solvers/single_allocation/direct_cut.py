"""The cut on the demand that may go direct. Each pair of nodes has a table of costs of its own.

Prices with  u[k] + v[m] ≤ table[k, m]  for all hubs that the two nodes have left are a cut. Those
of the cheapest transport between the nodes' shares make it tight there. Given the prices of one
end, the other's are the highest that keep this, so the cut is valid whatever the transport gave.
"""

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.kernel import WORK_PER_CALL, hot_kernel, kernel, largest, lesser
from solvers.min_plus import min_plus
from solvers.single_allocation.cuts import Cut
from solvers.single_allocation.node_groups import MOST_HUBS_PER_GROUP, Groups
from solvers.single_allocation.pair_costs import PairCosts
from solvers.thread_pool import ThreadPool
from solvers.transportation_problem import NO_MASS, Transport, solve_transport, transport_of_size

# An entry of a table takes about as long as this many of a plain pass over an array.
_WORK_PER_ENTRY = 4


def direct_cut(pairs: PairCosts, nodes: Groups, is_allowed: Flags, thread_pool: ThreadPool) -> Cut:
    """`pairs` are over the live hubs, each node is a group, and `is_allowed` is nodes × hubs."""
    size, hub_total = is_allowed.shape
    work = _WORK_PER_ENTRY * len(pairs.partner) * hub_total**2 // 2
    parts = min(size, 1 + work // WORK_PER_CALL)
    reverse = np.array([pairs.legs.transfer.T, pairs.time.transfer.T], order="C")
    collect, transfer, distribute = pairs.legs
    rest = np.array(
        [min_plus(distribute, reverse[0], thread_pool), min_plus(collect, transfer, thread_pool)]
    )

    def part_of_cut(part: int) -> tuple[Floats, float]:
        by_node, transport = np.zeros(is_allowed.shape), transport_of_size(MOST_HUBS_PER_GROUP)
        return by_node, _add_pairs(
            pairs, reverse, rest, nodes, is_allowed, part, parts, transport, by_node
        )

    total, magnitude = np.zeros(is_allowed.shape), 0.0
    for by_node, more in thread_pool.map(part_of_cut, range(parts)):
        total += by_node
        magnitude += more
    return Cut(total.T, magnitude)


@kernel
def _add_pairs(
    pairs: PairCosts,
    reverse: Floats,
    rest: Floats,
    nodes: Groups,
    is_allowed: Flags,
    part: int,
    parts: int,
    transport: Transport,
    by_node: Floats,
) -> float:
    """Add some nodes' pairs with earlier nodes to the cut (nodes × hubs); return its magnitude.

    `rest[:, j, k]` is the least cost from hub k on to node j, and from j up to k. Where that leaves
    no route cheaper than going direct, a row of the table is all `ceiling`, and is not made.
    """
    size, hub_total = by_node.shape
    table, price = np.empty((hub_total, hub_total)), np.empty((4, hub_total))
    magnitude, has_row = 0.0, np.empty(hub_total, np.bool_)
    for i in range(part, size, parts):
        for j in pairs.partner[pairs.first[i] : pairs.first[i + 1]]:
            if j > i:
                break
            sources, sinks = nodes.hub_count[i], nodes.hub_count[j]
            there, back = pairs.direct[i, j], pairs.direct[j, i]
            ceiling = pairs.amount[i, j] * there + pairs.amount[j, i] * back
            for k in range(hub_total):
                pays = pairs.legs.collect[i, k] + rest[0, j, k] < there
                pays |= rest[1, j, k] + pairs.legs.distribute[i, k] < back
                has_row[k] = (pays & is_allowed[i, k]) | (nodes.share[i, k] > 0)
            _fill_table(pairs, reverse, i, j, has_row, table)
            for b in range(sinks):
                transport.sink_hub[b] = nodes.hub[j, b]
                transport.need[b] = nodes.share[j, nodes.hub[j, b]]
            for a in range(sources):
                k = transport.source_hub[a] = nodes.hub[i, a]
                transport.supply[a] = nodes.share[i, k]
                for b in range(sinks):
                    transport.cost[a, b] = table[k, transport.sink_hub[b]]
            solve_transport(transport, sources, sinks, NO_MASS)
            _extend_prices(transport, sources, sinks, table, ceiling, has_row, is_allowed[j], price)
            for end, node in ((0, i), (1, j)):
                largest = 0.0
                for k in range(hub_total):
                    if is_allowed[node, k]:
                        by_node[node, k] += 0.5 * (price[end, k] + price[2 + end, k])
                        largest = max(largest, abs(price[end, k]), abs(price[2 + end, k]))
                magnitude += largest
    return magnitude


@hot_kernel
def _fill_table(
    pairs: PairCosts, reverse: Floats, i: int, j: int, has_row: Flags, table: Floats
) -> None:
    """`choice_cost` for some hubs of node i and all of node j, in a form that vectorises."""
    legs, time = pairs.legs, pairs.time
    for k in range(len(table)):
        if not has_row[k]:
            continue
        amount, direct = pairs.amount[i, j], pairs.direct[i, j]
        paid, taken, deadline = legs.collect[i, k], time.collect[i, k], pairs.deadline[i, j]
        for m in range(len(table)):
            cost = lesser(paid + legs.transfer[k, m] + legs.distribute[j, m], direct)
            is_in_time = taken + time.transfer[k, m] + time.distribute[j, m] <= deadline
            table[k, m] = amount * (cost if is_in_time else direct)
        amount, direct = pairs.amount[j, i], pairs.direct[j, i]
        paid, taken, deadline = legs.distribute[i, k], time.distribute[i, k], pairs.deadline[j, i]
        for m in range(len(table) if amount > 0 else 0):
            cost = lesser(legs.collect[j, m] + reverse[0, k, m] + paid, direct)
            is_in_time = time.collect[j, m] + reverse[1, k, m] + taken <= deadline
            table[k, m] += amount * (cost if is_in_time else direct)


@hot_kernel
def _extend_prices(
    transport: Transport,
    sources: int,
    sinks: int,
    table: Floats,
    ceiling: float,
    has_row: Flags,
    has_second: Flags,
    price: Floats,
) -> None:
    """Rows 0 and 1 get the cut from the sources' prices, and rows 2 and 3 that from the sinks'."""
    hub_total = len(table)
    for m in range(hub_total):
        least = np.inf
        for a in range(sources):
            least = min(least, table[transport.source_hub[a], m] - transport.source_price[a])
        price[1, m], price[3, m] = least if has_second[m] else -np.inf, np.inf
    highest, highest_sink = largest(price[1]), largest(transport.sink_price[:sinks])
    has_all_rows = True
    for k in range(hub_total):
        if not has_row[k]:
            price[0, k], price[2, k], has_all_rows = (
                ceiling - highest,
                ceiling - highest_sink,
                False,
            )
            continue
        least = np.inf
        for m in range(hub_total):
            least = lesser(least, table[k, m] - price[1, m])
        price[0, k], least = least, np.inf
        for b in range(sinks):
            least = min(least, table[k, transport.sink_hub[b]] - transport.sink_price[b])
        price[2, k] = least
        for m in range(hub_total):
            price[3, m] = lesser(price[3, m], table[k, m] - least)
    for m in range(0 if has_all_rows else hub_total):
        price[3, m] = min(price[3, m], highest_sink)
