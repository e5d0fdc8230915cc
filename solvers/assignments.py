"""Which hubs each node may use."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats

# A leg that is exactly as long as the limit must not pass it because it was scaled.
DISTANCE_SLACK = 1e-13


@dataclass(frozen=True, kw_only=True)
class Assignments:
    """By node: the only hubs that it is `allowed`, and those that are `forbidden` for it.

    They bind its one hub under single allocation, and otherwise the first hub of what it sends and
    the last hub of what it receives. No collection or distribution leg that carries flow is longer
    than `max_distance`, at the nominal distances.
    """

    allowed: Mapping[int, Collection[int]] = field(default_factory=dict)
    forbidden: Mapping[int, Collection[int]] = field(default_factory=dict)
    max_distance: float | None = None


class Spokes(NamedTuple):
    """Nodes × hubs: what the lists allow, and of that what is near enough, each way."""

    is_listed: Flags
    may_collect: Flags
    may_distribute: Flags

    def usable(self, sends: Flags, receives: Flags) -> Flags:
        """Under single allocation. Only a leg that carries flow must be short enough."""
        collects = self.may_collect | ~sends[:, None]
        return self.is_listed & collects & (self.may_distribute | ~receives[:, None])


def spokes_of(rules: Assignments, distance: Floats) -> Spokes | None:
    """None where the rules forbid nothing. Raises ValueError on rules that make no sense."""
    _check(rules, len(distance))
    is_listed = np.ones(distance.shape, bool)
    for node, hubs in rules.allowed.items():
        is_listed[node] = False
        is_listed[node, list(hubs)] = True
    for node, hubs in rules.forbidden.items():
        is_listed[node, list(hubs)] = False
    longest = np.inf if rules.max_distance is None else rules.max_distance * (1 + DISTANCE_SLACK)
    is_near = distance <= longest
    if is_listed.all() and is_near.all():
        return None
    return Spokes(is_listed, is_listed & is_near, is_listed & is_near.T)


def _check(rules: Assignments, size: int) -> None:
    lists = [*rules.allowed.values(), *rules.forbidden.values()]
    named = {*rules.allowed, *rules.forbidden}.union(*lists)
    if unknown := named - set(range(size)):
        raise ValueError(f"the assignments name {sorted(unknown)}, but nodes are 0 to {size - 1}")
    for node, hubs in rules.allowed.items():
        if len(hubs) == 0:
            raise ValueError(f"node {node} has an empty list of allowed hubs")
        if both := set(hubs) & set(rules.forbidden.get(node, ())):
            raise ValueError(f"hubs {sorted(both)} are both allowed and forbidden for node {node}")
    if rules.max_distance is not None and not rules.max_distance >= 0:
        raise ValueError(f"max_distance must be 0 or more, not {rules.max_distance}")
