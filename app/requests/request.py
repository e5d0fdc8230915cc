"""A request that has passed its checks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.instances.network import Network
from app.instances.schemas import CostFactors
from app.requests.schemas import Model, Solver
from solvers.arrays import Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Request:
    """`instance_id` is None where the instance came with the request and is not stored yet."""

    name: str | None
    instance_id: str | None
    network: Network
    model: Model
    solver: Solver

    @cached_property
    def factors(self) -> CostFactors:
        overrides = self.model.cost_factors
        changes = overrides.model_dump(exclude_none=True) if overrides else {}
        return self.network.cost_factors.model_copy(update=changes)

    @cached_property
    def fixed_cost(self) -> Floats:
        """What a hub costs at each node, under this model."""
        costs = np.array([node.fixed_cost or 0.0 for node in self.network.nodes])
        return costs if self.model.fixed_costs else np.zeros_like(costs)

    @cached_property
    def candidates(self) -> list[str]:
        """The ids of the nodes that the rules allow as hubs."""
        rules = self.model.hubs
        if rules.exactly is not None:
            return rules.exactly
        closed = set(rules.closed)
        return [node.id for node in self.network.nodes if node.candidate and node.id not in closed]
