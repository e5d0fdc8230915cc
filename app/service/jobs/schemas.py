"""Jobs as they are returned."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, model_validator

from app.planning.briefs.proof import verdict_of
from app.planning.job_state import State
from app.planning.requests.schemas import FilledModel, Solver
from app.service.webhooks.schemas import Delivery
from solvers.solution import Status


class JobSummary(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)

    id: str
    name: str | None
    instance_id: str
    study_id: str | None
    """The study that made the job."""
    state: State
    compiling: bool
    """It is running, but waits while the solver is compiled for the worker's machine."""
    status: Status | None
    """That of the latest result, as are `objective`, `bound`, `gap` and `seconds`."""
    objective: float | None
    bound: float | None
    gap: float | None
    seconds: float | None
    error: str | None
    """Why the job failed."""
    checking_seconds: float | None
    """From the end of solving to the end of the job, for checking and storing the last network.
    The time limit does not cover it."""
    priority: int
    attempt: int
    """How many times a worker has taken it."""
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    aim: Literal["cost", "profit"]
    """The `objective` of its model."""
    verdict: str
    """Its state and status, in words for people."""
    based_on: str | None
    """The job that it was submitted as a change to. That one may since have been deleted."""
    changes: list[str] | None
    """How its request differs from that one's, in words for people."""

    @model_validator(mode="before")
    @classmethod
    def _with_verdict(cls, row: Any) -> Any:
        """A row of the database has the choices that the verdict follows from."""
        if not isinstance(row, Mapping) or "verdict" in row:
            return row
        choices = {
            "is_sampled": row["uncertainty"] == "sampled",
            "has_given_hubs": row["has_given_hubs"],
        }
        return {**row, "verdict": verdict_of(row["state"], row["status"], **choices)}


class Job(JobSummary):
    """A job, with its model and solver settings filled in."""

    model: FilledModel
    solver: Solver
    notify: Delivery | None
