"""A round of a study's jobs: prepared without a lock, and then added at once."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, insert

from app.planning.networks.network import Network
from app.planning.requests.request import Request
from app.planning.studies.step_requests import StepRequests
from app.planning.studies.steps import Step
from app.service.access.caller import Caller
from app.service.database.packed_arrays import pack_array
from app.service.database.tables import study_jobs
from app.service.instances import store as instance_store
from app.service.jobs import fair_queue
from app.service.jobs import store as job_store


class _Draft(NamedTuple):
    step: str
    request: Request
    matrices: dict[str, bytes]


class Round:
    """Raises BadInputError if a step has a fault."""

    def __init__(self, source: StepRequests, steps: Iterable[Step]) -> None:
        self._network = source.network
        self._drafts: list[_Draft] = []
        self._scaled: dict[Network, instance_store.PackedNetwork] = {}
        for step, request in source.requests(steps):
            if request.network is not source.network and request.network not in self._scaled:
                self._scaled[request.network] = instance_store.pack(request.network)
            matrices = {name: pack_array(matrix) for name, matrix in request.matrices.items()}
            self._drafts.append(_Draft(step.key, replace(request, matrices={}), matrices))

    def add(
        self, connection: Connection, caller: Caller, study_id: str, instance_id: str
    ) -> list[str]:
        first_turn = fair_queue.next_turn(connection, caller, len(self._drafts))
        instance_ids = {self._network: instance_id} | {
            network: instance_store.hold_or_add(connection, packed, caller.owner)
            for network, packed in self._scaled.items()
        }
        rows = []
        for turn, (step, request, matrices) in enumerate(self._drafts, start=first_turn):
            place = job_store.JobPlacement(caller.owner, instance_ids[request.network], turn)
            job_id = job_store.add(connection, request, matrices, place)
            rows.append({"job_id": job_id, "study_id": study_id, "step": step})
        connection.execute(insert(study_jobs), rows)
        return [row["job_id"] for row in rows]
