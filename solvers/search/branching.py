"""The hub to branch on. The choice changes the size of the tree, and never a bound."""

import numpy as np

from solvers.search.model import HubLimits, Probing
from solvers.search.open_branches import Branch

# Doubt is greatest at about half open. Just above 1, so that open comes before closed.
_FULL_DOUBT = 1.1
# So many hubs are probed, of those with at least this share of the greatest doubt.
_PROBED_HUBS, _LEAST_DOUBT = 5, 0.2
# Each side counts as gaining this share of the gap, so that the other still breaks a tie.
_LEAST_GAIN = 0.02


def branching_hub(branch: Branch, limits: HubLimits, target: float, *, probes: bool) -> int:
    """A large hub that is about half open. Of several that it `probes`, the best for both sides."""
    relaxation, openness = branch.relaxation, branch.relaxation.openness()
    doubt = openness * (_FULL_DOUBT - openness).clip(min=0) * limits.capacity
    if not (probes and isinstance(relaxation, Probing)):
        return int(np.where(branch.forced, -1, doubt).argmax())
    doubt = np.where(branch.forced, -1, doubt * np.sqrt(relaxation.own_traffic()))
    hubs = np.argsort(-doubt, kind="stable")[:_PROBED_HUBS]
    hubs = hubs[doubt[hubs] >= _LEAST_DOUBT * doubt.max()]
    if len(hubs) == 1:
        return int(hubs[0])
    bounds = np.array([relaxation.probe(limits, hub, target) for hub in hubs]).clip(max=target)
    least = min(bounds.min(), branch.bound)
    gains = (bounds - least) / (target - least)
    return int(hubs[(gains + _LEAST_GAIN).prod(axis=1).argmax()])
