"""Studies as they are sent."""

from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, SkipValidation, Tag

from app.planning.input.fields import Count, Name, NodeId, Number, PositiveCount, Priority, Schema
from app.planning.requests.notify import Notify
from app.planning.requests.schemas import JobRequest
from app.planning.requests.uncertainty import Draws

# With the tags, a wrong value is one fault, and not one for each type.
Value = Annotated[
    Annotated[Number, Tag("number")] | Annotated[Name, Tag("text")],
    Discriminator(lambda value: "text" if isinstance(value, str) else "number"),
]


class Axis(Schema):
    setting: Name
    """`hub_count`, `collection`, `transfer`, `distribution`, `hose_scale`, `budget`,
    `budget_share`, `deviation`, `cv`, `spread`, `scenario_count`, `sample_size`, `demand_scale`,
    `fixed_cost_scale`, `capacity_scale`, `handling_cost_scale`, `max_distance`,
    `max_transit_time`, or the path of any number or choice in the model or the solver, such as
    `model.uncertainty.demand.budget`, `solver.method` or `solver.variant`."""
    values: list[Value] = Field(min_length=1, max_length=1000)
    """Numbers, or text for a choice. Where the base has a table, a number multiplies it."""


class Sweep(Schema):
    """The best network at each value of a setting, or at each pair of values of two."""

    type: Literal["sweep"]
    vary: list[Axis] = Field(min_length=1, max_length=2)


class Design(Schema):
    """A hub set. Unless given, its allocation and routes are optimised for each model or draw."""

    name: Name
    hubs: list[NodeId]
    allocation: dict[NodeId, NodeId] | None = None
    """The hub of each node that has demand; a hub may leave out itself. The design is then run as
    it is, under multiple allocation too, and in place of the model's `assignments`."""
    sizes: dict[NodeId, Name] | None = None
    """By hub: the name of the size that it is built in. A compare chooses the others anew for each
    model; a simulate needs them all."""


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


class ValueOfInformation(Schema):
    """For a base with scenarios: what it is worth to plan for them and not for their mean, and
    what it would be worth to know which one comes."""

    type: Literal["value_of_information"]


Question = Annotated[
    Sweep | Compare | Simulate | Explain | ValueOfInformation, Field(discriminator="type")
]
Kind = Literal["sweep", "compare", "simulate", "explain", "value_of_information"]


class StudyRequest(Schema):
    """A request, and a question about it."""

    name: Name | None = None
    base: SkipValidation[JobRequest]
    """As for POST /v1/jobs. Its time limit holds for each job."""
    question: SkipValidation[Question]
    priority: Priority | None = None
    """Of all its jobs. Left out: that of the base."""
    notify: SkipValidation[Notify | None] = None
