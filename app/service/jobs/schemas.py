"""Jobs as they are returned."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict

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


class Job(JobSummary):
    """A job, with its model and solver settings filled in."""

    model: FilledModel
    solver: Solver
    notify: Delivery | None
