"""Narrowing a branch to what the rules allow, and splitting it into parts."""

from dataclasses import replace
from typing import cast

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats
from solvers.problem import Problem
from solvers.search.branching import branching_count, branching_hub, branching_size
from solvers.search.model import Counting, HubLimits, Sizing
from solvers.search.open_branches import Branch
from solvers.search.strategy import Strategy


class Splitter:
    """If it `fixes_count`, the number of hubs is decided before anything else."""

    def __init__(
        self, problem: Problem, rules: AllowedHubSets, strategy: Strategy, fixes_count: bool
    ) -> None:
        self._problem, self._rules, self._strategy = problem, rules, strategy
        self._fixes_count = fixes_count

    def limits(self, branch: Branch) -> HubLimits:
        rules, sizing = self._rules, self._sizing(branch)
        capacity = sizing.most_capacity() if sizing else rules.capacity[branch.relaxation.live_hubs]
        return HubLimits(branch.forced, branch.minimum, branch.maximum, capacity, rules.need)

    def _sizing(self, branch: Branch) -> Sizing | None:
        return cast(Sizing, branch.relaxation) if self._problem.has_size_choice else None

    def narrow(self, branch: Branch, keep: Flags, forced: Flags) -> bool:
        """Restrict the branch as far as the rules imply. False if no network is left."""
        limits, hubs = self.limits(branch), branch.relaxation.live_hubs
        if (coverage := self._rules.coverage) is not None:
            options = coverage.options[:, hubs] & keep
            forced = forced | options[options.sum(axis=1) == 1].any(axis=0)
        kept, opened = np.count_nonzero(keep), np.count_nonzero(forced)
        if kept < limits.minimum or opened > limits.maximum:
            return False
        if opened == limits.maximum:
            keep = keep & forced
        elif kept == limits.minimum:
            forced = keep | forced
        return self._rules.can_serve(hubs[keep]) and branch.restrict(keep, forced)

    def split(self, branch: Branch, target: float) -> list[Branch]:
        """Parts that cover the branch, the most promising last."""
        openness = branch.relaxation.openness()
        most = min(branch.maximum, len(openness))
        fewest = max(branch.minimum, int(branch.forced.sum()))
        if self._fixes_count and fewest < most:
            count = min(max(round(openness.sum()), fewest), most - 1)
            parts = [replace(branch.copy(), minimum=count + 1), replace(branch, maximum=count)]
            return [p for p in parts if self.narrow(p, np.ones_like(p.forced), p.forced)]

        sizing = self._sizing(branch)
        if self._strategy.branches_on_counts and isinstance(
            counting := branch.relaxation, Counting
        ):
            asked = (self.limits(branch), target, self._problem.distance)
            if (count := branching_count(branch, counting, *asked)) is not None:
                return self._split_count(branch, *count)
        if sizing and (size := branching_size(branch, sizing)):
            smaller, larger = (replace(branch, relaxation=one) for one in sizing.split_size(*size))
            is_hub = np.arange(len(branch.forced)) == size[0]
            is_possible = self.narrow(larger, np.ones_like(is_hub), branch.forced | is_hub)
            return [smaller, larger] if is_possible else [smaller]
        if branch.forced.all():
            return [replace(branch, relaxation=part) for part in branch.relaxation.split()]

        hub = branching_hub(branch, self.limits(branch), target, self._strategy)
        is_hub = np.arange(len(branch.forced)) == hub
        sides = [
            (branch.copy(), ~is_hub, branch.forced),
            (branch, np.ones_like(is_hub), branch.forced | is_hub),
        ]
        return [side for side, keep, forced in sides if self.narrow(side, keep, forced)]

    def _split_count(self, branch: Branch, member: Floats, count: float) -> list[Branch]:
        """With at most so many members, and with more. What the search can hold needs no row."""
        fewer, more, parts = branch.copy(), branch, []
        inside, is_plain = member > 0, len(member) == len(branch.forced)
        for part, sign, least in ((fewer, -1, -count), (more, 1, count + 1)):
            keep, forced = np.ones_like(part.forced), part.forced
            if is_plain and inside.all():
                part.minimum = max(part.minimum, int(least))
                part.maximum = part.maximum if part is more else min(part.maximum, int(count))
            elif is_plain and part is fewer and forced[inside].sum() == count:
                keep = forced | ~inside
            elif is_plain and part is more and inside.sum() == least:
                forced = forced | inside
            else:
                cast(Counting, part.relaxation).require_count(sign * member, least)
            if part.minimum <= part.maximum and self.narrow(part, keep, forced):
                parts.append(part)
        return parts
