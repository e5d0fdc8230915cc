"""How the API reaches workers."""

from collections.abc import Callable, Sequence
from typing import Protocol

# A worker that hears of one job goes on to the others, and the sweep wakes any that are left idle.
_MOST_HINTS = 64


class JobQueue(Protocol):
    def publish(self, job_id: str) -> None:
        """Hint that a committed job waits. Never fails; a lost hint only delays the job."""

    def is_reachable(self) -> bool: ...


def publish_some(publish: Callable[[str], None], job_ids: Sequence[str]) -> None:
    for job_id in job_ids[:_MOST_HINTS]:
        publish(job_id)
