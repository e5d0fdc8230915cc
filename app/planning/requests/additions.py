"""Promises, direct shipments, sizes and vehicles are refused in the models that lack them."""

from app.planning.input.faults import Faults, quote
from app.planning.networks.network import Network
from app.planning.requests.combinations import MISMATCH, kind_of_uncertainty, one_of
from app.planning.requests.schemas import Model, Plan, Vehicles
from app.planning.requests.size import list_at, part_of
from solvers.support import (
    ADDITIONS,
    METHODS_FOR_ADDITIONS,
    SCENARIOS_OF_DISTANCE,
    Clash,
    clashes,
    rows_with,
)


def refuse_clashing_additions(
    plan: Plan, network: Network | None, capacity: str, faults: Faults
) -> None:
    """`capacity` is the model's, with its default filled in."""
    model, method = plan.model, plan.solver.method
    if not (used := _additions_of(model, network)):
        return
    if method not in METHODS_FOR_ADDITIONS:
        message = f"{method} does not solve models with {' or '.join(used)}."
        faults.at("solver", "method").add(
            MISMATCH, message, f"Use {one_of(METHODS_FOR_ADDITIONS)}."
        )
    if faults.at("model", "allocation"):
        return
    has_capacities = capacity != "none" and network is not None and network.has_capacities
    for clash in clashes(used, model.allocation, _uncertainty_of(model), has_capacities):
        # Sizes have no place in the model, and their instance may be a stored one.
        field = "uncertainty" if clash.addition == "sizes" else clash.addition
        faults.at("model", field).add(MISMATCH, *_explained(clash, model))


def _additions_of(model: Model, network: Network | None) -> list[str]:
    given = {
        "max_transit_time": model.max_transit_time is not None,
        "direct": model.direct is not None,
        "sizes": network is not None and network.has_sizes,
        "vehicles": model.vehicles not in (None, Vehicles()),
    }
    return [name for name, is_used in given.items() if is_used]


def _uncertainty_of(model: Model) -> str:
    """One of an unknown type has its own fault, and clashes with nothing."""
    kind, sent = kind_of_uncertainty(model), model.uncertainty
    futures = [part_of(sent, "generate"), *list_at(sent, "scenarios")]
    if kind == "scenarios" and any(part_of(one, "distance") is not None for one in futures):
        return SCENARIOS_OF_DISTANCE
    return kind if rows_with(uncertainty=kind) else "none"


def _explained(clash: Clash, model: Model) -> tuple[str, str]:
    """The message, and a remedy that names the nearest model that works."""
    addition, axis, choice = clash
    is_plural = addition in ("sizes", "vehicles")
    subject = f"{addition} {'do' if is_plural else 'does'} not work with"
    or_drop = f"or leave out {addition}."
    if axis == "allocation":
        also = ' and objective to "cost"' if model.objective == "profit" else ""
        return f"{subject} {choice}.", f'Set allocation to "single"{also}, {or_drop}'
    if axis == "uncertainty":
        kind = quote(part_of(model.uncertainty, "type"))
        message = f"{subject} the uncertainty {kind}."
        if "scenarios" not in ADDITIONS[addition].uncertainties:
            return message, f"Leave out the uncertainty, {or_drop}"
        if choice == SCENARIOS_OF_DISTANCE:
            message = f"{subject} scenarios that change distances."
            return message, f"Let the scenarios change the demand alone, {or_drop}"
        return message, f'Use "scenarios" of demand, listed or generated, {or_drop}'
    if axis == "capacity":
        remedy = f'Set allocation to "multiple" or capacity to "none", {or_drop}'
        return f"{subject} {choice}.", remedy
    if choice == "sizes":
        return (
            f"{subject} sizes under single allocation.",
            f'Set allocation to "multiple", {or_drop}',
        )
    return f"{subject} {choice}.", f"Leave out {addition} or {choice}."
