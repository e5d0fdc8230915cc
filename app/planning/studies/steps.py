"""What a question is worked out from.

A question is a plain function from the outcomes of steps to a table. It asks for a step whenever
it needs one, and is run again from the top once they have ended. So a study keeps no state but its
jobs, and goes on after any restart.
"""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

from app.planning.job_state import UNFINISHED, State
from app.planning.requests.schemas import FilledModel
from app.planning.results.schemas import Benders, ClassResult, Sampling
from app.planning.studies.schemas import Question
from solvers.solution import Status, StopReason


class Outline(BaseModel):
    """A study without its matrices. `models` has the base's, and then those of a compare.

    `design_warnings` are by the position of a model, and then by the name of a design.
    """

    question: Question
    models: list[FilledModel]
    candidates: list[str]
    design_warnings: dict[int, dict[str, str]] = {}
    has_promise_matrix: bool = False

    def warnings_of(self, design: str, model: int) -> list[str]:
        warning = self.design_warnings.get(model, {}).get(design)
        return [warning] if warning else []


@dataclass(frozen=True)
class Step:
    """One job: a model of the outline, with other values at some paths, and scaled data. `scales`
    has settings that scale, and names of the model's matrices. With a `future`, the job has only
    that one of the base's scenarios, or their mean.

    The hubs in `sizes` may only be built in that size. With `sizes_are_settled`, a node's size
    becomes its plain fixed cost and capacity, which every model takes.

    A fault in it lies at `place` in the study, unless `origins` maps the start of its path.
    """

    label: str
    changes: Mapping[str, Any] = field(default_factory=dict)
    scales: Mapping[str, float] = field(default_factory=dict)
    model: int = 0
    place: str = "$.question"
    origins: Mapping[str, str] = field(default_factory=dict)
    future: int | Literal["mean"] | None = None
    sizes: Mapping[str, str] | None = None
    sizes_are_settled: bool = False

    @property
    def key(self) -> str:
        """The same for steps that ask the same. It is stored, so it must stay as it is."""
        future = [] if self.future is None else [self.future]
        sizes = [self.sizes] if self.sizes else []
        text = json.dumps([self.model, self.changes, self.scales, *future, *sizes], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()


class Outcome(NamedTuple):
    """The state of a step's job. All fields after its id are those of its result."""

    state: State
    job_id: str | None = None
    status: Status | None = None
    stopped_by: StopReason | None = None
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    hubs: list[str] | None = None
    reason: str | None = None
    seconds: float | None = None
    classes: list[ClassResult] | None = None
    benders: Benders | None = None
    sampling: Sampling | None = None
    warnings: Sequence[str] = ()
    sizes: dict[str, str] | None = None

    @property
    def has_ended(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def final_hubs(self) -> list[str] | None:
        return self.hubs if self.has_ended else None


RESULT_FIELDS = Outcome._fields[2:]
Look = Callable[[Step], Outcome]


def impossible(reason: str) -> Outcome:
    """What needs no job to be ruled out."""
    return Outcome("succeeded", status="infeasible", reason=reason)


def for_lack_of(needed: Outcome, what: str) -> Outcome:
    """Stands for a job that cannot be made, as the `needed` one has not given a network."""
    if needed.reason is None or not needed.has_ended:
        return Outcome(needed.state)
    status: Status | None = "unknown" if needed.state == "succeeded" else None
    return Outcome(needed.state, status=status, reason=f"{what} has no network. {needed.reason}")


def on_hubs(hubs: Sequence[str]) -> dict[str, Any]:
    return {"model.hubs": {"exactly": list(hubs)}}


def sign_of(model: FilledModel) -> int:
    """Times this, a smaller objective is better."""
    return -1 if model.objective == "profit" else 1
