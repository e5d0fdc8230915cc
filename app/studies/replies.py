"""Studies as they are returned. A field keeps one type, and is null where it does not apply."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict

from app.jobs.schemas import State
from app.studies.schemas import Kind, Question
from solvers.solution import Status

StudyState = Literal["running", "succeeded", "failed", "canceled"]


class StudyRow(BaseModel):
    """One network of a study."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    point: dict[str, float] | None = None
    """sweep: the value of each setting."""
    design: str | None = None
    """compare and simulate: the name of the given hubs, or of the model that chose them."""
    model: str | None = None
    """compare: the model that the design is run under."""
    case: Literal["best", "without", "with", "next_best"] | None = None
    """explain."""
    node: str | None = None
    """explain: the one that is left out or forced in."""
    rank: int | None = None
    """explain: 1 for the best hub set, 2 for the next."""
    job_id: str | None = None
    """Null until there is a job, and where none is needed."""
    state: State
    status: Status | None = None
    """`infeasible` where the design does not fit."""
    objective: float | None = None
    gap: float | None = None
    hubs: list[str] | None = None
    reason: str | None = None
    """Why there is no objective."""
    regret: float | None = None
    """How much worse than the best network found for this model; for explain, for the base."""
    regret_share: float | None = None
    """The same, as a fraction of that network's objective."""
    price_of_robustness: float | None = None
    """compare: this design's `regret_share` under the first model."""
    draws: int | None = None
    """How many the design was run on. The objective is their mean."""
    overflow_share: float | None = None
    """Of the draws, those that no routing fits into the hubs. Other figures leave them out."""
    standard_deviation: float | None = None
    percentile_5: float | None = None
    median: float | None = None
    percentile_95: float | None = None


class HubCount(BaseModel):
    """At how many points of a sweep a hub is chosen. `share` is of those that have a network."""

    hub: str
    count: int
    share: float


class StudyTable(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)

    columns: list[str]
    """The fields of a row that this kind of study fills."""
    rows: list[StudyRow]
    hub_counts: list[HubCount] | None = None
    """For a sweep; the most chosen first."""


class StudySummary(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)

    id: str
    name: str | None
    type: Kind
    instance_id: str
    state: StudyState
    error: str | None
    """Why the study failed. Its table keeps what was found."""
    job_count: int
    """It can grow, as some jobs follow from the results of others."""
    jobs_ended: int
    created_at: datetime
    finished_at: datetime | None


class Study(StudySummary):
    """A study with its table, which fills while it runs."""

    question: Question
    table: StudyTable
