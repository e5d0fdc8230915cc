"""Cuts against the worst case. Any mean over cases is a plain problem that costs no more."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.multiple_allocation.conditions import Conditions
from solvers.multiple_allocation.cuts import CutGenerator, Cuts, Point
from solvers.robust.budget_bound import Exposure
from solvers.robust.link_rises import risen_legs
from solvers.search.model import HubLimits


class WorstCaseSeparator(NamedTuple):
    """`everywhere` has a unit of demand wherever there can be any. `generator` is for that.

    `heaviest` gives the worst demand at given unit costs, and `exposure` the links that may rise.
    Capacities are left out: they can only add to the cost.

    If only demand rises, the cheapest routes are best in every case. The `nominal` demand then has
    cuts and blocks of its own, which take fewer rounds, and the last block is the rise alone.
    """

    everywhere: Conditions
    generator: CutGenerator
    heaviest: Callable[[Floats], Floats]
    exposure: Exposure | None
    nominal: CutGenerator | None

    @property
    def nbytes(self) -> int:
        return 0

    def cut(self, point: Point, limits: HubLimits) -> tuple[Cuts, "WorstCaseSeparator"]:
        conditions, generator, _, exposure, _ = self
        if exposure is not None:
            conditions = conditions._replace(legs=risen_legs(exposure, point, limits))
        if exposure is not None and exposure.demand_budget == 0:
            demand = exposure.demand
        else:
            demand = self.heaviest(
                (generator.for_other(conditions) if exposure else generator).unit_costs(point)
            )
        worst = generator.for_other(
            conditions.with_demand(demand.reshape(conditions.market[0].shape))
        )
        reach, free = worst.reach_over(point.hubs), np.zeros(len(point.hubs))
        made = [one.cuts_at(point, reach, free)[0] for one in (self.nominal, worst) if one]
        _, constant, saving = map(np.concatenate, zip(*made, strict=True))
        return Cuts(np.arange(len(constant)), constant, saving), self

    def among(self, keep: Flags) -> "WorstCaseSeparator":
        return self
