"""Rows and columns that tie the hubs of two nodes together, under single allocation.

`allocated` is nodes × candidates, and so are the legs and times here.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.formulations.program import ProgramBuilder
from solvers.legs import Legs, times
from solvers.pair_rules import PairRules

# Routes are timed in blocks of this many, to bound the memory and to notice a stop.
_ROUTES_PER_BLOCK = 250_000


def linked_pairs(amount: Floats | Flags) -> tuple[Indices, Indices]:
    """The nodes i < j that have some amount in either direction."""
    i, j = np.nonzero(np.triu(amount + amount.T, 1))
    return i, j


def tie_to_allocation(
    builder: ProgramBuilder, allocated: Indices, i: Indices, j: Indices, both: Indices
) -> None:
    """`both` is pairs × candidates × candidates.

    Σ_m both[p, k, m] = z[i[p], k]        Σ_k both[p, k, m] = z[j[p], m]
    """
    for nodes, by_hub in ((i, both), (j, both.transpose(0, 2, 1))):
        agrees = builder.add_rows(both.shape[:2], 0, 0)
        builder.add_entries(agrees[:, :, None], by_hub)
        builder.add_entries(agrees, allocated[nodes], -1)


def add_direct_pairs(
    builder: ProgramBuilder, allocated: Indices, demand: Floats, legs: Legs, rules: PairRules
) -> int:
    """Price demand that may go direct at the cheaper of that and the route over its ends' hubs.

    Returns what the new columns add up to in a solution.
    """

    def cost_from(o: Indices, t: Indices) -> Floats:
        by_hubs = np.where(rules.are_late(o, t), np.inf, legs.of_routes(o, t))
        unit_cost = np.minimum(by_hubs, rules.direct[o, t, None, None])
        return times(demand[o, t, None, None], unit_cost)

    i, j = linked_pairs(demand)
    both = builder.add_shares(cost_from(i, j) + cost_from(j, i).transpose(0, 2, 1), step=1)
    tie_to_allocation(builder, allocated, i, j, both)
    return len(i)


def add_promises(
    builder: ProgramBuilder,
    allocated: Indices,
    promised: Flags,
    rules: PairRules,
    check_stop: Callable[[], None],
) -> None:
    """Keep the `promised` pairs off late routes.

        z[i, k] + Σ_{m late} z[j, m] ≤ 1

    m is late if i → k → m → j is, or the way back. Node j has one hub, so the row is the same as
    z[i, k] ≤ Σ_{m on time} z[j, m], and the shorter of the two is written.
    """
    nodes, time = np.flatnonzero(promised.diagonal()), rules.time
    is_late = time.collect[nodes] + time.distribute[nodes] > rules.deadline[nodes, nodes, None]
    builder.add_entries(builder.add_rows(1, upper=0), allocated[nodes][is_late])

    for i, j, is_late in _late_hubs(promised, rules):
        check_stop()
        pair, k = np.nonzero(is_late.any(axis=2))
        lists_late = is_late[pair, k].mean(axis=1) <= 0.5
        rows = builder.add_rows(len(pair), upper=lists_late)
        builder.add_entries(rows, allocated[i[pair], k])
        row, m = np.nonzero(is_late[pair, k] == lists_late[:, None])
        builder.add_entries(rows[row], allocated[j[pair[row]], m], np.where(lists_late[row], 1, -1))


def most_promise_entries(promised: Flags, hubs: int) -> int:
    """What `add_promises` can put into the matrix."""
    pairs = len(linked_pairs(promised)[0])
    return (int(promised.trace()) + pairs * (1 + hubs // 2)) * hubs


def _late_hubs(promised: Flags, rules: PairRules) -> Iterator[tuple[Indices, Indices, Flags]]:
    """Nodes i and j, and pairs × hubs of i × hubs of j."""
    pairs = np.array(linked_pairs(promised))
    routes = pairs.shape[1] * rules.time.transfer.size
    for i, j in np.array_split(pairs, 1 + routes // _ROUTES_PER_BLOCK, axis=1):
        there = rules.are_late(i, j) & promised[i, j, None, None]
        back = rules.are_late(j, i) & promised[j, i, None, None]
        yield i, j, there | back.transpose(0, 2, 1)
