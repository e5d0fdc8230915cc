"""Tiny problems that are solved only to compile or load the kernels that a real one will call."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from solvers.pair_rules import Direct, Promise
from solvers.problem import Allocation, CostFactors, HubRules, Problem
from solvers.sizes import Size
from solvers.uncertainty import Budget, Deviations, Hose, Sampled, Scenario, Scenarios
from solvers.vehicles import Vehicle, Vehicles

Feature = Literal[
    "capacities",
    "handling",
    "promise",
    "direct",
    "sizes",
    "trips",
    "hose",
    "budget",
    "profit",
    "scenarios",
    "dear transfers",
]

# From so many nodes on, multiple allocation starts with a bound from the spokes.
LARGE_NETWORK = 700
_NODES = 8


class Trial(NamedTuple):
    """It runs the search, or else one `part` that a tiny search may never come to."""

    allocation: Allocation
    features: tuple[Feature, ...] = ()
    part: Literal["search", "benders", "draws", "listing", "spokes"] = "search"

    def problem(self) -> Problem:
        # Random distances are far from a metric, which takes the search through all of its steps.
        demand, distance = np.random.default_rng(0).random((2, _NODES, _NODES))
        np.fill_diagonal(distance, 0)
        arguments_of: dict[Feature, dict[str, Any]] = {
            "capacities": {"capacity": np.linspace(0.25, 0.4, _NODES) * demand.sum()},
            "handling": {"handling_cost": np.full(_NODES, 0.1)},
            "promise": {"promise": Promise(max_transit_time=1.8, speed=1)},
            "direct": {"direct": Direct(factor=2.0, min_demand=0.9)},
            "sizes": {"sizes": {k: (Size(capacity=8), Size(fixed_cost=1)) for k in range(_NODES)}},
            "trips": {"vehicles": Vehicles(trunk=Vehicle(capacity=2, cost_per_distance=1))},
            "hose": {"uncertainty": Hose(demand.sum(axis=0) + demand.sum(axis=1))},
            "budget": {"uncertainty": Budget(distance=Deviations(distance, 3))},
            "profit": {"revenue": distance},
            "scenarios": {"uncertainty": Scenarios([Scenario(probability=0.5)] * 2)},
            "dear transfers": {"factors": CostFactors(transfer=10)},
        }
        arguments: dict[str, Any] = {"hubs": HubRules.count(3), "allocation": self.allocation}
        for feature in self.features:
            arguments |= arguments_of[feature]
        return Problem(demand, distance, **arguments)


# What a worker prepares for while it has no job.
COMMON_TRIALS = (
    Trial("single"),
    Trial("single", ("capacities",)),
    Trial("multiple"),
    Trial("multiple", ("capacities",)),
)
# Together they call every kernel. Two processes take them from either end, so like stays by like.
ALL_TRIALS = (
    Trial("single"),
    Trial("single", ("capacities",)),
    Trial("single", ("handling",)),
    Trial("single", ("dear transfers",), "listing"),
    Trial("single", ("promise", "direct")),
    Trial("single", ("trips",)),
    Trial("single", ("trips", "promise")),
    Trial("multiple", ("profit",), "benders"),
    Trial("multiple", ("hose",), "benders"),
    Trial("multiple", ("hose",)),
    Trial("multiple", ("budget",)),
    Trial("multiple", part="spokes"),
    Trial("multiple", ("capacities",), "draws"),
    Trial("multiple", ("capacities", "scenarios")),
    Trial("multiple", ("sizes", "promise")),
    Trial("multiple", ("sizes",)),
    Trial("multiple", ("capacities", "promise", "direct")),
    Trial("multiple", ("promise", "direct")),
    Trial("multiple", ("capacities",)),
    Trial("multiple"),
)


def trials_for(problem: Problem, *, with_benders: bool) -> Iterator[Trial]:
    allocation, trunk = problem.allocation, problem.vehicles.trunk
    if with_benders and problem.revenue is not None:
        yield Trial("multiple", ("profit",), "benders")
    if isinstance(problem.uncertainty, Hose):
        if with_benders:
            yield Trial("multiple", ("hose",), "benders")
        yield Trial("multiple", ("hose",))
        yield Trial("multiple", ("hose",), "listing")
    elif isinstance(problem.uncertainty, Budget):
        yield Trial("multiple", ("budget",))
        yield Trial("multiple", ("budget",), "listing")
    else:
        yield Trial(allocation, () if problem.capacity is None else ("capacities",))
    if allocation == "single" and (problem.handling_cost.any() or trunk):
        yield Trial("single", ("handling",))
    if problem.pair_rules is not None:
        yield Trial(allocation, ("promise", "direct"))
        if allocation == "multiple":
            yield Trial("multiple", ("capacities", "promise", "direct"))
    if problem.sizes is not None and allocation == "multiple":
        # A size of capacity 0 is first tried as if room were unlimited.
        yield Trial("multiple")
        yield Trial("multiple", ("sizes",) if problem.pair_rules is None else ("sizes", "promise"))
    if trunk is not None:
        yield Trial("single", ("trips",) if problem.promise is None else ("trips", "promise"))
    if allocation == "single" and problem.tariff.transfer_damping < 1:
        yield Trial("single", ("dear transfers",), "listing")
    if allocation == "multiple":
        yield from _for_many_futures_or_nodes(problem)


def _for_many_futures_or_nodes(problem: Problem) -> Iterator[Trial]:
    if isinstance(problem.uncertainty, Scenarios | Sampled) and problem.capacity is not None:
        yield Trial("multiple", ("capacities", "scenarios"))
        yield Trial("multiple", part="listing")
    if isinstance(problem.uncertainty, Sampled):
        yield Trial("multiple", () if problem.capacity is None else ("capacities",), "draws")
    if problem.size >= LARGE_NETWORK:
        yield Trial("multiple", part="spokes")
