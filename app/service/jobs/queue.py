"""How the API reaches workers."""

from typing import Protocol


class JobQueue(Protocol):
    def publish(self, job_id: str) -> None:
        """Hint that a committed job waits. Never fails; a lost hint only delays the job."""

    def is_reachable(self) -> bool: ...
