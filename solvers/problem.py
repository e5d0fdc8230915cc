"""A hub location problem, as arrays. Nodes are numbered from 0."""

import copy
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats, Indices
from solvers.assignments import Assignments, spokes_of
from solvers.checked_arrays import checked_amounts, checked_capacities, checked_lengths
from solvers.legs import Legs, Tariff
from solvers.pair_rules import Direct, Promise, pair_rules_of
from solvers.sizes import Size, SizeTable, table_of
from solvers.support import SCENARIOS_OF_DISTANCE, clashes, rows_with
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
from solvers.vehicles import TRIP_SLACK, Vehicles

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

    A `promise` forbids routes that are late, and `direct` lets some pairs skip the hubs. A node
    with `sizes` is built in one of them: its `fixed_cost` is then that of the cheapest, and its
    `capacity` that of the largest. `vehicles` make legs cost whole trips.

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
        promise: Promise | None = None,
        direct: Direct | None = None,
        sizes: Mapping[int, Sequence[Size]] | None = None,
        vehicles: Vehicles | None = None,
    ) -> None:
        size = np.atleast_1d(demand).shape[-1]
        shape = (*np.shape(demand)[:-2][-1:], size, size)
        self.class_demand = checked_amounts("demand", demand, shape).reshape(-1, size, size)
        self.revenue = None
        if revenue is not None:
            self.revenue = checked_amounts("revenue", revenue, shape).reshape(-1, size, size)
        self.allocation, self.capacity_on = allocation, capacity_on
        self.capacity = None if capacity is None else checked_capacities(capacity, size)
        self.names = [str(node) for node in range(size)] if names is None else list(names)
        self.distance = checked_lengths("distance", distance, size)
        self.fixed_cost = checked_amounts(
            "fixed_cost", np.zeros(size) if fixed_cost is None else fixed_cost, (size,)
        )
        self.factors = factors or CostFactors()
        self.handling_cost = checked_amounts(
            "handling_cost", np.zeros(size) if handling_cost is None else handling_cost, (size,)
        )
        self.hubs = hubs or HubRules()
        self.assignments, self.distance_unit = assignments or Assignments(), distance_unit
        self.spokes = spokes_of(assignments, self.distance) if assignments else None
        self.nominal_distance = self.distance
        self.promise, self.direct, self.vehicles = promise, direct, vehicles or Vehicles()
        self._per_transfer = 0.0
        self.pair_rules = pair_rules_of(promise, direct, self.demand, self.distance)
        self.sizes: SizeTable | None = None
        if sizes:
            own = np.full(size, np.inf) if self.capacity is None else self.capacity
            self.sizes, self.fixed_cost = table_of(sizes, self.fixed_cost, own)
            # A hub of unlimited size is not free of limits where a smaller one is cheaper.
            has_limits = np.isfinite(self.sizes.capacity).any()
            self.capacity = self.sizes.capacity[:, -1].copy() if has_limits else None
        checked_amounts("factors", self.factors.by_leg, (3,))
        if len(self.names) != size:
            raise ValueError(f"there are {len(self.names)} names for {size} nodes")
        _check_model(self)
        _check_rules(self.hubs, size, least=1 if revenue is None else 0)
        self.uncertainty = _checked_uncertainty(self, uncertainty)

    def __copy__(self) -> Self:
        """The default takes several times as long, and each scenario is copied again and again."""
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        return twin

    def in_scenario(self, scenario: Scenario) -> Self:
        """The problem once this future has come, without uncertainty."""
        return self._in_checked(_checked_scenario(self, scenario))

    def _in_checked(self, scenario: Scenario) -> Self:
        plain = copy.copy(self)
        plain.uncertainty = None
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
        twin.capacity = twin.sizes = None
        return twin

    def in_sizes(self, hubs: Indices, steps: Indices) -> Self:
        """The same problem without a choice: these hubs have these steps of the table of sizes."""
        if self.sizes is None or self.capacity is None:
            return self
        twin = copy.copy(self)
        twin.sizes = None
        twin.fixed_cost, twin.capacity = self.fixed_cost.copy(), self.capacity.copy()
        twin.fixed_cost[hubs] += self.sizes.surcharge[hubs, steps]
        twin.capacity[hubs] = self.sizes.capacity[hubs, steps]
        return twin

    def with_full_trunks(self) -> Self:
        """Each unit pays its part of a full trunk vehicle, less what rounding may leave free."""
        twin = copy.copy(self)
        if (trunk := self.vehicles.trunk) is not None:
            part = (1 - TRIP_SLACK) / trunk.capacity
            twin.vehicles = replace(self.vehicles, trunk=None)
            twin.factors = replace(self.factors, transfer=part * trunk.cost_per_distance)
            twin._per_transfer = part * trunk.cost_per_trip
        return twin

    def objective_of(self, cost: float) -> float:
        """The solvers minimise cost less revenue, which is profit with the sign turned."""
        return float(cost if self.revenue is None else 0.0 - cost)

    @property
    def additions(self) -> list[str]:
        """Those that it uses of the `ADDITIONS` in `support.py`."""
        given = {
            "max_transit_time": self.promise is not None,
            "direct": self.direct is not None,
            "sizes": self.sizes is not None,
            "vehicles": self.vehicles != Vehicles(),
        }
        return [name for name, is_used in given.items() if is_used]

    @property
    def has_carrier_rules(self) -> bool:
        """Whether anything sets it apart from the published models."""
        return self.spokes is not None or bool(
            self.handling_cost.any() or self.additions or self._per_transfer
        )

    @property
    def tariff(self) -> Tariff:
        """What goes by the unit. A leg with a vehicle pays for its trips instead."""
        factors = self.factors.by_leg
        if self.vehicles.spoke is not None:
            factors[[0, 2]] = 0
        if self.vehicles.trunk is not None:
            factors[1] = 0
        return Tariff(factors, self.handling_cost, self.spokes, self._per_transfer)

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
        return [(one.probability, self._in_checked(one)) for one in self.uncertainty.listed]

    @property
    def demand(self) -> Floats:
        """The demand of all classes together."""
        by_class = self.class_demand
        total: Floats = by_class[0] if len(by_class) == 1 else by_class.sum(axis=0)
        return total

    @property
    def has_size_choice(self) -> bool:
        """False too where one size of each hub beats its others."""
        return self.sizes is not None and self.sizes.capacity.shape[1] > 1

    @property
    def size_costs(self) -> Floats:
        """Nodes × steps of the table of sizes: what a hub costs. One step where there is none."""
        return np.asarray(self.fixed_cost[:, None] + (self.sizes.surcharge if self.sizes else 0))

    @property
    def size_capacities(self) -> Floats:
        """Likewise, what a hub holds. Infinite where it has no limit."""
        if self.sizes is not None:
            return self.sizes.capacity
        return np.full((self.size, 1), np.inf) if self.capacity is None else self.capacity[:, None]

    @property
    def hub_demand(self) -> Floats:
        """The demand that cannot go direct."""
        rules = self.pair_rules
        return self.demand if rules is None else self.demand * (rules.direct == np.inf)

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


def _check_additions(problem: Problem, given: Uncertainty | None) -> None:
    kind = kind_of(given)
    if isinstance(given, Scenarios) and any(one.distance is not None for one in given.listed):
        kind = SCENARIOS_OF_DISTANCE
    has_capacities = problem.capacity is not None
    for clash in clashes(problem.additions, problem.allocation, kind, has_capacities):
        raise ValueError(f"{clash.addition} does not work with {clash.choice}")


def _checked_uncertainty(problem: Problem, given: Uncertainty | None) -> Uncertainty | None:
    size = problem.size
    _check_additions(problem, given)
    if given is not None:
        _check_supported(problem, kind_of(given))
    match given:
        case Hose():
            return Hose(checked_amounts("bounds", given.bounds, (size,)))
        case Budget(demand=demand, distance=distance):
            on_both = kind_of(given) == "both budgets"
            if demand is not None:
                demand = _within(demand, checked_amounts("deviation", demand.amount, (size, size)))
            if distance is not None:
                distance = _within(distance, checked_lengths("deviation", distance.amount, size))
            return Budget(demand=demand, distance=distance, was_on_both=on_both)
        case Scenarios():
            chances = [scenario.probability for scenario in given.listed]
            if not math.isclose(checked_amounts("probability", chances, (len(chances),)).sum(), 1):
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
        demand = checked_amounts("a scenario's demand", by_class, problem.class_demand.shape)
    if distance is not None:
        distance = checked_lengths("distance", distance, problem.size)
    return replace(scenario, demand=demand, distance=distance)
