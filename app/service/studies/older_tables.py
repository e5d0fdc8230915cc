"""Tables that were stored before studies had warnings. They open as they were, with a notice."""

from typing import Any

from app.planning.requests.schemas import FilledModel
from app.planning.requests.uncertainty import Sampled
from app.planning.studies.questions.sweep import multiplies_a_table
from app.planning.studies.schemas import Simulate, Sweep
from app.planning.studies.steps import Outline
from app.planning.studies.table import StudyTable

_EARLIER = "This table was made by an earlier version, which {}. Run the study again."


def stored_table(stored: dict[str, Any], outline: Outline) -> StudyTable:
    table, question = StudyTable.model_validate(stored), outline.question
    if "warnings" in stored or isinstance(question, Simulate):
        return table
    if any(map(_can_overflow, outline.models)):
        table.warnings.append(_EARLIER.format("compared means that leave out overflowing draws"))
    if isinstance(question, Sweep) and any(
        multiplies_a_table(axis.setting, outline.models[0]) for axis in question.vary
    ):
        table.warnings.append(_EARLIER.format("put the swept number in place of the base's table"))
    return table


def _can_overflow(model: FilledModel) -> bool:
    is_limited = model.capacity != "none" and model.objective == "cost"
    return is_limited and isinstance(model.uncertainty, Sampled)
