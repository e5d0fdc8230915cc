"""Moving a study on. Any process may try: of those that saw the same jobs, one wins."""

import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, and_, select, update

from app.planning.input.faults import BadInputError
from app.planning.studies.questions import answer
from app.planning.studies.step_requests import StepRequests
from app.planning.studies.steps import Outcome
from app.planning.studies.table import StudyTable
from app.service import costs
from app.service.access.caller import Caller
from app.service.database.connections import Database, is_outage
from app.service.database.records import now
from app.service.database.tables import studies
from app.service.helpers.pool import borrowed_helper
from app.service.helpers.process import Caps, HelperDiedError
from app.service.instances import store as instance_store
from app.service.jobs import lifecycle as job_lifecycle
from app.service.monitoring.isolation import words_for
from app.service.monitoring.logs import fields
from app.service.settings import Settings
from app.service.studies import store
from app.service.studies.rounds import Round
from app.service.studies.schemas import StudyState

_LARGE_COLUMNS = ("outline", "plans", "answer")
_SMALL_COLUMNS = [column for column in studies.c if column.name not in _LARGE_COLUMNS]
_NO_TABLE = "The table could not be made. The study's jobs still have their results."

# Operators filter on this name, so it does not follow the file's.
_log = logging.getLogger("app.studies.lifecycle")


def advance(database: Database, settings: Settings, study_id: str) -> list[str]:
    """If all its jobs have ended, add the next ones or end the study. Returns the new jobs.

    A failure that every later try would meet again fails the study.
    """
    with database.reading() as connection:
        query = select(*_SMALL_COLUMNS).where(studies.c.id == study_id, store.IS_DUE)
        if (study := connection.execute(query).first()) is None:
            return []
        is_long = costs.of_advancing(connection, study) > costs.CANCEL_SECONDS
    work = partial(_advance, database, settings, study)
    try:
        return _in_a_helper(Caps.of(settings), work) if is_long else work()
    except Exception as failure:
        if _may_pass(failure):
            raise
        _log.exception("The study failed", extra=fields(study_id=study_id))
        _give_up(database, settings, study, _error_of(failure))
        return []


def _in_a_helper(caps: Caps, work: Callable[[], list[str]]) -> list[str]:
    """Its process may die as often as that of a job."""
    for _ in range(job_lifecycle.MOST_FAILURES - 1):
        with suppress(HelperDiedError), borrowed_helper(caps) as helper:
            return helper.call(caps, work)
    with borrowed_helper(caps) as helper:
        return helper.call(caps, work)


def _may_pass(failure: Exception) -> bool:
    """The database is away, or the machine cannot start a helper just now."""
    return is_outage(failure) or isinstance(failure, OSError)


def _advance(database: Database, settings: Settings, study: Row[Any]) -> list[str]:
    with database.reading() as connection:
        unchanged = select(studies.c.id).where(_is_as_seen(study))
        if connection.scalar(unchanged) is None:
            return []
        study_id, outcomes = study.id, store.outcomes_of(connection, study.id)
        outline = store.outline_of(connection, study_id)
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
            next_round = Round(source, steps, study.priority)
        except BadInputError as refusal:
            error = _error_of(refusal)

    with database.writing(settings.lease_seconds) as connection:
        if next_round is None:
            _end(connection, study, table, error)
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
    job_lifecycle.request_cancel(connection, store.job_ids(study_id))


def _give_up(database: Database, settings: Settings, study: Row[Any], error: str) -> None:
    """With the table so far, unless that is what cannot be made or stored."""
    try:
        with database.reading() as connection:
            outline = store.outline_of(connection, study.id)
            table, _ = answer(outline, store.outcomes_of(connection, study.id), "canceled")
        with database.writing(settings.lease_seconds) as connection:
            return _end(connection, study, table, error)
    except Exception as failure:
        if _may_pass(failure):
            raise
    empty = StudyTable(columns=[], rows=[], warnings=[_NO_TABLE])
    with database.writing(settings.lease_seconds) as connection:
        return _end(connection, study, empty, error)


def _end(connection: Connection, study: Row[Any], table: StudyTable, error: str | None) -> None:
    state: StudyState = "canceled" if study.cancel_requested else "failed" if error else "succeeded"
    _move(connection, study, state=state, error=error, finished_at=now(), answer=table.model_dump())


def _move(connection: Connection, study: Row[Any], **values: object) -> bool:
    change = update(studies).where(_is_as_seen(study))
    return connection.execute(change.values(revision=study.revision + 1, **values)).rowcount == 1


def _is_as_seen(study: Row[Any]) -> ColumnElement[bool]:
    return and_(studies.c.id == study.id, studies.c.revision == study.revision)


def _error_of(failure: Exception) -> str:
    if isinstance(failure, BadInputError):
        return f"{failure.faults[0].message} {failure.faults[0].remedy}"
    return words_for(failure)


def _failure_among(outcomes: Mapping[str, Outcome]) -> str | None:
    causes = [outcome.reason for outcome in outcomes.values() if outcome.state == "failed"]
    return f"{len(causes)} of its {len(outcomes)} jobs failed. {causes[0]}" if causes else None
