"""The hub or the size to branch on. The choice changes the size of the tree, and never a bound."""

import numpy as np

from solvers.arrays import Floats
from solvers.search.model import Counting, HubLimits, Probing, Sizing
from solvers.search.open_branches import Branch
from solvers.search.region_counts import counts_in_doubt
from solvers.search.strategy import Strategy

# Doubt is greatest at about half open. Just above 1, so that open comes before closed.
_FULL_DOUBT = 1.1
# So many hubs are probed, of those with at least this share of the greatest doubt.
_PROBED_HUBS, _LEAST_DOUBT = 5, 0.2
# Each side counts as gaining this share of the gap, so that the other still breaks a tie.
_LEAST_GAIN = 0.02
# Doubt about a size counts by this much, against doubt about a hub.
_SIZE_DOUBT = 2.0
# A branch with this many counts for each open hub goes on by single hubs, which surely ends.
_MOST_COUNTS_PER_HUB = 3


def branching_hub(branch: Branch, limits: HubLimits, target: float, strategy: Strategy) -> int:
    """A large hub that is about half open. Of several that it probes, the best for both sides."""
    relaxation, openness = branch.relaxation, branch.relaxation.openness()
    if strategy.forces_most_open:
        return int(np.where(branch.forced, -1, openness).argmax())
    doubt = openness * (_FULL_DOUBT - openness).clip(min=0) * limits.capacity
    if not (strategy.probes_hubs and isinstance(relaxation, Probing)):
        return int(np.where(branch.forced, -1, doubt).argmax())
    doubt = np.where(branch.forced, -1, doubt * np.sqrt(relaxation.own_traffic()))
    hubs = np.argsort(-doubt, kind="stable")[:_PROBED_HUBS]
    hubs = hubs[doubt[hubs] >= _LEAST_DOUBT * doubt.max()]
    if len(hubs) == 1:
        return int(hubs[0])
    bounds = np.array([relaxation.probe(limits, hub, target) for hub in hubs]).clip(max=target)
    least = min(bounds.min(), branch.bound)
    return int(hubs[best_for_both_sides((bounds - least) / (target - least))])


def best_for_both_sides(gains: Floats) -> int:
    """`gains` is choices × 2, in shares of the gap."""
    return int((gains.clip(max=1) + _LEAST_GAIN).prod(axis=1).argmax())


def branching_size(branch: Branch, relaxation: Sizing) -> tuple[int, int] | None:
    """A hub and a step to part its sizes at. None where some hub is in more doubt."""
    doubts = relaxation.size_doubts()
    openness = relaxation.openness()
    hub_doubt = (np.minimum(openness, 1 - openness) * relaxation.mean_capacity())[~branch.forced]
    if doubts.max(initial=-1) < 0 or _SIZE_DOUBT * doubts.max() < hub_doubt.max(initial=0):
        return None
    hub, step = divmod(int(doubts.argmax()), doubts.shape[1])
    return hub, step


def branching_count(
    branch: Branch, relaxation: Counting, limits: HubLimits, target: float, distance: Floats
) -> tuple[Floats, float] | None:
    """The members of a count, and the most that one side keeps of them. None if none gains."""
    hubs, built = relaxation.live_hubs, relaxation.built()
    # The solution may lag behind the last decisions.
    built = built / np.where(branch.forced, built.sum(axis=1), 1).clip(min=1e-9)[:, None]
    if len(relaxation.counts.least) >= _MOST_COUNTS_PER_HUB * built.sum():
        return None
    members = counts_in_doubt(distance[np.ix_(hubs, hubs)], built)
    counts = np.floor(members @ built.ravel())
    is_decided = members.all(axis=1) & ((counts < limits.minimum) | (counts >= limits.maximum))
    is_open = ~(is_decided | relaxation.counts.decide(members, counts))
    members, counts = members[is_open], counts[is_open]
    gains = relaxation.probe_counts(members, counts)
    if not (gains > 0).any():
        return None
    best = best_for_both_sides(gains / (target - branch.bound))
    return members[best], float(counts[best])
