"""Cuts against the worst case. Any mean over cases is a plain problem that costs no more."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.legs import Legs
from solvers.multiple_allocation.conditions import Conditions
from solvers.multiple_allocation.cuts import CutGenerator, Cuts, Point
from solvers.robust.budget_bound import Exposure, move_within
from solvers.search.model import HubLimits
from solvers.thread_pool import ThreadPool

# A node's flow is taken to favour near hubs by this power of their distance.
_ATTRACTION = 4
# Links between hubs get at most this share of the budget.
_TRANSFER_SHARE = 0.5
_STEP = 2.0


class WorstCaseSeparator(NamedTuple):
    """`everywhere` has a unit of demand wherever there can be any.

    `heaviest` gives the worst demand at given unit costs, and `exposure` the links that may rise.
    Capacities are left out: they can only add to the cost.
    """

    everywhere: Conditions
    heaviest: Callable[[Floats], Floats]
    exposure: Exposure | None
    thread_pool: ThreadPool

    @property
    def nbytes(self) -> int:
        return 0

    def cut(self, point: Point, limits: HubLimits) -> tuple[Cuts, "WorstCaseSeparator"]:
        conditions = self.everywhere
        if self.exposure is not None:
            conditions = conditions._replace(legs=_risen_legs(self.exposure, point, limits))
        # A budget ties all origins together, so they are one block.
        block = np.zeros(len(conditions.legs.collect), np.int64)
        demand = self.heaviest(CutGenerator(conditions, block, self.thread_pool).unit_costs(point))
        cuts = CutGenerator(
            conditions.with_demand(demand.reshape(1, len(block), -1)), block, self.thread_pool
        )
        return cuts.cuts_at(point, cuts.reach_over(point.hubs), np.zeros(len(point.hubs)))[0], self

    def among(self, keep: Flags) -> "WorstCaseSeparator":
        return self


def _risen_legs(data: Exposure, point: Point, limits: HubLimits) -> Legs:
    """Legs whose rises keep within the budget on every hub set of the branch.

    Only links at open hubs count. So with at most P hubs, each live hub may spend a Pth of the
    budget on its links to and from the nodes, once some is set aside for the links between hubs.
    """
    hubs, size = point.hubs, len(data.distance)
    most = min(limits.maximum, len(hubs))
    between = most * (most - 1)
    transfer_rise = min(1.0, _TRANSFER_SHARE * data.link_budget / max(between, 1))
    allowance = (data.link_budget - transfer_rise * between) / most
    demand = data.demand + data.extra_demand * (data.demand_budget > 0) / 2
    inward = _gains(data.distance, data.extra_distance, data.factors[0] * demand.sum(axis=1), point)
    outward = _gains(
        data.distance.T, data.extra_distance.T, data.factors[2] * demand.sum(axis=0), point
    )
    gain = np.hstack([inward.T, outward.T])
    rise = np.zeros((size, 2 * size))
    rise[hubs] = gain > 0
    for k, hub in enumerate(hubs):
        if rise[hub].sum() > allowance:
            move_within(rise[hub], np.ascontiguousarray(gain[k]), _STEP, allowance)
    to_hub, from_hub = rise[:, :size].T, rise[:, size:]
    transfer = np.maximum(np.maximum(to_hub, from_hub), transfer_rise)
    parts = zip(data.factors, (to_hub, transfer, from_hub), strict=True)
    first, between, last = (factor * part * data.extra_distance for factor, part in parts)
    risen = map(np.add, data.legs, (first, between, last.T))
    return Legs._make(map(np.ascontiguousarray, risen))


def _gains(distance: Floats, extra: Floats, flow: Floats, point: Point) -> Floats:
    """Nodes × live hubs: a guess at what each link gains by rising, if its hub is open."""
    length = distance[:, point.hubs] + extra[:, point.hubs] / 2
    appeal = (length / (np.median(length) or 1) + 0.01) ** -_ATTRACTION
    # A hub that opens takes the place of others, so they count only so far.
    rivals = (appeal @ point.openness)[:, None] - appeal * point.openness
    rivals *= 1 - (1 - point.openness) / max(point.openness.sum(), 1)
    gain: Floats = flow[:, None] * extra[:, point.hubs] * appeal / (appeal + rivals.clip(min=0))
    return gain
