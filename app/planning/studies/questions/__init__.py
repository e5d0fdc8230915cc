"""The questions."""

from collections.abc import Mapping

from app.planning.job_state import State
from app.planning.studies.questions.compare import compare
from app.planning.studies.questions.explain import explain
from app.planning.studies.questions.simulate import simulate
from app.planning.studies.questions.sweep import sweep
from app.planning.studies.questions.value_of_information import value_of_information
from app.planning.studies.rows import warnings_of
from app.planning.studies.schemas import Compare, Explain, Simulate, Sweep, ValueOfInformation
from app.planning.studies.steps import Outcome, Outline, Step
from app.planning.studies.table import StudyTable


def answer(
    outline: Outline, outcomes: Mapping[str, Outcome], unmade: State = "queued"
) -> tuple[StudyTable, list[Step]]:
    """The table so far, and the steps that it still needs. Their rows have the state `unmade`."""
    needed: dict[str, Step] = {}

    def look(step: Step) -> Outcome:
        if (outcome := outcomes.get(step.key)) is None:
            needed.setdefault(step.key, step)
        return outcome or Outcome(unmade)

    match outline.question:
        case Sweep() as question:
            table = sweep(question, outline, look)
        case Compare() as question:
            table = compare(question, outline, look)
        case Simulate() as question:
            table = simulate(question, outline, look)
        case Explain() as question:
            table = explain(question, outline, look)
        case ValueOfInformation():
            table = value_of_information(outline, look)
    table.warnings = warnings_of(table.rows)
    return table, list(needed.values())
