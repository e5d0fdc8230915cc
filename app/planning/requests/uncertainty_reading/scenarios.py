"""Reading scenarios, listed or generated."""

import math
from typing import Any

from app.planning.input.faults import Faults, quote
from app.planning.input.validation import read
from app.planning.networks.node_ids import repeats
from app.planning.networks.tables import read_demand, read_distance
from app.planning.requests.uncertainty import (
    QUANTITIES,
    FilledScenario,
    FilledScenarios,
    Generate,
    Scenario,
    Scenarios,
    scenario_label,
    scenario_matrix_name,
)
from app.planning.requests.uncertainty_reading.distributions import (
    check_sample_size,
    read_distributions,
)
from app.planning.requests.uncertainty_reading.parts import (
    Context,
    Sent,
    fits_one_optimisation,
    read_apart_from,
    read_multiple,
    require_either,
)

# Three times 0.3333 is meant as 1; three times 0.33 may have lost a scenario.
_WRITTEN_ROUNDING = 1.001e-4
# A sum this near to 1 is left as it is, so that reading a request again changes nothing.
_FLOAT_ROUNDING = 1e-12


def read_scenarios(sent: Sent, context: Context, faults: Faults) -> FilledScenarios | None:
    choices = read_apart_from(("scenarios", "generate"), Scenarios, sent, faults)
    require_either(Scenarios, ("scenarios", "generate"), sent, faults, or_both=False)
    parts: dict[str, Any] = {}
    if sent.get("scenarios") is not None:
        parts["scenarios"] = _read_list(sent["scenarios"], context, faults.at("scenarios"))
    if sent.get("generate") is not None:
        parts["generate"] = _read_generate(sent["generate"], context, faults.at("generate"))
    return None if choices is None else FilledScenarios.model_construct(**dict(choices) | parts)


def _read_generate(sent: object, context: Context, faults: Faults) -> Generate | None:
    generate = read_apart_from(QUANTITIES, Generate, sent, faults)
    if not isinstance(sent, dict):
        return None
    distributions = read_distributions(Generate, sent, context, faults)
    if generate is None:
        return None
    check_sample_size(generate.count, sent, context, faults.at("count"))
    return generate.model_copy(update=distributions)


def _read_list(sent: object, context: Context, faults: Faults) -> list[FilledScenario]:
    if not isinstance(sent, list):
        faults.add("wrong_type", f"Expected a list, but got {quote(sent)}.", "Give a list.")
        return []
    if not sent:
        remedy = 'List at least one, such as {"probability": 1, "demand": 1.2}.'
        faults.add("invalid_value", "The list of scenarios is empty.", remedy)
        return []
    distances = sum(isinstance(one, dict) and one.get("distance") is not None for one in sent)
    tables = len(sent) * context.class_count + distances
    if not fits_one_optimisation(len(sent), tables, context, faults):
        return []
    found = [_read_scenario(one, i, context, faults.at(i)) for i, one in enumerate(sent)]
    _refuse_repeated_names(sent, faults)
    listed = [scenario for scenario in found if scenario is not None]
    if len(listed) == len(sent):
        _normalise(listed, faults)
    return listed


def _read_scenario(
    sent: object, number: int, context: Context, faults: Faults
) -> FilledScenario | None:
    scenario = read(Scenario, sent, faults)
    if not isinstance(sent, dict):
        return None
    demand, multiple = sent.get("demand", 1.0), None
    if not isinstance(demand, list):
        remedy = "Give a multiple of the nominal demand, a matrix, or a list of pairs."
        multiple = read_multiple(demand, faults.at("demand"), remedy)
    elif context.network is not None:
        table = read_demand(demand, context.ids, faults.at("demand"))
        context.matrices[scenario_matrix_name(number, "demand")] = table
    if sent.get("distance") is not None and context.network is not None:
        table = read_distance(sent["distance"], context.ids, faults.at("distance"))
        context.matrices[scenario_matrix_name(number, "distance")] = table
    if scenario is None:
        return None
    return FilledScenario(name=scenario.name, probability=scenario.probability, demand=multiple)


def _refuse_repeated_names(sent: list[object], faults: Faults) -> None:
    """A scenario without a name goes by its number, so no other may be named that."""
    given = [one.get("name") if isinstance(one, dict) else None for one in sent]
    names = [name if isinstance(name, str) else None for name in given]
    labels = [scenario_label(name, number) for number, name in enumerate(names)]
    for later, earlier in repeats(labels):
        named, other = (earlier, later) if names[later] is None else (later, earlier)
        role = "number of the unnamed" if names[other] is None else "name of"
        message = f"{quote(names[named])} is also the {role} scenarios[{other}]."
        faults.at(named, "name").add("repeated_id", message, "Give each scenario its own name.")


def _normalise(listed: list[FilledScenario], faults: Faults) -> None:
    total = math.fsum(scenario.probability for scenario in listed)
    if abs(total - 1) > _WRITTEN_ROUNDING:
        remedy = "Make them add up to 1"
        remedy += f", such as by dividing each by {total:.10g}." if total else "."
        faults.add("out_of_range", f"The probabilities add up to {total:.10g}, not to 1.", remedy)
    elif abs(total - 1) > _FLOAT_ROUNDING:
        for scenario in listed:
            scenario.probability /= total
