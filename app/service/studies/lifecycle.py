"""Moving a study on. Any process may try: of those that saw the same jobs, one wins."""

import logging
from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, select, update

from app.planning.input.faults import BadInputError
from app.planning.studies.questions import answer
from app.planning.studies.step_requests import StepRequests
from app.planning.studies.steps import Outcome, Outline
from app.service.access.caller import Caller
from app.service.database.connections import Database
from app.service.database.records import now
from app.service.database.tables import studies
from app.service.instances import store as instance_store
from app.service.jobs import lifecycle as job_lifecycle
from app.service.monitoring.logs import fields
from app.service.settings import Settings
from app.service.studies import store
from app.service.studies.rounds import Round
from app.service.studies.schemas import StudyState

_SMALL_COLUMNS = [column for column in studies.c if column.name not in ("plans", "answer")]

# Operators filter on this name, so it does not follow the file's.
_log = logging.getLogger("app.studies.lifecycle")


def advance(database: Database, settings: Settings, study_id: str) -> list[str]:
    """If all its jobs have ended, add the next ones or end the study. Returns the new jobs."""
    with database.reading() as connection:
        query = select(*_SMALL_COLUMNS).where(studies.c.id == study_id)
        study = connection.execute(query.where(studies.c.state == "running")).first()
        outcomes = store.outcomes_of(connection, study_id)
        if study is None or not all(outcome.has_ended for outcome in outcomes.values()):
            return []
        outline = Outline.model_validate(study.outline)
        table, steps = answer(outline, outcomes, "canceled")
        source = None
        if steps and not study.cancel_requested:
            network = instance_store.load(connection, study.instance_id)
            source = StepRequests(
                study.name, network, store.plans_of(connection, study_id), settings
            )

    next_round, error = None, _failure_among(outcomes)
    if source is not None:
        try:
            require_room(len(outcomes) + len(steps), settings)
            next_round = Round(source, steps)
        except BadInputError as refusal:
            error = f"{refusal.faults[0].message} {refusal.faults[0].remedy}"
        except Exception as failure:
            _log.exception("The study failed", extra=fields(study_id=study_id))
            error = f"The worker failed: {type(failure).__name__}. Its log has the details."

    with database.writing(settings.lease_seconds) as connection:
        if next_round is None:
            state: StudyState = "failed" if error else "succeeded"
            ending = {"state": "canceled" if study.cancel_requested else state, "error": error}
            _move(connection, study, finished_at=now(), answer=table.model_dump(), **ending)
        elif _move(connection, study):
            # The limit on the queue held at the submit. It must not strand a study halfway.
            caller = Caller(study.owner, False, database, settings)
            return next_round.add(connection, caller, study_id, study.instance_id)
    return []


def require_room(jobs: int, settings: Settings) -> None:
    if jobs > (most := settings.max_study_jobs):
        message = f"The study needs {jobs:,} jobs or more, and may have {most:,}."
        remedy = "Ask for less, or raise HUBLOC_MAX_STUDY_JOBS."
        raise BadInputError.because("limit_exceeded", message, remedy, "$.question")


def request_cancel(connection: Connection, study_id: str) -> None:
    running = (studies.c.id == study_id) & (studies.c.state == "running")
    change = update(studies).where(running).values(cancel_requested=True)
    connection.execute(change.values(revision=studies.c.revision + 1))
    job_lifecycle.request_cancels(connection, store.unfinished_jobs(connection, study_id))


def _move(connection: Connection, study: Any, **values: object) -> bool:
    as_seen = (studies.c.id == study.id) & (studies.c.revision == study.revision)
    change = update(studies).where(as_seen).values(revision=study.revision + 1, **values)
    return connection.execute(change).rowcount == 1


def _failure_among(outcomes: Mapping[str, Outcome]) -> str | None:
    causes = [outcome.reason for outcome in outcomes.values() if outcome.state == "failed"]
    return f"{len(causes)} of its {len(outcomes)} jobs failed. {causes[0]}" if causes else None
