"""Which choices go together, and which have no solver yet. They are refused, never ignored."""

from app.input.faults import Faults, quote
from app.requests.schemas import Plan

_SUPPORTED: dict[tuple[str, str], tuple[object, ...]] = {
    ("model", "uncertainty"): (None,),
    ("solver", "method"): ("auto", "heuristic", "mip", "cp_sat"),
    ("solver", "variant"): (None,),
    ("solver", "threads"): (1,),
}
_MISMATCH = "unsupported_combination"


def refuse_unsupported(plan: Plan, faults: Faults) -> None:
    for (section, field), supported in _SUPPORTED.items():
        value = getattr(getattr(plan, section), field)
        if value in supported:
            continue
        choices = " or ".join(quote(choice) for choice in supported if choice is not None)
        subject = f"{field} {quote(value)}" if choices else field
        remedy = f"Use {choices}." if choices else "Leave it out."
        faults.at(section, field).add("not_supported", f"{subject} is not supported yet.", remedy)
    if not (faults.at("model", "allocation") or faults.at("model", "objective")):
        _refuse_mismatches(plan, faults)


def _refuse_mismatches(plan: Plan, faults: Faults) -> None:
    model, at_classes = plan.model, faults.at("model", "demand_classes")
    if model.allocation == "single" and model.objective == "profit":
        message, remedy = "Profit needs multiple allocation.", 'Set allocation to "multiple".'
        faults.at("model", "objective").add(_MISMATCH, message, remedy)
    if model.allocation == "single" and model.capacity == "throughput":
        message = "Capacity on throughput needs multiple allocation."
        remedy = 'Set capacity to "collected", or allocation to "multiple".'
        faults.at("model", "capacity").add(_MISMATCH, message, remedy)
    if model.allocation == "multiple" and plan.solver.method == "cp_sat":
        message, remedy = (
            "cp_sat solves single allocation only.",
            'Use "auto", "heuristic" or "mip".',
        )
        faults.at("solver", "method").add(_MISMATCH, message, remedy)
    if model.objective == "cost" and model.demand_classes is not None:
        message = "Classes of demand are for the objective profit."
        at_classes.add(_MISMATCH, message, 'Set objective to "profit", or leave them out.')
    if model.objective == "profit" and model.demand_classes is None and not at_classes:
        remedy = 'Add one, such as [{"name": "all", "revenue": {"per_distance": 5}}].'
        at_classes.add("missing_field", "Profit needs classes of demand, with revenues.", remedy)
