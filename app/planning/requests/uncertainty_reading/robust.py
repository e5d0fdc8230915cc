"""Reading the hose and the budgets."""

from app.planning.input.faults import Faults
from app.planning.input.validation import read
from app.planning.networks.tables import read_lengths, read_matrix
from app.planning.requests.uncertainty import (
    QUANTITIES,
    Budget,
    Deviations,
    FilledBudget,
    FilledDeviations,
    Hose,
    Quantity,
    deviation_matrix_name,
)
from app.planning.requests.uncertainty_reading.parts import (
    Context,
    Sent,
    read_apart_from,
    read_multiple,
    require_either,
)

_DEVIATION = "Give a fraction of the nominal value, or a matrix of absolute amounts."


def read_hose(sent: Sent, context: Context, faults: Faults) -> Hose | None:
    if context.network is not None and isinstance(bounds := sent.get("bounds"), dict):
        for node_id in bounds:
            context.ids.require(str(node_id), faults.at("bounds", str(node_id)))
    return read(Hose, sent, faults)


def read_budget(sent: Sent, context: Context, faults: Faults) -> FilledBudget:
    read_apart_from(QUANTITIES, Budget, sent, faults)
    require_either(Budget, ("demand", "distance"), sent, faults, or_both=True)
    demand, distance = (
        _read_deviations(sent.get(quantity), quantity, context, faults.at(quantity))
        for quantity in QUANTITIES
    )
    return FilledBudget(type="budget", demand=demand, distance=distance)


def _read_deviations(
    sent: object, quantity: Quantity, context: Context, faults: Faults
) -> FilledDeviations | None:
    size = None if sent is None else read(Deviations, sent, faults)
    if isinstance(sent, dict):
        require_either(Deviations, ("budget", "budget_share"), sent, faults, or_both=False)
    if size is None:
        return None
    deviation: object = size.deviation
    here, fraction = faults.at("deviation"), None
    if not isinstance(deviation, list):
        fraction = read_multiple(deviation, here, _DEVIATION)
    elif deviation and isinstance(deviation[0], dict):
        here.add("wrong_type", "Deviations cannot be a list of pairs.", _DEVIATION)
    elif context.network is not None:
        context.matrices[deviation_matrix_name(quantity)] = (
            read_matrix(deviation, len(context.ids), here)
            if quantity == "demand"
            else read_lengths(deviation, context.ids, here, "deviation of the distance")
        )
    return FilledDeviations(deviation=fraction, budget=size.budget, budget_share=size.budget_share)
