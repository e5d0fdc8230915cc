"""The parts of the schema that have no solver yet. They are refused, never ignored."""

from app.input.faults import Faults, quote
from app.requests.schemas import Plan

_SUPPORTED: dict[tuple[str, str], tuple[object, ...]] = {
    ("model", "allocation"): ("single",),
    ("model", "objective"): ("cost",),
    ("model", "capacity"): ("none", None),
    ("model", "demand_classes"): (None,),
    ("model", "uncertainty"): (None,),
    ("solver", "method"): ("auto", "heuristic"),
    ("solver", "variant"): (None,),
    ("solver", "threads"): (1,),
}


def refuse_unsupported(plan: Plan, has_capacities: bool, faults: Faults) -> None:
    for (section, field), supported in _SUPPORTED.items():
        value = getattr(getattr(plan, section), field)
        if value in supported:
            continue
        choices = " or ".join(quote(choice) for choice in supported if choice is not None)
        subject = f"{field} {quote(value)}" if choices else field
        remedy = f"Use {choices}." if choices else "Leave it out."
        faults.at(section, field).add("not_supported", f"{subject} is not supported yet.", remedy)
    at_capacity = faults.at("model", "capacity")
    if has_capacities and plan.model.capacity is None and not at_capacity:
        message = "The nodes have capacities, which are not supported yet."
        at_capacity.add("not_supported", message, 'Set capacity to "none" to solve without them.')
