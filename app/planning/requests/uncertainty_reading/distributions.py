"""Reading the distributions that generated scenarios and samples are drawn from."""

from app.planning.input.faults import Faults
from app.planning.input.validation import read
from app.planning.requests.draws import LARGEST_POISSON_MEAN
from app.planning.requests.request import class_matrix_name
from app.planning.requests.uncertainty import QUANTITIES, Distribution, Draws, Quantity
from app.planning.requests.uncertainty_reading.parts import (
    Context,
    Sent,
    fits_one_optimisation,
    has_unknown_fields,
    require_either,
)

_PARAMETER_OF = {"normal": "cv", "uniform": "spread", "poisson": "node_spread"}


def read_distributions(
    schema: type[Draws], sent: Sent, context: Context, faults: Faults
) -> dict[str, Distribution | None]:
    """The two fields of `schema` that hold distributions."""
    require_either(schema, ("demand", "distance"), sent, faults, or_both=True)
    return {
        quantity: _read_distribution(sent[quantity], quantity, context, faults.at(quantity))
        for quantity in QUANTITIES
        if sent.get(quantity) is not None
    }


def check_sample_size(count: int, sent: Sent, context: Context, faults: Faults) -> None:
    tables_each = context.class_count + (sent.get("distance") is not None)
    fits_one_optimisation(count, count * tables_each, context, faults)


def _read_distribution(
    sent: Sent, quantity: Quantity, context: Context, faults: Faults
) -> Distribution | None:
    law = read(Distribution, sent, faults)
    if law is None:
        return None
    name, own = law.distribution, _PARAMETER_OF[law.distribution]
    foreign = [key for key in _PARAMETER_OF.values() if key != own and sent.get(key) is not None]
    for parameter in foreign:
        message = f"A {name} distribution has no {parameter}."
        faults.at(parameter).add("invalid_value", message, f"Give only {own}.")
    if name != "poisson":
        if sent.get(own) is None and not (foreign or has_unknown_fields(Distribution, sent)):
            message = f"A {name} distribution needs {own}."
            faults.at(own).add("missing_field", message, f'Add it, such as "{own}": 0.2.')
        return law
    if quantity == "distance":
        message, remedy = "poisson is for demand only.", 'Use "normal" or "uniform".'
        faults.at("distribution").add("unsupported_combination", message, remedy)
    law.node_spread = law.node_spread or 0.0
    mean = _largest_demand(context) * (1 + law.node_spread) ** 2
    if quantity == "demand" and mean > LARGEST_POISSON_MEAN:
        message = f"A mean could reach {mean:.3g}, and poisson takes {LARGEST_POISSON_MEAN:g}."
        remedy = 'Give demand in a larger unit, or use "normal".'
        faults.at("distribution").add("out_of_range", message, remedy)
    return law


def _largest_demand(context: Context) -> float:
    """No pair has more, over all its classes."""
    names = (class_matrix_name(position, "demand") for position in range(context.class_count))
    own = [context.matrices[name].max() for name in names if name in context.matrices]
    if context.network is not None and len(own) < context.class_count:
        own.append(context.network.demand.max())
    return float(sum(own))
