"""What a solve returns."""

from dataclasses import dataclass
from typing import Literal

from solvers.arrays import Indices

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StopReason = Literal["time_limit", "memory_limit", "canceled"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """The best network found, and a bound that no network beats.

    `hubs` is in node order, and `allocation[i]` is the hub of node i.
    """

    status: Status
    objective: float
    bound: float
    hubs: Indices
    allocation: Indices
    seconds: float
    stopped_by: StopReason | None = None

    @property
    def gap(self) -> float:
        """How far from the optimum the network can be, as a fraction."""
        return relative_gap(self.objective, self.bound)


def relative_gap(objective: float, bound: float) -> float:
    """The distance between the two, over the larger in size; 0 where both are 0."""
    size = max(abs(objective), abs(bound))
    return abs(objective - bound) / size if size else 0.0
