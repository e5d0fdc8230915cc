"""The lower bound of single allocation: a running mean of cuts, then facility location."""

import copy
import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.search.cheapest_hubs import choose_hubs
from solvers.search.model import Design, HubLimits, PricedBound
from solvers.search.region_counts import Counts
from solvers.single_allocation.assignments import (
    blend,
    count_options,
    discard_dear,
    follow_shares,
    pin_hubs,
)
from solvers.single_allocation.conflicts import Conflicts
from solvers.single_allocation.evaluation import Evaluator
from solvers.single_allocation.hub_prices import FacilityLocation, price_hubs
from solvers.single_allocation.mip_fallback import MipFallback
from solvers.single_allocation.pair_bound import PairBound
from solvers.single_allocation.scenario_searches import ScenarioSearches
from solvers.single_allocation.transfer_cut import TransferCut
from solvers.single_allocation.volume_algorithm import CountPrices, ascend

# Each round moves the mean cut, and the point where cuts are made, this far toward the newest.
# Larger moves make the two chase each other.
_CUT_WEIGHT = 0.15
_POINT_WEIGHT = 0.25
# Steps of the volume algorithm in a round. The first round starts cold, and repeats them.
_ITERATIONS = 40
_FIRST_ROUND_REPEATS = 6
# From so many nodes on, a cut takes far longer than these steps, unless they solve knapsacks. So
# a round repeats them, and then bears a larger move of the cut.
_MANY_NODES, _REPEATS_WITH_MANY, _CUT_WEIGHT_WITH_MANY = 150, 2, 0.2
# A new cut changes the problem, so each round starts with at least this step.
_FIRST_STEP = 0.02
# A decision on a hub changes it more, and a probe has only one round to follow.
_PROBING_STEP = 0.1
# How far the shares within a group may differ: few groups at first, more after a stall.
_TOLERANCES = (0.3, 0.1)
# Paths through dropped hubs weaken cuts. They are found anew when this share of hubs is left.
_PATH_REFRESH = 0.7
# The bound gives up this share of all that was summed into it: some 500 units in the last place.
_ROUNDING = 1e-13
# The multiplier of a count moves like the price of this share of one hub's nodes.
_COUNT_WEIGHT = 0.25


class Context(NamedTuple):
    """What all branches share. `access` and `outflow` are of all plans, as in `FacilityLocation`.

    `scenario_searches` settles given hubs and sizes, from bounds on the plans' transport costs.
    """

    evaluator: Evaluator
    transfers: TransferCut
    pairs: PairBound | None
    access: Floats
    outflow: Floats
    need: float
    scenario_searches: Callable[[Indices, Indices, Floats], ScenarioSearches]
    mip_fallback: MipFallback
    check_stop: Callable[[], None]


class AllocationBound:
    """The bound of one branch. Matrices are live hubs × nodes, for one plan after another.

    `_access` is infinite where an assignment is ruled out.
    """

    def __init__(self, context: Context, candidates: Indices, start: Design) -> None:
        self._context = context
        self.live_hubs = candidates
        self._access = context.access[candidates]
        self._links = context.transfers.links_between(candidates)
        self._path_hubs = len(candidates)
        self._plans, rows, size = context.outflow.shape
        self._own = candidates[:, None] + size * np.arange(self._plans)
        allocations = context.evaluator.allocations_of(start)
        self._share = ((candidates[:, None] == allocations) & (self._access < np.inf)).astype(float)
        self._point = self._share.copy()
        self._cut = np.zeros_like(self._access)
        self._magnitude = 0.0
        self._node_price = np.zeros(len(allocations))
        self._sizes = context.evaluator.sizes.among(candidates)
        self._size_price = self._sizes.fixed
        self._size_share = np.zeros(self._sizes.fixed.shape)
        self._room_price = np.zeros((*self._size_share.shape, self._plans, rows))
        has_promise = context.pairs is not None and context.pairs.has_promise
        self._conflicts = Conflicts.none(len(candidates)) if has_promise else None
        self._counts, self._count_price = Counts.none(self._size_share.size), np.empty(0)
        self._options_in_time = -1
        self._settled = np.zeros(len(allocations), bool)
        self._step = _FIRST_STEP
        self._rounds = 0
        self._fineness = 0

    @property
    def nbytes(self) -> int:
        tables = self._access.nbytes + len(self._links) * self._links[0].direct.nbytes
        return 4 * tables + (self._conflicts.sign.nbytes if self._conflicts else 0)

    def tighten(self, limits: HubLimits, target: float) -> PricedBound:
        context = self._context
        if not self._drop_late():
            return PricedBound(math.inf, np.zeros(len(self.live_hubs)))
        self._settled = count_options(self._access) == 1
        self._update_cut(limits.forced, target)
        location = self._location()
        if self._rounds == 0:
            self._set_first_prices(location)
        repeats = _REPEATS_WITH_MANY if self._has_dear_cuts else 1
        for _ in range(repeats if self._rounds else _FIRST_ROUND_REPEATS):
            context.check_stop()
            self._step = self._ascend(location, limits, target, max(self._step, _FIRST_STEP))
            location = self._repriced(location)
        self._rounds += 1
        self._size_price = price_hubs(location, self._node_price)
        constant = self._paid() - self._rounding(target)
        return PricedBound(constant, self._size_price.min(axis=1))

    @property
    def _has_dear_cuts(self) -> bool:
        is_large = min(self._context.outflow.shape[-1], 2 * len(self.live_hubs)) >= _MANY_NODES
        return is_large and not self._room_price.any()

    def _ascend(
        self, location: FacilityLocation, limits: HubLimits, target: float, step: float
    ) -> float:
        weight = self._context.transfers.weight
        if self._conflicts is not None:
            weight = self._conflicts.weigh(weight, self._node_price)
        counts = CountPrices(
            *self._counts,
            self._count_price,
            _COUNT_WEIGHT * len(self._settled) / max(1.0, self._size_share.sum()),
        )
        state = (self._node_price, self._share, self._size_share, self._conflicts, counts)
        return ascend(location, limits, weight, target, _ITERATIONS, step, *state)

    def _drop_late(self) -> bool:
        """False if that leaves some node without a hub."""
        if (pairs := self._context.pairs) is None or not pairs.has_promise:
            return True
        if np.count_nonzero(self._access < np.inf) != self._options_in_time:
            pairs.drop_late(self.live_hubs, self._access)
            self._options_in_time = int(np.count_nonzero(self._access < np.inf))
        return bool(count_options(self._access).all())

    def _location(self) -> FacilityLocation:
        cost = self._access + self._cut
        if self._conflicts is not None:
            self._conflicts.add_to(cost)
        return FacilityLocation(
            cost,
            self._priced_sizes(),
            self.live_hubs,
            self._settled,
            self._context.outflow,
            self._sizes.capacity,
            self._room_price,
        )

    def _repriced(self, location: FacilityLocation) -> FacilityLocation:
        if self._conflicts is not None:
            return self._location()
        return location._replace(fixed=self._priced_sizes())

    def _priced_sizes(self) -> Floats:
        fixed = self._sizes.fixed
        return fixed - (self._count_price @ self._counts.member).reshape(fixed.shape)

    def _paid(self) -> float:
        return float(self._node_price.sum() + self._count_price @ self._counts.least)

    @property
    def counts(self) -> Counts:
        return self._counts

    def built(self) -> Floats:
        return self._sizes.proportions(self._size_share) * self.openness()[:, None]

    def probe_counts(self, members: Floats, counts: Floats) -> Floats:
        """Short ascents tell too little for their time, so the first new count is taken."""
        return np.ones((len(members[:1]), 2))

    def require_count(self, member: Floats, least: float) -> None:
        self._counts = self._counts.with_row(member, least)
        self._count_price = np.append(self._count_price, 0.0)

    def _rounding(self, target: float) -> float:
        prices = np.abs(self._node_price).sum()
        prices += self._count_price.sum() * self._size_share.size
        prices += self._conflicts.price.sum() if self._conflicts else 0
        return float(_ROUNDING * (self._magnitude + prices + target))

    def _set_first_prices(self, location: FacilityLocation) -> None:
        """Each node pays what it costs in the first network, and a share of the hubs."""
        weight = self._context.transfers.weight
        paid = (np.where(self._share > 0, location.cost, 0) * self._share).sum(axis=0)
        self._node_price = np.where(self._share.any(axis=0), paid, location.cost.min(axis=0))
        self._node_price += location.fixed[:, 0] @ self.openness() * weight / weight.sum()

    def _update_cut(self, forced: Flags, target: float) -> None:
        context = self._context
        if len(self.live_hubs) <= _PATH_REFRESH * self._path_hubs:
            self._links = context.transfers.links_between(self.live_hubs)
            self._path_hubs = len(self.live_hubs)
        follow_shares(self._access, self._share, self._point, _POINT_WEIGHT)
        tolerance = _TOLERANCES[self._fineness]
        cut = context.transfers.cut_at(
            self.live_hubs, self._point, self._settled, tolerance, self._links, forced
        )
        if context.pairs is not None:
            more, conflicts = context.pairs.cut_at(self.live_hubs, self._point, target)
            cut.matrix[:] += more.matrix
            cut = cut._replace(magnitude=cut.magnitude + more.magnitude)
            self._conflicts = self._conflicts and self._conflicts.renewed(conflicts)
        weight = _CUT_WEIGHT_WITH_MANY if self._has_dear_cuts else _CUT_WEIGHT
        weight = max(weight, 2 / (self._rounds + 2))
        blend(self._cut, cut.matrix, weight)
        self._magnitude += weight * (cut.magnitude - self._magnitude)

    def own_traffic(self) -> Floats:
        traffic: Floats = self._context.transfers.weight[self._own].sum(axis=1)
        return traffic

    def probe(self, limits: HubLimits, hub: int, target: float) -> tuple[float, float]:
        """One more ascent for each side, without a new cut."""
        is_hub = np.arange(len(self.live_hubs)) == hub
        closed, opened = self._twin(), self._twin()
        closed._sizes = self._sizes._replace(
            fixed=np.where(is_hub[:, None], np.inf, self._sizes.fixed)
        )
        if_open = opened._ascended(limits._replace(forced=limits.forced | is_hub), target)
        return closed._ascended(limits, target), if_open

    def _ascended(self, limits: HubLimits, target: float) -> float:
        self._context.check_stop()
        self._ascend(location := self._location(), limits, target, _PROBING_STEP)
        location = self._repriced(location)
        hub_price = price_hubs(location, self._node_price).min(axis=1)
        chosen = choose_hubs(hub_price, limits, np.empty(len(hub_price)))
        return self._paid() + chosen

    def refine(self) -> bool:
        if self._fineness + 1 == len(_TOLERANCES):
            return False
        self._fineness += 1
        return True

    def openness(self) -> Floats:
        own_share: Floats = np.take_along_axis(self._point, self._own, axis=1).mean(axis=1)
        return own_share

    def discard(self, slack: Floats) -> None:
        cut = self._cut
        if self._conflicts is not None:
            self._conflicts.add_to(cut := cut.copy())
        discard_dear(self._access, cut, self._node_price, self._own, self._settled, slack)
        if self._sizes.has_choice:
            self._sizes = self._sizes.without_dear(self._size_price, slack)

    def restrict(self, keep: Flags, forced: Flags) -> bool:
        if not keep.all():
            self.live_hubs, self._own = self.live_hubs[keep], self._own[keep]
            self._links = [links.among(keep) for links in self._links]
            self._access, self._cut = self._access[keep], self._cut[keep]
            self._share, self._point = self._share[keep], self._point[keep]
            self._room_price, self._size_share = self._room_price[keep], self._size_share[keep]
            self._sizes = self._sizes.among(keep)
            self._counts = self._counts.among(keep.repeat(self._sizes.fixed.shape[1]))
            self._conflicts = self._conflicts and self._conflicts.among(keep)
        return pin_hubs(self._access, self._own, forced[keep]) and self._drop_late()

    def copy(self) -> Self:
        twin = self._twin()
        twin._access, twin._cut = self._access.copy(), self._cut.copy()
        twin._point = self._point.copy()
        return twin

    def _twin(self) -> Self:
        """With its own copy of what an ascent changes."""
        twin = copy.copy(self)
        twin._share, twin._size_share = self._share.copy(), self._size_share.copy()
        twin._node_price, twin._room_price = self._node_price.copy(), self._room_price.copy()
        twin._count_price = self._count_price.copy()
        twin._conflicts = self._conflicts and self._conflicts.copy()
        return twin
