"""What a solve returns."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices, SmallIndices

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StopReason = Literal["time_limit", "memory_limit", "canceled"]

# Both hubs of a route that skips the hubs.
NO_HUB = -1


class Routes(NamedTuple):
    """One entry for each route: `share` of that class's demand between two nodes takes it.

    A direct route has `NO_HUB` as both of its hubs.
    """

    origin: SmallIndices
    destination: SmallIndices
    demand_class: SmallIndices
    first_hub: SmallIndices
    second_hub: SmallIndices
    share: Floats


def no_routes() -> Routes:
    none = np.empty(0, np.int32)
    return Routes(none, none, none, none, none, np.empty(0))


class WorstCase(NamedTuple):
    """The demand and distances at which a network costs most.

    `hub_load` is the most that each hub can be made to collect, each in a case of its own.
    """

    demand: Floats
    distance: Floats
    hub_load: Floats


class Outcome(NamedTuple):
    """How a network runs in one scenario. The objective includes the fixed costs."""

    objective: float
    allocation: Indices | None
    routes: Routes | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimate:
    """What sampling shows of a network.

    At `confidence`, the best mean objective of any network and that of this one lie from `lower`
    to `upper`, and their relative distance lies in `gap_interval`. All three are None where some
    draw does not fit. A limit is also None where it would rest on fewer than two values.
    `replication_mean` is the mean of the replications' optima, and None unless all are proved.

    The network was run on the draws from number `first_draw` on. `objectives` has one entry for
    each, which is NaN where the draw does not fit. `outcomes` has a few of them in full, by number.
    The rest are means over the draws that fit: of the three legs, for each class, and of handling.
    `fits_nominal` says whether the network also fits the nominal demand.
    """

    lower: float | None
    upper: float | None
    gap_interval: tuple[float, float] | None
    confidence: float
    replications: int
    replication_mean: float | None
    misfit_share: float
    first_draw: int
    objectives: Floats
    outcomes: dict[int, Outcome]
    leg_costs: Floats
    class_revenue: Floats
    class_served_share: Floats
    handling_cost: float = 0.0
    fits_nominal: bool = True


class BendersCounts(NamedTuple):
    """The work of the method `benders`. Under sampling, that of all replications together.

    An iteration looks for cuts at one solution of the master, and `cuts` were added to it.
    """

    variant: str
    iterations: int = 0
    cuts: int = 0
    eliminated_hubs: int = 0


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """The best network found, and a bound that no network beats.

    `hubs` is in node order. Single allocation gives `allocation[i]`, the hub of node i, and
    multiple allocation gives `routes`. Without a network they are all None, and `reason` says why.
    Under single allocation, `PairRules.goes_direct` tells which pairs skip their hubs. Where nodes
    have sizes, `sizes` has each hub's position in its own list, or -1 for a hub without one.

    `Hose` and `Budget` add a `worst_case`. `Scenarios` gives an outcome for each in `scenarios`,
    and no `routes`; `allocation` only where it is the same in all. `Sampled` adds an `estimate`,
    whose optimistic limit is the `bound`. Its allocation or routes are those at nominal values, and
    None if these do not fit, unless the allocation is fixed.
    """

    status: Status
    objective: float | None = None
    bound: float | None = None
    hubs: Indices | None = None
    allocation: Indices | None = None
    routes: Routes | None = None
    reason: str | None = None
    seconds: float
    stopped_by: StopReason | None = None
    worst_case: WorstCase | None = None
    scenarios: list[Outcome] | None = None
    estimate: Estimate | None = None
    benders: BendersCounts | None = None
    sizes: Indices | None = None

    @property
    def gap(self) -> float | None:
        """How far from the optimum the network can be, as a fraction."""
        if self.objective is None or self.bound is None:
            return None
        return relative_gap(self.objective, self.bound)


def relative_gap(objective: float, bound: float) -> float:
    """The distance between the two, over the larger in size; 0 where both are 0."""
    size = max(abs(objective), abs(bound))
    return abs(objective - bound) / size if size else 0.0
