"""The lower bound of single allocation: a running mean of cuts, then facility location."""

import copy
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.search.model import Design, HubLimits, PricedBound
from solvers.single_allocation.allocation import allocate, cheapest_slots
from solvers.single_allocation.assignments import blend, discard_dear, follow_shares, pin_hubs
from solvers.single_allocation.costs import Costs
from solvers.single_allocation.cuts import CutGenerator
from solvers.single_allocation.grouping import group_nodes
from solvers.single_allocation.links import links_between
from solvers.single_allocation.volume import Location, ascend, price_hubs

# Each round moves the mean cut, and the point where cuts are made, this far toward the newest.
# Larger moves make the two chase each other.
_CUT_WEIGHT = 0.15
_POINT_WEIGHT = 0.25
# Steps of the volume algorithm in a round. The first round starts cold, and repeats them.
_ITERATIONS = 40
_FIRST_ROUND_REPEATS = 6
# A new cut changes the problem, so each round starts with at least this step.
_FIRST_STEP = 0.02
# How far the shares within a group may differ: few groups at first, more after a stall.
_TOLERANCES = (0.3, 0.1)
# Paths through dropped hubs weaken cuts. They are found anew when this share of hubs is left.
_PATH_REFRESH = 0.7
# The bound gives up this share of all that was summed into it: some 500 units in the last place.
_ROUNDING = 1e-13


class Context(NamedTuple):
    """What all branches share. `weight` is each node's traffic over the mean."""

    costs: Costs
    cuts: CutGenerator
    weight: Floats
    heaviest_first: Indices
    check_stop: Callable[[], None]


class AllocationRelaxation:
    """One branch. Matrices are live hubs × nodes; `_access` is infinite where ruled out."""

    def __init__(self, context: Context, candidates: Indices, incumbent: Design) -> None:
        self._context = context
        self.live_hubs = candidates
        self._access = context.costs.access[candidates]
        self._links = links_between(context.costs.distance, candidates, context.check_stop)
        self._path_hubs = len(candidates)
        self._share = (candidates[:, None] == incumbent.allocation).astype(np.float64)
        self._point = self._share.copy()
        self._cut = np.zeros_like(self._access)
        self._magnitude = 0.0
        self._node_price = np.zeros(len(context.weight))
        self._step = _FIRST_STEP
        self._rounds = 0
        self._fineness = 0
        self._last_suggestion = (b"", incumbent)

    @property
    def nbytes(self) -> int:
        return 4 * (self._access.nbytes + self._links.direct.nbytes)

    def tighten(self, limits: HubLimits, target: float) -> PricedBound:
        context = self._context
        self._update_cut(limits.forced)
        fixed = context.costs.fixed[self.live_hubs]
        location = Location(self._access + self._cut, fixed, self.live_hubs)
        if self._rounds == 0:
            self._node_price = (location.cost * self._share).sum(axis=0)
            self._node_price += (
                (target - self._node_price.sum()) * context.weight / context.weight.sum()
            )
        for _ in range(1 if self._rounds else _FIRST_ROUND_REPEATS):
            context.check_stop()
            self._step = ascend(
                location,
                limits,
                context.weight,
                target,
                _ITERATIONS,
                max(self._step, _FIRST_STEP),
                self._node_price,
                self._share,
            )
        self._rounds += 1

        hub_price = np.empty(len(fixed))
        price_hubs(location, self._node_price, hub_price)
        rounding = _ROUNDING * (self._magnitude + np.abs(self._node_price).sum() + target)
        return PricedBound(self._node_price.sum() - rounding, hub_price)

    def _update_cut(self, forced: Flags) -> None:
        context = self._context
        if len(self.live_hubs) <= _PATH_REFRESH * self._path_hubs:
            self._links = links_between(context.costs.distance, self.live_hubs, context.check_stop)
            self._path_hubs = len(self.live_hubs)
        follow_shares(self._access, self._share, self._point, _POINT_WEIGHT)
        tolerance = _TOLERANCES[self._fineness]
        groups = group_nodes(self._point, context.weight, context.heaviest_first, tolerance)
        cut = context.cuts.cut_at(groups, self._links.tamed(forced))
        weight = max(_CUT_WEIGHT, 2 / (self._rounds + 2))
        blend(self._cut, cut.matrix, weight)
        self._magnitude += weight * (cut.magnitude - self._magnitude)

    def refine(self) -> bool:
        if self._fineness + 1 == len(_TOLERANCES):
            return False
        self._fineness += 1
        return True

    def openness(self) -> Floats:
        own_share: Floats = self._point[np.arange(len(self.live_hubs)), self.live_hubs]
        return own_share

    def suggest(self, chosen: Flags) -> Design:
        hubs = self.live_hubs[chosen]
        slot = cheapest_slots(self._access[chosen] + self._cut[chosen], np.arange(len(hubs)))
        start = hubs.tobytes() + slot.tobytes()
        if start != self._last_suggestion[0]:
            self._last_suggestion = (start, allocate(self._context.costs, hubs, slot))
        return self._last_suggestion[1]

    def discard(self, slack: Floats) -> None:
        discard_dear(self._access, self._cut, self._node_price, self.live_hubs, slack)

    def restrict(self, keep: Flags, forced: Flags) -> bool:
        if not keep.all():
            self.live_hubs, self._links = self.live_hubs[keep], self._links.among(keep)
            self._access, self._cut = self._access[keep], self._cut[keep]
            self._share, self._point = self._share[keep], self._point[keep]
        return pin_hubs(self._access, self.live_hubs, forced[keep])

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._access, twin._cut = self._access.copy(), self._cut.copy()
        twin._share, twin._point = self._share.copy(), self._point.copy()
        twin._node_price = self._node_price.copy()
        return twin

    def split(self) -> list[Self] | Design:
        """Branch on the likeliest hub of the node with the most traffic in doubt."""
        allowed = self._access < np.inf
        undecided = allowed.sum(axis=0) > 1
        if not undecided.any():
            return allocate(self._context.costs, self.live_hubs, allowed.argmax(axis=0))
        likelihood = np.where(allowed, self._point, -1)
        doubt = (1.001 - likelihood.max(axis=0).clip(max=1)) * self._context.weight
        node = np.where(undecided, doubt, -1).argmax()
        hub = likelihood[:, node].argmax()
        elsewhere = self.copy()
        elsewhere._access[hub, node] = np.inf
        self._access[np.arange(len(allowed)) != hub, node] = np.inf
        return [elsewhere, self]
