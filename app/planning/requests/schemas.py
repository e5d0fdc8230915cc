"""Requests as they are sent."""

from typing import Annotated, Literal

from pydantic import Field, SkipValidation

from app.planning.input.fields import (
    Amount,
    Count,
    Divisor,
    Matrix,
    Name,
    NodeId,
    PositiveCount,
    Priority,
    Schema,
    Share,
)
from app.planning.networks.schemas import DemandTable, Instance
from app.planning.requests.notify import Notify
from app.planning.requests.uncertainty import FilledUncertainty, Uncertainty


class Hubs(Schema):
    """Rules on the set of hubs. They combine, except for `exactly`."""

    count: Count | None = None
    min: Count | None = None
    max: Count | None = None
    open: list[NodeId] = Field(default_factory=list)
    """Nodes that must be hubs."""
    closed: list[NodeId] = Field(default_factory=list)
    """Nodes that must not be hubs."""
    exactly: list[NodeId] | None = None
    """Evaluate this set, which may hold non-candidates. The allocation is still optimised."""


class Assignments(Schema):
    """Which hubs a node may use. Under multiple allocation, that is the first hub of what it sends
    and the last hub of what it receives."""

    allowed: dict[NodeId, list[NodeId]] = Field(default_factory=dict)
    """By node id: the only hubs that it may use. One hub pins it."""
    forbidden: dict[NodeId, list[NodeId]] = Field(default_factory=dict)
    """By node id: hubs that it may not use."""
    max_distance: Amount | None = None
    """The longest collection or distribution leg that may carry flow: in the direction of travel,
    at nominal distances, after `distance_scale`."""


class Direct(Schema):
    """Lets pairs of different nodes skip the hubs. Such a route drives at the transfer speed and
    keeps the promise. It uses no capacity, pays no handling, and `assignments` do not bind it."""

    factor: Amount
    """The cost of one unit of demand over one unit of distance."""
    min_demand: Amount = 0.0
    """Only for pairs with at least this nominal demand, over all classes."""


class Vehicle(Schema):
    """A directed link needs its flow over `capacity` trips, rounded up."""

    capacity: Divisor
    cost_per_distance: Amount
    """Of one trip."""
    cost_per_trip: Amount = 0.0


class Vehicles(Schema):
    """A leg with a vehicle pays for whole trips, in place of its cost factor."""

    trunk: Vehicle | None = None
    """For transfer."""
    spoke: Vehicle | None = None
    """For collection and distribution."""


class FactorOverrides(Schema):
    """A factor that is left out stays that of the instance."""

    collection: Amount | None = None
    transfer: Amount | None = None
    distribution: Amount | None = None


class RevenueRates(Schema):
    """A unit pays `per_unit`, plus `per_distance` times the direct distance of its pair."""

    per_unit: Amount = 0.0
    per_distance: Amount = 0.0


class DemandClass(Schema):
    """A part of the demand, and what it pays. Any share of it may be served."""

    name: Name
    share: Share | None = None
    """Of the instance's demand. Left out for the only class: 1."""
    demand: DemandTable | None = None
    """A table of its own, instead of a share."""
    revenue: SkipValidation[RevenueRates | Matrix]
    """For each unit served: rates, or a square matrix in node order."""


class FilledClass(Schema):
    name: Name
    share: Share | None
    """Null where the class has a table of its own."""
    revenue: RevenueRates | None
    """Null where it is a matrix."""


class ModelChoices(Schema):
    allocation: Literal["single", "multiple"] = "single"
    """`single`: each node uses one hub. `multiple`: each pair takes its own routes."""
    objective: Literal["cost", "profit"] = "cost"
    """`profit` needs multiple allocation and `demand_classes`."""
    hubs: Hubs = Hubs()
    fixed_costs: bool = True
    """False ignores the fixed costs of the nodes, and of their sizes."""
    capacity: Literal["collected", "throughput", "none"] | None = None
    """What a node's capacity bounds: the flow that has it as first hub, or as either hub (multiple
    allocation only). Left out: `collected` where any node has a capacity or sizes."""
    cost_factors: FactorOverrides | None = None
    assignments: Assignments | None = None
    direct: Direct | None = None
    """Without uncertainty, or with scenarios of demand. Under single allocation, without capacities
    or sizes."""
    vehicles: Vehicles | None = None
    """For single allocation without uncertainty, and without `direct`."""


class Model(ModelChoices):
    """What a network must do, and what makes one better than another."""

    demand_classes: Annotated[list[DemandClass], Field(min_length=1, max_length=1000)] | None = None
    # Read on its own, as it can hold millions of numbers.
    uncertainty: SkipValidation[Uncertainty | None] = None
    """What may differ from the nominal demand and distances. `scenarios` and `sampled` go with any
    model. `hose` and `budget` need multiple allocation and cost; `hose` takes capacities on
    collected flow, and `budget` takes none."""
    max_transit_time: SkipValidation[Amount | Matrix | None] = None
    """No route that carries flow takes longer, driving and handling together: a number, or a square
    matrix in node order. It needs the instance's `speed` or `duration`, and goes with no
    uncertainty or with scenarios of demand."""


class FilledModel(ModelChoices):
    """A model with its defaults filled in, and without its matrices."""

    demand_classes: list[FilledClass] | None = None
    uncertainty: FilledUncertainty | None = None
    max_transit_time: Amount | None = None
    """Null too where it is a matrix."""


class Solver(Schema):
    """How to solve, and when to stop."""

    method: Literal["auto", "heuristic", "mip", "cp_sat", "benders"] = "auto"
    """`auto` proves its answer; `heuristic` stops before branching. `mip` (SCIP; not for both
    budgets or sampling) and `cp_sat` (single allocation without uncertainty) solve compact
    formulations of small networks. `benders` runs a published decomposition: for single allocation
    without sampling, hose, a budget on both demand and links, and profit; without handling costs or
    assignments. Neither it nor `cp_sat` takes `max_transit_time`, `direct`, sizes or `vehicles`."""
    variant: Name | None = None
    """For `benders`; the first is the default. Single allocation: `per_pair`, `per_node`,
    `aggregated` or `per_ordered_pair`, and with scenarios `per_node` or `l_shaped`. Hose:
    `per_pair` or `aggregated`. Both budgets: `worst_case`. Profit: `knapsack`, `matching` or
    `pareto`."""
    time_limit: Annotated[float, Field(gt=0)] = 300.0
    """In seconds of solving."""
    gap: Annotated[float, Field(ge=0, lt=1)] = 1e-6
    """The relative gap at which a network counts as optimal. Below 1e-9 it counts as 1e-9."""
    seed: Count = 0
    """For the search only."""
    threads: PositiveCount = 1
    """The most cores to use. Only `auto` and `heuristic` use more than one."""


class Plan(Schema):
    """A request without its instance."""

    name: Name | None = None
    model: Model = Model()
    solver: Solver = Solver()


class JobRequest(Plan):
    """A network, and what to solve on it."""

    # Read on its own, so that a fault in it hides none elsewhere.
    instance: SkipValidation[Instance | str]
    """The instance, or the id of a stored one."""
    priority: Priority = 0
    """Among your own queued jobs, the highest starts first."""
    notify: SkipValidation[Notify | None] = None
