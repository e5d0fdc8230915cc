"""Solves a study's jobs one after another, and puts out its table."""

import json
from pathlib import Path
from typing import NoReturn, cast

from app.cli.exports import check_exports, write_files
from app.cli.local_solving import leave, run
from app.cli.study_table import print_table
from app.cli.terminal import NO_NETWORK
from app.files.exports.study import MEDIA_TYPES, StudyAnswer, StudyFormat
from app.files.exports.study import export as export_table
from app.planning.networks.schemas import Units
from app.planning.requests.request import Request
from app.planning.results.building import result_of
from app.planning.results.check import CheckError
from app.planning.studies.questions import answer
from app.planning.studies.reading import CheckedStudy
from app.planning.studies.steps import RESULT_FIELDS, Outcome
from app.planning.studies.table import StudyTable


def run_study(
    checked: CheckedStudy, inputs: list[Path], exports: list[Path], *, as_json: bool
) -> NoReturn:
    check_exports(exports, inputs, checked.source.network, MEDIA_TYPES)
    table = _work_out(checked)
    units = checked.source.network.units or Units()
    if as_json:
        print(json.dumps(table.model_dump(mode="json")))
    else:
        print_table(table, units)
    states = {row.state for row in table.rows}
    state = next((one for one in ("canceled", "failed") if one in states), "succeeded")
    whole = StudyAnswer(checked.source.name, state, table, checked.outline, checked.source.network)
    is_written = write_files(
        exports, lambda _, format: export_table(whole, cast(StudyFormat, format))
    )
    has_network = any(row.objective is not None for row in table.rows)
    leave(1 if not is_written else 0 if has_network else NO_NETWORK)


def _work_out(checked: CheckedStudy) -> StudyTable:
    outline, source = checked.outline, checked.source
    outcomes: dict[str, Outcome] = {}
    try:
        while steps := answer(outline, outcomes)[1]:
            total = len(outcomes) + len(steps)
            for step, request in list(source.requests(steps)):
                outcome = _outcome_of(request, f"job {len(outcomes) + 1} of {total}   ")
                outcomes[step.key] = outcome
                if outcome.state == "canceled":
                    raise KeyboardInterrupt
    except KeyboardInterrupt:
        pass
    return answer(outline, outcomes, "canceled")[0]


def _outcome_of(request: Request, heading: str) -> Outcome:
    try:
        result = result_of(request, run(request, heading))
    except CheckError as error:
        return Outcome("failed", reason=f"The independent check refused the answer: {error}.")
    figures = {name: getattr(result, name) for name in RESULT_FIELDS}
    return Outcome("canceled" if result.stopped_by == "canceled" else "succeeded", **figures)
