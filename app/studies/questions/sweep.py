"""sweep: the best network at each value of one or two settings."""

import itertools
import re
from collections import Counter
from typing import Any

from app.requests.schemas import FilledModel
from app.requests.uncertainty import QUANTITIES, FilledScenarios, Hose, Sampled
from app.studies.replies import HubCount, StudyRow, StudyTable
from app.studies.scaling import SCALES
from app.studies.schemas import Sweep
from app.studies.steps import Look, Outline, Step

PATH = re.compile(r"(model|solver)(\.\w+)+", re.ASCII)
# What the base's model must have for a setting to mean something.
NEEDS = {
    "hub_count": None,
    "collection": None,
    "transfer": None,
    "distribution": None,
    "hose_scale": "a hose",
    "budget": "a budget",
    "budget_share": "a budget",
    "deviation": "a budget",
    "cv": "a normal distribution",
    "spread": "a uniform distribution",
    "scenario_count": "generated scenarios",
    "sample_size": "sampling",
    **SCALES,
}
_COLUMNS = ["point", "status", "objective", "gap", "hubs"]


def sweep(question: Sweep, outline: Outline, look: Look) -> StudyTable:
    settings, rows = [axis.setting for axis in question.vary], []
    for values in itertools.product(*(axis.values for axis in question.vary)):
        point = dict(zip(settings, values, strict=True))
        rows.append(look(_step_at(point, outline.models[0])).as_row(point=point))
    return StudyTable(columns=_COLUMNS, rows=rows, hub_counts=_hub_counts(rows))


def changes_for(setting: str, value: float, model: FilledModel) -> dict[str, Any]:
    """Empty for a scale, and where the model has no such setting."""
    if PATH.fullmatch(setting):
        return {setting: value}
    if setting == "hub_count":
        others = dict.fromkeys(f"model.hubs.{rule}" for rule in ("min", "max", "exactly"))
        return others | {"model.hubs.count": value}
    if setting in ("collection", "transfer", "distribution"):
        return {f"model.cost_factors.{setting}": value}
    changes = _changes_to_uncertainty(setting, value, model.uncertainty)
    return {f"model.uncertainty.{path}": new for path, new in changes.items()}


def _changes_to_uncertainty(setting: str, value: float, spec: object) -> dict[str, Any]:
    """A setting that both demand and distance have changes in both."""
    match setting, spec:
        case ("hose_scale", Hose()) | ("sample_size", Sampled()):
            return {setting.removeprefix("hose_"): value}
        case _, FilledScenarios(generate=generate) if generate is not None:
            own = {"count": value} if setting == "scenario_count" else {}
            own |= _changes_to_uncertainty(setting, value, generate)
            return {f"generate.{path}": new for path, new in own.items()}
    changes: dict[str, Any] = {}
    for quantity in QUANTITIES:
        part = getattr(spec, quantity, None)
        if setting in ("budget", "budget_share") and hasattr(part, setting):
            changes |= {f"{quantity}.budget": None, f"{quantity}.budget_share": None}
        elif setting in ("cv", "spread") and getattr(part, setting, None) is None:
            continue
        if hasattr(part, setting):
            changes[f"{quantity}.{setting}"] = value
    return changes


def _step_at(point: dict[str, float], model: FilledModel) -> Step:
    changes: dict[str, Any] = {}
    origins: dict[str, str] = {}
    for number, (setting, value) in enumerate(point.items()):
        own = changes_for(setting, value, model)
        changes |= own
        origins |= {f"$.{path}": f"$.question.vary[{number}].values" for path in own}
    return Step(
        ", ".join(f"{setting} {value:.10g}" for setting, value in point.items()),
        changes,
        {setting: value for setting, value in point.items() if setting in SCALES},
        place="$.question.vary",
        origins=origins,
    )


def _hub_counts(rows: list[StudyRow]) -> list[HubCount]:
    designs = [row.hubs for row in rows if row.hubs is not None]
    counts = Counter(itertools.chain.from_iterable(designs))
    return [HubCount(hub=hub, count=n, share=n / len(designs)) for hub, n in counts.most_common()]
