"""The sizes in which a hub can be built."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices


@dataclass(frozen=True, kw_only=True)
class Size:
    capacity: float = math.inf
    fixed_cost: float = 0.0


class SizeTable(NamedTuple):
    """Nodes × steps. Each step holds more than the one before it, and costs more.

    `surcharge` is what it costs beyond the first. `position` is its place in the node's own list,
    and -1 for a node without one. Past a node's last step, that repeats at an infinite surcharge.
    """

    capacity: Floats
    surcharge: Floats
    position: Indices

    def steps_for(self, hubs: Indices, load: Floats) -> Indices:
        """The cheapest step of each hub that holds its load, or else its largest."""
        is_too_small = self.capacity[hubs] < np.minimum(load, self.capacity[hubs, -1])[:, None]
        return np.asarray(is_too_small.sum(axis=1))

    def surcharge_of(self, hubs: Indices, steps: Indices) -> float:
        return float(self.surcharge[hubs, steps].sum())


def table_of(
    sizes: Mapping[int, Sequence[Size]], fixed_cost: Floats, capacity: Floats
) -> tuple[SizeTable, Floats]:
    """The table, and the least that a hub costs at each node. Raises ValueError on bad sizes."""
    _check(sizes, fixed_cost, capacity)
    useful = {node: _undominated(listed) for node, listed in sizes.items()}
    shape = (len(fixed_cost), max(map(len, useful.values())))
    held = np.repeat(capacity[:, None], shape[1], axis=1)
    table, least = SizeTable(held, np.full(shape, np.inf), np.full(shape, -1)), fixed_cost.copy()
    table.surcharge[:, 0] = 0
    for node, positions in useful.items():
        least[node] = sizes[node][positions[0]].fixed_cost
        for step, position in enumerate(positions):
            size = sizes[node][position]
            table.capacity[node, step:], table.position[node, step:] = size.capacity, position
            table.surcharge[node, step] = size.fixed_cost - least[node]
    return table, least


def _undominated(listed: Sequence[Size]) -> list[int]:
    """By rising cost, without those that hold no more than a cheaper one."""
    kept: list[int] = []
    for position in sorted(
        range(len(listed)), key=lambda p: (listed[p].fixed_cost, -listed[p].capacity)
    ):
        if not kept or listed[position].capacity > listed[kept[-1]].capacity:
            kept.append(position)
    return kept


def _check(sizes: Mapping[int, Sequence[Size]], fixed_cost: Floats, capacity: Floats) -> None:
    if unknown := sizes.keys() - range(len(fixed_cost)):
        last = len(fixed_cost) - 1
        raise ValueError(f"the sizes name {sorted(unknown)}, but nodes are 0 to {last}")
    for node, listed in sizes.items():
        if len(listed) == 0:
            raise ValueError(f"node {node} has an empty list of sizes")
        if fixed_cost[node] or capacity[node] < math.inf:
            raise ValueError(f"node {node} has sizes, and so no fixed cost or capacity of its own")
        if not all(size.capacity >= 0 and 0 <= size.fixed_cost < math.inf for size in listed):
            raise ValueError(f"the sizes of node {node} must not be negative, or cost infinitely")
