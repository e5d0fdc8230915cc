"""What a question is worked out from.

A question is a plain function from the outcomes of steps to a table. It asks for a step whenever
it needs one, and is run again from the top once they have ended. So a study keeps no state but its
jobs, and goes on after any restart.
"""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import BaseModel

from app.jobs.schemas import UNFINISHED, State
from app.requests.schemas import FilledModel
from app.results.schemas import Sampling
from app.studies.replies import StudyRow
from app.studies.schemas import Question
from solvers.solution import Status, StopReason


class Outline(BaseModel):
    """A study without its matrices. `models` has the base's, and then those of a compare."""

    question: Question
    models: list[FilledModel]
    candidates: list[str]


@dataclass(frozen=True)
class Step:
    """One job: a model of the outline, with other values at some paths, and scaled data.

    A fault in it lies at `place` in the study, unless `origins` maps the start of its path.
    """

    label: str
    changes: Mapping[str, Any] = field(default_factory=dict)
    scales: Mapping[str, float] = field(default_factory=dict)
    model: int = 0
    place: str = "$.question"
    origins: Mapping[str, str] = field(default_factory=dict)

    @property
    def key(self) -> str:
        """The same for steps that ask the same. It is stored, so it must stay as it is."""
        text = json.dumps([self.model, self.changes, self.scales], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()


class Outcome(NamedTuple):
    state: State
    job_id: str | None = None
    status: Status | None = None
    stopped_by: StopReason | None = None
    objective: float | None = None
    gap: float | None = None
    hubs: list[str] | None = None
    reason: str | None = None
    sampling: Sampling | None = None

    @property
    def has_ended(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def final_hubs(self) -> list[str] | None:
        return self.hubs if self.has_ended else None

    def as_row(self, **fields: Any) -> StudyRow:
        return StudyRow(**self._asdict() | fields)


Look = Callable[[Step], Outcome]


def impossible(reason: str) -> Outcome:
    """What needs no job to be ruled out."""
    return Outcome("succeeded", status="infeasible", reason=reason)


def on_hubs(hubs: Sequence[str]) -> dict[str, Any]:
    return {"model.hubs": {"exactly": list(hubs)}}


def regret_of(outcome: Outcome, best: Outcome, model: FilledModel) -> dict[str, float | None]:
    """Those fields of a row."""
    if outcome.objective is None or best.objective is None:
        return {}
    worse, better = outcome.objective, best.objective
    regret = better - worse if model.objective == "profit" else worse - better
    share = regret / abs(better) if better else None if regret else 0.0
    return {"regret": regret, "regret_share": share}


def figures_of_draws(outcome: Outcome) -> dict[str, float | None]:
    """Those fields of a row, for given hubs under a sampled model."""
    if (sampling := outcome.sampling) is None:
        none_fit = outcome.status == "unknown" and outcome.stopped_by is None
        return {"overflow_share": 1.0} if none_fit else {}
    percentiles = sampling.percentiles
    return {
        "draws": sampling.evaluations,
        "overflow_share": sampling.misfit_share,
        "standard_deviation": sampling.standard_deviation,
        "percentile_5": percentiles[5] if percentiles else None,
        "median": percentiles[50] if percentiles else None,
        "percentile_95": percentiles[95] if percentiles else None,
    }
