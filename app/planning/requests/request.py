"""A request that has passed its checks."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from app.planning.networks.network import Network
from app.planning.networks.schemas import CostFactors
from app.planning.requests.draws import CountedDraws, ScenarioDrawer, scenarios_per_block
from app.planning.requests.notify import Notify
from app.planning.requests.schemas import FactorOverrides, FilledModel, Solver, Vehicle
from app.planning.requests.uncertainty import (
    QUANTITIES,
    FilledScenario,
    FilledScenarios,
    Generate,
    Hose,
    Sampled,
    deviation_matrix_name,
    scenario_matrix_name,
)
from solvers.arrays import Floats
from solvers.uncertainty import Scenario

# In JSON, a cell takes at least "0.0,", and a pair about as much as this many empty cells.
_LEAST_BYTES_PER_CELL, _CELLS_PER_PAIR = 4, 12
PROMISE_MATRIX = "max_transit_time"


def class_matrix_name(position: int, field: str) -> str:
    return f"demand_classes[{position}].{field}"


def factors_of(network: Network, overrides: FactorOverrides | None) -> CostFactors:
    changes = overrides.model_dump(exclude_none=True) if overrides else {}
    return network.cost_factors.model_copy(update=changes)


@dataclass(frozen=True, kw_only=True, eq=False)
class Request:
    """`instance_id` is None where the instance came with the request and is not stored yet.

    `matrices` are those of the model, by their place in it.
    """

    name: str | None
    instance_id: str | None
    network: Network
    model: FilledModel
    matrices: Mapping[str, Floats]
    solver: Solver
    priority: int = 0
    notify: Notify | None = None

    @cached_property
    def factors(self) -> CostFactors:
        return factors_of(self.network, self.model.cost_factors)

    @cached_property
    def fixed_cost(self) -> Floats:
        """What a hub costs at each node, under this model. 0 where that depends on its size."""
        costs = np.array([node.fixed_cost or 0.0 for node in self.network.nodes])
        return costs if self.model.fixed_costs else np.zeros_like(costs)

    @property
    def has_fixed_costs(self) -> bool:
        """Whether any hub costs something, in any size."""
        costs = (size.fixed_cost for node in self.network.nodes for size in node.sizes or [])
        return self.model.fixed_costs and bool(self.fixed_cost.any() or any(costs))

    @cached_property
    def max_transit_time(self) -> float | Floats | None:
        return self.matrices.get(PROMISE_MATRIX, self.model.max_transit_time)

    @cached_property
    def vehicles(self) -> dict[str, Vehicle]:
        """By leg, for those that have one."""
        if (given := self.model.vehicles) is None:
            return {}
        by_leg = {"collection": given.spoke, "transfer": given.trunk, "distribution": given.spoke}
        return {leg: vehicle for leg, vehicle in by_leg.items() if vehicle is not None}

    @cached_property
    def candidates(self) -> list[str]:
        """The ids of the nodes that the rules allow as hubs."""
        rules = self.model.hubs
        if rules.exactly is not None:
            return rules.exactly
        closed = set(rules.closed)
        return [node.id for node in self.network.nodes if node.candidate and node.id not in closed]

    @cached_property
    def class_demand(self) -> Floats:
        """Classes × nodes × nodes. Without classes, all demand is one.

        The hose has no demand from a node to itself.
        """
        demand, classes = self.network.demand, self.model.demand_classes
        if isinstance(self.model.uncertainty, Hose):
            demand = demand - np.diag(demand.diagonal())
        if classes is None:
            return demand[None]
        return np.array(
            [
                self.matrices[class_matrix_name(i, "demand")]
                if entry.share is None
                else entry.share * demand
                for i, entry in enumerate(classes)
            ]
        )

    @cached_property
    def divided_demand(self) -> Floats:
        """What the classes are parts of, and a scenario's table takes the place of: the instance's
        demand, or theirs together where it has none."""
        demand = self.network.demand
        return np.where(demand > 0, demand, self.class_demand.sum(axis=0))

    def revenue_of(self, position: int) -> Floats:
        """What a unit of this class pays, for each pair."""
        rates = (self.model.demand_classes or [])[position].revenue
        if rates is None:
            return self.matrices[class_matrix_name(position, "revenue")]
        return rates.per_unit + rates.per_distance * self.network.distance

    @cached_property
    def scenarios(self) -> list[FilledScenario]:
        spec = self.model.uncertainty
        return spec.entries if isinstance(spec, FilledScenarios) else []

    @property
    def generates_scenarios(self) -> bool:
        spec = self.model.uncertainty
        return isinstance(spec, FilledScenarios) and spec.generate is not None

    @cached_property
    def drawer(self) -> ScenarioDrawer:
        """For a model that samples, or generates its scenarios."""
        match self.model.uncertainty:
            case (Sampled(seed=seed) as laws) | FilledScenarios(
                seed=seed, generate=Generate() as laws
            ):
                distance = self.network.distance
                return ScenarioDrawer(self.class_demand, distance, laws.demand, laws.distance, seed)
        raise ValueError("the model has no distribution")

    @cached_property
    def generated(self) -> CountedDraws:
        """Scenarios by number. They are slow to draw and large to keep, so one block is kept."""
        kept = scenarios_per_block(self.class_demand)
        draw: Callable[[int], Scenario] = lru_cache(kept)(self.drawer)
        return CountedDraws(draw, self.class_demand)

    def as_document(self, most_bytes: float = math.inf) -> dict[str, Any]:
        """The request as it could be sent again, less `notify`, which holds a secret.

        Where matrices could not fit into `most_bytes`, sparse demand is given as pairs.
        """
        dense_bytes = _LEAST_BYTES_PER_CELL * len(self.matrices) * self.network.demand.size

        def table_of(field: str, matrix: Floats) -> Any:
            may_be_pairs = field == "demand" and dense_bytes > most_bytes
            if may_be_pairs and np.count_nonzero(matrix) * _CELLS_PER_PAIR < matrix.size:
                return _pairs_of(matrix, self.network.ids)
            return matrix.tolist()

        model = self.model.model_dump()
        for position, entry in enumerate(model["demand_classes"] or []):
            for field in ("demand", "revenue"):
                if (matrix := self.matrices.get(class_matrix_name(position, field))) is not None:
                    entry[field] = table_of(field, matrix)
        for quantity in QUANTITIES:
            if (matrix := self.matrices.get(deviation_matrix_name(quantity))) is not None:
                model["uncertainty"][quantity]["deviation"] = matrix.tolist()
            for number in range(len(self.scenarios)):
                if (
                    matrix := self.matrices.get(scenario_matrix_name(number, quantity))
                ) is not None:
                    model["uncertainty"]["scenarios"][number][quantity] = table_of(quantity, matrix)
        if (matrix := self.matrices.get(PROMISE_MATRIX)) is not None:
            model["max_transit_time"] = matrix.tolist()
        instance = self.instance_id or self.network.as_document()
        return {
            "name": self.name,
            "instance": instance,
            "model": model,
            "solver": self.solver.model_dump(),
            "priority": self.priority,
        }


def _pairs_of(demand: Floats, ids: list[str]) -> list[dict[str, Any]]:
    origins, destinations = demand.nonzero()
    amounts = demand[origins, destinations].tolist()
    return [
        {"origin": ids[i], "destination": ids[j], "amount": amount}
        for i, j, amount in zip(origins.tolist(), destinations.tolist(), amounts, strict=True)
    ]
