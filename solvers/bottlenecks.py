"""Nodes whose load the hubs that they may use cannot hold, by a minimum cut."""

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.coverage import Coverage, Load

# The whole load is this many units of flow, which must be integers.
_UNITS = 2.0**52
_ROUNDING = 1e-12


def bottlenecks(
    coverage: Coverage, hubs: Indices, capacity: Floats, openness: Floats | Flags
) -> list[Floats]:
    """A row for each load that does not fit. The hubs of any network add up to 1 in it."""
    opened, rows = np.flatnonzero(openness), []
    part = openness[opened].astype(np.float64)
    for load in coverage.loads:
        crowded = crowded_nodes(load, hubs[opened], capacity[opened], part)
        if crowded is not None:
            rows.append(_parts_held(load, crowded, hubs, capacity))
    return rows


def crowded_nodes(
    load: Load, hubs: Indices, capacity: Floats, openness: Floats | float = 1.0
) -> Flags | None:
    """None if the load fits. A hub that is partly open takes only that part of any node's load."""
    # Late, since only a solve with both capacities and assignments needs it.
    from ortools.graph.python import max_flow  # type: ignore[import-untyped]

    if (total := load.amount.sum()) == 0:
        return None
    openness = np.broadcast_to(openness, hubs.shape)
    size, count, amount = len(load.amount), len(hubs), load.amount / total
    node, hub = np.nonzero(load.may_use[:, hubs] & (openness > 0))
    source, sink = size + count, size + count + 1
    tails = np.concatenate([np.full(size, source), node, size + np.arange(count)])
    heads = np.concatenate([np.arange(size), size + hub, np.full(count, sink)])
    room = openness * np.minimum(capacity, total) / total
    limits = np.concatenate([amount, amount[node] * openness[hub], room])
    network = max_flow.SimpleMaxFlow()
    network.add_arcs_with_capacity(tails, heads, np.ceil(limits * _UNITS).astype(np.int64))
    network.solve(source, sink)
    # Nodes that just fill their hubs could be on either side of the cut. This leaves them out.
    crowded = np.isin(np.arange(size), network.get_source_side_min_cut())
    if crowded.any() and _parts_held(load, crowded, hubs, capacity) @ openness < 1:
        return crowded
    return None


def _parts_held(load: Load, nodes: Flags, hubs: Indices, capacity: Floats) -> Floats:
    """The most that each hub can take of these nodes' load, as a part of it."""
    amount = load.amount * nodes
    held: Floats = np.minimum(capacity, amount @ load.may_use[:, hubs]) / amount.sum()
    return held * (1 + _ROUNDING)
