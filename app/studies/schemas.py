"""Studies as they are sent."""

from typing import Annotated, Any, Literal

from pydantic import Field, SkipValidation

from app.input.fields import Count, Name, NodeId, Number, PositiveCount, Schema
from app.requests.schemas import JobRequest
from app.requests.uncertainty import Draws


class Axis(Schema):
    setting: Name
    """`hub_count`, `collection`, `transfer`, `distribution`, `hose_scale`, `budget`,
    `budget_share`, `deviation`, `cv`, `spread`, `scenario_count`, `sample_size`, `demand_scale`,
    `fixed_cost_scale`, `capacity_scale`, or the path of any number in the model or the solver,
    such as `model.uncertainty.demand.budget`."""
    values: list[Number] = Field(min_length=1, max_length=1000)


class Sweep(Schema):
    """The best network at each value of a setting, or at each pair of values of two."""

    type: Literal["sweep"]
    vary: list[Axis] = Field(min_length=1, max_length=2)


class Design(Schema):
    """A hub set. Its allocation and routes are optimised anew for each model or draw."""

    name: Name
    hubs: list[NodeId]


class NamedModel(Schema):
    name: Name
    model: dict[str, Any] = Field(default_factory=dict)
    """Each of its fields replaces that of the base's model. A study's reply leaves them out."""


class Compare(Schema):
    """The best hubs of each model, and the given ones, under every model."""

    type: Literal["compare"]
    models: list[NamedModel] = Field([NamedModel(name="base")], min_length=1, max_length=12)
    """The first is the one in which the price of robustness is paid."""
    designs: list[Design] = Field(default_factory=list, max_length=12)


class Simulate(Draws):
    """Designs on the same random draws. These take the place of the base's uncertainty."""

    type: Literal["simulate"]
    designs: list[Design] = Field(default_factory=list, max_length=12)
    """Left out: the best hubs of the base."""
    draws: PositiveCount = 1000
    seed: Count = 0


class Explain(Schema):
    """What it costs to do without each of the best hubs, or to have others."""

    type: Literal["explain"]
    force: list[NodeId] = Field(default_factory=list, max_length=100)
    """Nodes to force in, one at a time."""
    next_best: Annotated[Count, Field(le=20)] = 3
    """How many other hub sets to list, best first."""


Question = Annotated[Sweep | Compare | Simulate | Explain, Field(discriminator="type")]
Kind = Literal["sweep", "compare", "simulate", "explain"]


class StudyRequest(Schema):
    """A request, and a question about it."""

    name: Name | None = None
    base: SkipValidation[JobRequest]
    """As for POST /v1/jobs. Its time limit holds for each job."""
    question: SkipValidation[Question]
