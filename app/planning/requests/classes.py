"""Reading the classes of demand."""

from app.planning.input.faults import Faults, quote
from app.planning.input.validation import read
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds, repeats
from app.planning.networks.tables import read_demand, read_matrix
from app.planning.requests.request import class_matrix_name
from app.planning.requests.schemas import DemandClass, FilledClass, RevenueRates
from solvers.arrays import Floats

# Shares such as 0.1, 0.2 and 0.7 do not add up to exactly 1.
SHARE_ROUNDING = 1e-9


def read_classes(
    sent: list[DemandClass], network: Network, limits: Limits, faults: Faults
) -> tuple[list[FilledClass], dict[str, Floats]]:
    """The classes, and their matrices by name."""
    if (numbers := 2 * len(sent) * network.demand.size) > limits.max_numbers:
        message = f"The classes hold {numbers:,} numbers, and the limit is {limits.max_numbers:,}."
        faults.add("limit_exceeded", message, "Merge classes, or raise HUBLOC_MAX_NUMBERS.")
        return [], {}
    for position, _ in repeats([entry.name for entry in sent]):
        message = f"The name {quote(sent[position].name)} is used twice."
        faults.at(position, "name").add("repeated_id", message, "Give each class its own name.")
    if (total := sum(entry.share or 0 for entry in sent)) > 1 + SHARE_ROUNDING:
        message = f"The shares add up to {total:.10g}."
        faults.add("out_of_range", message, "They divide the demand, so keep them to 1 in all.")

    ids, classes, matrices = NodeIds(network.ids), [], {}
    for position, entry in enumerate(sent):
        here, rates = faults.at(position), None
        share = _share_of(entry, here, is_alone=len(sent) == 1)
        if entry.demand is not None:
            demand = read_demand(entry.demand, ids, here.at("demand"))
            matrices[class_matrix_name(position, "demand")] = demand
        revenue: object = entry.revenue
        if isinstance(revenue, list):
            per_unit = read_matrix(revenue, len(ids), here.at("revenue"))
            matrices[class_matrix_name(position, "revenue")] = per_unit
        elif isinstance(revenue, dict):
            rates = read(RevenueRates, revenue, here.at("revenue"))
        else:
            message = f"Expected rates or a matrix, but got {quote(revenue)}."
            remedy = 'Give rates such as {"per_unit": 5, "per_distance": 0.1}, or a matrix.'
            here.at("revenue").add("wrong_type", message, remedy)
        classes.append(FilledClass(name=entry.name, share=share, revenue=rates))
    return classes, matrices


def _share_of(entry: DemandClass, faults: Faults, *, is_alone: bool) -> float | None:
    if entry.share is not None and entry.demand is not None:
        message = "A class has either a share of the demand or a demand of its own."
        faults.at("share").add("invalid_value", message, "Leave out one of them.")
    elif entry.share is None and entry.demand is None:
        if not (is_alone or faults.at("share")):
            message = "Each of several classes needs a share, or a demand of its own."
            faults.at("share").add("missing_field", message, "Add one of them.")
        return 1.0
    return entry.share
