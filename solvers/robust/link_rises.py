"""Parts of the links' deviations that keep within the budget on every hub set of a branch.

Only links at open hubs count. The forced hubs share one part of the budget. With at most P other
hubs, each other live hub may spend a Pth of the rest: on its links to and from the nodes, which
include the forced hubs, and on a common rise of its links to the P − 1 others.
"""

import numpy as np

from solvers.arrays import Floats
from solvers.legs import Legs
from solvers.multiple_allocation.cuts import Point
from solvers.robust.budget_bound import Exposure
from solvers.search.model import HubLimits

# A node's flow is taken to favour near hubs by this power of their distance.
_ATTRACTION = 6
# No hub counts as farther than this many usual distances, or its appeal would round to 0.
_FARTHEST = 1e6
# Flow dodges a link that rises alone. So a link rises by its gain to this power, up to the whole.
_STEEPNESS = 3.0
_LEVEL_STEPS = 6


def risen_legs(data: Exposure, point: Point, limits: HubLimits) -> Legs:
    hubs, size, forced = point.hubs, len(data.distance), limits.forced
    others = min(limits.maximum, len(hubs)) - int(forced.sum())
    gain = _gains(data, point, limits)
    gain = (gain / (gain.max() or 1)) ** _STEEPNESS
    # What a whole rise takes of the budget, in each column.
    taken = np.append(np.ones(2 * size), max(others - 1, 0))

    likely = np.where(forced, 1, point.openness)[:, None] * taken
    at_first = _within(gain.ravel()[None], likely.ravel(), data.link_budget).reshape(gain.shape)
    spent = (at_first * likely)[forced].sum() if others > 0 else data.link_budget
    rise = np.zeros((size, len(taken)))
    shared = _within(gain[forced].ravel()[None], np.tile(taken, forced.sum()), spent)
    rise[hubs[forced]] = shared.reshape(-1, len(taken))
    if others > 0:
        allowance = max(data.link_budget - (rise @ taken).sum(), 0) / others
        rise[hubs[~forced]] = _within(gain[~forced], taken, allowance)
    if np.isnan(rise).any():
        # Kernels take no note of it, and would give a cut that is not valid.
        raise ArithmeticError("a rise is not a number")

    to_hub, from_hub, is_other = rise[:, :size].T, rise[:, size:-1], np.zeros(size)
    is_other[hubs[~forced]] = 1
    transfer = np.maximum(np.maximum(to_hub, from_hub), np.outer(rise[:, -1], is_other))
    parts = zip(data.factors, (to_hub, transfer, from_hub), strict=True)
    first, between, last = (factor * part * data.extra_distance for factor, part in parts)
    risen = map(np.add, data.legs, (first, between, last.T))
    return Legs._make(map(np.ascontiguousarray, risen))


def _within(gain: Floats, taken: Floats, budget: float) -> Floats:
    """In each row, parts up to 1 in proportion to the gains, that take no more than the budget."""
    part = np.zeros(gain.shape)
    for _ in range(_LEVEL_STEPS):
        is_whole = part == 1
        left, weight = budget - is_whole @ taken, np.where(is_whole, 0, gain) @ taken
        scale = left.clip(min=0) / weight.clip(min=1e-200)
        part = np.where(is_whole, 1, np.minimum(gain * scale[:, None], 1))
    return np.asarray(part * np.minimum(1, budget / (part @ taken).clip(min=1e-200))[:, None])


def _gains(data: Exposure, point: Point, limits: HubLimits) -> Floats:
    """A guess at what each link gains by rising, if its hubs are open. A row for each live hub:
    its links from each node, those to each node, and its mean link to a hub that is not forced."""
    hubs, forced, extra = point.hubs, limits.forced, data.extra_distance
    demand = data.demand + data.extra_demand * (data.demand_budget > 0) / 2
    collected = _shares(data.distance, extra, point)
    delivered = _shares(data.distance.T, extra.T, point)
    inward = (data.factors[0] * demand.sum(axis=1)[:, None] * extra[:, hubs] * collected).T
    outward = (data.factors[2] * demand.sum(axis=0)[:, None] * extra.T[:, hubs] * delivered).T
    trunk = data.factors[1] * (collected.T @ demand @ delivered) * extra[np.ix_(hubs, hubs)]
    # A link between two forced hubs is paid for once, as one into its end.
    inward[:, hubs[forced]] = trunk[forced].T
    outward[:, hubs[forced]] = trunk[:, forced] * ~forced[:, None]
    likely = point.openness * ~forced
    return np.column_stack([inward, outward, trunk @ likely / (likely.sum() or 1) * ~forced])


def _shares(distance: Floats, extra: Floats, point: Point) -> Floats:
    """Nodes × live hubs: a guess at the part of a node's flow that a hub gets if it is open."""
    length = distance[:, point.hubs] + extra[:, point.hubs] / 2
    appeal = ((length / (np.median(length) or 1)).clip(max=_FARTHEST) + 0.01) ** -_ATTRACTION
    # A hub that opens takes the place of others, so they count only so far.
    rivals = (appeal @ point.openness)[:, None] - appeal * point.openness
    rivals *= 1 - (1 - point.openness) / max(point.openness.sum(), 1)
    return np.asarray(appeal / (appeal + rivals.clip(min=0)))
