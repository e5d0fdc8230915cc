"""Results as they are returned. A field keeps one type, and is null where it does not apply."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from solvers.solution import Status, StopReason

Leg = Literal["collection", "transfer", "distribution"]


class Breakdown(BaseModel):
    """The parts of the objective: the sum of the costs, or for profit the revenue less that."""

    fixed: float
    collection: float
    transfer: float
    distribution: float
    revenue: float = 0.0


class HubLoad(BaseModel):
    hub: str
    load: float = Field(
        description="The flow that has this hub as its first; under `throughput`, as either."
    )
    capacity: float | None = Field(description="Null where the model sets none.")


class Link(BaseModel):
    """All flow between two different nodes on one leg."""

    origin: str
    destination: str
    leg: Leg
    flow: float
    cost: float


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
    nominal_objective: float
    demand: list[DemandChange]
    distance: list[DistanceChange]


class ScenarioResult(BaseModel):
    name: str | None
    probability: float
    objective: float
    allocation: dict[str, str] | None
    hub_loads: list[HubLoad]


class Sampling(BaseModel):
    lower: float | None
    upper: float | None
    gap_interval: tuple[float, float] | None
    confidence: float
    replications: int
    misfit_share: float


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
    bound: float | None = None
    """No network is better than this."""
    gap: float | None = None
    """The distance between `objective` and `bound`, over the larger of the two."""
    hubs: list[str] | None = None
    """Ids, in node order."""
    allocation: dict[str, str] | None = None
    """The hub of each node, under single allocation."""
    breakdown: Breakdown | None = None
    hub_loads: list[HubLoad] | None = None
    links: list[Link] | None = None
    classes: list[ClassResult] | None = None
    worst_case: WorstCase | None = None
    scenarios: list[ScenarioResult] | None = None
    sampling: Sampling | None = None
    method: str
    seconds: float
    """Solving alone, without queueing or compiling."""
    version: str
    warnings: list[str] = Field(default_factory=list)


class Route(BaseModel):
    """The way that a share of one pair's demand takes."""

    origin: str
    destination: str
    first_hub: str
    second_hub: str
    share: float
    flow: float
    cost: float = Field(description="Of the whole flow.")
    demand_class: str | None = Field(None, serialization_alias="class")
    scenario: str | None = None
