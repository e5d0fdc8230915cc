"""The ways to describe uncertain demand and distances."""

from typing import Annotated, Literal

from pydantic import Field

from app.input.fields import Amount, Count, Matrix, Name, NodeId, PositiveCount, Schema, Share
from app.instances.schemas import DemandTable, DistanceTable


class Hose(Schema):
    """Any demand in which each node's inflow plus outflow stays within its bound."""

    type: Literal["hose"]
    scale: Amount = 1.0
    bounds: dict[NodeId, Amount] = Field(default_factory=dict)


class Deviations(Schema):
    deviation: Amount | Matrix
    """A fraction of the nominal value, or a matrix of absolute amounts."""
    budget: Amount | None = None
    budget_share: Share | None = None


class Budget(Schema):
    """Up to a given number of demands or links rise by their deviation."""

    type: Literal["budget"]
    demand: Deviations | None = None
    distance: Deviations | None = None


class Distribution(Schema):
    distribution: Literal["normal", "uniform", "poisson"]
    cv: Amount | None = None
    spread: Amount | None = None
    node_spread: Share | None = None


class Draws(Schema):
    demand: Distribution | None = None
    distance: Distribution | None = None


class Generate(Draws):
    count: PositiveCount


class Scenario(Schema):
    name: Name | None = None
    probability: Share
    demand: Amount | DemandTable = 1.0
    """A table, or a multiple of the nominal demand."""
    distance: DistanceTable = None


class Scenarios(Schema):
    """A finite list of futures, given or generated."""

    type: Literal["scenarios"]
    allocation: Literal["variable", "fixed"] = "variable"
    scenarios: list[Scenario] | None = None
    generate: Generate | None = None
    seed: Count = 0


class Sampled(Draws):
    """Distributions, solved by sample average approximation."""

    type: Literal["sampled"]
    sample_size: PositiveCount = 50
    replications: PositiveCount = 20
    evaluation_size: PositiveCount = 1000
    confidence: Annotated[float, Field(gt=0, lt=1)] = 0.95
    seed: Count = 0


Uncertainty = Annotated[Hose | Budget | Scenarios | Sampled, Field(discriminator="type")]
