"""Groups of nodes with nearly the same hub shares, which can share their part of a cut."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.kernel import inner_kernel, kernel

# A hub counts for a node only above this part of the node's largest share.
_SMALLEST_SHARE = 0.02
MOST_HUBS_PER_GROUP = 16
# A node with little traffic loses little by joining a group, so its tolerance is wider.
_LIGHTEST, _HEAVIEST = 0.25, 4.0


class Groups(NamedTuple):
    """Group g holds `members[first_member[g]:first_member[g + 1]]`.

    Its mean share of live hub k is `share[g, k]`, which is 0 outside `hub[g, :hub_count[g]]`.
    The members of a `settled` group have only that one hub left.
    """

    members: Indices
    first_member: Indices
    hub_count: Indices
    hub: Indices
    share: Floats
    settled: Flags


@kernel
def group_nodes(
    share: Floats, settled: Flags, weight: Floats, order: Indices, tolerance: float
) -> Groups:
    """Let each node, in `order`, join the closest group leader within `tolerance`, or else lead.

    `share` is live hubs × nodes. Two nodes differ by the shares that do not overlap.
    """
    hub_total, size = share.shape
    hub, part = np.empty(hub_total, np.int64), np.empty(hub_total)
    leader_share = np.zeros((hub_total, size))
    share_sum = np.zeros((size, hub_total))
    overlap = np.empty(size)
    group_of, is_settled = np.empty(size, np.int64), np.empty(size, np.bool_)
    count = 0
    for i in order:
        support = _main_hubs(share[:, i], hub, part)
        overlap[:count] = 0.0
        for s in range(support):
            k, own = hub[s], part[s]
            for g in range(count):
                overlap[g] += min(own, leader_share[k, g])
        group, closest = count, 1 - tolerance / np.sqrt(min(max(weight[i], _LIGHTEST), _HEAVIEST))
        for g in range(count):
            if overlap[g] > closest and is_settled[g] == settled[i]:
                group, closest = g, overlap[g]
        if group == count:
            count, is_settled[group] = count + 1, settled[i]
            for s in range(support):
                leader_share[hub[s], group] = part[s]
        group_of[i] = group
        for s in range(support):
            share_sum[group, hub[s]] += weight[i] * part[s]
    return _collect(group_of, share_sum[:count], is_settled[:count])


@inner_kernel
def _collect(group_of: Indices, share_sum: Floats, settled: Flags) -> Groups:
    count, hub_total = share_sum.shape
    groups = Groups(
        np.empty(len(group_of), np.int64),
        np.zeros(count + 1, np.int64),
        np.empty(count, np.int64),
        np.empty((count, MOST_HUBS_PER_GROUP), np.int64),
        np.zeros((count, hub_total)),
        settled,
    )
    for group in group_of:
        groups.first_member[group + 1] += 1
    hub, part = np.empty(hub_total, np.int64), np.empty(hub_total)
    for g in range(count):
        groups.first_member[g + 1] += groups.first_member[g]
        groups.hub_count[g] = _main_hubs(share_sum[g], hub, part)
        for s in range(groups.hub_count[g]):
            groups.hub[g, s], groups.share[g, hub[s]] = hub[s], part[s]
    free = groups.first_member.copy()
    for i, group in enumerate(group_of):
        groups.members[free[group]] = i
        free[group] += 1
    return groups


@inner_kernel
def _main_hubs(share: Floats, hub: Indices, part: Floats) -> int:
    """List the hubs that count, with shares that add up to 1, and return their number."""
    largest = 0
    for k in range(len(share)):
        if share[k] > share[largest]:
            largest = k
    hub[0], part[0] = largest, 1.0
    count, total = 1, 1.0
    for k in range(len(share)):
        if k != largest and share[k] > _SMALLEST_SHARE * share[largest]:
            hub[count], part[count] = k, share[k] / share[largest]
            total += part[count]
            count += 1
    while count > MOST_HUBS_PER_GROUP:
        smallest = 0
        for s in range(count):
            if part[s] <= part[smallest]:
                smallest = s
        count -= 1
        total -= part[smallest]
        hub[smallest], part[smallest] = hub[count], part[count]
    for s in range(count):
        part[s] /= total
    return count
