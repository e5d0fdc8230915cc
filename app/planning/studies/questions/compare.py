"""compare: every design under every model."""

from app.planning.input.faults import quote
from app.planning.studies.rows import overflow_column, regret_of, row_of
from app.planning.studies.schemas import Compare
from app.planning.studies.steps import (
    Look,
    Outcome,
    Outline,
    Step,
    for_lack_of,
    impossible,
    on_hubs,
)
from app.planning.studies.table import StudyRow, StudyTable

_COLUMNS = ["design", "model", "status", "objective", "regret", "regret_share"]


def step_of_model(number: int, name: str) -> Step:
    """`number` counts from 1, as the base's model comes first."""
    place = f"$.question.models[{number - 1}].model"
    return Step(name, model=number, place=place, origins={"$.model": place})


def compare(question: Compare, outline: Outline, look: Look) -> StudyTable:
    names = [entry.name for entry in question.models]
    best = [look(step_of_model(number, name)) for number, name in enumerate(names, start=1)]

    def under(number: int, design: str, hubs: list[str], place: str) -> Outcome:
        if not hubs and outline.models[number].objective == "cost":
            return impossible("The design has no hub.")
        label, origins = f"{design} under {names[number - 1]}", {"$.model.hubs.exactly": place}
        return look(Step(label, on_hubs(hubs), model=number, place=place, origins=origins))

    def rows_of(design: str, outcomes: list[Outcome], hubs: list[str] | None) -> list[StudyRow]:
        price = regret_of(outcomes[0], best[0], outline.models[1]).get("regret_share")
        return [
            row_of(
                outcome,
                design=design,
                model=name,
                hubs=hubs,
                price_of_robustness=price,
                **regret_of(outcome, own, model),
            )
            for outcome, name, own, model in zip(
                outcomes, names, best, outline.models[1:], strict=True
            )
        ]

    def best_under(number: int, design: str, chosen: Outcome) -> Outcome:
        own, hubs = best[number - 1], chosen.final_hubs
        if own is chosen or (hubs is not None and own.final_hubs == hubs):
            return own
        if hubs is None:
            return for_lack_of(chosen, f"The model {quote(design)}")
        return under(number, design, hubs, "$.question")

    rows, numbers = [], range(1, len(best) + 1)
    for name, chosen in zip(names, best, strict=True):
        outcomes = [best_under(number, name, chosen) for number in numbers]
        rows += rows_of(name, outcomes, chosen.hubs)
    for position, given in enumerate(question.designs):
        place = f"$.question.designs[{position}].hubs"
        outcomes = [under(number, given.name, given.hubs, place) for number in numbers]
        rows += rows_of(given.name, outcomes, given.hubs)
    overflow = overflow_column(*outline.models[1:])
    columns = [*_COLUMNS, "price_of_robustness", *overflow, "gap", "hubs"]
    return StudyTable(columns=columns, rows=rows)
