"""value_of_information: what planning for the scenarios is worth, and what foresight would be."""

from typing import NamedTuple

from app.planning.requests.schemas import FilledModel
from app.planning.requests.uncertainty import FilledScenario, FilledScenarios, scenario_label
from app.planning.studies.rows import regret_of, row_of
from app.planning.studies.steps import Look, Outcome, Outline, Step, for_lack_of, on_hubs, sign_of
from app.planning.studies.table import StudyTable

_COLUMNS = ["case", "scenario", "probability", "status", "objective", "gap", "hubs"]
# Beside one for each scenario: the best hubs, those for the mean, and these in the scenarios.
OTHER_JOBS = 3
# Gaps that leave a value less open than this share of the objective are not worth a warning.
_NOTABLE_DOUBT = 1e-5
_NO_LIMIT = (
    "The best hubs for the mean do not fit every scenario, so the value of the stochastic "
    "solution has no limit."
)
_MEAN_IS_OPEN = (
    "The value of the stochastic solution is not proved: the hubs for the mean may not be the best."
)
_GUARDS = (
    "The best hubs must also hold the scenarios of probability 0, and those for one scenario "
    "need not. The value of perfect information includes what that costs."
)


class _Cost(NamedTuple):
    """An objective as a cost: the one that was found, and the least that it can be."""

    found: float
    least: float
    is_proved: bool


class _Value(NamedTuple):
    amount: float | None = None
    warnings: tuple[str, ...] = ()


def value_of_information(outline: Outline, look: Look) -> StudyTable:
    model = outline.models[0]
    best, mean = look(Step("best")), look(Step("best for the mean", future="mean"))
    if (hubs := mean.final_hubs) is None:
        tried = for_lack_of(mean, "The mean of the scenarios")
    elif not best.has_ended:
        tried = Outcome(best.state)
    else:
        label = "the best hubs for the mean, in the scenarios"
        # Where all sizes are free, the one that is shown was no decision.
        sizes = mean.sizes if model.fixed_costs else None
        is_best = hubs == best.hubs and sizes in (None, best.sizes)
        tried = best if is_best else look(Step(label, on_hubs(hubs), sizes=sizes))
    foreseen = [
        (name, chance, look(Step(f"foreseeing {name}", future=number)))
        for number, name, chance in possible_scenarios(model)
    ]

    planned, unplanned = _cost_of([(1, best)], model), _cost_of([(1, tried)], model)
    of_planning = _saving("the stochastic solution", unplanned, planned)
    if planned is not None and mean.has_ended and mean.status == "feasible":
        of_planning = _Value(warnings=(_MEAN_IS_OPEN,))
    elif planned is not None and tried.status == "infeasible":
        of_planning = _Value(warnings=(_NO_LIMIT,))
    has_promise = model.max_transit_time is not None or outline.has_promise_matrix
    has_guards = (model.capacity != "none" or has_promise) and len(foreseen) < len(_entries(model))
    guards = [_GUARDS] * (has_guards and model.objective == "cost")
    with_foresight = _cost_of([(chance, outcome) for _, chance, outcome in foreseen], model)
    of_foresight = _saving("perfect information", planned, with_foresight)
    regret = regret_of(tried, best, model)
    rows = [
        row_of(best, case="best", warnings=[*of_foresight.warnings, *guards]),
        row_of(mean, case="mean"),
        row_of(tried, case="mean_in_scenarios", hubs=hubs, warnings=of_planning.warnings, **regret),
        *(
            row_of(outcome, case="foresight", scenario=name, probability=chance)
            for name, chance, outcome in foreseen
        ),
    ]
    return StudyTable(
        columns=_COLUMNS,
        rows=rows,
        value_of_stochastic_solution=of_planning.amount,
        value_of_perfect_information=of_foresight.amount,
    )


def possible_scenarios(model: FilledModel) -> list[tuple[int, str, float]]:
    """The position, label and probability of each that can come."""
    return [
        (number, scenario_label(entry.name, number), entry.probability)
        for number, entry in enumerate(_entries(model))
        if entry.probability > 0
    ]


def _entries(model: FilledModel) -> list[FilledScenario]:
    return model.uncertainty.entries if isinstance(model.uncertainty, FilledScenarios) else []


def _cost_of(weighted: list[tuple[float, Outcome]], model: FilledModel) -> _Cost | None:
    """Their mean, once all have ended with a network."""
    found = least = 0.0
    for chance, outcome in weighted:
        if outcome.objective is None or outcome.bound is None or not outcome.has_ended:
            return None
        found += sign_of(model) * chance * outcome.objective
        least += sign_of(model) * chance * outcome.bound
    return _Cost(found, least, all(outcome.status == "optimal" for _, outcome in weighted))


def _saving(name: str, without: _Cost | None, with_it: _Cost | None) -> _Value:
    """It is never negative, so only the gaps can make it seem so."""
    if without is None or with_it is None:
        return _Value()
    least, most = max(without.least - with_it.found, 0), max(without.found - with_it.least, 0)
    span = f"the networks and bounds that were found put it from {least:,.8g} to {most:,.8g}."
    if not (without.is_proved and with_it.is_proved):
        return _Value(warnings=(f"The value of {name} is not proved: {span}",))
    amount = max(without.found - with_it.found, 0.0)
    if most - least > _NOTABLE_DOUBT * max(abs(without.found), abs(with_it.found)):
        return _Value(amount, (f"The value of {name} is only as exact as the gap: {span}",))
    return _Value(amount)
