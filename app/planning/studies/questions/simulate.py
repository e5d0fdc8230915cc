"""simulate: designs on the same random draws."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from app.planning.studies.designs import changes_for
from app.planning.studies.rows import row_of
from app.planning.studies.schemas import Design, Simulate
from app.planning.studies.steps import Look, Outline, Step
from app.planning.studies.table import StudyRow, StudyTable

_COLUMNS = ["design", "draws", "objective", "standard_deviation", "percentile_5", "median"]
_OWN_DESIGN = "best"
# Replications choose hubs, and here they are given. Two are the fewest that raise no warning.
_NO_SEARCH = {"sample_size": 1, "replications": 2}
# While the base is solved, its figures must not pass for those of the simulation.
_NOT_SIMULATED: dict[str, Any] = dict.fromkeys(["objective", "bound", "gap", "classes", "sampling"])


def simulate(question: Simulate, outline: Outline, look: Look) -> StudyTable:
    def simulated(design: Design, place: str, noted: Sequence[str]) -> StudyRow:
        step, name = step_on(question, changes_for(design)), design.name
        origins = {**step.origins, "$.model.hubs.exactly": place}
        outcome = look(
            replace(step, label=f"{name}, simulated", origins=origins, sizes=design.sizes)
        )
        built = design.model_dump(include={"hubs", "sizes"})
        return row_of(outcome, design=name, **built, bound=None, gap=None, warnings=noted)

    rows = [
        simulated(design, f"$.question.designs[{at}].hubs", outline.warnings_of(design.name, 0))
        for at, design in enumerate(question.designs)
    ]
    if not rows:
        best = look(Step(_OWN_DESIGN))
        if (hubs := best.final_hubs) is not None:
            own = Design(name=_OWN_DESIGN, hubs=hubs, sizes=best.sizes)
            rows.append(simulated(own, "$.question", best.warnings))
        else:
            rows.append(row_of(best._replace(**_NOT_SIMULATED), design=_OWN_DESIGN))
    return StudyTable(columns=[*_COLUMNS, "percentile_95", "overflow_share", "hubs"], rows=rows)


def step_on(question: Simulate, design: Mapping[str, Any]) -> Step:
    """`design` has the changes that put it in place."""
    laws = question.model_dump(include={"demand", "distance", "seed"}, exclude_none=True)
    sampled = {"type": "sampled", "evaluation_size": question.draws, **laws, **_NO_SEARCH}
    changes = {"model.uncertainty": sampled, "solver.method": "auto", "solver.variant": None}
    origins = {
        "$.model.uncertainty.evaluation_size": "$.question.draws",
        "$.model.uncertainty": "$.question",
    }
    return Step("the simulation", {**changes, **design}, origins=origins, sizes_are_settled=True)
