"""The ways to describe uncertain demand and distances: as sent, and without their matrices."""

from typing import Annotated, Literal

from pydantic import Field, SkipValidation

from app.planning.input.fields import (
    Amount,
    Count,
    Matrix,
    Name,
    NodeId,
    PositiveCount,
    Schema,
    Share,
)
from app.planning.networks.schemas import DemandEntry, DistanceTable

Quantity = Literal["demand", "distance"]
QUANTITIES: tuple[Quantity, ...] = ("demand", "distance")


class Hose(Schema):
    """The least worst-case cost over any demand in which each node's inflow plus outflow stays
    within its bound. Demand from a node to itself is dropped."""

    type: Literal["hose"]
    scale: Amount = 1.0
    """A node that is not in `bounds` gets its nominal inflow plus outflow, times this."""
    bounds: dict[NodeId, Amount] = Field(default_factory=dict)
    """By node id. These are not scaled, and may be 0."""


class BudgetSize(Schema):
    budget: Count | None = None
    """How many entries may rise at once. Give this or `budget_share`."""
    budget_share: Share | None = None
    """The budget as a share of the entries with a positive deviation, rounded up."""


class Deviations(BudgetSize):
    """How far each entry can rise, and how many can at once."""

    deviation: SkipValidation[Amount | Matrix]
    """A fraction of the nominal value, or a square matrix of absolute amounts in node order.
    `distance_scale` applies to a matrix of distances."""


class FilledDeviations(BudgetSize):
    deviation: Amount | None
    """Null where it is a matrix."""


class Budget(Schema):
    """The least worst-case cost when some demands, some directed links or both rise."""

    type: Literal["budget"]
    demand: Deviations | None = None
    """Its entries are the origin-destination pairs."""
    distance: Deviations | None = None
    """Its entries are the directed links."""


class FilledBudget(Schema):
    type: Literal["budget"]
    demand: FilledDeviations | None = None
    distance: FilledDeviations | None = None


class Distribution(Schema):
    """How each ordered pair varies around its nominal value, independently of the others."""

    distribution: Literal["normal", "uniform", "poisson"]
    """`normal` takes `cv`, and `uniform` takes `spread`. `poisson` is for demand only."""
    cv: Amount | None = None
    """The standard deviation over the nominal value. Negative draws become 0."""
    spread: Amount | None = None
    """Draws lie within nominal × (1 ± spread). Negative draws become 0."""
    node_spread: Share | None = None
    """For `poisson`: in each draw a node gets a factor within 1 ± node_spread, and the mean of a
    pair is its nominal demand times the factors of both ends. Left out: 0."""


class Draws(Schema):
    demand: Distribution | None = None
    """Left out: demand stays nominal. The classes of one pair move together."""
    distance: Distribution | None = None
    """Left out: distances stay nominal."""


class Generate(Draws):
    """Equally likely scenarios, drawn at random."""

    count: PositiveCount


class Scenario(Schema):
    """One future."""

    name: Name | None = None
    """Unique. Without one, a scenario goes by its number from 1."""
    probability: Share
    """All must add up to 1, give or take 0.0001 for rounding."""
    demand: SkipValidation[Amount | Matrix | list[DemandEntry]] = 1.0
    """A multiple of the nominal demand, or a whole table shaped like the instance's. A class with
    a demand of its own changes as the instance's demand does, pair by pair."""
    distance: DistanceTable = None
    """A whole table shaped like the instance's, before `distance_scale`. Left out: nominal."""


class FilledScenario(Schema):
    name: Name | None
    probability: Share
    demand: Amount | None
    """Null where it is a table."""
    distance: None = None
    """Null, whether or not the scenario has a table."""


class ScenarioChoices(Schema):
    type: Literal["scenarios"]
    allocation: Literal["variable", "fixed"] = "variable"
    """`fixed`: one single allocation serves all scenarios."""
    generate: Generate | None = None
    """Give this or `scenarios`."""
    seed: Count = 0
    """For `generate`."""


class Scenarios(ScenarioChoices):
    """The best mean over a finite list of futures. Hubs come first, routes follow the scenario,
    and capacities hold in each."""

    scenarios: Annotated[list[Scenario], Field(min_length=1)] | None = None


class FilledScenarios(ScenarioChoices):
    scenarios: list[FilledScenario] | None = None

    @property
    def entries(self) -> list[FilledScenario]:
        """Those listed, or else one for each that is generated."""
        if self.generate is None:
            return self.scenarios or []
        count = self.generate.count
        return [FilledScenario(name=None, probability=1 / count, demand=None)] * count


class Sampled(Draws):
    """The best mean over distributions, estimated by sample average approximation."""

    type: Literal["sampled"]
    allocation: Literal["variable", "fixed"] = "variable"
    """`fixed`: one single allocation serves all draws."""
    sample_size: PositiveCount = 50
    """The draws in each replication."""
    replications: PositiveCount = 20
    """How many samples are solved. Their optima give the optimistic limit."""
    evaluation_size: PositiveCount = 1000
    """The fresh draws that the chosen hubs are run on. They give the objective."""
    confidence: Annotated[float, Field(gt=0, lt=1)] = 0.95
    """Of the limits in the result."""
    seed: Count = 0
    """For the draws."""


Uncertainty = Annotated[Hose | Budget | Scenarios | Sampled, Field(discriminator="type")]
FilledUncertainty = Annotated[
    Hose | FilledBudget | FilledScenarios | Sampled, Field(discriminator="type")
]


def deviation_matrix_name(quantity: Quantity) -> str:
    return f"uncertainty.{quantity}.deviation"


def scenario_matrix_name(number: int, quantity: Quantity) -> str:
    return f"uncertainty.scenarios[{number}].{quantity}"


def scenario_label(name: str | None, number: int) -> str:
    """What a scenario goes by. `number` counts from 0."""
    return str(number + 1) if name is None else name
