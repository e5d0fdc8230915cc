"""Results as they are returned. A field keeps one type, and is null where it does not apply."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from solvers.solution import Status, StopReason

Leg = Literal["collection", "transfer", "distribution", "direct"]


class Breakdown(BaseModel):
    """The parts of the objective: the sum of the costs, or for profit the revenue less that."""

    fixed: float
    collection: float
    transfer: float
    distribution: float
    revenue: float = 0.0
    handling: float = 0.0
    direct: float = Field(0.0, description="Of flow that skips the hubs.")


class Summary(BaseModel):
    """The routes that are shown, in a planner's figures. Each is null if it would divide by 0."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    demand: float
    """All that is served."""
    cost_per_unit: float | None
    """All costs, the fixed ones too, over that demand."""
    mean_distance: float | None
    """How far a unit travels."""
    detour: float | None
    """The distance that all units travel, over their direct distance."""
    direct: float | None
    """The share of the flow that visits no hub."""
    one_hub: float | None
    two_hubs: float | None
    mean_transit_time: float | None = None
    """By flow, driving and handling together. Null without a `speed` or `duration`."""
    longest_transit_time: float | None = None
    """Of any route that carries flow, in any scenario."""


class Baseline(BaseModel):
    """Today's network, as the nodes' `current_hub` gives it, at the same prices.

    The comparisons are null where the result has no network.
    """

    model_config = ConfigDict(use_attribute_docstrings=True)

    objective: float
    breakdown: Breakdown
    summary: Summary
    hubs: list[str]
    saving: float | None = None
    """Today's cost less the result's. It can be negative where today's network breaks a rule."""
    saving_share: float | None = None
    """Of today's cost."""
    opened: list[str] | None = None
    """Hubs of the result that are none today."""
    closed: list[str] | None = None
    """Today's hubs that the result lacks."""
    moved: list[str] | None = None
    """Under single allocation: the nodes that get another hub."""
    violations: list[str]
    """The rules of the model that today's network breaks, in words."""


class HubLoad(BaseModel):
    hub: str
    load: float = Field(
        description="The flow that has this hub as its first; under `throughput`, as either."
    )
    capacity: float | None = Field(description="Null where the model sets none.")
    size: str | None = Field(
        None,
        description="Its name, where the node has sizes. `capacity` is that size's.",
    )


class Link(BaseModel):
    """All flow between two different nodes on one leg."""

    origin: str
    destination: str
    leg: Leg
    flow: float
    cost: float = Field(description="Of transport, without handling.")
    # They can pass any integer of a database, and are stored as floats.
    trips: Annotated[int, BeforeValidator(int)] | None = Field(
        None, description="Where the leg has a vehicle. `cost` is then theirs."
    )
    fill: float | None = Field(None, description="The flow, over what those trips can carry.")


class ClassResult(BaseModel):
    name: str
    served_share: float
    revenue: float


class DemandChange(BaseModel):
    origin: str
    destination: str
    amount: float


class DistanceChange(BaseModel):
    origin: str
    destination: str
    distance: float


class WorstCase(BaseModel):
    """The case in which the routes cost most. What is not listed stays nominal."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    nominal_objective: float
    """What the same hubs and routes cost at nominal values."""
    demand: list[DemandChange]
    """The new amounts. Under the hose, that includes pairs that fall, most of them to 0."""
    distance: list[DistanceChange]
    """The new lengths, each for one direction. As in the request, `distance_scale` applies."""


class ScenarioResult(BaseModel):
    """How the hubs run in one scenario."""

    name: str | None
    probability: float
    objective: float = Field(description="The fixed costs included.")
    allocation: dict[str, str] | None = Field(description="Null under multiple allocation.")
    hub_loads: list[HubLoad]


class ScenarioNetwork(BaseModel):
    """The flows of one scenario."""

    breakdown: Breakdown
    links: list[Link]
    classes: list[ClassResult] | None
    summary: Summary | None = None


class SamplingLimits(BaseModel):
    """The statistical limits. Each is null if a draw does not fit, or values are too few."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    lower: float | None
    """At `confidence`, the true mean objectives of these hubs and of the best are this or more."""
    upper: float | None
    """At `confidence`, both are this or less."""
    gap_interval: tuple[float, float] | None
    """How far these hubs can be from the best, as a fraction. It starts at 0."""
    confidence: float
    replications: int
    """How many were done."""
    replication_mean: float | None
    """The mean of their optima. Null unless each was proved, within the requested gap."""
    evaluations: int
    """How many draws the hubs were run on, for the objective."""
    misfit_share: float
    """The share of those draws that the hubs cannot hold. The objective leaves them out."""
    first_draw: int | None = None
    """Two results of one distribution and seed rest on the same draws if they agree in this and
    in `evaluations`."""


class Sampling(SamplingLimits):
    """What the samples show. A limit is null if a draw does not fit, or values are too few."""

    standard_deviation: float | None = None
    """Of the objective, over the draws that fit."""
    percentiles: list[float] | None = None
    """Likewise: 101 values, from the least to the greatest."""


class Benders(BaseModel):
    """The work of a decomposition. For `sampled`, that of all replications together."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    variant: str
    iterations: int
    """How many solutions of the master were searched for cuts."""
    cuts: int
    """How many cuts those searches added."""
    eliminated_hubs: int
    """How many candidates the reduction tests ruled out. Only profit has such tests."""


class Result(BaseModel):
    """A network, and how far from the best it can be. Expect new fields and new enum values."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    status: Status
    """`optimal` is proved within the requested gap, and `infeasible` is proved. `unknown` has no
    network and no proof."""
    stopped_by: StopReason | None = None
    reason: str | None = None
    """Why there is no network."""
    objective: float | None = None
    """Under uncertainty: the worst case, or the mean over the scenarios or draws."""
    bound: float | None = None
    """No network is better than this. For `sampled`, it is the optimistic statistical limit."""
    gap: float | None = None
    """The distance between `objective` and `bound`, over the larger of the two."""
    hubs: list[str] | None = None
    """Ids, in node order."""
    allocation: dict[str, str] | None = None
    """The hub of each node, where one single allocation serves throughout. For `sampled`, that at
    nominal values."""
    breakdown: Breakdown | None = None
    """At the worst case, or a mean, as the objective is."""
    hub_loads: list[HubLoad] | None = None
    """Under uncertainty: each hub's own worst load, its highest in any scenario, or for `sampled`
    that at nominal values."""
    links: list[Link] | None = None
    """Under uncertainty: at the worst case, the mean over scenarios, or for `sampled` at nominal
    values."""
    classes: list[ClassResult] | None = None
    """For profit. Under uncertainty, means."""
    summary: Summary | None = None
    """Of the same flows as `links`."""
    baseline: Baseline | None = None
    """Where the nodes have a `current_hub`, for cost without uncertainty."""
    worst_case: WorstCase | None = None
    """For `hose` and `budget`."""
    scenarios: list[ScenarioResult] | None = None
    """For `scenarios`, in the order of the request."""
    sampling: Sampling | None = None
    """For `sampled`."""
    benders: Benders | None = None
    """For the method `benders`."""
    method: str
    seconds: float
    """Solving alone, without queueing or compiling."""
    version: str
    warnings: list[str] = Field(default_factory=list)

    @property
    def sizes(self) -> dict[str, str] | None:
        """By hub, for those that have one."""
        return {one.hub: one.size for one in self.hub_loads or [] if one.size is not None} or None


class AnyRoute(BaseModel):
    origin: str
    destination: str
    first_hub: str | None
    second_hub: str | None
    share: float
    flow: float
    cost: float = Field(
        description="Of the whole flow, with its handling. It shares the cost of trips by flow."
    )
    demand_class: str | None = Field(None, serialization_alias="class")
    scenario: str | None = Field(None, description="Its name, or else its number from 1.")
    distance: float = Field(description="Of its legs together.")
    transit_time: float | None = Field(
        None, description="Driving and handling. Null without a `speed` or `duration`."
    )


class Route(AnyRoute):
    """The way that a share of one pair's demand takes."""

    first_hub: str
    second_hub: str


class DirectRoute(AnyRoute):
    """A route that skips the hubs. Only a model with `direct` has them."""

    first_hub: None
    second_hub: None
