"""Workers within `hubloc serve`, for when there is no broker. They read the table itself."""

import threading

from app.service.database.connections import Database
from app.service.settings import Settings
from worker.supervisor_pool import SupervisorPool

# Other servers on the same database cannot wake these workers.
_LOOK_SECONDS = 1.0


class BuiltInWorkers:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._hints = threading.Semaphore(settings.workers)
        self._supervisors = SupervisorPool(settings, database, self.publish)
        self._threads = [
            threading.Thread(target=self._work, name="worker", daemon=True)
            for _ in range(settings.workers)
        ]
        for thread in self._threads:
            thread.start()

    def publish(self, job_id: str) -> None:
        self._hints.release()

    def is_reachable(self) -> bool:
        return all(thread.is_alive() for thread in self._threads)

    def close(self) -> None:
        self._supervisors.stopping.set()
        self._hints.release(len(self._threads))
        for thread in self._threads:
            thread.join()
        self._supervisors.close()

    def _work(self) -> None:
        while not self._supervisors.stopping.is_set():
            self._supervisors.work()
            self._hints.acquire(timeout=_LOOK_SECONDS)
