"""sweep: the best network at each value of one or two settings."""

import itertools
import re
from collections import Counter
from typing import Any

from app.planning.requests.request import PROMISE_MATRIX
from app.planning.requests.schemas import FilledModel
from app.planning.requests.uncertainty import (
    QUANTITIES,
    FilledDeviations,
    FilledScenarios,
    Hose,
    Sampled,
    deviation_matrix_name,
    scenario_matrix_name,
)
from app.planning.studies.price_of_time import with_prices_of_time
from app.planning.studies.rows import are_same_objective, overflow_column, overflow_of, row_of
from app.planning.studies.scaling import SCALES
from app.planning.studies.schemas import Sweep
from app.planning.studies.steps import Look, Outcome, Outline, Step
from app.planning.studies.table import HubCount, StudyRow, StudyTable, label_of_point

Point = dict[str, float | str]

PATH = re.compile(r"(model|solver)(\.\w+)+", re.ASCII)
# What the base's model must have for a setting to mean something.
NEEDS = {
    "hub_count": None,
    "collection": None,
    "transfer": None,
    "distribution": None,
    "max_distance": None,
    "max_transit_time": None,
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
_PROMISE = "model.max_transit_time"
_TRUTHS = {"true": True, "false": False}
_DETAILS = ("benders", "classes", "sampling")


def sweep(question: Sweep, outline: Outline, look: Look) -> StudyTable:
    settings, model = [axis.setting for axis in question.vary], outline.models[0]
    points = [
        dict(zip(settings, values, strict=True))
        for values in itertools.product(*(axis.values for axis in question.vary))
    ]
    outcomes = [look(_step_at(point, outline)) for point in points]
    warnings = [
        f"{setting} has no effect: each of its values gives the same hubs and objective."
        for setting in settings
        if not setting.startswith("solver.") and _changes_nothing(setting, points, outcomes)
    ]
    rows = [
        row_of(outcome, point=point, warnings=warnings)
        for point, outcome in zip(points, outcomes, strict=True)
    ]
    details = {
        "draws": any(row.draws and row.stopped_by for row in rows),
        "seconds": any(setting.startswith("solver.") for setting in settings),
        **{name: any(getattr(row, name) for row in rows) for name in _DETAILS},
    }
    columns = ["point", "status", "objective"]
    for setting in settings:
        # The multiples of a matrix are no times.
        if _PROMISE in changes_for(setting, 1, model) and not outline.has_promise_matrix:
            rows = with_prices_of_time(rows, setting, model)
            columns.append("price_of_time")
    columns += [*overflow_column(model), "gap"]
    columns += [name for name, is_shown in details.items() if is_shown]
    return StudyTable(columns=[*columns, "hubs"], rows=rows, hub_counts=_hub_counts(rows))


def multiplies_a_table(setting: str, model: FilledModel, has_promise_matrix: bool = False) -> bool:
    paths = changes_for(setting, 1, model)
    return any(_table_name(path, model, has_promise_matrix) for path in paths)


def _table_name(path: str, model: FilledModel, has_promise_matrix: bool) -> str | None:
    """The name of the matrix that the model has at this path, where it could have a number."""
    spec = model.uncertainty
    match path.split("."):
        case ["model", "max_transit_time"] if has_promise_matrix:
            return PROMISE_MATRIX
        case ["model", "uncertainty", "demand" | "distance" as quantity, "deviation"]:
            part = getattr(spec, quantity, None)
            if isinstance(part, FilledDeviations) and part.deviation is None:
                return deviation_matrix_name(quantity)
        case ["model", "uncertainty", "scenarios", number, "demand"] if number.isdigit():
            listed = (spec.scenarios or []) if isinstance(spec, FilledScenarios) else []
            if int(number) < len(listed) and listed[int(number)].demand is None:
                return scenario_matrix_name(int(number), "demand")
    return None


def changes_for(setting: str, value: float | str, model: FilledModel) -> dict[str, Any]:
    """Empty for a scale, and where the model has no such setting."""
    if PATH.fullmatch(setting):
        return {setting: value}
    if setting == "hub_count":
        others = dict.fromkeys(f"model.hubs.{rule}" for rule in ("min", "max", "exactly"))
        return others | {"model.hubs.count": value}
    if setting in ("collection", "transfer", "distribution"):
        return {f"model.cost_factors.{setting}": value}
    if setting == "max_distance":
        return {"model.assignments.max_distance": value}
    if setting == "max_transit_time":
        return {_PROMISE: value}
    changes = _changes_to_uncertainty(setting, value, model.uncertainty)
    return {f"model.uncertainty.{path}": new for path, new in changes.items()}


def _changes_to_uncertainty(setting: str, value: float | str, spec: object) -> dict[str, Any]:
    """Where demand and distance both have the setting, it changes for both."""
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


def _step_at(point: Point, outline: Outline) -> Step:
    model, has_promise_matrix = outline.models[0], outline.has_promise_matrix
    changes: dict[str, Any] = {}
    scales: dict[str, float] = {}
    origins: dict[str, str] = {}
    for number, (setting, value) in enumerate(point.items()):
        if setting in SCALES:
            scales[setting] = float(value)
        for path, new in changes_for(setting, value, model).items():
            origins[f"$.{path}"] = f"$.question.vary[{number}].values"
            if isinstance(new, float) and (name := _table_name(path, model, has_promise_matrix)):
                scales[name] = new
            else:
                changes[path] = _TRUTHS.get(new, new)
    if isinstance(method := point.get("solver.method"), str) and method != "benders":
        changes["solver.variant"] = None
    elif "solver.variant" in point:
        changes.setdefault("solver.method", "benders")
        origins.setdefault("$.solver.method", origins["$.solver.variant"])
    return Step(label_of_point(point), changes, scales, place="$.question.vary", origins=origins)


def _changes_nothing(setting: str, points: list[Point], outcomes: list[Outcome]) -> bool:
    """Whether the outcome is one along this setting, at each value of the other."""
    if not all(outcome.state == "succeeded" for outcome in outcomes):
        return False
    first: dict[tuple[float | str, ...], Outcome] = {}
    for point, outcome in zip(points, outcomes, strict=True):
        rest = tuple(value for name, value in point.items() if name != setting)
        if not _are_same(first.setdefault(rest, outcome), outcome):
            return False
    return len(first) < len(points) and any(one.objective is not None for one in outcomes)


def _are_same(one: Outcome, other: Outcome) -> bool:
    if one.objective is None or other.objective is None:
        return one.status == other.status
    is_close = are_same_objective(one.objective, other.objective)
    return is_close and (one.hubs, overflow_of(one)) == (other.hubs, overflow_of(other))


def _hub_counts(rows: list[StudyRow]) -> list[HubCount]:
    designs = [row.hubs for row in rows if row.hubs is not None]
    counts = Counter(itertools.chain.from_iterable(designs))
    return [HubCount(hub=hub, count=n, share=n / len(designs)) for hub, n in counts.most_common()]
