"""A round of a study's jobs: prepared without a lock, and then added at once."""

from collections.abc import Sequence

from sqlalchemy import Connection, insert

from app.planning.networks.network import Network
from app.planning.studies.step_requests import StepRequests
from app.planning.studies.steps import Step
from app.service.access.caller import Caller
from app.service.database.tables import study_jobs
from app.service.instances import store as instance_store
from app.service.jobs import store as job_store


class Round:
    """Raises BadInputError if a step has a fault."""

    def __init__(self, source: StepRequests, steps: Sequence[Step], priority: int) -> None:
        self._network = source.network
        self._keys = [step.key for step in steps]
        self._jobs: list[tuple[job_store.PackedJob, Network]] = []
        self._scaled: dict[Network, instance_store.PackedNetwork] = {}
        for _, request in source.requests(steps):
            if request.network is not source.network and request.network not in self._scaled:
                self._scaled[request.network] = instance_store.pack(request.network)
            self._jobs.append((job_store.pack(request, priority, in_study=True), request.network))

    def add(
        self, connection: Connection, caller: Caller, study_id: str, instance_id: str
    ) -> list[str]:
        instance_ids = {self._network: instance_id} | {
            network: instance_store.hold_or_add(connection, packed, caller.owner)
            for network, packed in self._scaled.items()
        }
        placed = [(job, instance_ids[network]) for job, network in self._jobs]
        job_ids = job_store.add(connection, caller, placed)
        rows = [
            {"job_id": job_id, "study_id": study_id, "step": key}
            for job_id, key in zip(job_ids, self._keys, strict=True)
        ]
        connection.execute(insert(study_jobs), rows)
        return job_ids
