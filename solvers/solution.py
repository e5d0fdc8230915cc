"""What a solve returns."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices, SmallIndices

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StopReason = Literal["time_limit", "memory_limit", "canceled"]


class Routes(NamedTuple):
    """One entry for each route: `share` of that class's demand between two nodes takes it."""

    origin: SmallIndices
    destination: SmallIndices
    demand_class: SmallIndices
    first_hub: SmallIndices
    second_hub: SmallIndices
    share: Floats


def no_routes() -> Routes:
    none = np.empty(0, np.int32)
    return Routes(none, none, none, none, none, np.empty(0))


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """The best network found, and a bound that no network beats.

    `hubs` is in node order. Single allocation gives `allocation[i]`, the hub of node i, and
    multiple allocation gives `routes`. Without a network they are all None, and `reason` says why.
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
