"""Turning what a client sent into a stored study and its first jobs."""

from sqlalchemy import insert

from app.files.json_text import parse_json
from app.planning.studies.questions import answer
from app.planning.studies.reading import read_study
from app.service.access.caller import Caller
from app.service.database.records import new_id, now
from app.service.database.tables import studies
from app.service.instances import store as instance_store
from app.service.jobs.idempotency import Idempotency, columns_of, once
from app.service.jobs.submission import network_of
from app.service.studies import store
from app.service.studies.lifecycle import require_room
from app.service.studies.rounds import Round
from app.service.studies.schemas import Study


def submit(caller: Caller, body: bytes, key: str | None) -> tuple[Study, list[str]]:
    """A new study, or the one that this key made before; and its jobs that wait."""
    document = parse_json(body)
    study_id = once(caller, key, document, studies, lambda own: _add(caller, document, own))
    with caller.database.reading() as connection:
        study = store.get(connection, study_id, caller.owner)
        return study, store.unfinished_jobs(connection, study_id)


def _add(caller: Caller, document: object, idempotency: Idempotency | None) -> str:
    outline, source, stored = read_study(
        document, caller.settings, lambda instance_id: network_of(caller, instance_id)
    )
    _, steps = answer(outline, {})
    require_room(len(steps), caller.settings)
    first_round, study_id = Round(source, steps), new_id()
    instance = stored or instance_store.pack(source.network)
    row = columns_of(idempotency) | {
        "id": study_id,
        "name": source.name,
        "type": outline.question.type,
        "owner": caller.owner,
        "state": "running",
        "created_at": now(),
        "outline": outline.model_dump(mode="json"),
        "plans": store.pack_plans(source.plans),
    }
    with caller.database.writing() as connection:
        instance_id = instance_store.hold_or_add(connection, instance, caller.owner)
        connection.execute(insert(studies), row | {"instance_id": instance_id})
        first_round.add(connection, caller, study_id, instance_id)
    return study_id
