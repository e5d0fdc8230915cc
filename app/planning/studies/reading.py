"""From a study as it was sent to one that can run."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from app.planning.input.faults import BadInputError, Fault, Faults, quote
from app.planning.input.fields import Schema
from app.planning.input.spelling import nearest
from app.planning.input.validation import read
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.node_ids import repeats
from app.planning.requests.notify import Notify, read_notify
from app.planning.requests.reading import read_request
from app.planning.requests.request import PROMISE_MATRIX, Request
from app.planning.requests.size import part_of
from app.planning.studies.designs import check_allocation, warnings_about
from app.planning.studies.questions.compare import step_of_model
from app.planning.studies.questions.simulate import step_on
from app.planning.studies.questions.sweep import NEEDS, PATH, changes_for, multiplies_a_table
from app.planning.studies.questions.value_of_information import OTHER_JOBS, possible_scenarios
from app.planning.studies.scaling import SCALES, scales_something
from app.planning.studies.schemas import (
    Axis,
    Compare,
    Explain,
    NamedModel,
    Simulate,
    StudyRequest,
    Sweep,
    ValueOfInformation,
)
from app.planning.studies.sizes import check_sizes
from app.planning.studies.step_requests import StepRequests
from app.planning.studies.steps import Outline, on_hubs

_QUESTIONS: dict[str, type[Schema]] = {
    "sweep": Sweep,
    "compare": Compare,
    "simulate": Simulate,
    "explain": Explain,
    "value_of_information": ValueOfInformation,
}


class CheckedStudy(NamedTuple):
    """A study that has passed its checks. `instance_id` is None where its network is not stored."""

    outline: Outline
    source: StepRequests
    instance_id: str | None
    priority: int
    notify: Notify | None


def read_study(
    document: object, limits: Limits, stored_network: Callable[[str], Network]
) -> CheckedStudy:
    """Raises BadInputError. Faults of single steps show when their requests are made."""
    faults = Faults()
    if (sent := read(StudyRequest, document, faults)) is None:
        raise faults.refusal()
    question: Any = _read_question(sent.question, faults.at("question"))
    notify = read_notify(sent.notify, limits.webhook_hosts, faults.at("notify"))
    if part_of(sent.base, "notify") is not None:
        message, remedy = "A study posts its own end, not that of each job.", "Put it beside base."
        faults.at("base", "notify").add("unsupported_combination", message, remedy)
    try:
        base = read_request(sent.base, limits, stored_network)
    except BadInputError as refusal:
        own = faults.refusal().faults if faults else []
        raise BadInputError(*map(_in_the_base, refusal.faults), *own) from None
    if not faults:
        _check_question(question, base, limits, faults.at("question"))
    if faults:
        raise faults.refusal()

    fields: Any = sent.base
    plans = [{part: fields[part] for part in ("model", "solver") if part in fields}]
    trials = (
        [step_on(question, on_hubs(base.network.ids[:1]))] if isinstance(question, Simulate) else []
    )
    if isinstance(question, Compare):
        plans += [entry.model for entry in question.models]
        question.models = [NamedModel(name=entry.name) for entry in question.models]
        trials = [step_of_model(n, entry.name) for n, entry in enumerate(question.models, start=1)]
    source = StepRequests(sent.name or base.name, base.network, plans, limits)
    designs = question.designs if isinstance(question, Compare | Simulate) else []
    models, warnings = [base.model], {0: warnings_about(designs, base)}
    for step, request in source.requests(trials):
        if step.model:
            models.append(request.model)
            warnings[step.model] = warnings_about(designs, request)
    candidates = [node.id for node in base.network.nodes if node.candidate]
    outline = Outline(
        question=question,
        models=models,
        candidates=candidates,
        design_warnings=warnings,
        has_promise_matrix=PROMISE_MATRIX in base.matrices,
    )
    priority = base.priority if sent.priority is None else sent.priority
    return CheckedStudy(outline, source, base.instance_id, priority, notify)


def _in_the_base(fault: Fault) -> Fault:
    return fault.model_copy(update={"path": "$.base" + (fault.path or "").removeprefix("$")})


def _read_question(sent: object, faults: Faults) -> Schema | None:
    remedy = f"Give an object whose type is one of {', '.join(map(quote, _QUESTIONS))}."
    if not isinstance(sent, dict):
        faults.add("wrong_type", f"Expected an object, but got {quote(sent)}.", remedy)
    elif "type" not in sent:
        faults.at("type").add("missing_field", '"type" is required.', remedy)
    elif isinstance(kind := sent["type"], str) and kind in _QUESTIONS:
        return read(_QUESTIONS[kind], sent, faults)
    else:
        faults.at("type").add("unknown_value", f"{quote(kind)} is not a choice here.", remedy)
    return None


def _check_question(question: Schema, base: Request, limits: Limits, faults: Faults) -> None:
    if isinstance(question, Sweep):
        _check_sweep(question, base, limits, faults.at("vary"))
    elif isinstance(question, Explain):
        _refuse_repeats(question.force, lambda at: faults.at("force", at))
    elif isinstance(question, ValueOfInformation):
        _check_scenarios(base, limits, faults)
    elif isinstance(question, Compare | Simulate):
        models = question.models if isinstance(question, Compare) else []
        places = [("models", at) for at in range(len(models))]
        places += [("designs", at) for at in range(len(question.designs))]
        names = [entry.name for entry in models] + [entry.name for entry in question.designs]
        _refuse_repeats(names, lambda at: faults.at(*places[at], "name"))
        for at, design in enumerate(question.designs):
            check_allocation(design, base.network, faults.at("designs", at, "allocation"))
            at_sizes, needs_all = faults.at("designs", at, "sizes"), isinstance(question, Simulate)
            check_sizes(design, base.network, at_sizes, needs_all=needs_all)
        if isinstance(question, Simulate):
            _refuse_rules_beyond_sampling(base, faults.at("type"))


def _refuse_rules_beyond_sampling(base: Request, faults: Faults) -> None:
    """Sizes are no obstacle, as a design has settled them."""
    used = {
        "max_transit_time": base.max_transit_time is not None,
        "direct": base.model.direct is not None,
        "vehicles": bool(base.vehicles),
    }
    if rules := " or ".join(name for name, is_used in used.items() if is_used):
        to_compare = "Compare the designs under generated scenarios of demand"
        remedy = "Sweep over demand_scale" if base.vehicles else to_compare
        message = f"A simulation samples, and sampling does not work with {rules}."
        faults.add("unsupported_combination", message, f"{remedy}, or leave that out of the base.")


def _check_sweep(question: Sweep, base: Request, limits: Limits, faults: Faults) -> None:
    changed: set[str] = set()
    for number, axis in enumerate(question.vary):
        setting, here = axis.setting, faults.at(number, "setting")
        paths = {setting} if setting in SCALES else set(changes_for(setting, 1, base.model))
        if setting not in NEEDS and not PATH.fullmatch(setting):
            meant = nearest(setting, list(NEEDS))
            remedy = f'Did you mean "{meant}"? Use {", ".join(NEEDS)}, or a path.'
            here.add("unknown_value", f"{quote(setting)} is no setting.", remedy)
        elif not paths or (setting in SCALES and not scales_something(setting, base)):
            message = f"{setting} would change nothing: it needs a base with {NEEDS[setting]}."
            here.add("unsupported_combination", message, "Change the base, or the setting.")
        elif legs := [leg for leg in base.vehicles if f"model.cost_factors.{leg}" in paths]:
            vehicle = f"model.vehicles.{'trunk' if legs == ['transfer'] else 'spoke'}"
            message = f"{setting} would change nothing: that leg pays for a vehicle's trips."
            here.add("unsupported_combination", message, f"Vary {vehicle}.cost_per_distance.")
        elif paths & changed:
            here.add("repeated_id", "Both settings change one number.", "Vary it once.")
        changed |= paths
        has_matrix = PROMISE_MATRIX in base.matrices
        is_scale = setting in SCALES or multiplies_a_table(setting, base.model, has_matrix)
        _check_values(axis, faults.at(number, "values"), is_scale=is_scale)
    swept = {axis.setting: axis.values for axis in question.vary}
    if "solver.variant" in swept and "benders" not in swept.get("solver.method", ["benders"]):
        message = "solver.variant would change nothing: it is for the method benders."
        faults.add("unsupported_combination", message, 'Add "benders" to the methods.')
    points = math.prod(len(axis.values) for axis in question.vary)
    if points > (most := limits.max_study_jobs):
        message = f"The sweep has {points:,} points, and a study may have {most:,} jobs."
        faults.add("limit_exceeded", message, "Use fewer values, or raise HUBLOC_MAX_STUDY_JOBS.")


def _check_values(axis: Axis, faults: Faults, *, is_scale: bool) -> None:
    for position, value in enumerate(axis.values):
        if isinstance(value, str) and (is_scale or axis.setting in NEEDS):
            message = f"Expected a number, but got {quote(value)}."
            faults.at(position).add("wrong_type", message, "Give a number.")
    if is_scale and any(isinstance(value, float) and value < 0 for value in axis.values):
        faults.add("negative", "A scale is negative.", "Give 0 or more.")
    if len(set(axis.values)) < len(axis.values):
        faults.add("repeated_id", "A value is listed twice.", "List it once.")


def _check_scenarios(base: Request, limits: Limits, faults: Faults) -> None:
    count = len(possible_scenarios(base.model))
    if count == 0:
        message = "The value of information needs a base with scenarios."
        remedy = 'Set its uncertainty to "scenarios". These can be generated from a distribution.'
        faults.at("type").add("unsupported_combination", message, remedy)
    elif count + OTHER_JOBS > (most := limits.max_study_jobs):
        message = (
            f"{count:,} scenarios take {count + OTHER_JOBS:,} jobs, and a study may have {most:,}."
        )
        faults.add("limit_exceeded", message, "Use fewer, or raise HUBLOC_MAX_STUDY_JOBS.")


def _refuse_repeats(names: Sequence[str], place_of: Callable[[int], Faults]) -> None:
    for at, _ in repeats(names):
        place_of(at).add("repeated_id", f"{quote(names[at])} is used twice.", "Use it once.")
