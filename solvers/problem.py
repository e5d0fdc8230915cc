"""A hub location problem, as arrays. Nodes are numbered from 0."""

import copy
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats
from solvers.assignments import Assignments, spokes_of
from solvers.legs import Legs, Tariff
from solvers.support import rows_with
from solvers.uncertainty import (
    Budget,
    Deviations,
    Hose,
    Sampled,
    Scenario,
    Scenarios,
    Uncertainty,
    kind_of,
)

Allocation = Literal["single", "multiple"]
CapacityKind = Literal["collected", "throughput"]


@dataclass(frozen=True, kw_only=True)
class CostFactors:
    """The cost of one unit of demand over one unit of distance, on each leg of a route."""

    collection: float = 1.0
    transfer: float = 0.75
    distribution: float = 1.0

    @property
    def by_leg(self) -> Floats:
        return np.array([self.collection, self.transfer, self.distribution], np.float64)


@dataclass(frozen=True, kw_only=True)
class HubRules:
    """Which hub sets are allowed: their size, the nodes they hold and the nodes they avoid."""

    minimum: int = 0
    maximum: int | None = None
    open: Collection[int] = ()
    closed: Collection[int] = ()

    @classmethod
    def count(cls, count: int) -> Self:
        """Any `count` hubs."""
        return cls(minimum=count, maximum=count)

    @classmethod
    def exactly(cls, hubs: Sequence[int]) -> Self:
        """These hubs and no others."""
        return cls(minimum=len(hubs), maximum=len(hubs), open=hubs)


class Problem:
    """Nodes that send `demand[o, t]` to each other through one or two hubs.

    A unit on the route o → k → m → t costs

        collection·distance[o, k] + transfer·distance[k, m] + distribution·distance[m, t]

    plus the `handling_cost` of k and of m, once where k = m. Hub k costs `fixed_cost[k]`. Distances
    need not be symmetric or obey the triangle inequality. Under `single` allocation a node sends
    and receives through one hub; under `multiple` each pair takes its own routes, and may split.
    `assignments` limit the hubs that a node may use.

    `capacity[k]`, which may be infinite, bounds the flow that has k as its first hub (`collected`)
    or as either hub (`throughput`).

    With `revenue` per unit, any part of the demand may be served, for the most profit. Both may
    then be classes × nodes × nodes; they are kept as `class_demand` and `revenue`, and `demand`
    is the sum. `names` and `distance_unit` are for messages.

    With `uncertainty`, the demand and distances are the nominal ones. `Hose` and `Budget` minimise
    the worst case, and `Scenarios` and `Sampled` the mean.

    Raises ValueError on data that make no sense, or rules that no hub set meets.
    """

    def __init__(
        self,
        demand: ArrayLike,
        distance: ArrayLike,
        *,
        fixed_cost: ArrayLike | None = None,
        factors: CostFactors | None = None,
        hubs: HubRules | None = None,
        allocation: Allocation = "single",
        capacity: ArrayLike | None = None,
        capacity_on: CapacityKind = "collected",
        revenue: ArrayLike | None = None,
        names: Sequence[str] | None = None,
        uncertainty: Uncertainty | None = None,
        handling_cost: ArrayLike | None = None,
        assignments: Assignments | None = None,
        distance_unit: str | None = None,
    ) -> None:
        size = np.atleast_1d(demand).shape[-1]
        shape = (*np.shape(demand)[:-2][-1:], size, size)
        self.class_demand = _amounts("demand", demand, shape).reshape(-1, size, size)
        self.revenue = None
        if revenue is not None:
            self.revenue = _amounts("revenue", revenue, shape).reshape(-1, size, size)
        self.allocation, self.capacity_on = allocation, capacity_on
        self.capacity = None if capacity is None else _capacities(capacity, size)
        self.names = [str(node) for node in range(size)] if names is None else list(names)
        self.distance = _lengths("distance", distance, size)
        self.fixed_cost = _amounts(
            "fixed_cost", np.zeros(size) if fixed_cost is None else fixed_cost, (size,)
        )
        self.factors = factors or CostFactors()
        self.handling_cost = _amounts(
            "handling_cost", np.zeros(size) if handling_cost is None else handling_cost, (size,)
        )
        self.hubs = hubs or HubRules()
        self.assignments, self.distance_unit = assignments or Assignments(), distance_unit
        self.spokes = spokes_of(assignments, self.distance) if assignments else None
        self.nominal_distance = self.distance
        _amounts("factors", self.factors.by_leg, (3,))
        if len(self.names) != size:
            raise ValueError(f"there are {len(self.names)} names for {size} nodes")
        _check_model(self)
        _check_rules(self.hubs, size, least=1 if revenue is None else 0)
        self.uncertainty = _checked_uncertainty(self, uncertainty)

    def in_scenario(self, scenario: Scenario) -> Self:
        """The problem once this future has come, without uncertainty."""
        plain, scenario = self.under(None), _checked_scenario(self, scenario)
        plain.class_demand = self.class_demand if scenario.demand is None else scenario.demand
        plain.distance = self.distance if scenario.distance is None else scenario.distance
        return plain

    def under(self, uncertainty: Uncertainty | None) -> Self:
        """The same problem, with another uncertainty."""
        twin = copy.copy(self)
        twin.uncertainty = _checked_uncertainty(self, uncertainty)
        return twin

    def on_hubs(self, hubs: Sequence[int]) -> Self:
        """The same problem, with these hubs and no others."""
        twin = copy.copy(self)
        twin.hubs = HubRules.exactly(hubs)
        return twin

    def without_capacities(self) -> Self:
        twin = copy.copy(self)
        twin.capacity = None
        return twin

    def objective_of(self, cost: float) -> float:
        """The solvers minimise cost less revenue, which is profit with the sign turned."""
        return float(cost if self.revenue is None else 0.0 - cost)

    @property
    def has_carrier_rules(self) -> bool:
        """Whether handling costs or assignments set it apart from the published models."""
        return self.spokes is not None or bool(self.handling_cost.any())

    @property
    def tariff(self) -> Tariff:
        return Tariff(self.factors.by_leg, self.handling_cost, self.spokes)

    @property
    def legs(self) -> Legs:
        """Made anew each time."""
        return self.tariff.legs_over(self.distance)

    @property
    def objective(self) -> Literal["cost", "profit"]:
        return "cost" if self.revenue is None else "profit"

    @property
    def futures(self) -> list[tuple[float, Self]]:
        """Each listed scenario's probability and problem. Without a list, the problem itself."""
        if not isinstance(self.uncertainty, Scenarios):
            return [(1.0, self)]
        return [(one.probability, self.in_scenario(one)) for one in self.uncertainty.listed]

    @property
    def demand(self) -> Floats:
        """The demand of all classes together."""
        by_class = self.class_demand
        total: Floats = by_class[0] if len(by_class) == 1 else by_class.sum(axis=0)
        return total

    @property
    def traffic(self) -> Floats:
        """What each node sends and receives."""
        demand = self.demand
        total: Floats = demand.sum(axis=0) + demand.sum(axis=1)
        return total

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.distance)


def _amounts(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    array = np.require(values, np.float64, ["C_CONTIGUOUS", "WRITEABLE"])
    if array.shape != shape:
        raise ValueError(f"{name} has shape {array.shape}, but must have shape {shape}")
    if not (np.isfinite(array) & (array >= 0)).all():
        raise ValueError(f"{name} must be finite and not negative")
    return array


def _lengths(name: str, values: ArrayLike, size: int) -> Floats:
    array = _amounts(name, values, (size, size))
    if array.diagonal().any():
        raise ValueError(f"the {name} from a node to itself must be 0")
    return array


def _capacities(capacity: ArrayLike, size: int) -> Floats | None:
    array = np.array(capacity, np.float64)
    _amounts("capacity", np.where(array == np.inf, 0, array), (size,))
    return array if np.isfinite(array).any() else None


def _check_model(problem: Problem) -> None:
    if problem.allocation not in get_args(Allocation):
        raise ValueError(f"allocation must be one of {get_args(Allocation)}")
    if problem.capacity_on not in get_args(CapacityKind):
        raise ValueError(f"capacity_on must be one of {get_args(CapacityKind)}")
    if problem.revenue is None and len(problem.class_demand) != 1:
        raise ValueError("classes of demand need a revenue")
    if not rows_with(
        allocation=problem.allocation, objective=problem.objective, capacity=problem.capacity_on
    ):
        raise ValueError("revenue and capacity on throughput need multiple allocation")


def _check_rules(rules: HubRules, size: int, least: int) -> None:
    opened, closed = set(rules.open), set(rules.closed)
    if unknown := (opened | closed) - set(range(size)):
        raise ValueError(f"the hub rules name {sorted(unknown)}, but nodes are 0 to {size - 1}")
    if both := opened & closed:
        raise ValueError(f"nodes {sorted(both)} are both open and closed")
    fewest = max(least, rules.minimum, len(opened))
    most = min(size - len(closed), size if rules.maximum is None else rules.maximum)
    if fewest > most:
        raise ValueError(f"the hub rules need at least {fewest} hubs, but allow at most {most}")


def _check_supported(problem: Problem, kind: str) -> None:
    rows = rows_with(allocation=problem.allocation, objective=problem.objective, uncertainty=kind)
    if not rows:
        raise ValueError("hose and budget need multiple allocation, and no revenue")
    if problem.capacity is not None and problem.capacity_on not in rows[0].capacities:
        raise ValueError("hose takes capacities on collected flow only, and budget takes none")


def _checked_uncertainty(problem: Problem, given: Uncertainty | None) -> Uncertainty | None:
    size = problem.size
    if given is not None:
        _check_supported(problem, kind_of(given))
    match given:
        case Hose():
            return Hose(_amounts("bounds", given.bounds, (size,)))
        case Budget(demand=demand, distance=distance):
            on_both = kind_of(given) == "both budgets"
            if demand is not None:
                demand = _within(demand, _amounts("deviation", demand.amount, (size, size)))
            if distance is not None:
                distance = _within(distance, _lengths("deviation", distance.amount, size))
            return Budget(demand=demand, distance=distance, was_on_both=on_both)
        case Scenarios():
            chances = [scenario.probability for scenario in given.listed]
            if not math.isclose(_amounts("probability", chances, (len(chances),)).sum(), 1):
                raise ValueError(f"the probabilities add up to {sum(chances)}, not to 1")
            return replace(given, listed=[_checked_scenario(problem, one) for one in given.listed])
        case Sampled():
            if min(given.sample_size, given.replications, given.evaluation_size) < 1:
                raise ValueError("sampling needs at least one draw and one replication")
            if not 0 < given.confidence < 1:
                raise ValueError("confidence must be above 0 and below 1")
            if given.fixed_allocation and problem.allocation != "single":
                raise ValueError("only a single allocation can be fixed")
    return given


def _within(deviations: Deviations, amount: Floats) -> Deviations | None:
    """The budget is cut to the entries that can rise. None if none can."""
    if deviations.budget < 0 or deviations.budget % 1:
        raise ValueError(f"a budget must be a whole number, not {deviations.budget}")
    budget = min(int(deviations.budget), int(np.count_nonzero(amount)))
    return Deviations(amount, budget) if budget else None


def _checked_scenario(problem: Problem, scenario: Scenario) -> Scenario:
    demand, distance = scenario.demand, scenario.distance
    if demand is not None:
        by_class = np.array(demand, ndmin=3, copy=None)
        demand = _amounts("a scenario's demand", by_class, problem.class_demand.shape)
    if distance is not None:
        distance = _lengths("distance", distance, problem.size)
    return replace(scenario, demand=demand, distance=distance)
