"""The sizes that the hubs of a branch may still have, and good sizes for given hubs."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.problem import Problem
from solvers.search.model import Design

_LEAST_SHARE = 1e-9


class SizeChoice(NamedTuple):
    """Hubs × steps, in rising order of both `fixed` cost and `capacity`.

    An infinite cost rules a size out. A problem without sizes has one step.
    """

    fixed: Floats
    capacity: Floats

    @classmethod
    def of(cls, problem: Problem, rules: AllowedHubSets) -> "SizeChoice":
        """For all nodes."""
        return cls(problem.size_costs, rules.size_capacity)

    @property
    def is_left(self) -> Flags:
        return self.fixed < np.inf

    @property
    def has_choice(self) -> bool:
        return self.fixed.shape[1] > 1 and bool((self.is_left.sum(axis=1) > 1).any())

    @property
    def largest(self) -> Indices:
        """The largest step that each hub has left."""
        return np.asarray(self.fixed.shape[1] - 1 - self.is_left[:, ::-1].argmax(axis=1))

    @property
    def most_capacity(self) -> Floats:
        return self.at(self.largest)[1]

    def proportions(self, share: Floats) -> Floats:
        """Of the sizes that each hub has left, by these shares. Without any, all are equal."""
        share = (share + _LEAST_SHARE) * self.is_left
        return np.asarray(share / share.sum(axis=1, keepdims=True))

    def mean_capacity(self, share: Floats) -> Floats:
        return np.asarray((self.proportions(share) * self.capacity).sum(axis=1))

    def at(self, steps: Indices) -> tuple[Floats, Floats]:
        """The fixed cost and the capacity of each hub."""
        each = np.arange(len(steps))
        return self.fixed[each, steps], self.capacity[each, steps]

    def among(self, hubs: Flags | Indices) -> "SizeChoice":
        return SizeChoice(self.fixed[hubs], self.capacity[hubs])

    def holding(self, load: Floats) -> Indices:
        """The cheapest step of each hub that holds its load, or else the largest."""
        steps = (self.capacity < load[:, None]).sum(axis=1)
        return np.asarray(np.minimum(steps, self.largest))

    def without_dear(self, price: Floats, slack: Floats) -> "SizeChoice":
        """Rule out each size whose price passes its hub's least by the slack. The least stays."""
        least = price.min(axis=1, keepdims=True)
        is_dear = (price > least) & (price >= least + np.where(least < np.inf, slack[:, None], 0))
        return self._replace(fixed=np.where(is_dear, np.inf, self.fixed))

    def doubts(self, share: Floats) -> Floats:
        """Hubs × the gaps between steps: the capacity at stake, by how far `share` is torn.

        It is -1 where a gap has no size left on one of its sides.
        """
        left, larger = (
            self.is_left.cumsum(axis=1),
            (share * self.is_left)[:, :0:-1].cumsum(axis=1)[:, ::-1],
        )
        torn = np.minimum(larger, 1 - larger).clip(min=0) * np.diff(self.capacity)
        return np.where((left[:, :-1] > 0) & (left[:, :-1] < left[:, -1:]), torn, -1)

    def halves(self, hub: int, step: int) -> list["SizeChoice"]:
        """With this hub up to this step, and above it."""
        smaller, larger = self.fixed.copy(), self.fixed.copy()
        smaller[hub, step + 1 :] = larger[hub, : step + 1] = np.inf
        return [self._replace(fixed=smaller), self._replace(fixed=larger)]

    def rounded(self, share: Floats, need: float) -> Indices:
        """The steps that are nearest to these shares, and hold the need together if any do."""
        wanted = self.mean_capacity(share)
        miss = np.where(self.is_left, np.abs(self.capacity - wanted[:, None]), np.inf)
        steps: Indices = miss.argmin(axis=1)
        while (held := self.at(steps)[1]).sum() < need and (can_grow := steps < self.largest).any():
            hub = np.where(can_grow, wanted - held, -np.inf).argmax()
            steps[hub] += 1 + self.is_left[hub, steps[hub] + 1 :].argmax()
        return steps

    def least_surcharge(self, need: float) -> float:
        """What holding the need adds at least to the first steps. For hubs that have them all."""
        more = self.capacity - self.capacity[:, :1]
        is_larger = self.is_left & (more > 0)
        rate = (self.fixed - self.fixed[:, :1])[is_larger] / more[is_larger]
        lacking = max(0.0, need - self.capacity[:, 0].sum())
        return float(lacking * rate.min()) if len(rate) else 0.0


def downsized(
    design: Design,
    sizes: SizeChoice,
    need: float,
    built_in: Callable[[Indices, float], Design],
    target: float,
) -> Design:
    """Make one hub after another a step smaller, for as long as that pays.

    `sizes` are those of the design's hubs. `built_in` takes steps, and a cost to beat. Once a
    design beats `target`, every hub is tried again after each change, so that none is too large.
    """
    failed = np.zeros(len(design.hubs), bool)
    while design.cost < math.inf and (steps := design.steps) is not None:
        (fixed, held), (lower, left) = sizes.at(steps), sizes.at(np.maximum(steps - 1, 0))
        may_shrink = ~failed & (steps > 0) & (held.sum() - held + left >= need)
        if not may_shrink.any():
            break
        hub = np.where(may_shrink, fixed - lower, -1).argmax()
        smaller = built_in(steps - (np.arange(len(steps)) == hub), design.cost)
        if smaller.cost < design.cost:
            design = smaller
            failed &= design.cost >= target
        else:
            failed[hub] = True
    return design
