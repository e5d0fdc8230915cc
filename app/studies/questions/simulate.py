"""simulate: designs on the same random draws."""

from dataclasses import replace

from app.studies.replies import StudyRow, StudyTable
from app.studies.schemas import Simulate
from app.studies.steps import Look, Step, figures_of_draws, on_hubs

_COLUMNS = ["design", "draws", "objective", "standard_deviation", "percentile_5", "median"]
_OWN_DESIGN = "best"
# Replications choose hubs, and here they are given. Two are the fewest that raise no warning.
_NO_SEARCH = {"sample_size": 1, "replications": 2}


def simulate(question: Simulate, look: Look) -> StudyTable:
    def row_of(design: str, hubs: list[str], place: str) -> StudyRow:
        step = step_on(question, hubs)
        origins = {**step.origins, "$.model.hubs.exactly": place}
        outcome = look(replace(step, label=f"{design}, simulated", origins=origins))
        return outcome.as_row(design=design, hubs=hubs, gap=None, **figures_of_draws(outcome))

    rows = [
        row_of(design.name, design.hubs, f"$.question.designs[{position}].hubs")
        for position, design in enumerate(question.designs)
    ]
    if not rows:
        best = look(Step(_OWN_DESIGN))
        if (hubs := best.final_hubs) is not None:
            rows.append(row_of(_OWN_DESIGN, hubs, "$.question"))
        else:
            rows.append(best.as_row(design=_OWN_DESIGN, objective=None, gap=None))
    return StudyTable(columns=[*_COLUMNS, "percentile_95", "overflow_share", "hubs"], rows=rows)


def step_on(question: Simulate, hubs: list[str]) -> Step:
    laws = question.model_dump(include={"demand", "distance", "seed"}, exclude_none=True)
    sampled = {"type": "sampled", "evaluation_size": question.draws, **laws, **_NO_SEARCH}
    changes = {"model.uncertainty": sampled, "solver.method": "auto", "solver.variant": None}
    origins = {
        "$.model.uncertainty.evaluation_size": "$.question.draws",
        "$.model.uncertainty": "$.question",
    }
    return Step("the simulation", changes | on_hubs(hubs), origins=origins)
